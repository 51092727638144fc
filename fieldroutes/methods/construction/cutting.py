"""Cutting one sequence of all the jobs into routes."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.jit.decorators import inlined, lean_kernel
from fieldroutes.engine.metric import Array
from fieldroutes.methods.construction.completing import complete
from fieldroutes.methods.evaluation.day import Day
from fieldroutes.methods.evaluation.routes import RouteArrays
from fieldroutes.methods.evaluation.walking import Tables, can_end, set_off, visit
from fieldroutes.methods.rules import Rule, UnhonouredError

_LOW, _HIGH, _AIM, _AT_LEAST, _AT_MOST = range(5)


def quotas(day: Day, sizes: Array | None = None) -> Array:
    """The table that `is_full` reads, for routes that are built one after another.

    Routes keep as near to `sizes` as their bounds allow. By default they get equal shares, or are
    filled to their limits where that suits the problem better.
    """
    low, high = day.stop_bounds
    if sizes is not None:
        aims = np.cumsum(np.pad(sizes, (0, day.shift_count - len(sizes))))
    elif day.fills_routes:
        aims = np.full(day.shift_count, day.size)
    else:
        aims = np.rint(np.cumsum(day.share) / day.share.sum() * day.size)
    # What must be placed by the end of each route, for the later ones to meet their bounds.
    at_least = day.size - (high.sum() - np.cumsum(high))
    at_most = day.size - (low.sum() - np.cumsum(low))
    return np.column_stack([low, high, aims, at_least, at_most]).astype(np.int64)


def brimming(day: Day) -> Array:
    """Quotas that fill each route to its limits."""
    return quotas(day, np.array([day.size]))


@inlined
def is_full(quota: Array, shift: int, count: int, placed: int) -> bool:
    """Whether a route of `count` stops should end, with `placed` jobs in it and earlier ones."""
    if count >= quota[shift, _HIGH]:
        return True
    if count < quota[shift, _LOW]:
        return False
    return placed >= min(max(quota[shift, _AIM], quota[shift, _AT_LEAST]), quota[shift, _AT_MOST])


@lean_kernel
def _cut(tables: Tables, sequence: Array, quota: Array, count: Array) -> bool:
    placed, filled = 0, True
    for shift in range(len(count)):
        walk, count[shift] = set_off(tables, shift), 0
        while placed < len(sequence) and not is_full(quota, shift, count[shift], placed):
            walk = visit(tables, shift, walk, sequence[placed])
            if not can_end(tables, shift, walk):
                break
            count[shift] += 1
            placed += 1
        filled = filled and count[shift] >= quota[shift, _LOW]
    return filled and placed == len(sequence)


def cut(day: Day, sequence: Array, quota: Array) -> RouteArrays:
    """End each route at its quota, or sooner if the next stop would break a rule.

    Jobs that are left over for their load alone are inserted where there is room. Failing that
    only the numbers of stops are heeded, and the routes' score shows which rule binds.
    """
    sequence = np.ascontiguousarray(sequence, np.int64)
    count = np.zeros(day.shift_count, np.int64)
    if _cut(day.tables, sequence, quota, count) or _cut(day.tables, sequence, brimming(day), count):
        return _pieces(day, sequence, count)
    loads = day.with_loads_only
    if _cut(loads.tables, sequence, quota, count):
        return _pieces(day, sequence, count)
    routes = complete(loads, _pieces(day, sequence, count))
    if routes.sizes.sum() == day.size:
        return routes
    if _cut(day.with_no_rules.tables, sequence, quota, count):
        return _pieces(day, sequence, count)
    raise UnhonouredError(Rule.CROWDING)


def _pieces(day: Day, sequence: Array, count: Array) -> RouteArrays:
    stops = np.zeros((len(count), max(day.width, count.max()) + 1), np.int64)
    rows = np.repeat(np.arange(len(count)), count)
    stops[rows, np.arange(len(rows)) - (np.cumsum(count) - count)[rows]] = sequence[: len(rows)]
    return RouteArrays(stops, count)


def opened(day: Day, tour: Array) -> Array:
    """A closed tour as a sequence of jobs: from the depot, or else after its longest leg."""
    if day.depot is not None:
        return np.roll(tour, -int(np.flatnonzero(tour == day.depot)[0]))[1:]
    return np.roll(tour, -int(day.tables.distance[np.roll(tour, 1), tour].argmax()))


def tour_nodes(day: Day) -> Array:
    """The depot, if all routes share one, and the jobs."""
    jobs = np.arange(day.size)
    return jobs if day.depot is None else np.append(day.depot, jobs)
