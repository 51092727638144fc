"""Advice on a finished plan: what the estimate says and the routes bear out."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import cast

import numpy as np

from fieldroutes.engine.problem import NO_LIMIT
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import LeftOut, Plan
from fieldroutes.model.team import Position
from fieldroutes.planning.advice import findings, spread
from fieldroutes.planning.advice.changes import Advice
from fieldroutes.planning.advice.estimate import Estimator
from fieldroutes.planning.advice.long_days import long_days, on_long_days
from fieldroutes.planning.advice.remedies import COMFORTABLE, Remedies
from fieldroutes.planning.advice.teams import ORDINARY_DAY, working_seconds
from fieldroutes.planning.case.case import Case
from fieldroutes.planning.case.places import is_straight
from fieldroutes.travel import SPEEDS

# The reasons for leaving a visit out that more time or faster travel would remove.
NO_TIME = Message("Crowded out: the routes that could take it have no time left for it.")
NO_TIME_OR_DISTANCE = Message("Crowded out: no route has the time and the distance left.")
OUT_OF_REACH = Message(
    "It is too far: no rep can get there while it is open and still end the shift on time."
)

_BUSY = 0.85  # the load from which a lack of hours explains the visits left out


def with_advice(plan: Plan, case: Case) -> Plan:
    """The plan with its advice first among the remarks, and in the remedies that it bears on."""
    estimator = _estimator(plan, case)
    advice = list(_advice(plan, estimator))
    return replace(
        plan,
        remarks=(*(each.remark for each in advice), *plan.remarks),
        unassigned=tuple(_with_remedies(plan, estimator, advice)),
    )


def advise_plan(plan: Plan) -> list[Advice]:
    """The advice among a plan's remarks, with the changes that apply it."""
    return list(_advice(plan, _estimator(plan, Case.of(plan))))


def _estimator(plan: Plan, case: Case) -> Estimator:
    estimator = Estimator(case)
    if not is_straight(case.settings):
        estimator.detour, estimator.delay = _detour(plan, case)
    if long_days(plan.routes):  # a remedy must not count on them
        estimator.longest_day = ORDINARY_DAY
    return estimator


def _advice(plan: Plan, estimator: Estimator) -> Iterator[Advice]:
    case = estimator.case
    if not case.shops or not case.shifts:
        return
    yield from findings.strays(estimator)
    long = long_days(plan.routes)
    longest = on_long_days(estimator, long) if long else None
    strays = {case.shops[shop].id for shop in estimator.strays}
    reasons = [entry.reason for entry in plan.unassigned if entry.shop_id not in strays]
    crowded = sum(reason in (NO_TIME, NO_TIME_OR_DISTANCE) for reason in reasons)
    far = reasons.count(OUT_OF_REACH)
    routes = [r for r in plan.routes if not any(visit.shop_id in strays for visit in r.visits)]
    worked = sum(route.working_seconds for route in routes)
    room = sum(map(working_seconds, case.shifts))
    is_open = any(shift.latest >= NO_LIMIT for shift in case.shifts)
    overruns = is_open and worked > findings.OVERTIME * room
    if crowded or far or overruns:
        for each in _on_lack_of_time(plan, estimator, crowded, far):
            is_repeated = longest and longest.change == each.change and not (crowded or far)
            yield Advice(each.kind, Remark(each.remark.text)) if is_repeated else each
    elif not (long or strays or plan.unassigned or plan.frozen) and worked < findings.SPARSE * room:
        yield from findings.too_little(estimator, plan)
    if longest:
        yield longest


def _on_lack_of_time(plan: Plan, estimator: Estimator, crowded: int, far: int) -> Iterator[Advice]:
    """Silent where hours or other rules, and not the amount of work, left the visits out."""
    now = estimator.as_given
    is_full = now.tightest.load >= _BUSY and now.tightest.visits >= 2 and bool(crowded or not far)
    far = far if now.out_of_reach else 0
    if not is_full and not far:
        return
    # The search has shown how much fits, so a remedy must bring the load below that.
    made = sum(len(route.visits) for route in plan.routes)
    fitted = now.load * made / (made + crowded) if crowded else 1
    remedy = Remedies(estimator).relief(COMFORTABLE * min(1, max(fitted, _BUSY)))
    is_full = is_full and (now.tightest.load > 1 or bool(remedy))
    yield from findings.lack_of_time(estimator, remedy, is_full, far, crowded + far)


def _with_remedies(plan: Plan, estimator: Estimator, advice: list[Advice]) -> Iterator[LeftOut]:
    strays = {estimator.case.shops[shop].id for shop in estimator.strays}
    found = next((a for a in advice if a.kind in ("too_much", "too_far") and a.change), None)
    is_faster = bool(found and found.change and "mode" in found.change.settings)
    helped = (NO_TIME, NO_TIME_OR_DISTANCE, *([OUT_OF_REACH] if is_faster else []))
    for entry in plan.unassigned:
        if entry.shop_id in strays and entry.reason in (*helped, OUT_OF_REACH):
            yield replace(entry, remedy=findings.CHECK_POSITION)
        elif found and found.remark.remedy and entry.reason in helped:
            yield replace(entry, remedy=found.remark.remedy)
        else:
            yield entry


def _detour(plan: Plan, case: Case) -> tuple[float, float]:
    """How much longer the plan's legs are than straight lines, in metres and in seconds."""
    at = {shop.id: cast(Position, (shop.lat, shop.lon)) for shop in case.shops}
    metres = 0.0
    for route in plan.routes:
        stops = [route.start_place, *(at[visit.shop_id] for visit in route.visits), route.end_place]
        if route.visits:
            points = spread.points_of(filter(None, stops))
            metres += float(np.linalg.norm(np.diff(points, axis=0), axis=1).sum())
    seconds = sum(route.travel_seconds for route in plan.routes)
    if not metres or not seconds:
        return 1.0, 1.0
    return plan.metres / metres, seconds / (metres * 3.6 / SPEEDS[case.settings.mode])
