"""Shops in order for each shift, made into a plan with times, legs and reasons."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Sequence

from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import LeftOut, Leg, Plan, Route, Visit
from fieldroutes.planning.advice import with_advice
from fieldroutes.planning.case.case import Case, ShopRoutes, shifts_by_shop
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.case.shifts import Shift
from fieldroutes.planning.result.coverage import stretch_remarks
from fieldroutes.planning.result.reasons import Explainer
from fieldroutes.planning.rules.cover import Cover
from fieldroutes.planning.rules.eligibility import Eligibility
from fieldroutes.planning.rules.fair_shares import balance_remarks, short_routes
from fieldroutes.planning.rules.timetable import timetable


def assemble(
    eligibility: Eligibility,
    places: Places,
    routes: ShopRoutes,
    frozen: int = 0,
    lines: bool = True,
    cover: Cover | None = None,
) -> Plan:
    case, cover = eligibility.case, cover or Cover()
    legs = places.describe(enumerate(routes), lines)
    timed = [
        cover.marked(timed_route(eligibility, *parts))
        for parts in zip(case.shifts, routes, legs, strict=True)
    ]
    rank = {rep.name: number for number, rep in enumerate(case.team)}
    unassigned = Explainer(eligibility, places, routes, frozen, cover.away_routes).left_out()
    plan = Plan(
        shops=case.rows.shops,
        team=case.team.reps,
        settings=case.settings,
        days=case.cycle.days,
        start_date=case.cycle.start,
        routes=tuple(sorted(timed, key=lambda route: rank[route.rep])),
        unassigned=unassigned,
        remarks=tuple(route_remarks(case, routes, cover, unassigned)),
        pins=case.pins,
        carried=tuple(sorted(case.carried)),
        short_routes=bool(short_routes(case, routes)),
        cycle_start=case.cycle.start - dt.timedelta(case.cycle.phase) if case.cycle.phase else None,
        history=dict(case.history),
        away_routes=cover.away_routes,
        public_holidays=case.cycle.public_holidays,
    )
    return with_advice(plan, case)


def timed_route(
    eligibility: Eligibility, shift: Shift, shops: Sequence[int], legs: Sequence[Leg]
) -> Route:
    name, rows = shift.rep.name, [eligibility.case.shops[shop] for shop in shops]
    if not shops:
        return Route(name, shift.day, (), shift.earliest, shift.earliest, shift.start, shift.end)
    times = timetable(shift, eligibility.steps(shift, shops, [leg.seconds for leg in legs]))
    return Route(
        name,
        shift.day,
        tuple(
            Visit(row.id, leg, *when)
            for row, leg, when in zip(rows, legs, times.visits, strict=False)
        ),
        times.start,
        times.end,
        shift.start,
        shift.end,
        legs[-1] if shift.end else None,
        times.lunch,
        round(float(sum(row.demand for row in rows)), 6),
    )


def route_remarks(
    case: Case, routes: ShopRoutes, cover: Cover, unassigned: Sequence[LeftOut]
) -> Iterator[Remark]:
    """What an edit of the routes can make true or untrue."""
    is_crowded = any(entry.kind == "crowded_out" for entry in unassigned)
    yield from balance_remarks(case, routes, could_be_even=not (cover or is_crowded))
    yield from _on_cover(cover)
    yield from stretch_remarks(case, routes, unassigned)
    if count := _bunched(case, routes):
        yield Remark(
            Message("Shops that are visited two days running: {count}.", count=count),
            Message("To spread them out, allow more days or leave more room in the routes."),
        )


def _on_cover(cover: Cover) -> Iterator[Remark]:
    for rep, count in sorted(Counter(mark.cover_for for mark in cover.marks.values()).items()):
        if rep:
            text = Message("Visits that colleagues cover for {rep}: {count}.", rep=rep, count=count)
            yield Remark(text, Message("These shops stay in that rep's territory."))


def _bunched(case: Case, routes: ShopRoutes) -> int:
    count = 0
    for shop, shifts in shifts_by_shop(routes).items():
        if len(shifts) > 1 and (case.shops[shop].interval or 7) > 2:
            offsets = {case.cycle.offset(case.shifts[shift].day) for shift in shifts}
            count += any(offset + 1 in offsets for offset in offsets)
    return count
