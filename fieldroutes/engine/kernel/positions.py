"""Where in a route a visit is cheapest. This is where the search spends its time.

A position is packed in one number: the added travel, shifted 16 bits, and the node to follow. A
scan is then a running minimum with no branch. Only the winner is checked against the rarer rules.
"""

from __future__ import annotations

from fieldroutes.engine.jit.decorators import inlined, step
from fieldroutes.engine.kernel.links import added_distance
from fieldroutes.engine.kernel.random_numbers import uniform
from fieldroutes.engine.kernel.state import State
from fieldroutes.engine.kernel.tables import row
from fieldroutes.engine.kernel.timing import is_in_time, set_day
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import INFINITY


@inlined
def position(s: State, into: Array, out: Array, after: int) -> int:
    node = s.link[after]
    return (into[node.place] + out[s.link[node.next].place] - node.leg) << 16 | after


@inlined
def _scan(s: State, place: int, route: int) -> int:
    into, out = row(s, s.tables.cost_in, place), row(s, s.tables.cost, place)
    after, best = s.shift[route].first, INFINITY
    for _ in range(s.route[route].count + 1):
        best = min(best, position(s, into, out, after))
        after = s.link[after].next
    return best


@inlined
def _scan_in_time(s: State, visit: int, place: int, route: int) -> int:
    """Exact for one window and no break; otherwise the winner needs `_keeps_rules` too."""
    into, out = row(s, s.tables.cost_in, place), row(s, s.tables.cost, place)
    there, onward = row(s, s.tables.duration_in, place), row(s, s.tables.duration, place)
    opens, closes, service = s.clock[visit].open, s.clock[visit].close, s.clock[visit].service
    after, best = s.shift[route].first, INFINITY
    last, following = after + 1, s.link[after].next
    while following != last and s.clock[following].latest < opens + service:
        after, following = following, s.link[following].next
    while after != last and s.clock[after].depart <= closes:
        start = max(opens, s.clock[after].depart + there[s.link[after].place])
        latest = s.clock[following].latest - onward[s.link[following].place] - service
        best = min(best, position(s, into, out, after) + (start > min(closes, latest)) * INFINITY)
        after, following = following, s.link[following].next
    return best


@inlined
def _scan_near(s: State, place: int, route: int) -> int:
    """Try beside the visit's neighbours, where visits were just removed, and at the ends."""
    best = INFINITY
    for i in range(s.tuning.near):
        best = min(best, s.near_position[i] if s.near_route[i] == route else INFINITY)
    if (
        best == INFINITY and s.rules.repeat_visits
    ):  # on another day the route may pass at some distance
        return _scan(s, place, route)
    into, out = row(s, s.tables.cost_in, place), row(s, s.tables.cost, place)
    first = s.shift[route].first
    best = min(best, position(s, into, out, first), position(s, into, out, s.link[first + 1].prev))
    for i in range(s.gap_count if s.route[route].touched else 0):
        elsewhere = s.link[s.gap[i]].route != route
        best = min(best, position(s, into, out, s.gap[i]) + elsewhere * INFINITY)
    return best


@step
def _keeps_rules(s: State, route: int, visit: int, after: int) -> bool:
    if s.rules.timed and not is_in_time(s, route, visit, after):
        return False
    if not s.rules.limited_distance:
        return True
    added = added_distance(s, route, after, visit, s.link[after].next)
    return s.route[route].distance + added <= s.shift[route].max_distance


@step
def _scan_checking(s: State, visit: int, route: int, bound: int, refused: int) -> int:
    place = s.link[visit].place
    into, out = row(s, s.tables.cost_in, place), row(s, s.tables.cost, place)
    after, best = s.shift[route].first, bound
    for _ in range(s.route[route].count + 1):
        candidate = position(s, into, out, after)
        if candidate < best and candidate != refused and _keeps_rules(s, route, visit, after):
            best = candidate
        after = s.link[after].next
    return best


@inlined
def _most_added(s: State, visit: int, route: int, most: int) -> int:
    """Lower the bound on added travel to what the route's limits leave, sparing hopeless checks."""
    shift, sums = s.shift[route], s.route[route]
    if s.rules.limited_duration and s.rules.cost_is_time:
        most = min(
            most, shift.max_duration - sums.travel - sums.visit_time - s.clock[visit].service
        )
    if s.rules.limited_distance and s.rules.cost_is_distance:
        most = min(most, shift.max_distance - sums.distance)
    return most


@inlined
def cheapest_position(
    s: State, visit: int, route: int, ceiling: float, thorough: bool
) -> tuple[int, int]:
    """The least added travel below the ceiling, and the node to follow; -1 if there is none."""
    bound = (_most_added(s, visit, route, int(min(ceiling, 2.0**40))) + 1) << 16
    place = s.link[visit].place
    set_day(s, visit, route)
    needs_check = s.rules.needs_full_check != 0
    if s.route[route].count > s.tuning.short_route and not thorough:
        best = _scan_near(s, place, route)
        needs_check = needs_check or s.rules.timed != 0
    elif s.rules.timed:
        best = _scan_in_time(s, visit, place, route)
    else:
        best = _scan(s, place, route)
    if best < bound:
        blinked = uniform(s) < s.tuning.blink
        if blinked or (needs_check and not _keeps_rules(s, route, visit, best & 0xFFFF)):
            best = _scan_checking(s, visit, route, bound, best)
    return best >> 16, best & 0xFFFF if best < bound else -1
