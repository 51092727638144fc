"""What it costs to put one visit into one route, and where in it that is cheapest."""

from __future__ import annotations

from fieldroutes.engine.compiling import inlined, step
from fieldroutes.engine.kernel.chance import uniform
from fieldroutes.engine.kernel.layout import FORBIDDEN, NEVER, State
from fieldroutes.engine.kernel.links import added_distance, visit_price
from fieldroutes.engine.kernel.quotas import one_more
from fieldroutes.engine.kernel.tables import is_allowed, neighbours, row
from fieldroutes.engine.kernel.timing import is_in_time, set_day


@inlined
def entry_price(s: State, job: int, route: int) -> float:
    """The route's part of the cost that no position changes; FORBIDDEN if it has no room."""
    shift, sums = s.shift[route], s.route[route]
    price = 0.0
    overload = sums.load + s.job[job].demand - shift.load.high
    if overload > 0:
        if not s.lenient:
            return FORBIDDEN
        price = shift.load.over_price * min(overload, s.job[job].demand)
    if not is_allowed(s, job, route):
        return FORBIDDEN
    if sums.count == 0:
        if s.used >= s.max_used and s.work[shift.rep].count == 0:
            return FORBIDDEN
        price += shift.fixed_cost
    if s.rules.counted:
        if sums.count >= shift.stops.high and not s.lenient:
            return FORBIDDEN
        price += s.heed_counts * one_more(s, shift.stops, sums.count, s.kept_route[route].count)
    if s.rules.fair_days:
        price += s.heed_counts * one_more(s, shift.fair, sums.count, s.kept_route[route].count)
    if s.rules.priced:
        price += visit_price(s, job, route)
    return price


@inlined
def rep_price(s: State, rep: int, visits: int) -> float:
    """What these further visits add to the penalty on a rep's count."""
    price = 0.0
    if s.rules.fair_reps:
        for count in range(s.work[rep].count, s.work[rep].count + visits):
            price += one_more(s, s.rep[rep].fair, count, s.kept_work[rep].count)
    return s.heed_counts * price


@inlined
def _is_usable(s: State, route: int, visit: int, after: int) -> bool:
    if s.rules.timed and not is_in_time(s, route, visit, after):
        return False
    if s.rules.ranged:
        added = added_distance(s, route, after, visit, s.link[after].next)
        if s.route[route].distance + added > s.shift[route].max_distance:
            return False
    return uniform(s) >= s.tuning.blink


@step
def _scan_near(s: State, visit: int, route: int, bound: int) -> tuple[int, int]:
    """In a long route, try only beside the visit's neighbours, in fresh gaps and at the ends."""
    first = s.shift[route].first
    s.buffer[0], s.buffer[1] = first, s.link[first + 1].prev
    count = 2
    near = neighbours(s, s.link[visit].job)
    for i in range(s.tuning.near):
        node = s.link[near[i]]
        s.buffer[count], s.buffer[count + 1] = near[i], node.prev
        count += 2 * (node.route == route)
    for i in range(s.gap_count):
        s.buffer[count] = s.gap[i]
        count += s.link[s.gap[i]].route == route
    into = row(s, s.tables.cost_in, s.link[visit].place)
    out = row(s, s.tables.cost, s.link[visit].place)
    best = -1
    for i in range(count):
        node = s.link[s.buffer[i]]
        added = into[node.place] + out[s.link[node.next].place] - node.leg
        if added < bound and _is_usable(s, route, visit, s.buffer[i]):
            bound, best = added, s.buffer[i]
    return bound, best


@step
def _scan_in_time(s: State, visit: int, route: int, bound: int) -> tuple[int, int]:
    """Try every position that is neither plainly too early nor too late."""
    into = row(s, s.tables.cost_in, s.link[visit].place)
    out = row(s, s.tables.cost, s.link[visit].place)
    clock = s.clock[visit]
    close, service = clock.close, clock.service
    ready = clock.open + service
    after = s.shift[route].first
    last, best = after + 1, -1
    while after != last and s.clock[after].depart <= close:
        node = s.link[after]
        if max(ready, s.clock[after].depart + service) <= s.clock[node.next].latest:
            added = into[node.place] + out[s.link[node.next].place] - node.leg
            if added < bound and _is_usable(s, route, visit, after):
                bound, best = added, after
        after = node.next
    return bound, best


@inlined
def cheapest_position(
    s: State, visit: int, route: int, ceiling: float, thorough: bool
) -> tuple[int, int]:
    """The least added travel below the ceiling, and the node to follow; -1 if there is none."""
    bound = int(ceiling) + 1 if ceiling < NEVER else NEVER
    set_day(s, visit, route)
    if s.route[route].count > s.tuning.short_route and not thorough:
        return _scan_near(s, visit, route, bound)
    if s.rules.timed:
        return _scan_in_time(s, visit, route, bound)
    into = row(s, s.tables.cost_in, s.link[visit].place)
    out = row(s, s.tables.cost, s.link[visit].place)
    after = s.shift[route].first
    last, best = after + 1, -1
    while after != last:
        node = s.link[after]
        added = into[node.place] + out[s.link[node.next].place] - node.leg
        if added < bound and _is_usable(s, route, visit, after):
            bound, best = added, after
        after = node.next
    return bound, best
