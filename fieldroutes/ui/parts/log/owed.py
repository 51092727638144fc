"""What the log means for the next plan: the visits that come back, and days that it lacks."""

from __future__ import annotations

import datetime as dt
from collections.abc import Collection

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan
from fieldroutes.model.settings import Settings
from fieldroutes.planning.calendar.cycle import cycle_of
from fieldroutes.ui import navigation, tab
from fieldroutes.ui.parts.log import outcomes
from fieldroutes.ui.parts.widgets import tables
from fieldroutes.ui.words import plain, shop_name, t, wording


def show(plan_id: int, previous: Plan, settings: Settings) -> list[tuple[str, dt.date | None]]:
    """Returns `missed` for the planner. A rolling plan needs none: it is given the log itself."""
    project, start = tab.project(), cycle_of(settings).start
    if settings.rolling and not _is_published(plan_id) and previous.days[0] < start:
        st.warning(
            t(
                "Plan {id} is not published, so its visits do not count as made. If the team "
                "follows it, publish it first.",
                id=plan_id,
            )
        )
    # In a week under way, a visit on a day gone by may have made up for a missed one already.
    owed = project.log.owed(max(start, tab.today()))
    if owed:
        st.markdown(t("Visits not made, which come back by themselves: {count}", count=len(owed)))
        rows = (
            (shop_name(e.shop), wording().day(e.day), plain(outcomes.describe(e, start)))
            for e in sorted(owed, key=lambda entry: entry.day)
        )
        tables.show([Message("Shop"), Message("Day"), Message("Outcome")], rows, most_rows=4)
    else:
        st.caption(t("The visit log has no missed visit to bring back."))
    navigation.button("visits", t("Go to the visit log"), "secondary")
    return project.log.as_missed(owed, previous) if owed and not settings.rolling else []


def record(plan_id: int, named: Collection[tuple[str, dt.date]]) -> None:
    """Published visits that the dispatcher names as missed must not go on counting as made."""
    if not named or not _is_published(plan_id):
        return
    log, wanted = tab.project().log, set(named)
    entries = log.entries(min(day for _, day in named), tab.today())
    unreported = [e for e in entries if (e.planned_id, e.day) in wanted and not e.report]
    log.mark(unreported, "missed", "", plain(Message("Named as missed in a re-plan")))


def _is_published(plan_id: int) -> bool:
    return any(info.published for info in tab.project().plans() if info.id == plan_id)
