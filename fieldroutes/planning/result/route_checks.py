"""The rules of one route, checked on the times and legs that the plan itself states."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence

from fieldroutes.model.clock import DAY
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Leg, Route, Visit
from fieldroutes.model.shop import Shop
from fieldroutes.planning.case.case import Case, label
from fieldroutes.planning.case.shifts import Shift, time_of_day
from fieldroutes.text.hours import ALWAYS, Hours
from fieldroutes.text.words import fold


def route_faults(
    case: Case, shift: Shift, route: Route, shops: Sequence[Shop]
) -> Iterator[Message]:
    """`shops` are those of the route's visits, of which there is at least one."""
    has_bases = (route.start_place, route.end_place) == (shift.start, shift.end)
    if not has_bases or (route.last_leg is None) != (shift.end is None):
        yield Message("The route does not start and end where the rep does.")
    yield from _limits(shift, route, shops)
    yield from _times(case, shift, route, shops)
    yield from _lunch(shift, route)
    skills = set(map(fold, shift.rep.skills))
    for visit, shop in zip(route.visits, shops, strict=True):
        is_covered = visit.cover_for and case.settings.cover_tied
        if shop.reps and (ties := case.ties(shop)) and route.rep not in ties and not is_covered:
            yield Message("{shop} is tied to another rep.", shop=label(shop))
        if shop.skills and not skills.issuperset(map(fold, shop.skills)):
            yield Message("{shop} needs a skill that the rep lacks.", shop=label(shop))
        if shop.days and route.day.weekday() not in shop.days:
            yield Message("{shop} may not be visited on this weekday.", shop=label(shop))
        if shop.hours and not _is_open(case, case.hours[shop.hours], route.day, visit):
            yield Message(
                "{shop} is not open for the visit from {start} to {end}.",
                shop=label(shop),
                start=time_of_day(visit.start),
                end=time_of_day(visit.departure),
            )
        for pin in case.pins_of.get(shop.id, ()):
            is_timed = pin.time is not None and pin.day in (None, route.day)
            if pin.rep not in (None, route.rep) or (is_timed and pin.time != visit.start):
                yield Message("{shop} is pinned to another rep or time.", shop=label(shop))


def leg_faults(route: Route, measured: Sequence[tuple[int, int]]) -> Iterator[Message]:
    legs = [*(visit.leg for visit in route.visits), route.last_leg or Leg()]
    for number, (leg, (decimetres, seconds)) in enumerate(zip(legs, measured, strict=True), 1):
        if abs(leg.metres - decimetres / 10) > 0.15 or abs(leg.seconds - seconds) > 1:
            yield Message(
                "Leg {number} is given as {metres:.1f} m and {seconds} s, "
                "but measures {true_metres:.1f} m and {true_seconds} s.",
                number=number,
                metres=leg.metres,
                seconds=leg.seconds,
                true_metres=decimetres / 10,
                true_seconds=seconds,
            )


def _limits(shift: Shift, route: Route, shops: Sequence[Shop]) -> Iterator[Message]:
    rep, load, rounding = shift.rep, sum(shop.demand for shop in shops), 1e-6 * len(shops)
    if shift.max_stops is not None and len(shops) > shift.max_stops:
        yield Message(
            "The route has {count} stops; the most allowed is {most}.",
            count=len(shops),
            most=shift.max_stops,
        )
    if rep.capacity is not None and load > rep.capacity + rounding:
        yield Message(
            "The load is {load:g}; the capacity is {most:g}.", load=load, most=rep.capacity
        )
    if abs(load - route.load) > rounding + 1e-12 * load:
        yield Message(
            "The load is given as {given:g}, but adds up to {load:g}.", given=route.load, load=load
        )
    if rep.max_km is not None and route.metres > rep.max_km * 1000 + 0.01:
        yield Message(
            "The route is {km:.2f} km long; the limit is {most:g} km.",
            km=route.metres / 1000,
            most=rep.max_km,
        )


def _times(case: Case, shift: Shift, route: Route, shops: Sequence[Shop]) -> Iterator[Message]:
    if route.start < shift.earliest:
        yield Message(
            "The route starts at {time}, before the shift.", time=time_of_day(route.start)
        )
    if route.end > shift.latest:
        yield Message(
            "The route ends at {time}, {minutes} min after the shift.",
            time=time_of_day(route.end),
            minutes=-((shift.latest - route.end) // 60),
        )
    time = route.start
    for visit, shop in zip(route.visits, shops, strict=True):
        in_order = time <= time + visit.leg.seconds <= visit.arrival <= visit.start
        if (
            not in_order
            or visit.leg.metres < 0
            or visit.departure - visit.start != case.service(shop)
        ):
            yield Message("The times at {shop} do not add up.", shop=label(shop))
        time = visit.departure
    if route.end < time + (route.last_leg.seconds if route.last_leg else 0):
        yield Message("The route ends before its last visit and leg are done.")


def _lunch(shift: Shift, route: Route) -> Iterator[Message]:
    rule = shift.lunch
    if route.lunch is None:
        if rule and route.end > rule.latest and route.start < rule.earliest + rule.length:
            yield Message("The route leaves no time for the break.")
        return
    start, end = route.lunch
    if not rule or end - start != rule.length or not rule.earliest <= start <= rule.latest:
        yield Message("The break is not of the length or at the time that the rep has.")
    busy = [(route.end - (route.last_leg or Leg()).seconds, route.end)]
    for visit in route.visits:
        busy += [(visit.arrival - visit.leg.seconds, visit.arrival), (visit.start, visit.departure)]
    if start < route.start or end > route.end or any(a < end and start < b for a, b in busy):
        yield Message("The break overlaps a visit or a leg.")


def _is_open(case: Case, hours: Hours, day: dt.date, visit: Visit) -> bool:
    until = visit.departure if case.settings.window_rule == "finish" else visit.start
    return hours.on(day) == ALWAYS or any(
        opens <= visit.start - later * DAY and until - later * DAY <= closes
        for later in (0, 1)
        for opens, closes in hours.on(day + dt.timedelta(later))
    )
