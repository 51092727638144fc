"""Reorder routes that a high fairness would reward for zigzagging, before they are scored."""

from __future__ import annotations

from fieldroutes.engine.jit.decorators import inlined, step
from fieldroutes.engine.kernel.fairness import measure, pays_to_pad
from fieldroutes.engine.kernel.links import link, unlink
from fieldroutes.engine.kernel.scoring import check_route
from fieldroutes.engine.kernel.state import EXACT_STOPS, MAX_NODES, State
from fieldroutes.engine.kernel.tables import between
from fieldroutes.engine.kernel.timing import retime
from fieldroutes.engine.problem import INFINITY

_OLD = MAX_NODES  # where in the buffer the order to fall back on is kept
_LONGEST_PIECE = 3


@inlined
def _leg(s: State, i: int, j: int) -> int:
    return between(s, s.tables.cost, s.buffer[i], s.buffer[j])


@step
def _reverse(s: State, i: int, j: int) -> None:
    while i < j:
        s.buffer[i], s.buffer[j] = s.buffer[j], s.buffer[i]
        i, j = i + 1, j - 1


@step
def _order_exactly(s: State, count: int) -> None:
    """Held and Karp's recurrence over the buffer, whose visits are at 1 to `count`."""
    for subset in range(1, 1 << count):
        for last in range(count):
            rest = subset & ~(1 << last)
            cost = _leg(s, 0, last + 1) if rest == 0 else INFINITY
            for before in range(count if rest != subset else 0):
                if rest >> before & 1:
                    cost = min(cost, s.subset_cost[rest, before] + _leg(s, before + 1, last + 1))
            s.subset_cost[subset, last] = cost
    subset = (1 << count) - 1
    for position in range(count, 0, -1):
        best, chosen = INFINITY, 0
        for last in range(count):
            if subset >> last & 1:
                onward = between(
                    s, s.tables.cost, s.buffer[_OLD + last + 1], s.buffer[position + 1]
                )
                if s.subset_cost[subset, last] + onward < best:
                    best, chosen = s.subset_cost[subset, last] + onward, last
        s.buffer[position] = s.buffer[_OLD + chosen + 1]
        subset ^= 1 << chosen


@step
def _improve_from(s: State, i: int, count: int) -> bool:
    """Make the first 2-opt or Or-opt move that pays and starts at this position."""
    turned = 0
    for j in range(i, count + 1):
        if j > i:
            turned += _leg(s, j, j - 1) - _leg(s, j - 1, j)
        cut = _leg(s, i - 1, i) + _leg(s, j, j + 1)
        if _leg(s, i - 1, j) + _leg(s, i, j + 1) + turned < cut:
            _reverse(s, i, j)
            return True
        saved = cut - _leg(s, i - 1, j + 1)
        for k in range(count + 1 if j - i < _LONGEST_PIECE and saved > 0 else 0):
            if i - 1 <= k <= j:
                continue
            ahead = _leg(s, k, i) + _leg(s, j, k + 1)
            flipped = _leg(s, k, j) + _leg(s, i, k + 1) + turned
            if min(ahead, flipped) - _leg(s, k, k + 1) < saved:
                if ahead <= flipped:
                    _reverse(s, i, j)
                _reverse(s, j + 1 if k > j else k + 1, k if k > j else i - 1)
                _reverse(s, min(i, k + 1), max(j, k))
                return True
    return False


@step
def _apply(s: State, route: int, offset: int, count: int) -> bool:
    for i in range(1, count + 1):
        unlink(s, s.buffer[offset + i])
    for i in range(1, count + 1):
        link(s, s.buffer[offset + i], s.buffer[offset + i - 1])
    if s.rules.timed:
        retime(s, route, s.shift[route].first, s.shift[route].first + 1, -1)
    return check_route(s, route)


@step
def _unpad_route(s: State, route: int) -> None:
    count, node = s.route[route].count, s.shift[route].first
    for i in range(count + 2):
        if node < s.visits and s.job[s.link[node].job].locked:
            return
        s.buffer[i] = s.buffer[_OLD + i] = node
        node = s.link[node].next
    if count <= EXACT_STOPS:
        _order_exactly(s, count)
    else:
        quiet, i = 0, 0
        while quiet < count:
            quiet = 0 if _improve_from(s, i + 1, count) else quiet + 1
            i = (i + 1) % count
    before = measure(s.route[route])
    if not _apply(s, route, 0, count) or measure(s.route[route]) > before:
        _apply(s, route, _OLD, count)


@step
def unpad_touched(s: State) -> None:
    for i in range(s.touched_count):
        route = s.touched[i]
        if s.route[route].count > 1 and pays_to_pad(s, route):
            _unpad_route(s, route)
