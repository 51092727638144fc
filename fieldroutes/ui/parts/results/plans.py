"""Stored plans by name: describing, choosing and publishing them."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.store import PlanInfo
from fieldroutes.ui import navigation, tab
from fieldroutes.ui.parts.widgets import fields
from fieldroutes.ui.words import t, wording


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
    project = tab.project()
    if info.published:
        if st.button(t("Withdraw"), help=t("It stays saved, but is no longer published.")):
            tab.write(lambda force: project.unpublish(info.id, force=force))
            st.rerun()
    elif st.button(
        t("Publish"),
        icon=":material/verified:",
        help=t("Marks it as the plan that the team follows that week. Nothing is sent."),
    ):
        tab.write(lambda force: project.publish(info.id, force=force))
        st.rerun()
