"""The matrices and neighbour lists of one search."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NO_LIMIT, Problem
from fieldroutes.engine.search.subproblem import places_of

_NEIGHBOURS = 64
_ROWS_AT_ONCE = 128


@dataclass(frozen=True)
class Matrices:
    """Places are the jobs, the bases, and last a place no distance from anywhere: an open end."""

    cost: Array
    cost_in: Array  # transposed, so that legs into a place are read along a row too
    duration: Array
    duration_in: Array
    distance: Array
    starts: Array
    ends: Array
    neighbours: Array  # for each job, visits by nearness
    spacing: Array  # for each job, the mean cost to its few nearest jobs
    remoteness: Array  # for each job, the cost from the nearest start


def _with_open_end(block: Array) -> Array:
    matrix = np.zeros((len(block) + 1, len(block) + 1), np.int32)
    matrix[:-1, :-1] = block
    np.fill_diagonal(matrix, 0)
    return matrix


def _transposed(matrix: Array) -> Array:
    """The matrix itself if it is symmetric, which halves what the cache must hold."""
    for top in range(0, len(matrix), _ROWS_AT_ONCE):
        rows = slice(top, top + _ROWS_AT_ONCE)
        if not np.array_equal(matrix[rows, top:], matrix[top:, rows].T):
            return np.ascontiguousarray(matrix.T)
    return matrix


def nearest_columns(cost: Array, count: int, cost_back: Array | None = None) -> Array:
    """For each row its own number, then the cheapest columns; with `cost_back`, either way."""
    size = len(cost)
    nearest = np.empty((size, min(count, size)), np.int64)
    for top in range(0, size, _ROWS_AT_ONCE):
        rows = np.arange(top, min(size, top + _ROWS_AT_ONCE))
        keys = cost[top : rows[-1] + 1].astype(np.int64, order="C")
        if cost_back is not None:
            np.minimum(keys, cost_back[top : rows[-1] + 1], out=keys)
        keys[rows - top, rows] = -1
        # Ties go by a number counted from the row's own, or all at one spot would share a list.
        keys <<= 16
        keys |= (np.arange(size, dtype=np.int16) - rows[:, None].astype(np.int16)).view(np.uint16)
        keys.partition(nearest.shape[1] - 1, axis=1)
        steps = np.sort(keys[:, : nearest.shape[1]], axis=1).astype(np.uint16).view(np.int16)
        nearest[rows] = steps + rows[:, None]
    return nearest


def _as_visits(nearest: Array, visits: Array) -> Array:
    if visits.max() == 1:
        return nearest.astype(np.uint16)
    first = np.cumsum(visits) - visits
    sizes = visits[nearest]
    width = sizes.sum(axis=1).min()
    sizes = np.clip(width - (np.cumsum(sizes, axis=1) - sizes), 0, sizes).ravel()
    within = np.arange(sizes.sum()) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    return (np.repeat(first[nearest].ravel(), sizes) + within).reshape(-1, width).astype(np.uint16)


def has_time_limits(problem: Problem) -> bool:
    shifts = problem.shifts
    bounded = np.minimum(shifts.latest, shifts.max_duration).min() < NO_LIMIT
    return bool(bounded or problem.windows is not None)


def window_hulls(problem: Problem) -> Array:
    """Timetables x days x (first opening, last closing)."""
    if problem.windows is None:
        return np.array([[[0, NO_LIMIT]]])
    opens, closes = problem.windows[..., 0], problem.windows[..., 1]
    first = np.where(opens <= closes, opens, NO_LIMIT).min(axis=2)
    return np.stack([first, np.where(opens <= closes, closes, -1).max(axis=2)], axis=2)


def measure_matrices(problem: Problem) -> Matrices:
    places, starts, ends = places_of(problem)
    jobs = len(problem.jobs)
    distance_block, duration_block = problem.metric.block(places)
    distance = duration = _with_open_end(distance_block)
    by_time = problem.measure == "time"
    if duration_block is not distance_block and (by_time or has_time_limits(problem)):
        duration = _with_open_end(duration_block)
    del distance_block, duration_block
    cost = duration if by_time else distance
    cost_in = _transposed(cost)
    back = None if cost_in is cost else cost_in[:jobs, :jobs]
    nearest = nearest_columns(cost[:jobs, :jobs], _NEIGHBOURS, back)
    return Matrices(
        cost,
        cost_in,
        duration,
        cost_in if duration is cost else _transposed(duration),
        distance,
        starts % len(cost),
        ends % len(cost),
        _as_visits(nearest, problem.visit_counts()),
        cost[np.arange(jobs)[:, None], nearest[:, :8]].mean(axis=1),
        cost[np.unique(starts), :jobs].min(axis=0),
    )
