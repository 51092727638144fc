"""Finishing routes that a method left with visits over, or with too few stops.

The papers have as many vehicles as they need. A team is given, so this step is ours.
"""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.jit.decorators import lean_kernel, step
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import INFINITY
from fieldroutes.methods.evaluation.day import Day
from fieldroutes.methods.evaluation.routes import RouteArrays, walked
from fieldroutes.methods.evaluation.walking import (
    ACCESS,
    FIXED_COST,
    Tables,
    can_end,
    fits,
    node_at,
    set_off,
    visit,
)


def complete(day: Day, routes: RouteArrays) -> RouteArrays:
    """Place every visit that fits, higher tiers first, then even the numbers of stops."""
    routes = RouteArrays.of(routes.lists(), day.width)
    _place_missing(day, routes)
    for tier in 0, 1:
        missing = day.tier[routes.missing(day)]
        if (missing == tier).any() and (day.tier > tier).sum() > (missing > tier).sum():
            fewer = RouteArrays.of(
                [row[day.tier[row] <= tier] for row in routes.lists()], day.width
            )
            # Without the triangle inequality a shortened route can break a rule.
            fewer.sizes[walked(day, fewer)[0] > 0] = 0
            routes = fewer
            _place_missing(day, routes)
    _even_out(day, routes)
    _place_missing(day, routes)
    return routes


def insert(day: Day, routes: RouteArrays, jobs: Array, most: Array) -> None:
    """Put each job in turn at its cheapest lawful position, if it has one."""
    _insert(day.tables, *routes, jobs, most, day.problem.objective == "vehicles")


def _place_missing(day: Day, routes: RouteArrays) -> None:
    for tier in np.unique(day.tier):
        for most in day.stop_bounds[1], day.problem.shifts.max_stops:
            missing = routes.missing(day)
            insert(day, routes, missing[day.tier[missing] == tier], most)


def _even_out(day: Day, routes: RouteArrays) -> None:
    low, high = day.stop_bounds
    count, spare = routes.sizes, np.empty(day.width + 1, np.int64)
    required = day.problem.shifts.min_stops
    if day.problem.objective == "vehicles":
        required, high = required * (count > 0), high * (count > 0)
    for level in high, low, required:
        for taker in range(day.shift_count):
            while count[taker] < level[taker] and (count > level).any():
                if not _move_one(day.tables, *routes, count > level, taker, spare):
                    break


@step
def _best_position(
    tables: Tables, stops: Array, count: Array, shift: int, job: int, limit: int
) -> tuple[int, int]:
    """The lawful position that adds least, and what it adds; -1 if none adds under `limit`."""
    best, distance = -1, tables.distance
    if not tables.allowed[tables.jobs[job, ACCESS], shift]:
        return best, limit
    walk = set_off(tables, shift)
    for position in range(count[shift] + 1):
        before, after = walk.node, node_at(tables, stops, count, shift, position)
        added = distance[before, job] + distance[job, after]
        added += -distance[before, after] if count[shift] else tables.shifts[shift, FIXED_COST]
        if added < limit:
            trial = visit(tables, shift, walk, job)
            for later in range(position, count[shift]):
                if trial.broken:
                    break
                trial = visit(tables, shift, trial, stops[shift, later])
            if can_end(tables, shift, trial):
                best, limit = position, added
        if position < count[shift]:
            walk = visit(tables, shift, walk, after)
    return best, limit


@step
def _put(stops: Array, count: Array, shift: int, position: int, job: int) -> None:
    for later in range(count[shift], position, -1):
        stops[shift, later] = stops[shift, later - 1]
    stops[shift, position] = job
    count[shift] += 1


@lean_kernel
def _insert(
    tables: Tables, stops: Array, count: Array, jobs: Array, most: Array, shun_empty: bool
) -> None:
    for job in jobs:
        best_shift, best_position, least = -1, -1, INFINITY
        for shift in range(len(count)):
            if count[shift] < most[shift]:
                toll = 2**40 if shun_empty and count[shift] == 0 else 0
                position, added = _best_position(tables, stops, count, shift, job, least - toll)
                if position >= 0:
                    best_shift, best_position, least = shift, position, added + toll
        if best_shift >= 0:
            _put(stops, count, best_shift, best_position, job)


@step
def _copy_without(stops: Array, count: Array, shift: int, position: int, into: Array) -> None:
    for kept in range(count[shift] - 1):
        into[kept] = stops[shift, kept + (kept >= position)]


@lean_kernel
def _move_one(
    tables: Tables, stops: Array, count: Array, gives: Array, taker: int, spare: Array
) -> bool:
    """Make the cheapest lawful move of one visit to `taker`."""
    giver, origin, target, least, distance = -1, -1, -1, INFINITY, tables.distance
    for shift in range(len(count)):
        for position in range(count[shift] if gives[shift] else 0):
            job = stops[shift, position]
            before = node_at(tables, stops, count, shift, position - 1)
            after = node_at(tables, stops, count, shift, position + 1)
            saved = distance[before, job] + distance[job, after] - distance[before, after]
            found, added = _best_position(tables, stops, count, taker, job, least + saved)
            if found >= 0:
                _copy_without(stops, count, shift, position, spare)
                if fits(tables, shift, spare, count[shift] - 1):
                    giver, origin, target, least = shift, position, found, added - saved
    if giver < 0:
        return False
    _put(stops, count, taker, target, stops[giver, origin])
    _copy_without(stops, count, giver, origin, stops[giver])
    count[giver] -= 1
    return True
