"""Stored plans by name: describing, choosing and publishing them."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from typing import Any

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.store import PlanInfo
from fieldroutes.ui import navigation, tab
from fieldroutes.ui.parts.widgets import fields
from fieldroutes.ui.words import t, wording

_WEEK = dt.timedelta(weeks=1)  # a plan may begin with days off, which it also takes over


def dates(first: dt.date, last: dt.date) -> str:
    words = wording()
    return words.day(first) if first == last else f"{words.day(first)} – {words.day(last)}"


def describe(info: PlanInfo) -> Message:
    when = dates(info.first_day, info.last_day)
    name = Message("Plan {id}: {label} · {dates}", id=info.id, label=info.label, dates=when)
    return Message("{plan} · published", plan=name) if info.published else name


def choose(label: str, infos: Sequence[PlanInfo], chosen: int | None, name: str) -> int:
    return fields.choice(label, {info.id: describe(info) for info in infos}, chosen, name)


def require() -> PlanInfo | None:
    """The plan on show. Without one, says how to get one."""
    info = tab.plan_info()
    if info is None:
        st.info(t("There is no plan yet."))
        navigation.button("plan", t("Go to Plan"))
    return info


def publish_button(info: PlanInfo) -> None:
    """Whatever would take visits on days gone by out of the log is asked about first."""
    project, today = tab.project(), tab.today()
    if info.published:
        lost = project.logged_visits(info.id, today)
        warning = t(
            "Visits of this plan on days gone by: {count}. Those with no report would no longer "
            "count as made.",
            count=lost,
        )
        explanation = t("It stays saved, but is no longer published.")
        if _agreed(t("Withdraw"), t("Withdraw anyway"), warning if lost else "", help=explanation):
            tab.write(lambda force: project.unpublish(info.id, force=force))
            _start_afresh()
        if project.logged_visits(info.id) >= info.visits:
            return
    lost = project.displaced_visits(info.id, today) if info.first_day - _WEEK < today else 0
    warning = t(
        "Published visits on days gone by that this plan does not have: {count}. They would no "
        "longer count as made. Reports are kept.",
        count=lost,
    )
    if _agreed(
        t("Publish again") if info.published else t("Publish"),
        t("Publish anyway"),
        warning if lost else "",
        icon=":material/verified:",
        help=t("Marks it as the plan that the team follows that week. Nothing is sent."),
    ):
        tab.write(lambda force: project.publish(info.id, force=force))
        _start_afresh()


def _agreed(label: str, anyway: str, warning: str, **looks: Any) -> bool:
    if not warning:
        return st.button(label, **looks)
    with st.popover(label, key=tab.key(anyway), **looks):
        st.warning(warning, width=420)
        return st.button(anyway)


def _start_afresh() -> None:
    tab.reset_widgets()  # which closes the question
    st.rerun()
