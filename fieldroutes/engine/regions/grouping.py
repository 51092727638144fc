"""Which reps search together in a round, and which of the jobs left out they try."""

from __future__ import annotations

import math

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NONE, Problem
from fieldroutes.engine.size_limits import MAX_SHIFTS_SEARCHED, MAX_STOPS, MAX_VISITS_SEARCHED
from fieldroutes.engine.start.geometry import middles, nearby_reps

_GROUP_JOBS = 700
_FEWEST_REPS = 4


def group_count(owners: Array, threads: int) -> int:
    """Groups small enough for the cache, yet with reps enough to trade among."""
    jobs, busy = np.count_nonzero(owners != NONE), len(np.unique(owners[owners != NONE]))
    count = min(jobs / _GROUP_JOBS, busy / _FEWEST_REPS)
    return max(1, round(count / threads)) * threads


def group_reps(
    problem: Problem,
    job_points: Array,
    homes: Array,
    owners: Array,
    count: int,
    rng: np.random.Generator,
) -> list[Array]:
    """Cut the team along random directions into groups with about equal work."""
    reps, owned = len(problem.reps), np.flatnonzero(owners != NONE)
    jobs = np.bincount(owners[owned], minlength=reps)
    visits = np.bincount(owners[owned], problem.visit_counts()[owned], reps)
    shifts = np.bincount(problem.shifts.rep, minlength=reps)
    where = _rep_points(job_points, homes, owners, rng)
    groups, pending = [], [(np.flatnonzero(shifts), count)]
    while pending:
        group, parts = pending.pop()
        too_big = (
            jobs[group].sum() > MAX_STOPS
            or visits[group].sum() > MAX_VISITS_SEARCHED
            or shifts[group].sum() > MAX_SHIFTS_SEARCHED
        )
        if len(group) == 1 or (parts == 1 and not too_big):
            groups.append(np.sort(group))
            continue
        parts = max(2, parts)
        angle = rng.uniform(0, 2 * math.pi)
        along = where[group] @ [math.cos(angle), math.sin(angle)]
        across = where[group] @ [-math.sin(angle), math.cos(angle)]
        thin = parts > 2 and across.std() > 1.5 * along.std()
        group = group[np.argsort(across if thin else along, kind="stable")]
        first = int(rng.integers(math.ceil(parts / 3), parts * 2 // 3 + 1))
        passed = np.cumsum(visits[group]) - visits[group] / 2
        cut = np.searchsorted(passed, visits[group].sum() * first / parts).clip(1, len(group) - 1)
        pending += [(group[:cut], first), (group[cut:], parts - first)]
    return groups


def _rep_points(job_points: Array, homes: Array, owners: Array, rng: np.random.Generator) -> Array:
    """Between each rep's middle and one of their jobs, so that borders vary.

    An idle rep goes to some job, by preference near home.
    """
    reps, owned = len(homes), np.flatnonzero(owners != NONE)
    middle = middles(job_points, owners, reps)
    draws = job_points[rng.integers(len(job_points), size=(reps, 3))]
    nearest = np.nan_to_num(((draws - homes[:, None]) ** 2).sum(axis=2)).argmin(axis=1)
    where = draws[np.arange(reps), nearest]
    shuffled = rng.permutation(owned)
    where[owners[shuffled]] = job_points[shuffled]
    return np.where(np.isnan(middle), where, (2 * middle + where) / 3)


def suggest_reps(
    problem: Problem, job_points: Array, owners: Array, rng: np.random.Generator, far: float = 0.2
) -> Array:
    """The owners, with a rep to try for some jobs left out: one nearby, or by chance `far` any."""
    jobs = np.flatnonzero(owners == NONE)
    if len(jobs) == 0:
        return owners
    jobs = jobs[
        np.argsort(problem.jobs.tier[jobs] + rng.random(len(jobs)) / problem.jobs.weight[jobs])
    ]
    jobs = jobs[: max(500, (len(owners) - len(jobs)) // 2)]
    suggested, reps = owners.copy(), np.unique(problem.shifts.rep)
    suggested[jobs] = nearby_reps(problem, job_points, owners, jobs, rng)
    for job in jobs[(suggested[jobs] == NONE) | (rng.random(len(jobs)) < far)]:
        able = reps[problem.may_take(reps, job)]
        suggested[job] = rng.choice(able if len(able) else reps)
    return suggested
