"""The project's territories as they stand with today's shops and team, and changing them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.model.territories import Measure, Territories
from fieldroutes.planning.territories import Market, completed, summary
from fieldroutes.planning.territories.remarks import EVEN_ENOUGH, remarks_on
from fieldroutes.text.words import fold
from fieldroutes.ui import tab
from fieldroutes.ui.parts.results import selection
from fieldroutes.ui.words import plain, t, wording

_DRIFT = 0.03  # beyond the best that could be had when they were last evened


@dataclass(frozen=True)
class Standing:
    owners: dict[str, str]  # with those who have left the team, whom the figures leave out
    figures: Territories
    joined: tuple[str, ...]  # shops that have no saved owner, and go with their neighbours


def exist() -> bool:
    return bool(tab.project().territories.listed)


def even(market: Market) -> tuple[Measure, ...]:
    """The measures that they were evened on, as far as today's list has them."""
    kept = tab.project().territories.even
    return tuple(m for m in kept if m != "value" or market.values.any()) or ("workload",)


def standing(market: Market) -> Standing:
    saved = tab.project().territories

    def measure() -> Standing:
        given = saved.listed
        new = {shop.id for shop in market.case.shops if shop.id not in given}
        nearest = completed(market, given, even(market)).owners if new else {}
        joined = {id_: rep for id_, rep in nearest.items() if id_ in new}
        figures = summary(market, given | joined, even(market))
        if saved.deviation and math.isclose(figures.deviation, saved.deviation):
            # Still as they were drawn, so the remarks can say what allowed no better.
            owners = market.numbered(figures.owners)
            remarks = remarks_on(market, owners, figures.even, figures.summary, is_drawn=True)
            figures = replace(figures, remarks=tuple(remarks))
        return Standing(given | figures.owners, figures, tuple(joined))

    return tab.memo("standing", (saved, market), measure)


def trouble(reps: Iterable[str], now: Standing | None) -> str:
    """Why they should be evened again, in Markdown; nothing if they need not."""
    saved = tab.project().territories
    team, owners = ({fold(n): n for n in names} for names in (reps, set(saved.listed.values())))
    idle = {fold(row.rep) for row in now.figures.summary if not row.share} if now else set()
    parts = []
    if left := sorted(owners[key] for key in owners.keys() - team.keys()):
        parts.append(t("Has shops but is not on the team: {names}.", names=", ".join(left)))
    if new := sorted(team[key] for key in team.keys() - owners.keys() - idle):
        parts.append(t("Has no territory yet: {names}.", names=", ".join(new)))
    if not parts and now and now.figures.deviation > max(EVEN_ENOUGH, saved.deviation + _DRIFT):
        row = max(now.figures.summary, key=lambda row: abs(row.deviation))
        text = t(
            "The territories are uneven: {rep} is {off} from an even share.",
            rep=row.rep,
            off=percent(row.deviation),
        )
        parts.append(text)
    return " ".join(parts)


def percent(deviation: float) -> str:
    whole = round(100 * deviation)
    return f"{'+' * (whole > 0)}{wording().number(whole)}%"


def replace_with(
    label: Message,
    owners: Mapping[str, str],
    measures: tuple[Measure, ...] | None = None,
    deviation: float | None = None,
) -> None:
    saved = tab.project().territories
    tab.save(territories=saved.changed(plain(label), owners, measures, deviation))
    start_afresh()


def take(label: Message, owners: Mapping[str, str]) -> None:
    """Owners that nobody evened. Their buttons lie far below the map, so a word confirms it."""
    tab.notify(label)
    replace_with(label, owners, deviation=0)


def undo() -> None:
    tab.save(territories=tab.project().territories.undone())
    start_afresh()


def start_afresh() -> None:
    selection.pick(())
    tab.reset_widgets()
    st.rerun()
