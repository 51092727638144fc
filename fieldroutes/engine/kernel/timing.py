"""The times of a route in compiled code. The published methods use its steps too.

Each visit keeps its earliest departure and its latest arrival, so a window is checked in constant
time. With a break, each is kept twice: with the break still to come, and with it taken.
"""

from __future__ import annotations

from typing import Any

from fieldroutes.engine.jit.decorators import inlined, step
from fieldroutes.engine.kernel.state import Clock, ShiftState, State
from fieldroutes.engine.kernel.tables import between, hulls, row, windows
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import INFINITY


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
def first_start(windows: Array, row: int, arrival: int) -> tuple[int, int]:
    """When a visit with these windows can start, and the latest start in that window."""
    for i in range(windows.shape[1]):
        start = max(arrival, windows[row, i, 0])
        if start <= windows[row, i, 1]:
            return start, windows[row, i, 1]
    return INFINITY, INFINITY


@inlined
def arrival_after_break(
    before_break: int, after_break: int, travel: int, length: int, earliest: int, latest: int
) -> int:
    """The end of a leg with the break taken: earlier on, before setting off, or on arriving."""
    arrival = after_break + travel
    if before_break <= latest:
        arrival = min(arrival, max(before_break, earliest) + length + travel)
    if before_break + travel <= latest:
        arrival = min(arrival, max(before_break + travel, earliest) + length)
    return arrival


@inlined
def after_visit(
    busy: int, latest_start: int, travel: int, service: int, closes: int
) -> tuple[int, int]:
    """A route's time without waits, and how late it may start, after one more leg and visit."""
    return busy + travel + service, min(latest_start, closes - busy - travel)


@inlined
def least_duration(busy: int, latest_start: int, earliest_end: int) -> int:
    """Of a route with no break, which starts as late as saves waiting."""
    return max(busy, earliest_end - latest_start)


@inlined
def _departure(s: State, clock: Clock, arrival: int) -> int:
    start = max(arrival, clock.open)
    if start > clock.close:
        return INFINITY
    if s.rules.split_hours:
        start = first_start(windows(s), clock.window_row, start)[0]
    return start + clock.service


@inlined
def _latest_arrival(s: State, clock: Clock, departure: int) -> int:
    start = min(departure - clock.service, clock.close)
    if start < clock.open:
        return -INFINITY
    if s.rules.split_hours:
        for i in range(s.tables.intervals - 1, -1, -1):
            opens, closes = windows(s)[clock.window_row, i, 0], windows(s)[clock.window_row, i, 1]
            if opens <= min(start, closes):
                return min(start, closes)
    return start


@inlined
def _arrival_after_break(shift: ShiftState, before: int, after: int, travel: int) -> int:
    length, earliest, latest = shift.break_length, shift.break_earliest, shift.break_latest
    return arrival_after_break(before, after, travel, length, earliest, latest)


@inlined
def _departure_before_break(
    shift: ShiftState, before_break: int, after_break: int, travel: int
) -> int:
    departure = before_break - travel
    break_start = after_break - shift.break_length
    if break_start >= shift.break_earliest:
        departure = max(departure, min(break_start, shift.break_latest) - travel)
    if break_start - travel >= shift.break_earliest:
        departure = max(departure, min(break_start - travel, shift.break_latest))
    return departure


@step
def retime(s: State, route: int, forward_from: int, backward_from: int, new: int) -> None:
    """Renew the departures after one node and the latest arrivals before another.

    `new` is the one visit that was added, or -1. Given one, a pass stops at an unchanged time.
    """
    shift = s.shift[route]
    first, last = shift.first, shift.first + 1
    has_break = shift.break_length > 0
    may_end = new >= 0 and not has_break
    before = s.clock[forward_from]
    node = s.link[forward_from].next
    while node != last:
        clock = s.clock[node]
        depart = _departure(s, clock, before.depart + before.leg_time)
        if depart == clock.depart and may_end and node != new:
            break
        clock.depart = depart
        if has_break:
            arrival = _arrival_after_break(
                shift, before.depart, before.depart_after_break, before.leg_time
            )
            clock.depart_after_break = _departure(s, clock, arrival)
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
        if has_break:
            leave = _departure_before_break(
                shift, after.latest_before_break, after.latest, clock.leg_time
            )
            clock.latest_before_break = _latest_arrival(s, clock, leave)
        after = clock
        node = s.link[node].prev


@step
def end_time(s: State, route: int) -> int:
    shift = s.shift[route]
    clock = s.clock[s.link[shift.first + 1].prev]
    end = clock.depart + clock.leg_time
    if shift.break_length > 0 and end > shift.break_latest:
        return _arrival_after_break(shift, clock.depart, clock.depart_after_break, clock.leg_time)
    return end


@step
def working_time(s: State, route: int) -> int:
    """Its duration less its break, if it ends as early and then starts as late as it can."""
    shift = s.shift[route]
    end = end_time(s, route)
    has_break = shift.break_length > 0 and end > shift.break_latest
    after_break, before_break = end, -INFINITY
    node = s.link[shift.first + 1].prev
    while True:
        clock = s.clock[node]
        if has_break:
            before_break = _departure_before_break(shift, before_break, after_break, clock.leg_time)
        after_break -= clock.leg_time
        if node == shift.first:
            break
        after_break = _latest_arrival(s, clock, after_break)
        if has_break:
            before_break = _latest_arrival(s, clock, before_break)
        node = s.link[node].prev
    if has_break and after_break < s.clock[shift.first].depart_after_break:
        return end - before_break - shift.break_length
    return end - after_break


@step
def _duration_with(s: State, route: int, visit: int, after: int) -> int:
    """The route's duration with a visit put in, for single windows and no break."""
    shift = s.shift[route]
    node, time, busy, start = shift.first, shift.earliest, 0, INFINITY
    while True:
        following, travel = s.link[node].next, s.clock[node].leg_time
        if node == after:
            following, travel = visit, between(s, s.tables.duration, node, visit)
        elif node == visit:
            following = s.link[after].next
            travel = between(s, s.tables.duration, visit, following)
        if following == shift.first + 1:
            return least_duration(busy + travel, start, time + travel)
        clock = s.clock[following]
        busy, start = after_visit(busy, start, travel, clock.service, clock.close)
        time = max(time + travel, clock.open) + clock.service
        node = following


@step
def is_in_time(s: State, route: int, visit: int, after: int) -> bool:
    """Whether the route keeps all its times with the visit put after this node."""
    shift, following = s.shift[route], s.link[after].next
    before, clock, behind = s.clock[after], s.clock[visit], s.clock[following]
    there: Any = row(s, s.tables.duration_in, s.link[visit].place)[s.link[after].place]
    onward = between(s, s.tables.duration, visit, following)
    depart = _departure(s, clock, before.depart + there)
    if depart + onward > behind.latest:
        return False
    if shift.break_length > 0:
        if depart + onward <= behind.latest_before_break:
            return True
        arrival = _arrival_after_break(shift, before.depart, before.depart_after_break, there)
        return (
            _arrival_after_break(shift, depart, _departure(s, clock, arrival), onward)
            <= behind.latest
        )
    return not s.rules.limited_duration or (
        _duration_with(s, route, visit, after) <= shift.max_duration
    )
