"""Walking a route one visit at a time, under every rule of a single day."""

from __future__ import annotations

from typing import NamedTuple

from fieldroutes.engine.jit.decorators import inlined, lean_kernel, step
from fieldroutes.engine.kernel import timing
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import INFINITY
from fieldroutes.methods.rules import Rule

SERVICE, DEMAND, TIMETABLE, ACCESS = range(4)
(
    START,
    END,
    EARLIEST,
    LATEST,
    MAX_DURATION,
    BREAK_LENGTH,
    BREAK_EARLIEST,
    BREAK_LATEST,
    CAPACITY,
    MAX_DISTANCE,
    FIXED_COST,
) = range(11)

_ACCESS, _LOAD, _HOURS = int(Rule.ACCESS), int(Rule.LOAD), int(Rule.HOURS)
_SHIFT, _BREAK, _DISTANCE = int(Rule.SHIFT), int(Rule.BREAK), int(Rule.DISTANCE)


class Tables(NamedTuple):
    """Nodes are the jobs, then the bases, and last "nowhere", which is no distance from any."""

    distance: Array
    duration: Array
    jobs: Array  # by SERVICE to ACCESS
    shifts: Array  # by START to FIXED_COST
    windows: Array  # timetables x intervals x (earliest, latest)
    allowed: Array  # access classes x shifts


class Walk(NamedTuple):
    """Where a rep stands after a visit."""

    broken: int  # a Rule, or 0
    node: int
    free: int  # when ready to leave, with the break still to come
    after_break: int  # the same with the break taken
    load: int
    length: int
    busy: int  # time of travel and visits
    latest_start: int  # of the route
    closes: int  # the end of the window in which the visit began


@inlined
def _arrival_after_break(tables: Tables, shift: int, walk: Walk, travel: int) -> int:
    row = tables.shifts
    rule = row[shift, BREAK_LENGTH], row[shift, BREAK_EARLIEST], row[shift, BREAK_LATEST]
    return timing.arrival_after_break(
        walk.free, walk.after_break, travel, rule[0], rule[1], rule[2]
    )


@inlined
def set_off(tables: Tables, shift: int) -> Walk:
    row = tables.shifts
    return Walk(0, row[shift, START], row[shift, EARLIEST], INFINITY, 0, 0, 0, INFINITY, INFINITY)


@step
def visit(tables: Tables, shift: int, walk: Walk, job: int) -> Walk:
    """The walk after one more visit."""
    travel, service = tables.duration[walk.node, job], tables.jobs[job, SERVICE]
    load, timetable = walk.load + tables.jobs[job, DEMAND], tables.jobs[job, TIMETABLE]
    begins, closes = timing.first_start(tables.windows, timetable, walk.free + travel)
    after_break = INFINITY
    if tables.shifts[shift, BREAK_LENGTH]:
        arrival = _arrival_after_break(tables, shift, walk, travel)
        after_break = timing.first_start(tables.windows, timetable, arrival)[0] + service
    broken = walk.broken
    if broken:
        pass
    elif not tables.allowed[tables.jobs[job, ACCESS], shift]:
        broken = _ACCESS
    elif load > tables.shifts[shift, CAPACITY]:
        broken = _LOAD
    elif begins == INFINITY:
        broken = _HOURS
    if broken:
        begins = walk.free + travel
    busy, latest = timing.after_visit(walk.busy, walk.latest_start, travel, service, closes)
    length = walk.length + tables.distance[walk.node, job]
    return Walk(broken, job, begins + service, after_break, load, length, busy, latest, closes)


@step
def finish(tables: Tables, shift: int, walk: Walk) -> tuple[int, int, int]:
    """The rule broken, the distance and the duration (reckoned without a break) of the route."""
    row, end = tables.shifts, tables.shifts[shift, END]
    travel = tables.duration[walk.node, end]
    length, ends = walk.length + tables.distance[walk.node, end], walk.free + travel
    duration = timing.least_duration(walk.busy + travel, walk.latest_start, ends)
    broken = walk.broken
    if broken:
        pass
    elif length > row[shift, MAX_DISTANCE]:
        broken = _DISTANCE
    elif ends > row[shift, LATEST] or duration > row[shift, MAX_DURATION]:
        broken = _SHIFT
    elif row[shift, BREAK_LENGTH] and ends > row[shift, BREAK_LATEST]:
        late = _arrival_after_break(tables, shift, walk, travel) > row[shift, LATEST]
        broken = _BREAK if late else 0
    return broken, length, duration


@inlined
def can_end(tables: Tables, shift: int, walk: Walk) -> bool:
    return walk.broken == 0 and finish(tables, shift, walk)[0] == 0


@step
def fits(tables: Tables, shift: int, stops: Array, count: int) -> bool:
    """Whether the first `count` stops are a lawful route, whatever their number."""
    walk = set_off(tables, shift)
    for position in range(count):
        walk = visit(tables, shift, walk, stops[position])
        if walk.broken:
            return False
    return count == 0 or can_end(tables, shift, walk)


@inlined
def node_at(tables: Tables, stops: Array, count: Array, shift: int, position: int) -> int:
    """The stop at a position of a route, or beyond either end its base."""
    if position < 0:
        return tables.shifts[shift, START]
    if position >= count[shift]:
        return tables.shifts[shift, END]
    return stops[shift, position]


@lean_kernel
def walk_routes(tables: Tables, stops: Array, count: Array, shifts: Array, out: Array) -> None:
    """Put in `out[:, r]` what `finish` says of route r when `shifts[r]` walks it."""
    for route in range(len(count)):
        shift = shifts[route]
        walk = set_off(tables, shift)
        for position in range(count[route]):
            walk = visit(tables, shift, walk, stops[route, position])
        figures = finish(tables, shift, walk) if count[route] else (0, 0, 0)
        out[0, route], out[1, route], out[2, route] = figures
