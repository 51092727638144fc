"""Put visits into routes and take them out; then keep the change, or undo it."""

from __future__ import annotations

import math

from fieldroutes.engine.jit.decorators import inlined, step
from fieldroutes.engine.jit.intrinsics import copy
from fieldroutes.engine.kernel.state import NOWHERE, State
from fieldroutes.engine.kernel.tables import between
from fieldroutes.engine.kernel.timing import retime, set_day


@step
def visit_price(s: State, job: int, route: int) -> float:
    """What a visit pays for a new rep or day, and for its distance from its rep's middle."""
    facts, shift = s.job[job], s.shift[route]
    price = 0.0
    if facts.previous_rep >= 0 and facts.previous_rep != shift.rep:
        price += s.rules.rep_change_cost * facts.loyalty
    if facts.previous_days != 0 and not facts.previous_days >> shift.day & 1:
        price += s.rules.day_change_cost
    rep = s.rep[shift.rep]
    across, up = facts.x - rep.x, facts.y - rep.y
    return price / facts.visits + rep.pull * math.sqrt(across * across + up * up)


@inlined
def _mark(s: State, node: int) -> None:
    s.dirty[s.dirty_count] = node
    s.dirty_count += 1 - s.link[node].dirty
    s.link[node].dirty = 1


@inlined
def touch(s: State, route: int) -> None:
    if not s.route[route].touched:
        s.route[route].touched = 1
        s.touched[s.touched_count] = route
        s.touched_count += 1


@inlined
def _join(s: State, route: int, a: int, b: int) -> int:
    """Make `b` follow `a`, and give the leg's cost. An empty route goes nowhere."""
    s.link[a].next = b
    s.link[b].prev = a
    leg = between(s, s.tables.cost, a, b) if s.route[route].count > 0 else 0
    s.link[a].leg = leg
    if s.rules.timed:
        s.clock[a].leg_time = between(s, s.tables.duration, a, b)
    return leg


@step
def added_distance(s: State, route: int, a: int, visit: int, b: int) -> int:
    """What the visit adds between two nodes of a route that does not count it."""
    matrix = s.tables.distance
    direct = between(s, matrix, a, b) if s.route[route].count > 0 else 0
    return between(s, matrix, a, visit) + between(s, matrix, visit, b) - direct


@step
def add_work(s: State, route: int, visits: int, measure: int) -> None:
    rep = s.shift[route].rep
    work = s.work[rep]
    if not work.touched:
        work.touched = 1
        s.touched_rep[s.touched_rep_count] = rep
        s.touched_rep_count += 1
    s.used += int(work.count + visits > 0) - int(work.count > 0)
    work.count += visits
    work.measure += measure
    s.level[rep] = int(work.measure * s.rep[rep].level_scale + 0.5)


@inlined
def _account(s: State, route: int, visit: int, sign: int, travel: int) -> None:
    sums, job = s.route[route], s.link[visit].job
    touch(s, route)
    sums.travel += travel
    sums.load += sign * s.job[job].demand
    sums.workload += sign * s.job[job].workload
    if s.rules.limited_duration:
        sums.visit_time += sign * s.clock[visit].service
    service = 0
    if s.rules.by_time:
        service = sign * s.clock[visit].service
        sums.service += service
    if s.rules.priced:
        sums.price += sign * visit_price(s, job, route)
    if s.rules.by_rep:
        add_work(s, route, sign, travel + service)


@step
def link(s: State, visit: int, after: int) -> None:
    """Put a visit after a node. The route's times are stale until it is retimed."""
    route, following = s.link[after].route, s.link[after].next
    _mark(s, after)
    _mark(s, visit)
    _mark(s, following)
    if s.rules.limited_distance:
        s.route[route].distance += added_distance(s, route, after, visit, following)
    if s.route[route].count == 0:
        s.spares_stale = 1
    s.route[route].count += 1
    s.link[visit].route = route
    set_day(s, visit, route)
    old = s.link[after].leg
    new = _join(s, route, after, visit) + _join(s, route, visit, following)
    _account(s, route, visit, 1, new - old)


@step
def unlink(s: State, visit: int) -> None:
    route, before, following = s.link[visit].route, s.link[visit].prev, s.link[visit].next
    _mark(s, before)
    _mark(s, visit)
    _mark(s, following)
    s.route[route].count -= 1
    if s.route[route].count == 0:
        s.spares_stale = 1
    if s.rules.limited_distance:
        s.route[route].distance -= added_distance(s, route, before, visit, following)
    s.link[visit].route = NOWHERE
    old = s.link[before].leg + s.link[visit].leg
    _account(s, route, visit, -1, _join(s, route, before, following) - old)


@step
def retime_touched(s: State) -> None:
    if s.rules.timed:
        for i in range(s.touched_count):
            first = s.shift[s.touched[i]].first
            retime(s, s.touched[i], first, first + 1, -1)


@step
def _note_left_out(s: State, visit: int) -> None:
    job = s.link[visit].job
    facts = s.job[job]
    if visit != facts.first:
        return
    if s.link[visit].route == NOWHERE:
        facts.left_out_at = s.left_out_count
        s.left_out[s.left_out_count] = job
        s.left_out_count += 1
    else:
        s.left_out_count -= 1
        moved = s.left_out[s.left_out_count]
        s.left_out[facts.left_out_at] = moved
        s.job[moved].left_out_at = facts.left_out_at


@step
def keep(s: State) -> None:
    for i in range(s.dirty_count):
        node = s.dirty[i]
        if (s.link[node].route == NOWHERE) != (s.kept_link[node].route == NOWHERE):
            _note_left_out(s, node)
        s.link[node].dirty = 0
        copy(s.kept_link[node], s.link[node])
    for i in range(s.touched_count):
        route = s.touched[i]
        s.route[route].touched = s.route[route].ruined = 0
        copy(s.kept_route[route], s.route[route])
        node = s.shift[route].first
        while s.rules.timed and node != s.shift[route].first + 1:
            copy(s.kept_clock[node], s.clock[node])
            node = s.link[node].next
    for i in range(s.touched_rep_count):
        rep = s.touched_rep[i]
        s.work[rep].touched = 0
        copy(s.kept_work[rep], s.work[rep])
        s.kept_level[rep] = s.level[rep]
    s.dirty_count = s.touched_count = s.touched_rep_count = 0


@step
def undo(s: State) -> None:
    for i in range(s.dirty_count):
        copy(s.link[s.dirty[i]], s.kept_link[s.dirty[i]])
    for i in range(s.touched_count):
        route = s.touched[i]
        if (s.route[route].count == 0) != (s.kept_route[route].count == 0):
            s.spares_stale = 1
        copy(s.route[route], s.kept_route[route])
        node = s.shift[route].first
        while s.rules.timed and node != s.shift[route].first + 1:
            copy(s.clock[node], s.kept_clock[node])
            node = s.link[node].next
    for i in range(s.touched_rep_count):
        rep = s.touched_rep[i]
        s.used += int(s.kept_work[rep].count > 0) - int(s.work[rep].count > 0)
        copy(s.work[rep], s.kept_work[rep])
        s.level[rep] = s.kept_level[rep]
    s.dirty_count = s.touched_count = s.touched_rep_count = 0
