"""The plan on show: figures, map, workload, timeline and stops, filtered together."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan, Route
from fieldroutes.planning import alternatives
from fieldroutes.planning.result import figures
from fieldroutes.store import PlanInfo
from fieldroutes.ui import navigation, tab, work
from fieldroutes.ui.guard import fragment, plain_errors
from fieldroutes.ui.parts.results import (
    coverage,
    differences,
    plans,
    route_map,
    trade_offs,
    verdict,
    visits,
    workload,
)
from fieldroutes.ui.parts.widgets import downloads, fields, progress
from fieldroutes.ui.words import as_typed, distance, escape, estimated_reps, say, t, wording

_MOST_REMARKS = 30


def show() -> None:
    if work.is_planning():
        navigation.heading("routes", t("Planning goes on if you change page or reload."))
        progress.show_best()
        return
    info = tab.plan_info()
    if info is None:
        navigation.heading("routes", t("The routes appear here once they are planned."))
        plans.require()
        return
    plan = tab.plan(info.id)
    with navigation.heading("routes", say(plans.describe(info))):
        downloads.routes_table(plan)
        navigation.button("export", t("Next: export"))
    _show_filtered(info, plan)


@fragment()
def _show_filtered(info: PlanInfo, plan: Plan) -> None:
    reps, routes, territories = _filter(info, plan)
    _headline(plan, routes)
    with st.container(), plain_errors():
        verdict.show(info, plan)
    route_map.show(info.id, plan, routes, territories)
    with st.container(), plain_errors():
        _notes(info, plan, routes, territories)
        _left_out_and_changes(info, plan)
    if plan.settings.rolling:
        with st.expander(t("Coverage"), True, icon=":material/event_available:"), plain_errors():
            coverage.show(info.id, plan, reps)
    left, right = st.columns([2, 3], gap="large")
    with left:
        workload.chart(plan, routes)
    with right, plain_errors():
        workload.timeline(plan, routes)
    _details(info, plan, routes)


def _filter(info: PlanInfo, plan: Plan) -> tuple[list[str], list[Route], bool]:
    words, names = wording(), [rep.name for rep in plan.team]
    by_rep, by_day, shading = st.columns([3, 2, 2], vertical_alignment="bottom")
    with by_rep:
        reps = fields.several(t("Reps"), names, (), "reps-shown", empty=Message("Whole team"))
    with by_day:
        days = {day: as_typed(words.day(day)) for day in plan.days}
        options = {None: Message("All days")} | days if len(days) > 1 else days
        day = fields.choice(t("Day"), options, None, f"day-shown-{info.first_day}-{len(days)}")
    territories = shading.toggle(t("Show territories"), len(days) > 1 or plan.firm_owners)
    wanted = set(reps or names)
    return reps, [r for r in plan.routes if r.rep in wanted and day in (None, r.day)], territories


def _headline(plan: Plan, routes: Sequence[Route]) -> None:
    words, headline = wording(), figures.headline(plan, routes)
    estimated = estimated_reps(routes)
    their_routes = [route for route in routes if route.rep in estimated]
    estimates = {load.metres for load in figures.workloads(plan, their_routes)}
    extremes = " / ".join(
        distance(metres, estimated=metres in estimates)
        for metres in (headline.longest_metres, headline.shortest_metres)
    )
    left_out = words.number(headline.left_out)
    shown = [
        (t("Visits"), words.number(headline.visits)),
        (t("Reps"), words.number(headline.reps)),
        (t("Total distance"), distance(headline.metres, estimated=bool(estimated))),
        (t("Working time"), words.duration(headline.working_seconds)),
        (t("Longest / shortest rep"), escape(extremes)),
        (t("Visits left out"), f":red[{left_out}]" if headline.left_out else left_out),
    ]
    with st.container(horizontal=True, horizontal_alignment="distribute", border=True):
        for label, value in shown:
            st.metric(label, value, width="content")


def _notes(info: PlanInfo, plan: Plan, routes: Sequence[Route], territories: bool) -> None:
    if estimated_reps(routes):
        st.caption(t("Dotted legs, and distances marked ~, are estimated as straight lines."))
    if covered := sum(bool(visit.cover_for) for route in routes for visit in route.visits):
        st.caption(t("Visits that cover for a colleague: {count}. See Stops.", count=covered))
    if territories:
        share = wording().number(100 * tab.memo("overlap", info.id, lambda: figures.overlap(plan)))
        st.caption(t("Overlap: {share}% of the shops lie amid another rep's shops.", share=share))
    if plan.remarks:
        with st.expander(t("Good to know about this plan: {count}", count=len(plan.remarks)), True):
            st.markdown(verdict.bullets(plan.remarks, _MOST_REMARKS))


def _left_out_and_changes(info: PlanInfo, plan: Plan) -> None:
    if plan.unassigned:
        with st.expander(t("Visits left out"), True, icon=":material/report:"):
            visits.left_out(plan)
    previous = work.notes(info.id).get("previous", 0)
    is_stored = any(other.id == previous for other in tab.project().plans())
    if is_stored or plan.changes:
        with st.expander(t("Changes"), True, icon=":material/compare_arrows:"):
            if is_stored:
                differences.show(previous, info.id)
            else:
                differences.list_changes(plan.changes or ())


def _details(info: PlanInfo, plan: Plan, routes: Sequence[Route]) -> None:
    views: dict[str, Callable[[], None]] = {t("Stops"): lambda: visits.stops(plan, routes)}
    if len(plan.team) > 1:
        views[t("What fairness costs")] = lambda: trade_offs.fairness(info.id, plan)
    if alternatives.has_assignment(plan.shops):
        views[t("Saving")] = lambda: trade_offs.saving(info.id, plan)
    for place, view in zip(st.tabs(list(views)), views.values(), strict=True):
        with place, plain_errors():
            view()
