"""Moves of pieces too long for ruin and recreate: 2-opt, tail exchanges and segment insertion.

A move is made only if its two or three new legs look cheap enough; it is then scored in full.
"""

from __future__ import annotations

from fieldroutes.engine.jit.decorators import inlined, step
from fieldroutes.engine.kernel.links import link, unlink
from fieldroutes.engine.kernel.random_numbers import below
from fieldroutes.engine.kernel.state import NOWHERE, State
from fieldroutes.engine.kernel.tables import between, is_allowed, neighbours

_TRIES = 12
_NEAREST = 10


@inlined
def _cost(s: State, a: int, b: int) -> int:
    return between(s, s.tables.cost, a, b)


@inlined
def _may_move(s: State, visit: int, route: int) -> bool:
    job, old = s.link[visit].job, s.link[visit].route
    facts = s.job[job]
    if facts.locked or route == old:
        return not facts.locked
    if facts.visits > 1 and (s.rules.same_rep or s.shift[route].day != s.shift[old].day):
        return False
    return facts.days >> s.shift[route].day & 1 != 0 and is_allowed(s, job, route)


@step
def _collect(s: State, start: int, stop: int, forward: bool, route: int, count: int) -> int:
    """Buffer the visits from `start` up to `stop` or the route's end; -1 if one may not move."""
    node = start
    while count >= 0 and node != stop and node < s.visits:
        if not _may_move(s, node, route):
            return -1
        s.buffer[count] = node
        count += 1
        node = s.link[node].next if forward else s.link[node].prev
    return count


@step
def _shift_pieces(s: State, split: int, count: int, after: int, second_after: int) -> bool:
    """Move the buffer's first `split` visits behind one node, and the rest behind another."""
    for i in range(count):
        unlink(s, s.buffer[i])
    for i in range(count):
        if i == split:
            after = second_after
        link(s, s.buffer[i], after)
        after = s.buffer[i]
    return count > 0


@step
def _is_before(s: State, a: int, b: int) -> bool:
    """Of two nodes in one route, whether `a` is the earlier; costs the steps between them."""
    from_a, from_b = a, b
    last = s.shift[s.link[a].route].first + 1
    while True:
        if from_b == a or from_a == last:
            return False
        if from_a == b or from_b == last:
            return True
        from_a, from_b = s.link[from_a].next, s.link[from_b].next


@step
def _has_room(s: State, split: int, count: int, gains: int, loses: int) -> bool:
    """Whether trading the buffer's two pieces leaves both loads near their capacities."""
    load = 0
    for i in range(count):
        load += s.job[s.link[s.buffer[i]].job].demand * (1 if i < split else -1)
    route = gains if load > 0 else loses
    excess = s.route[route].load + abs(load) - s.shift[route].load.high
    return excess * s.tuning.load_unit <= s.soft_limits  # over by a mean demand, if soft


@step
def _join_heads(s: State, a: int, b: int) -> bool:
    """Make `a` meet `b`, and what follows one meet what follows the other."""
    route, other = s.link[a].route, s.link[b].route
    if route == other:
        if _is_before(s, b, a):
            a, b = b, a
        count = _collect(s, b, a, False, route, 0)
        return _shift_pieces(s, count, count, a, a)
    split = _collect(s, b, -1, False, route, 0)
    count = _collect(s, s.link[s.shift[route].first + 1].prev, a, False, other, split)
    return _has_room(s, split, count, route, other) and (
        _shift_pieces(s, split, count, a, s.shift[other].first)
    )


@step
def _swap_tails(s: State, a: int, b: int) -> bool:
    route, other = s.link[a].route, s.link[b].route
    split = _collect(s, s.link[b].next, -1, True, route, 0)
    count = _collect(s, s.link[a].next, -1, True, other, split)
    return _has_room(s, split, count, route, other) and _shift_pieces(s, split, count, a, b)


@step
def _insert_segment(s: State, a: int, start: int, threshold: float) -> bool:
    """Move a run that begins at `start` behind `a`, ending it where the gap closes cheaply."""
    before, following = s.link[start].prev, s.link[a].next
    if before >= s.visits or before == a:
        return False
    opened = _cost(s, a, start) - s.link[a].leg - s.link[before].leg
    near = neighbours(s, s.link[before].job)
    for i in range(min(_NEAREST, len(near))):
        stop = near[i]
        if s.link[stop].route != s.link[start].route or stop == start or stop == before:
            continue
        end = s.link[stop].prev
        added = opened + _cost(s, before, stop) + _cost(s, end, following) - s.link[end].leg
        if added < threshold and _is_before(s, start, stop):
            route = s.link[a].route
            if route == s.link[start].route and _is_before(s, start, a) and _is_before(s, a, stop):
                continue
            count = _collect(s, start, stop, True, route, 0)
            return _shift_pieces(s, count, count, a, a)
    return False


@step
def make_move(s: State, seed: int, threshold: float) -> bool:
    """Make one move that joins the seed to a neighbour, if any looks cheap enough."""
    near = neighbours(s, s.link[seed].job)
    route = s.link[seed].route
    for _ in range(_TRIES):
        other = near[below(s, min(_NEAREST, len(near)))]
        other_route = s.link[other].route
        if other == seed or other_route == NOWHERE or (s.order_only and other_route != route):
            continue
        kind = below(s, 4)
        if kind == 3:
            if _insert_segment(s, seed, other, threshold):
                return True
            continue
        a = s.link[seed].prev if kind == 1 else seed
        b = other if kind == 0 else s.link[other].prev
        next_a, next_b = s.link[a].next, s.link[b].next
        allowed = threshold + s.link[a].leg + s.link[b].leg
        if kind == 2:
            if route != other_route and _cost(s, a, next_b) + _cost(s, b, next_a) < allowed:
                return _swap_tails(s, a, b)
        elif _cost(s, a, b) + _cost(s, next_a, next_b) < allowed and next_a != b and next_b != a:
            return _join_heads(s, a, b)
    return False
