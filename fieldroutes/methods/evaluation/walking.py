"""Walking a route one visit at a time, under every rule of a single day."""

from __future__ import annotations

from typing import NamedTuple

from fieldroutes.engine.jit.decorators import inlined, lean_kernel, step
from fieldroutes.engine.metric import Array
from fieldroutes.methods.rules import Rule

NEVER = 2**61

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
    rested: int  # the same with the break taken
    load: int
    length: int
    waited: int
    slack: int  # how much later the route could have started
    closes: int  # the end of the window in which the visit began


@inlined
def _rest(tables: Tables, shift: int, time: int) -> int:
    begins = max(time, tables.shifts[shift, BREAK_EARLIEST])
    if begins > tables.shifts[shift, BREAK_LATEST]:
        return NEVER
    return begins + tables.shifts[shift, BREAK_LENGTH]


@inlined
def _arrive_rested(tables: Tables, shift: int, walk: Walk, travel: int) -> int:
    before = min(walk.rested, _rest(tables, shift, walk.free)) + travel
    return min(before, _rest(tables, shift, walk.free + travel))


@inlined
def _enter(tables: Tables, job: int, arrival: int) -> tuple[int, int]:
    """When the visit can begin, and when that window closes."""
    windows, timetable = tables.windows, tables.jobs[job, TIMETABLE]
    for interval in range(windows.shape[1]):
        begins = max(arrival, windows[timetable, interval, 0])
        if begins <= windows[timetable, interval, 1]:
            return begins, windows[timetable, interval, 1]
    return NEVER, NEVER


@inlined
def set_off(tables: Tables, shift: int) -> Walk:
    row = tables.shifts
    return Walk(0, row[shift, START], row[shift, EARLIEST], NEVER, 0, 0, 0, NEVER, NEVER)


@step
def visit(tables: Tables, shift: int, walk: Walk, job: int) -> Walk:
    """The walk after one more visit."""
    travel, service = tables.duration[walk.node, job], tables.jobs[job, SERVICE]
    load = walk.load + tables.jobs[job, DEMAND]
    begins, closes = _enter(tables, job, walk.free + travel)
    rested = NEVER
    if tables.shifts[shift, BREAK_LENGTH]:
        rested = _enter(tables, job, _arrive_rested(tables, shift, walk, travel))[0] + service
    broken = walk.broken
    if broken:
        pass
    elif not tables.allowed[tables.jobs[job, ACCESS], shift]:
        broken = _ACCESS
    elif load > tables.shifts[shift, CAPACITY]:
        broken = _LOAD
    elif begins == NEVER:
        broken = _HOURS
    if broken:
        begins = walk.free + travel
    waited = walk.waited + begins - walk.free - travel
    slack = min(walk.slack, waited + closes - begins)
    length = walk.length + tables.distance[walk.node, job]
    return Walk(broken, job, begins + service, rested, load, length, waited, slack, closes)


@step
def finish(tables: Tables, shift: int, walk: Walk) -> tuple[int, int, int]:
    """The rule broken, the distance and the duration (reckoned without a break) of the route."""
    row, end = tables.shifts, tables.shifts[shift, END]
    travel = tables.duration[walk.node, end]
    length, ends = walk.length + tables.distance[walk.node, end], walk.free + travel
    duration = ends - row[shift, EARLIEST] - min(walk.slack, walk.waited)
    broken = walk.broken
    if broken:
        pass
    elif length > row[shift, MAX_DISTANCE]:
        broken = _DISTANCE
    elif ends > row[shift, LATEST] or duration > row[shift, MAX_DURATION]:
        broken = _SHIFT
    elif row[shift, BREAK_LENGTH] and ends > row[shift, BREAK_LATEST]:
        late = _arrive_rested(tables, shift, walk, travel) > row[shift, LATEST]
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
