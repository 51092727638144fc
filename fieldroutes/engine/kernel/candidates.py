"""The routes in which a job is tried."""

from __future__ import annotations

from fieldroutes.engine.jit.decorators import inlined, step
from fieldroutes.engine.jit.intrinsics import trailing_zeros
from fieldroutes.engine.kernel.positions import position
from fieldroutes.engine.kernel.random_numbers import below
from fieldroutes.engine.kernel.state import NOWHERE, State
from fieldroutes.engine.kernel.tables import neighbours, row

# The reach of a try: its neighbours' routes, all, those just changed, an empty one, or one rep's.
NEARBY, EVERYWHERE, TOUCHED, SPARE, OWN_REP = range(5)


@step
def _find_spares(s: State) -> None:
    """List one empty route of each kind: alike ones would cost the same."""
    s.stamp += 1
    s.spare_count = s.spares_stale = 0
    for route in range(s.shifts):
        if s.route[route].count == 0 and s.seen[s.shift[route].kind] != s.stamp:
            s.seen[s.shift[route].kind] = s.stamp
            s.spare[s.spare_count] = route
            s.spare_count += 1


@inlined
def _propose(s: State, route: int, count: int, stamp: int) -> int:
    s.candidate[count] = route
    count += s.seen[route] != stamp
    s.seen[route] = stamp
    return count


@inlined
def _propose_nearby(s: State, count: int, stamp: int) -> int:
    """List the neighbours' routes. Most repeat, and a bit set drops those faster than `seen`."""
    count = _propose(s, s.near_route[min(1, s.tuning.near - 1)], count, stamp)
    for word in range((s.shifts + 63) >> 6):
        routes = 0
        for i in range(s.tuning.near):
            routes |= (s.near_route[i] >> 6 == word) << (s.near_route[i] & 63)
        while routes != 0:
            count = _propose(s, 64 * word + trailing_zeros(routes), count, stamp)
            routes &= routes - 1
    return count


@step
def gather(s: State, job: int, reach: int) -> int:
    """Fill `s.candidate` with the routes within reach, likely ones first, and count them.

    Also notes each neighbour's route and, for long routes, the cheaper position beside it.
    """
    if s.spares_stale:
        _find_spares(s)
    s.stamp += 1
    s.seen[NOWHERE] = stamp = s.stamp
    count, near = 0, neighbours(s, job)
    into, out = row(s, s.tables.cost_in, job), row(s, s.tables.cost, job)
    granular = s.tuning.short_route < s.visits
    for i in range(s.tuning.near):
        node = s.link[near[i]]
        s.near_route[i] = node.route
        if granular:
            s.near_position[i] = min(
                position(s, into, out, near[i]), position(s, into, out, node.prev)
            )
    if reach == SPARE:
        return _propose(s, s.spare[below(s, s.spare_count)], 0, stamp) if s.spare_count else 0
    if reach == OWN_REP:
        for route in range(s.rep[s.only_rep].first_shift, s.rep[s.only_rep].end_shift):
            count = _propose(s, route, count, stamp)
        return count
    if reach != TOUCHED:
        count = _propose_nearby(s, count, stamp)
    for i in range(s.touched_count):
        count = _propose(s, s.touched[i], count, stamp)
    for i in range(s.spare_count):
        count = _propose(s, s.spare[i], count, stamp)
    for route in range(s.shifts if reach == EVERYWHERE else 0):
        if s.route[route].count > 0:
            count = _propose(s, route, count, stamp)
    return count
