"""What makes a day hard to work, as a cost: overtime, idle time, and days of unequal length."""

from __future__ import annotations

from fieldroutes.engine.jit.decorators import inlined, step
from fieldroutes.engine.kernel.state import RouteSums, ShiftState, State


@inlined
def day_length(s: State, sums: RouteSums) -> float:
    return sums.workload + s.rules.time_per_cost * sums.travel


@inlined
def overtime(s: State, shift: ShiftState, length: float) -> float:
    return s.rules.overtime_cost * max(0.0, length - shift.usual_length)


@inlined
def _gap(s: State, one: float, other: float) -> float:
    return max(0.0, abs(one - other) - s.rules.day_slack)


@step
def day_spread(s: State, routes: RouteSums, rep: int) -> float:
    first, end = s.rep[rep].first_shift, s.rep[rep].end_shift
    total = 0.0
    for a in range(first, end):
        length = day_length(s, routes[a])
        for b in range(first, a):
            total += _gap(s, length, day_length(s, routes[b]))
    return total / max(1, end - first - 1)


@step
def day_price(s: State, job: int, route: int) -> float:
    """What a visit's own time adds to overtime and to the spread of its rep's days."""
    shift, before = s.shift[route], day_length(s, s.route[route])
    after, rep = before + s.job[job].workload, s.rep[shift.rep]
    spread = 0.0
    for other in range(rep.first_shift, rep.end_shift if s.rules.day_weight > 0 else 0):
        length = day_length(s, s.route[other])
        spread += (other != route) * (_gap(s, after, length) - _gap(s, before, length))
    spread *= s.rules.day_weight / max(1, rep.end_shift - rep.first_shift - 1)
    return spread + overtime(s, shift, after) - overtime(s, shift, before)


@step
def idle_cost(s: State, route: int, end: int, working: int) -> float:
    """Of a route that ends then, and takes so long without its break."""
    shift, busy = s.shift[route], 0
    node = shift.first
    while node != shift.first + 1:
        busy += s.clock[node].service + s.clock[node].leg_time
        node = s.link[node].next
    start = end - working
    if end > shift.break_latest and start - shift.break_length <= shift.break_latest:
        start -= shift.break_length
    late = max(0, start - shift.earliest)
    return s.rules.wait_cost * (working - busy) + s.rules.late_start_cost * late
