"""How many reps the work needs, from brief plans with teams of several sizes."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple, cast

import streamlit as st

from fieldroutes import geocoding
from fieldroutes.model.clock import HOUR
from fieldroutes.model.message import Message
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import ShopList
from fieldroutes.model.team import Team
from fieldroutes.planning.advice import Change
from fieldroutes.planning.sizing import Sizing, size_team
from fieldroutes.ui import lunch, navigation, tab, work
from fieldroutes.ui.parts import advice
from fieldroutes.ui.parts.inputs import readiness
from fieldroutes.ui.parts.results import verdict
from fieldroutes.ui.parts.settings import summary
from fieldroutes.ui.parts.widgets import progress, tables
from fieldroutes.ui.runner import BackgroundJob
from fieldroutes.ui.words import plain, say, t, wording

_JOB = "sizing"
_MOST_REMARKS = 10
_SHOPS_A_REP = 500  # with no team yet, any will do that is not refused as too small


class _Question(NamedTuple):
    shops: ShopList
    team: Team | None
    settings: Settings
    lunch: int


def show() -> None:
    actions = navigation.heading(
        "size", t("How many reps do I need? Teams of several sizes are tried on your shops.")
    )
    shops = readiness.shops()
    if shops is None:
        return
    project, settings = tab.project(), tab.settings()
    st.caption(f"{summary.describe(settings)} {t('Change that on Team and Plan.')}")
    # The answer does not depend on how many alike reps there are now.
    asked = _Question(shops, project.team, replace(settings, reps=None), lunch.minutes())
    job = work.find(_JOB)
    busy = bool(job and job.running)
    if actions.button(
        t("Work it out"), type="primary", icon=":material/play_arrow:", disabled=busy
    ):
        some = replace(settings, reps=settings.reps or 1 + len(shops) // _SHOPS_A_REP)
        team = lunch.given_to(project.team, shops, some)
        corrections = project.corrections

        def task(job: BackgroundJob) -> Sizing:
            located = geocoding.locate(shops, team, settings, job.monitor, corrections=corrections)
            return size_team(*located, settings, monitor=job.monitor)

        work.start(_JOB, task, asked)
        st.rerun()
    advice.offer_undo()
    if job and progress.finished(_JOB):
        is_taken_up = job.result.smallest == readiness.team_size()
        then = cast(_Question, job.subject)
        if (then._replace(team=asked.team) if is_taken_up else then) != asked:
            st.caption(t("The shops, the team or the settings have changed since this answer."))
        if job.stopping:
            st.caption(t("Stopped early, so not every size was tried."))
        _answer(job.result, shops, can_apply=then == asked)
        _list_sizes(job.result)
    elif job and not job.running and not job.failure:
        st.info(t("Stopped before there was a result."))


def _answer(sizing: Sizing, shops: ShopList, can_apply: bool) -> None:
    smallest, now = sizing.smallest, readiness.team_size()
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        text = f"**{say(sizing.answer)}** " + (t("You have {count}.", count=now) if now else "")
        (st.success if smallest else st.warning)(text, icon=":material/group:")
        if can_apply and smallest and smallest != now and st.button(t("Use a team of that size")):
            if not now:
                tab.change_settings(reps=1)  # a team can only be resized if there is one
            advice.apply(Change(reps=smallest), shops)
    if sizing.remarks:
        st.markdown(verdict.bullets(sizing.remarks, _MOST_REMARKS))


def _list_sizes(sizing: Sizing) -> None:
    words = wording()
    headers = [
        Message("Reps"),
        Message("Does the work"),
        Message("Visits left out"),
        Message("Working time of a rep"),
        Message("Longest day"),
        Message("Total distance"),
        Message("Time on the road"),
    ]
    rows = (
        (
            size.reps,
            plain(Message("Yes") if size.is_enough else Message("No")),
            size.left_out,
            words.duration(size.hours_a_rep * HOUR),
            words.duration(size.longest_day_hours * HOUR),
            words.distance(size.km * 1000),
            words.duration(size.travel_hours * HOUR),
        )
        for size in sizing.sizes
    )
    tables.show(headers, rows, most_rows=12)
    st.caption(
        t(
            "Each row is a quick plan of all the days. The smallest team has little time to "
            "spare for sickness or new shops."
        )
    )
