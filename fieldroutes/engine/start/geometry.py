"""Where jobs lie, for dividing a problem and for keeping territories compact."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NONE, Problem

_NEARBY_JOBS = 20


def place_points(problem: Problem) -> Array:
    """The metric's coordinates, or a flat picture of its distances (FastMap) if it has none."""
    if problem.metric.points is not None:
        return np.asarray(problem.metric.points, np.float64)[:, :2]
    bases = np.concatenate([problem.shifts.start, problem.shifts.end])
    places = np.unique(np.concatenate([problem.jobs.place, bases[bases != NONE]]))
    flat = np.zeros((len(places), 2))

    def squares_from(pivot: int) -> Array:
        there = np.full(len(places), places[pivot])
        out, back = problem.metric.legs(there, places)[0], problem.metric.legs(places, there)[0]
        squares = ((out.astype(np.float64) + back) / 2) ** 2
        squares[pivot] = 0
        return np.maximum(0, squares - (flat[:, 0] - flat[pivot, 0]) ** 2)

    for axis in range(2):
        first = squares_from(int(squares_from(0).argmax()))
        second = squares_from(int(first.argmax()))
        flat[:, axis] = (first - second) / (2 * np.sqrt(max(first.max(), 1.0)))
    points = np.zeros((places[-1] + 1, 2))
    points[places] = flat
    return points


def along_a_curve(points: Array) -> Array:
    """An order in which near points are mostly near (Morton's), so their data share the cache."""
    ranks = points.argsort(axis=0, kind="stable").argsort(axis=0) * 1024 // max(1, len(points))
    code = np.zeros(len(points), np.int64)
    for bit in range(10):
        code |= (ranks[:, 0] >> bit & 1) << 2 * bit | (ranks[:, 1] >> bit & 1) << 2 * bit + 1
    return np.argsort(code, kind="stable")


def middles(points: Array, owner: Array, count: int) -> Array:
    """The mean point of each owner's jobs; NaN for one who has none."""
    owned = owner >= 0
    sums = [np.bincount(owner[owned], points[owned, axis], count) for axis in range(2)]
    sizes = np.bincount(owner[owned], minlength=count).astype(np.float64)
    return np.stack(sums, axis=1) / np.where(sizes > 0, sizes, np.nan)[:, None]


def home_points(problem: Problem, points: Array) -> Array:
    """Where each rep starts, or else ends; NaN for one with no base."""
    base = np.where(problem.shifts.start == NONE, problem.shifts.end, problem.shifts.start)
    owner = np.where(base == NONE, NONE, problem.shifts.rep)
    return middles(points[base], owner, len(problem.reps))


def nearby_reps(
    problem: Problem, points: Array, owners: Array, jobs: Array, rng: Generator | None = None
) -> Array:
    """For each job, the nearest rep who may take it, or with `rng` any near one; else NONE."""
    from scipy.spatial import KDTree

    if not len(owned := np.flatnonzero(owners != NONE)):
        return np.full(len(jobs), NONE)
    ranks = np.arange(1, min(_NEARBY_JOBS, len(owned)) + 1)
    near = owners[owned[KDTree(points[owned]).query(points[jobs], k=ranks)[1]]]
    near = rng.permuted(near, axis=1) if rng else near
    able = problem.may_take(near, jobs[:, None])
    return np.where(able.any(axis=1), near[np.arange(len(jobs)), able.argmax(axis=1)], NONE)


def share_out(
    problem: Problem, points: Array, jobs: Array, rng: Generator, tilt: float = 0.1
) -> Array:
    """A rep for each of these jobs: cut jobs and team in two, pro rata, until one rep is left.

    Each cut goes across the longest extent, tilted at random by about `tilt`.
    """
    job_points = points[problem.jobs.place]
    weights = problem.visit_counts().astype(np.float64)
    room = np.bincount(problem.shifts.rep, problem.shifts.capacity * 1.0, len(problem.reps))
    fair = problem.reps.fair_max.max() <= weights.sum()
    if not fair and problem.jobs.demand.any() and room.max() < 2.0**59:
        weights, sizes = weights * problem.jobs.demand + 1e-9, room + 1e-9
    else:
        sizes = (
            (problem.reps.fair_min + problem.reps.fair_max) + 1e-9 if fair else problem.reps.share
        )
    homes = np.nan_to_num(home_points(problem, points) - job_points.mean(axis=0))
    owner = np.full(len(problem.jobs), NONE)
    pending = [(jobs, np.unique(problem.shifts.rep))]
    while pending:
        group, reps = pending.pop()
        if len(reps) == 1 or len(group) == 0:
            owner[group] = reps[0]
            continue
        centred = job_points[group] - job_points[group].mean(axis=0)
        axis = np.linalg.eigh(centred.T @ centred)[1][:, 1] + rng.normal(0, tilt, 2)
        group = group[np.argsort(centred @ axis, kind="stable")]
        reps = reps[np.argsort(homes[reps] @ axis, kind="stable")]
        half = len(reps) // 2
        passed = np.cumsum(weights[group]) - weights[group] / 2
        wanted = weights[group].sum() * sizes[reps[:half]].sum() / sizes[reps].sum()
        cut = np.searchsorted(passed, wanted)
        pending += [(group[:cut], reps[:half]), (group[cut:], reps[half:])]
    return owner
