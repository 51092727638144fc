"""Earliest departures kept forward and latest arrivals kept backward: constant-time window checks.

A shift with a break keeps each time twice: "hungry" before the break and "rested" after it.
"""

from __future__ import annotations

from typing import Any

from fieldroutes.engine.jit.decorators import inlined, step
from fieldroutes.engine.kernel.state import NEVER, State
from fieldroutes.engine.kernel.tables import between, hulls, row, windows


@inlined
def set_day(s: State, visit: int, route: int) -> None:
    """Give a visit the opening hours of the route's day."""
    if s.rules.windows_by_day:
        index = s.job[s.link[visit].job].timetable * s.tables.window_days + s.shift[route].day
        clock = s.clock[visit]
        clock.window_row = index
        clock.open = hulls(s)[index, 0]
        clock.close = hulls(s)[index, 1]


@inlined
def _departure(s: State, clock: Any, arrival: int) -> int:
    start = max(arrival, clock.open)
    if start > clock.close:
        return NEVER
    if s.rules.gapped:
        for i in range(s.tables.intervals):
            if start <= windows(s)[clock.window_row, i, 1]:
                return max(start, windows(s)[clock.window_row, i, 0]) + clock.service
    return start + clock.service


@inlined
def _latest_arrival(s: State, clock: Any, departure: int) -> int:
    start = min(departure - clock.service, clock.close)
    if start < clock.open:
        return -NEVER
    if s.rules.gapped:
        for i in range(s.tables.intervals - 1, -1, -1):
            opens, closes = windows(s)[clock.window_row, i, 0], windows(s)[clock.window_row, i, 1]
            if opens <= min(start, closes):
                return min(start, closes)
    return start


@inlined
def _rested_arrival(shift: Any, hungry: int, rested: int, travel: int) -> int:
    # Breaking before the leg is never later than after it, once the break may begin.
    arrival = rested + travel
    if hungry <= shift.break_latest:
        arrival = min(arrival, max(hungry, shift.break_earliest) + shift.break_length + travel)
    if hungry + travel <= shift.break_latest:
        arrival = min(arrival, max(hungry + travel, shift.break_earliest) + shift.break_length)
    return arrival


@inlined
def _hungry_departure(shift: Any, hungry: int, rested: int, travel: int) -> int:
    departure = hungry - travel
    lunch = rested - shift.break_length
    if lunch >= shift.break_earliest:
        departure = max(departure, min(lunch, shift.break_latest) - travel)
    if lunch - travel >= shift.break_earliest:
        departure = max(departure, min(lunch - travel, shift.break_latest))
    return departure


@step
def retime(s: State, route: int, forward_from: int, backward_from: int, new: int) -> None:
    """Renew the departures after one node and the latest arrivals before another.

    If the only change is the `new` visit (else -1), each pass ends at a time that stays the same.
    """
    shift = s.shift[route]
    first, last = shift.first, shift.first + 1
    lunches = shift.break_length > 0
    may_end = new >= 0 and not lunches
    before = s.clock[forward_from]
    node = s.link[forward_from].next
    while node != last:
        clock = s.clock[node]
        depart = _departure(s, clock, before.depart + before.leg_time)
        if depart == clock.depart and may_end and node != new:
            break
        clock.depart = depart
        if lunches:
            arrival = _rested_arrival(shift, before.depart, before.depart_rested, before.leg_time)
            clock.depart_rested = _departure(s, clock, arrival)
        before = clock
        node = s.link[node].next
    after = s.clock[backward_from]
    node = s.link[backward_from].prev
    while node != first:
        clock = s.clock[node]
        latest = _latest_arrival(s, clock, after.latest - clock.leg_time)
        if latest == clock.latest and may_end and node != new:
            break
        clock.latest = latest
        if lunches:
            leave = _hungry_departure(shift, after.latest_hungry, after.latest, clock.leg_time)
            clock.latest_hungry = _latest_arrival(s, clock, leave)
        after = clock
        node = s.link[node].prev


@step
def end_time(s: State, route: int) -> int:
    shift = s.shift[route]
    clock = s.clock[s.link[shift.first + 1].prev]
    end = clock.depart + clock.leg_time
    if shift.break_length > 0 and end > shift.break_latest:
        return _rested_arrival(shift, clock.depart, clock.depart_rested, clock.leg_time)
    return end


@step
def working_time(s: State, route: int) -> int:
    """From the latest start that ends as early as can be to that end, less the break."""
    shift = s.shift[route]
    end = end_time(s, route)
    lunches = shift.break_length > 0 and end > shift.break_latest
    rested, hungry = end, -NEVER
    node = s.link[shift.first + 1].prev
    while True:
        clock = s.clock[node]
        if lunches:
            hungry = _hungry_departure(shift, hungry, rested, clock.leg_time)
        rested -= clock.leg_time
        if node == shift.first:
            break
        rested = _latest_arrival(s, clock, rested)
        if lunches:
            hungry = _latest_arrival(s, clock, hungry)
        node = s.link[node].prev
    if lunches and rested < s.clock[shift.first].depart_rested:
        return end - hungry - shift.break_length
    return end - rested


@step
def _duration_with(s: State, route: int, visit: int, after: int) -> int:
    """The route's duration with a visit put in, for single windows and no break."""
    shift = s.shift[route]
    node, time, busy, start = shift.first, shift.earliest, 0, NEVER
    while True:
        following, travel = s.link[node].next, s.clock[node].leg_time
        if node == after:
            following, travel = visit, between(s, s.tables.duration, node, visit)
        elif node == visit:
            following = s.link[after].next
            travel = between(s, s.tables.duration, visit, following)
        busy += travel
        time += travel
        if following == shift.first + 1:
            return max(busy, time - start)
        clock = s.clock[following]
        start = min(start, clock.close - busy)
        time = max(time, clock.open) + clock.service
        busy += clock.service
        node = following


@step
def is_in_time(s: State, route: int, visit: int, after: int) -> bool:
    """Whether the route keeps all its times with the visit put after this node."""
    shift, following = s.shift[route], s.link[after].next
    before, clock, behind = s.clock[after], s.clock[visit], s.clock[following]
    there = row(s, s.tables.duration_in, s.link[visit].place)[s.link[after].place]
    onward = between(s, s.tables.duration, visit, following)
    depart = _departure(s, clock, before.depart + there)
    if depart + onward > behind.latest:
        return False
    if shift.break_length > 0:
        if depart + onward <= behind.latest_hungry:
            return True
        arrival = _rested_arrival(shift, before.depart, before.depart_rested, there)
        return (
            _rested_arrival(shift, depart, _departure(s, clock, arrival), onward) <= behind.latest
        )
    return not s.rules.limited_duration or (
        _duration_with(s, route, visit, after) <= shift.max_duration
    )
