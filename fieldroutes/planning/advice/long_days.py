"""The longest day of a plan, if it is too long: what makes it so, and what would shorten it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import cast

from fieldroutes.model.clock import HOUR
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Route, Visit
from fieldroutes.model.shop import Shop
from fieldroutes.model.sphere import metres_between
from fieldroutes.model.team import Position
from fieldroutes.planning.advice.changes import Advice, Change, then
from fieldroutes.planning.advice.estimate import Estimator
from fieldroutes.planning.advice.findings import CHECK_POSITION, START_NEARER, offer
from fieldroutes.planning.advice.modes import faster_modes
from fieldroutes.planning.advice.remedies import Remedies
from fieldroutes.planning.case.case import Case, label
from fieldroutes.travel import SPEEDS

LONG_DAY = 12 * HOUR
_MOST_OF_THE_TRAVEL = 0.7

Cure = tuple[Message, Change | None]


def long_days(routes: Sequence[Route]) -> list[Route]:
    return [route for route in routes if _length(route) > LONG_DAY]


def on_long_days(estimator: Estimator, routes: Sequence[Route]) -> Advice:
    """`routes` are the long ones."""
    route = min(routes, key=lambda route: (-_length(route), route.day, route.rep))
    text = Message(
        "The longest day is {rep}'s on {day}: {hours} hours.",
        rep=route.rep,
        day=route.day,
        hours=_hours(_length(route)),
    )
    cause, (remedy, change) = _cause_and_cure(estimator, route)
    text = then(text, cause)
    if len(routes) > 1:
        text = then(text, Message("In all, {count} days are over 12 hours.", count=len(routes)))
    return Advice("long_day", Remark(text, remedy), change)


def _cause_and_cure(estimator: Estimator, route: Route) -> tuple[Message, Cure]:
    case, excess = estimator.case, _length(route) - LONG_DAY
    travel, service, wait = route.travel_seconds, route.service_seconds, route.wait_seconds
    if far := _far_visit(estimator, route):
        visit, seconds = far
        cause = Message(
            "One far shop, {shop}, adds {hours} hours of travel.",
            shop=label(_shop(case, visit)),
            hours=_hours(seconds),
        )
        is_stray = case.index[visit.shop_id] in estimator.strays
        return cause, (not is_stray and _faster(case, route)) or (CHECK_POSITION, None)
    # Visits are the job, so waiting or travel is to blame wherever it alone makes the difference.
    if wait >= travel and (wait >= service or wait >= max(excess, 2 * HOUR)):
        return _waiting(case, route)
    if travel >= service or travel >= max(excess, _length(route) / 3):
        hours, km = _hours(travel), round(route.metres / 1000)
        cause = (
            Message("Walking {km} km takes {hours} of them.", km=km, hours=hours)
            if case.settings.mode == "walk"
            else Message("Travelling {km} km takes {hours} of them.", km=km, hours=hours)
        )
        return cause, _relief(estimator) or _faster(case, route) or _by_hand(estimator)
    visit = max(route.visits, key=lambda visit: visit.departure - visit.start)
    if (seconds := visit.departure - visit.start) > LONG_DAY / 2 and 2 * seconds > service:
        cause = Message(
            "The visit to {shop} takes {hours} of them.",
            shop=label(_shop(case, visit)),
            hours=_hours(seconds),
        )
        return cause, (Message("Check the length of that visit, which is given in minutes."), None)
    cause = Message(
        "It has too many visits: {count}, which take {hours} hours.",
        count=len(route.visits),
        hours=_hours(service),
    )
    return cause, _relief(estimator) or _by_hand(estimator)


def _waiting(case: Case, route: Route) -> tuple[Message, Cure]:
    def wait(visit: Visit) -> int:
        begins, ends = route.lunch or (0, 0)
        eating = max(0, min(ends, visit.start) - max(begins, visit.arrival))
        return visit.start - visit.arrival - eating

    cause = Message(
        "Waiting takes {hours} of them, most of all at {shop}.",
        hours=_hours(route.wait_seconds),
        shop=label(_shop(case, max(route.visits, key=wait))),
    )
    remedy = Message("Check that shop's hours, or move it to a day or a rep with a later start.")
    return cause, (remedy, None)


def _far_visit(estimator: Estimator, route: Route) -> tuple[Visit, float] | None:
    """The visit that most of the travel is for, and that travel, if the day is long for it."""
    case = estimator.case
    places = [route.start_place, *(_position(case, v) for v in route.visits), route.end_place]

    def between(one: Position | None, other: Position | None) -> float:
        return metres_between(one, other) if one and other else 0.0

    detours = [
        between(before, here) + between(here, after) - between(before, after)
        for before, here, after in zip(places, places[1:], places[2:], strict=False)
    ]
    is_stray = [case.index[visit.shop_id] in estimator.strays for visit in route.visits]
    at = max(range(len(detours)), key=lambda at: (is_stray[at], detours[at]))
    whole = sum(map(between, places, places[1:]))
    seconds = route.travel_seconds * detours[at] / whole if whole else 0.0
    if is_stray[at]:
        is_cause = seconds >= min(_length(route) - LONG_DAY, _length(route) / 3)
    else:
        is_most = seconds >= _MOST_OF_THE_TRAVEL * route.travel_seconds
        is_cause = len(detours) > 2 and is_most and seconds >= _length(route) / 3
    return (route.visits[at], seconds) if is_cause else None


def _relief(estimator: Estimator) -> Cure | None:
    remedy = Remedies(estimator).relief()
    return (offer(remedy), remedy.change) if remedy else None


def _faster(case: Case, route: Route) -> Cure | None:
    for mode in faster_modes(case.shops, case.settings):
        saved = route.travel_seconds * (1 - SPEEDS[case.settings.mode] / SPEEDS[mode])
        if (seconds := _length(route) - saved) <= LONG_DAY:
            change = Change({"mode": mode})
            gain = Message("That day would take about {hours} hours.", hours=_hours(seconds))
            return then(change.question, gain), change
    return None


def _by_hand(estimator: Estimator) -> Cure:
    """When no change of team, days or travel is called for, or none would do."""
    now, settings = estimator.as_given, estimator.case.settings
    if now.out_of_reach:
        return START_NEARER, None
    if now.load > 1 or len(estimator.case.shifts) == 1:
        return Message("Shorten the visits, or visit fewer shops."), None
    move = Message("Other routes have room: move some of its visits to them.")
    change = Remedies(estimator).day_end()
    if not change.settings and settings.balance != "time" and settings.objective != "vehicles":
        change = Change({"balance": "time"})
    return (then(move, change.question), change) if change.settings else (move, None)


def _shop(case: Case, visit: Visit) -> Shop:
    return case.shops[case.index[visit.shop_id]]


def _position(case: Case, visit: Visit) -> Position:
    shop = _shop(case, visit)
    return cast(Position, (shop.lat, shop.lon))


def _length(route: Route) -> int:
    return route.end - route.start


def _hours(seconds: float) -> float:
    """A day just over the limit must not read as 12 hours."""
    hours = seconds / HOUR
    if 12 < hours < 13:
        return math.ceil(hours * 10) / 10
    return round(hours) if hours >= 2 else round(hours, 1)
