"""Every plan of the project: show, name, publish, delete and compare them."""

from __future__ import annotations

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.store import PlanInfo
from fieldroutes.ui import navigation, tab
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts.results import differences, plans
from fieldroutes.ui.parts.widgets import fields, tables
from fieldroutes.ui.words import plain, t, wording


def show() -> None:
    navigation.heading("history", t("Every plan and every change by hand is kept here."))
    shown = plans.require()
    if shown is None:
        return
    infos = tab.project().plans()
    _list_plans(infos)
    with st.container(border=True), plain_errors():
        chosen = plans.choose(t("Plan"), infos, shown.id, "history")
        _actions(next((info for info in infos if info.id == chosen), shown))
    if len(infos) > 1:
        st.subheader(t("Compare two plans"), anchor=False)
        left, right = st.columns(2)
        with left:
            before = plans.choose(t("Before"), infos, infos[1].id, "before")
        with right:
            after = plans.choose(t("After"), infos, infos[0].id, "after")
        differences.show(before, after)


def _list_plans(infos: list[PlanInfo]) -> None:
    words = wording()
    headers = [
        Message("Plan"),
        Message("Name"),
        Message("Days"),
        Message("Published"),
        Message("Visits"),
        Message("Visits left out"),
        Message("Distance"),
        Message("Made"),
    ]
    rows = (
        (
            info.id,
            info.label,
            plans.dates(info.first_day, info.last_day),
            plain(Message("Yes")) if info.published else "",
            info.visits,
            info.left_out,
            words.distance(info.metres),
            f"{info.created.astimezone():%Y-%m-%d %H:%M}",
        )
        for info in infos
    )
    tables.show(headers, rows, most_rows=7)


def _actions(info: PlanInfo) -> None:
    project = tab.project()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        label = fields.text(t("Name"), info.label, f"label-{info.id}", max_chars=80)
        if label and label != info.label.strip():
            project.label_plan(info.id, label)
            tab.reset_widgets()
            st.rerun()
        if st.button(t("Show its routes"), type="primary"):
            tab.show_plan(info.id)
            navigation.go("routes")
        plans.publish_button(info)
        with st.popover(t("Delete"), key=tab.key("delete-plan"), disabled=info.published):
            if st.button(t("Delete this plan for good")):
                project.delete_plan(info.id)
                tab.reset_widgets()
                st.rerun()
