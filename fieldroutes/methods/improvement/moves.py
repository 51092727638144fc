"""The ten local-search moves of Toro, Bolaños and Granada. Each shortens the total distance."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fieldroutes.engine.jit.decorators import inlined, lean_kernel, step
from fieldroutes.engine.metric import Array
from fieldroutes.methods.evaluation.attempt import Attempt
from fieldroutes.methods.evaluation.day import Day
from fieldroutes.methods.evaluation.routes import RouteArrays, walked
from fieldroutes.methods.evaluation.walking import (
    END,
    FIXED_COST,
    MAX_DISTANCE,
    START,
    Tables,
    fits,
    node_at,
)

# The stops that each of two routes gives to the other.
_TRADES = {
    "shift10": (1, 0),
    "shift20": (2, 0),
    "swap11": (1, 1),
    "swap21": (2, 1),
    "swap22": (2, 2),
}
_SLIDES = {"reinsert": 1, "oropt2": 2, "oropt3": 3}


def descend(attempt: Attempt, routes: RouteArrays, moves: Sequence[str]) -> None:
    """Use each move until it gains nothing, and all of them in turn until none does."""
    day = attempt.day
    tables = _no_longer_than_now(day, routes)
    spare = np.empty((2, routes.stops.shape[1] + 2), np.int64)
    idle = turn = 0
    while idle < len(moves):
        idle += 1
        while attempt.seconds_left and _pass(attempt, tables, routes, moves[turn], spare):
            idle = 1
        turn = (turn + 1) % len(moves)


def _no_longer_than_now(day: Day, routes: RouteArrays) -> Tables:
    """Where work is to be even and counts do not see to it, the longest route may not grow."""
    low, high = day.stop_bounds
    if not day.evens_work or (high - low).max() <= 1:
        return day.tables
    shifts = day.tables.shifts.copy()
    longest = np.ceil((walked(day, routes)[1] / day.share).max() * day.share).astype(np.int64)
    shifts[:, MAX_DISTANCE] = np.minimum(shifts[:, MAX_DISTANCE], longest)
    return day.tables._replace(shifts=shifts)


def _pass(attempt: Attempt, tables: Tables, routes: RouteArrays, move: str, spare: Array) -> bool:
    day = attempt.day
    if move in _TRADES:
        low, high = day.stop_bounds
        order = np.arange(day.shift_count)
        if day.fills_routes:
            order = np.flatnonzero(routes.sizes)
        order = attempt.random.permutation(order)
        most = np.minimum(high, day.width)
        return _trade_pass(tables, *routes, order, low, most, *_TRADES[move], spare)
    if move in _SLIDES:
        return _slide_pass(tables, *routes, _SLIDES[move], spare[0])
    return _pair_pass(tables, *routes, move == "2opt", spare[0])


@step
def _splice(
    into: Array, route: Array, size: int, at: int, removed: int, run: Array, added: int
) -> int:
    """Write the route with `removed` stops from `at` replaced by the start of `run`."""
    for position in range(size - removed + added):
        if position < at:
            into[position] = route[position]
        elif position < at + added:
            into[position] = run[position - at]
        else:
            into[position] = route[position - added + removed]
    return size - removed + added


@step
def _store(route: Array, source: Array, size: int) -> None:
    for position in range(size):
        route[position] = source[position]


@inlined
def _span(distance: Array, before: int, route: Array, at: int, size: int, after: int) -> int:
    """From one node to another by way of a run of stops, less the run's own length."""
    if size == 0:
        return distance[before, after]
    return distance[before, route[at]] + distance[route[at + size - 1], after]


@inlined
def _idle_gain(tables: Tables, shift: int) -> int:
    """What a route saves by being empty, beyond what `_span` sees."""
    start, end = tables.shifts[shift, START], tables.shifts[shift, END]
    return tables.distance[start, end] + tables.shifts[shift, FIXED_COST]


@lean_kernel
def _trade_pass(
    tables: Tables,
    stops: Array,
    count: Array,
    order: Array,
    low: Array,
    high: Array,
    given: int,
    taken: int,
    spare: Array,
) -> bool:
    gained = False
    for one in order:
        for other in order:
            at = 0
            while one != other and at + given <= count[one]:
                change = given - taken
                if change and (
                    count[one] - change < low[one] or count[other] + change > high[other]
                ):
                    break
                if _trade(tables, stops, count, one, at, given, other, taken, spare):
                    gained = True
                at += 1
    return gained


@inlined
def _trade(
    tables: Tables,
    stops: Array,
    count: Array,
    one: int,
    at: int,
    given: int,
    other: int,
    taken: int,
    spare: Array,
) -> bool:
    """Trade the run at `at` for the first run of the other route that shortens their sum."""
    distance, mine, theirs = tables.distance, stops[one], stops[other]
    before = node_at(tables, stops, count, one, at - 1)
    after = node_at(tables, stops, count, one, at + given)
    saved = _span(distance, before, mine, at, given, after)
    if count[one] == given and taken == 0:
        saved += _idle_gain(tables, one)
    if count[other] == 0:
        saved -= _idle_gain(tables, other)
    for there in range(count[other] - taken + 1):
        left = node_at(tables, stops, count, other, there - 1)
        right = node_at(tables, stops, count, other, there + taken)
        gain = saved + _span(distance, left, theirs, there, taken, right)
        gain -= _span(distance, before, theirs, there, taken, after)
        if gain <= _span(distance, left, mine, at, given, right):
            continue
        size = _splice(spare[0], mine, count[one], at, given, theirs[there:], taken)
        other_size = _splice(spare[1], theirs, count[other], there, taken, mine[at:], given)
        if fits(tables, other, spare[1], other_size) and fits(tables, one, spare[0], size):
            _store(mine, spare[0], size)
            _store(theirs, spare[1], other_size)
            count[one], count[other] = size, other_size
            return True
    return False


@step
def _reverse(route: Array, first: int, last: int) -> None:
    while first < last:
        route[first], route[last] = route[last], route[first]
        first, last = first + 1, last - 1


@step
def _adopt(tables: Tables, shift: int, route: Array, trial: Array, size: int) -> bool:
    if not fits(tables, shift, trial, size):
        return False
    _store(route, trial, size)
    return True


@lean_kernel
def _slide_pass(tables: Tables, stops: Array, count: Array, size: int, trial: Array) -> bool:
    """Move runs of `size` stops to another leg of their own route."""
    distance, gained = tables.distance, False
    for shift in range(len(count)):
        route = stops[shift]
        for at in range(count[shift] - size + 1):
            before = node_at(tables, stops, count, shift, at - 1)
            after = node_at(tables, stops, count, shift, at + size)
            saved = _span(distance, before, route, at, size, after) - distance[before, after]
            for leg in range(count[shift] + 1):
                left = node_at(tables, stops, count, shift, leg - 1)
                right = node_at(tables, stops, count, shift, leg)
                added = _span(distance, left, route, at, size, right) - distance[left, right]
                if at <= leg <= at + size or added >= saved:
                    continue
                first, middle, end = (leg, at, at + size) if leg < at else (at, at + size, leg)
                _store(trial, route, count[shift])
                _reverse(trial, first, middle - 1)
                _reverse(trial, middle, end - 1)
                _reverse(trial, first, end - 1)
                if _adopt(tables, shift, route, trial, count[shift]):
                    gained = True
                    break
    return gained


@lean_kernel
def _pair_pass(tables: Tables, stops: Array, count: Array, turn: bool, trial: Array) -> bool:
    """Exchange two stops of a route; with `turn`, reverse all between them as well (2-opt)."""
    distance, gained = tables.distance, False
    for shift in range(len(count)):
        route = stops[shift]
        for first in range(count[shift] - 1):
            before, one = node_at(tables, stops, count, shift, first - 1), route[first]
            turning = 0  # gained by walking the run backwards
            for last in range(first + 1, count[shift]):
                after, other = node_at(tables, stops, count, shift, last + 1), route[last]
                second, inner = route[first + 1], route[last - 1]
                turning += distance[inner, other] - distance[other, inner]
                gain = distance[before, one] + distance[other, after]
                gain -= distance[before, other] + distance[one, after]
                if turn or last == first + 1:
                    gain += turning
                else:
                    gain += distance[one, second] + distance[inner, other]
                    gain -= distance[other, second] + distance[inner, one]
                if gain <= 0:
                    continue
                _store(trial, route, count[shift])
                trial[first], trial[last] = other, one
                if turn:
                    _reverse(trial, first + 1, last - 1)
                if _adopt(tables, shift, route, trial, count[shift]):
                    gained = True
                    break
    return gained
