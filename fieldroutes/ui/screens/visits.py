"""What really happened: the reps' reports, ticks by hand, and planned against made."""

from __future__ import annotations

import streamlit as st

from fieldroutes.ui import navigation, tab
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts.inputs import readiness
from fieldroutes.ui.parts.log import report_box, summary, ticks
from fieldroutes.ui.words import t


def show() -> None:
    advice = t("Published visits count as made unless you hear otherwise. Missed ones come back.")
    actions = navigation.heading("visits", advice)
    days = tab.project().log.days()
    if not days and readiness.shops() is None:
        return
    if tab.plan_info():
        with actions:
            navigation.button("replan", t("Next: re-plan"))
    with st.container(), plain_errors():
        if tab.project().last_published() is None:
            st.info(t("No plan is published yet. Drafts never count as having happened."))
            navigation.button("export", t("Go to Export"), "secondary")
    names = [t("Take in reports"), t("Tick off by hand"), t("Planned and made")]
    # Only the open one is drawn, so that a tick does not wait for weeks of entries to be read.
    views = (report_box.show, lambda: ticks.show(days), lambda: summary.show(days))
    for place, view in zip(st.tabs(names, key="log-views", on_change="rerun"), views, strict=True):
        if place.open:
            with place, plain_errors():
                view()
