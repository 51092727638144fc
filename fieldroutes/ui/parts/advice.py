"""Whether the work fits, before any search, with a button for each remedy and one to undo it."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import streamlit as st

from fieldroutes.exports.tables import csv_files
from fieldroutes.exports.tables.csv_text import encode
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import ShopList
from fieldroutes.model.team import Team
from fieldroutes.planning import codec
from fieldroutes.planning.advice import Change, advise
from fieldroutes.ui import lists, lunch, navigation, tab
from fieldroutes.ui.words import escape, plain, say, t

_STATE = "applied"  # the changes that can be undone, the latest last
_MOST_STEPS = 5


def show(
    shops: ShopList, team: Team | None, settings: Settings, previous: Plan | None = None
) -> None:
    offer_undo()
    team = lunch.given_to(team, shops, settings)
    found = tab.memo(
        "advice",
        (shops, team, settings, previous),
        lambda: advise(shops, team, settings, previous=previous),
    )
    for number, advice in enumerate(found):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            tell = st.info if advice.kind == "too_little" else st.warning
            tell(say(advice.remark), icon=":material/lightbulb:")
            if advice.change:
                # Not "Plan 5 days" alone: the button starts no search.
                if st.button(t("Apply: {change}", change=advice.change.label), f"advice-{number}"):
                    apply(advice.change, shops)
            elif advice.kind == "stray" and st.button(t("Go to Shops"), f"advice-{number}"):
                navigation.go("shops")


def apply(change: Change, shops: ShopList) -> None:
    """Change the project, and keep what that replaces."""
    project, before = tab.project(), tab.settings()
    team, after = change.apply(shops, project.team, before)
    names = [name for name in vars(after) if getattr(after, name) != getattr(before, name)]
    steps = project.state(_STATE, [])[1 - _MOST_STEPS :]
    step: dict[str, Any] = {
        "label": _describe(change, project.team, team),
        "before": codec.encode(before),
        "after": codec.encode(after),
        "names": names,
    }
    if isinstance(team, Team) and team != project.team:
        # Each step that is kept needs a place of its own for the file that it replaced.
        place = min(set(range(_MOST_STEPS)) - {other.get("place") for other in steps})
        step |= {"place": place, "list": lists.set_aside("team", f"{_STATE}-{place}")}
        lists.load("team", plain(Message("Team")), encode(csv_files.team_csv(team)))
        step["recipe"] = project.state("team-recipe")
    tab.save(settings=after, states={_STATE: [*steps, step]})
    tab.reset_widgets()
    st.rerun()


def offer_undo() -> None:
    steps = tab.project().state(_STATE, [])
    if not steps or not _still_holds(last := steps[-1]):
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.success(escape(last["label"]), icon=":material/check_circle:")
        if st.button(t("Undo"), "undo-advice", icon=":material/undo:"):
            if "list" in last:
                lists.put_back("team", f"{_STATE}-{last['place']}", last["list"])
            before = codec.decode(Settings, last["before"])
            old = {name: getattr(before, name) for name in last["names"]}
            tab.save(settings=replace(tab.settings(), **old), states={_STATE: steps[:-1]})
            tab.reset_widgets()
            st.rerun()
        if st.button(t("Dismiss"), "dismiss-advice", type="tertiary"):
            tab.save(states={_STATE: None})
            st.rerun()


def _still_holds(step: dict[str, Any]) -> bool:
    """Once the user has changed the same thing again, undoing would lose that."""
    after, now = codec.decode(Settings, step["after"]), tab.settings()
    if "recipe" in step and step["recipe"] != tab.project().state("team-recipe"):
        return False
    return all(getattr(after, name) == getattr(now, name) for name in step["names"])


def _describe(change: Change, before: Team | None, after: object) -> str:
    parts = [Message("Applied: {change}.", change=change.label)]
    if before and isinstance(after, Team):
        old, new = ({rep.name for rep in team} for team in (before, after))
        if new - old:
            parts.append(Message("Joining: {names}", names=", ".join(sorted(new - old))))
        if old - new:
            parts.append(Message("Leaving: {names}", names=", ".join(sorted(old - new))))
    return " ".join(map(plain, parts))
