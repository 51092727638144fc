"""Whose shop is whose: draw the territories, change them by hand, and even them again."""

from __future__ import annotations

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.model.shop import ShopList
from fieldroutes.planning.territories import Market
from fieldroutes.ui import navigation, tab
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts.inputs import readiness
from fieldroutes.ui.parts.territories import (
    editing,
    figures,
    files,
    measuring,
    proposing,
    saved,
    sources,
)
from fieldroutes.ui.words import t


def show() -> None:
    steps = tab.project().territories.steps
    if steps:
        purpose = t("Last change: {change}", change=steps[-1].label)
    else:
        purpose = t(
            "Give each rep an area of their own, to keep from week to week. This is optional."
        )
    actions = navigation.heading("territories", purpose)
    shops = readiness.shops()
    if shops is None or not readiness.team():
        return
    with actions:
        if steps and st.button(t("Undo"), icon=":material/undo:"):
            saved.undo()
        if tab.plan_info():
            navigation.button("replan", t("Next: re-plan"))
        else:
            navigation.button("plan", t("Next: the plan"))
    with st.container():
        market = measuring.market(shops)
        if market is None or sources.follow_drawing():
            return
    if saved.exist():
        _review(market, shops)
    else:
        sources.show(market, shops)


def _review(market: Market, shops: ShopList) -> None:
    now = saved.standing(market)
    with st.container():
        if proposing.show(market, now):
            return
    editing.show(market, now)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        figures.explain(now)
        if st.button(t("Propose how to even them"), icon=":material/balance:"):
            proposing.start(market, now)
    with st.container(), plain_errors():
        figures.notes(market, now)
    listed, again, taken_away = st.tabs([t("Figures"), t("Start again"), t("Download")])
    with listed, plain_errors():
        figures.table(market, now)
    with again:
        sources.show(market, shops)
        if st.button(t("Remove the territories"), icon=":material/delete:"):
            saved.replace_with(Message("Removed the territories"), {})
    with taken_away, plain_errors():
        files.offer(market, now.figures)
