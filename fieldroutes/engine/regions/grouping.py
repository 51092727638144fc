"""Which reps search together in a round, and which absent jobs they are offered."""

from __future__ import annotations

import math

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NONE, Problem
from fieldroutes.engine.size_limits import MAX_SHIFTS_SEARCHED, MAX_STOPS, MAX_VISITS_SEARCHED
from fieldroutes.engine.start.geometry import middles

_GROUP_JOBS = 700
_FEWEST_REPS = 4


def group_count(owners: Array, threads: int) -> int:
    """Groups small enough for the cache, yet with reps enough to trade among."""
    jobs, busy = np.count_nonzero(owners != NONE), len(np.unique(owners[owners != NONE]))
    count = min(jobs / _GROUP_JOBS, busy / _FEWEST_REPS)
    return max(1, round(count / threads)) * threads


def group_reps(
    problem: Problem,
    spots: Array,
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
    where = _standpoints(spots, homes, owners, rng)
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


def _standpoints(spots: Array, homes: Array, owners: Array, rng: np.random.Generator) -> Array:
    """Between each rep's middle and one of their jobs, so that borders vary.

    An idle rep goes to some job, by preference near home.
    """
    reps, owned = len(homes), np.flatnonzero(owners != NONE)
    middle = middles(spots, owners, reps)
    draws = spots[rng.integers(len(spots), size=(reps, 3))]
    nearest = np.nan_to_num(((draws - homes[:, None]) ** 2).sum(axis=2)).argmin(axis=1)
    where = draws[np.arange(reps), nearest]
    shuffled = rng.permutation(owned)
    where[owners[shuffled]] = spots[shuffled]
    return np.where(np.isnan(middle), where, (2 * middle + where) / 3)


def offer_absent(
    problem: Problem,
    spots: Array,
    owners: Array,
    rng: np.random.Generator,
    first_offer: bool = False,
) -> Array:
    """The owners with, for some absent jobs, a rep who may take them and works nearby."""
    absent, routed = np.flatnonzero(owners == NONE), np.flatnonzero(owners != NONE)
    if len(absent) == 0:
        return owners
    from scipy.spatial import KDTree

    absent = absent[np.argsort(problem.jobs.tier[absent] + rng.random(len(absent)))]
    absent = absent[: max(500, len(routed) // 2)]
    shift = rng.integers(len(problem.shifts), size=len(absent))
    chosen = problem.shifts.rep[shift]
    if len(routed):
        ranks = np.arange(1, min(20, len(routed)) + 1)
        _, near = KDTree(spots[routed]).query(spots[absent], k=ranks)
        nearby = owners[routed[near[np.arange(len(absent)), rng.choice(ranks - 1, len(absent))]]]
        chosen = np.where(rng.random(len(absent)) < (1 if first_offer else 0.8), nearby, chosen)
    if problem.allowed is not None:
        for index, job in enumerate(absent):
            able = problem.shifts.rep[problem.allowed[problem.jobs.access[job]]]
            if len(able) and chosen[index] not in able:
                chosen[index] = rng.choice(able)
    owners = owners.copy()
    owners[absent] = chosen
    return owners
