"""Next week's plan from this week's, with as few changes as the new list and team allow."""

from __future__ import annotations

import datetime as dt
from dataclasses import replace
from typing import Any

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import ShopList
from fieldroutes.model.team import Team
from fieldroutes.planning.calendar.cycle import cycle_in, cycle_of
from fieldroutes.store import PlanInfo
from fieldroutes.ui import navigation, tab, work
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts import advice
from fieldroutes.ui.parts.inputs import list_upload, readiness
from fieldroutes.ui.parts.log import closed_shops, owed
from fieldroutes.ui.parts.results import differences, plans
from fieldroutes.ui.parts.settings import rules
from fieldroutes.ui.parts.settings.replan_form import ReplanForm
from fieldroutes.ui.parts.territories import in_plans
from fieldroutes.ui.parts.widgets import fields, progress
from fieldroutes.ui.words import t

_KEEP = {
    "order": Message("As much as possible: only add and remove shops"),
    "reps": Message("Reps and days, unless a change saves a lot"),
    "none": Message("Nothing but the pins: start afresh"),
}


def show() -> None:
    purpose = t("Bring the new list, see what changed, and plan again without upending the team.")
    actions = navigation.heading("replan", purpose)
    shown = plans.require()
    if shown is None:
        return
    notice, infos = st.container(), tab.project().plans()
    default = _starting_point(shown, infos)
    plan_id = plans.choose(t("Start from"), infos, default, f"previous-{default}")
    previous = tab.plan(plan_id)
    with st.container():
        closed_shops.show()
    with st.container(border=True):
        _new_list(plan_id, previous)
    shops = tab.project().shops
    if shops is None or not readiness.team():
        return
    form = ReplanForm(plan_id, previous)
    left, right = st.columns(2, border=True)
    with left:
        settings = _dates_and_keeping(form, previous, shops)
        if settings.rolling:
            readiness.offer_unused_columns()
    with right:
        team = _team(form, previous, settings)
        rules.cover(shops)
    settings = replace(settings, cover_tied=tab.settings().cover_tied)
    left, right = st.columns(2, border=True)
    with left:
        st.subheader(t("Hold in place"), anchor=False)
        frozen, pins = form.frozen(), form.pins()
    with right:
        st.subheader(t("Carry forward"), anchor=False)
        missed = owed.show(plan_id, previous, settings)
        named = [] if settings.rolling else form.missed()
        missed = list(dict.fromkeys((*missed, *named)))
    with notice, plain_errors():
        advice.show(shops, team, settings, previous)
    with notice:
        owners = in_plans.choose(shops, team, previous)
    label, busy = t("Re-plan routes"), work.is_planning()
    if actions.button(label, type="primary", icon=":material/play_arrow:", disabled=busy):
        tab.change_settings(start_date=settings.start_date, keep=settings.keep)
        owed.record(plan_id, named)
        holds: dict[str, Any] = {"pins": pins, "frozen": frozen, "missed": missed}
        work.start_planning(shops, team, settings, previous=plan_id, territories=owners, **holds)
        progress.await_planning()


def _starting_point(shown: PlanInfo, infos: list[PlanInfo]) -> int:
    """The last published plan, unless the plan on show is for a later week or an edit of it."""
    published = tab.project().last_published()
    if published is None or shown.first_day > published.last_day:
        return shown.id
    parents = {info.id: info.parent for info in infos}
    ancestor: int | None = shown.id
    while ancestor is not None and ancestor != published.id:
        ancestor = parents.pop(ancestor, None)
    return published.id if ancestor is None else shown.id


def _new_list(plan_id: int, previous: Plan) -> None:
    st.subheader(t("What changed in the shops"), anchor=False)
    list_upload.file_box("shops", t("The new list, if there is one"))
    shops = readiness.shops()
    if shops is None:
        return
    if unready := sum(shop.lat is None or bool(shop.fault) for shop in shops):
        st.warning(t("Shops with a problem or without a position: {count}", count=unready))
        navigation.button("shops", t("Go to Shops"), "secondary")
    differences.of_lists(plan_id, previous, shops)


def _dates_and_keeping(form: ReplanForm, previous: Plan, shops: ShopList) -> Settings:
    st.subheader(t("When, and what to keep"), anchor=False)
    before, keep = cycle_in(previous), tab.settings().keep
    following = before.start + dt.timedelta(weeks=before.weeks or 1)

    def ask_start(stored: str, name: str) -> str:
        return fields.day(t("Starting on"), dt.date.fromisoformat(stored), name).isoformat()

    start = dt.date.fromisoformat(form.remembered("start", following.isoformat(), ask_start))
    st.caption(
        t("To mend a week that is under way, choose its first day and freeze the past days.")
    )
    rules.rolling(shops)
    rules.holidays(start)
    keep = form.remembered(
        "keep", keep, lambda was, name: fields.radio(t("Keep"), _KEEP, was, name)
    )
    return replace(tab.settings(), start_date=start, keep=keep)


def _team(form: ReplanForm, previous: Plan, settings: Settings) -> Team | None:
    st.subheader(t("What changed in the team"), anchor=False)
    team = tab.project().team
    if team is None and settings.reps == len(previous.team):
        team = Team(tuple(replace(rep, absent=()) for rep in previous.team))
    if team is None:
        st.markdown(
            t("Reps before: {before}. Now: {now}.", before=len(previous.team), now=settings.reps)
        )
    else:
        old, new = ({rep.name for rep in reps} for reps in (previous.team, team))
        if new - old:
            st.markdown(t("Joining: {names}", names=", ".join(sorted(new - old))))
        if old - new:
            st.markdown(t("Leaving: {names}", names=", ".join(sorted(old - new))))
        team = form.absences(team, cycle_of(settings).days)
    navigation.button("team", t("Add or remove reps"), "secondary")
    return team
