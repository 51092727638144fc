"""Redraw territories when a rep has joined or left, before the search begins.

Left to the search, a newcomer takes stray jobs from everyone. Here the newcomer gets one patch,
and the rest are evened by moving borders: a transport problem, solved by a price on each rep.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fieldroutes.engine.geometry import home_points
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NONE, Problem
from fieldroutes.engine.start import given_routes, owners_of

_MOST_PAIRS = 5_000_000  # of a job and a rep
_SWEEPS = 60
_KEEPING = 6.0  # what keeping a job with its rep is worth, in gaps between jobs


def hand_over(problem: Problem, points: Array) -> Problem:
    """The problem with the jobs that should change hands out of `start` and at a new home."""
    jobs, reps, visits = problem.jobs, problem.reps, problem.visit_counts()
    balanced = reps.fair_min.all() and reps.fair_max.max() <= visits.sum()
    if not (problem.start and problem.rep_change_cost and balanced):
        return problem
    routes = given_routes(problem)
    before = owners_of(problem, routes)
    quota = (reps.fair_min + reps.fair_max) * visits.sum() / (reps.fair_min + reps.fair_max).sum()
    held = np.bincount(before[before != NONE], visits[before != NONE], len(reps))
    orphans = visits[jobs.home_rep == NONE].sum()
    unchanged = held.all() and orphans < 0.6 * quota.min()
    if unchanged or not held.any() or len(jobs) * len(reps) > _MOST_PAIRS:
        return problem
    spots, may = points[jobs.place], _may_take(problem, before)
    owners, homes = before.copy(), home_points(problem, points)
    for rep in np.flatnonzero(held == 0):
        patch = _patch(spots, visits, may[:, rep], homes[rep], quota[rep])
        owners[patch], may[patch] = rep, np.arange(len(reps)) == rep
    owners = _even_out(_distances(spots, owners, may), visits, quota)
    moved = (owners != before) & may.any(axis=1)
    return replace(
        problem,
        jobs=replace(jobs, home_rep=np.where(moved, owners, jobs.home_rep)),
        start=tuple(tuple(route[~moved[route]].tolist()) for route in routes),
    )


def _may_take(problem: Problem, owners: Array) -> Array:
    team = np.arange(len(problem.reps))
    may = np.ones((len(owners), len(team)), bool)
    if problem.allowed is not None:
        by_rep = [problem.allowed[:, problem.shifts.rep == rep].any(axis=1) for rep in team]
        may = np.stack(by_rep, axis=1)[problem.jobs.access]
    held = problem.jobs.locked & (owners != NONE)
    may[held] = owners[held, None] == team
    return may


def _patch(spots: Array, visits: Array, free: Array, home: Array, quota: float) -> Array:
    """A rep's share of the free jobs round their home, or else where most borders are near."""
    jobs = np.flatnonzero(free)
    if len(jobs) == 0:
        return jobs
    if np.isnan(home[0]):
        home = np.median(spots[jobs], axis=0)
    jobs = jobs[np.argsort(((spots[jobs] - home) ** 2).sum(axis=1), kind="stable")]
    return jobs[np.cumsum(visits[jobs]) <= quota]


def _distances(spots: Array, owners: Array, may: Array) -> Array:
    """How far each job is from each territory, less for its own."""
    from scipy.spatial import KDTree

    gap = KDTree(spots).query(spots, k=[min(4, len(spots))])[0].mean() + 1e-9
    far = 1e3 * (np.ptp(spots, axis=0).sum() + gap)
    distances = np.full(may.shape, far)
    for rep in np.unique(owners[owners != NONE]):
        own = owners == rep
        nearest = KDTree(spots[own]).query(spots, k=np.arange(1, min(4, own.sum()) + 1))[0]
        distances[:, rep] = np.where(own, -_KEEPING * gap, nearest.mean(axis=1))
    # Jobs at one spot must differ a little, or they could only move all together.
    distances += np.random.default_rng(0).uniform(0, 1e-3 * gap, may.shape)
    return np.where(may, distances, 2 * far)


def _even_out(distances: Array, visits: Array, quota: Array) -> Array:
    """Set each rep's price in turn to the one at which just their quota of visits prefers them."""
    reps = distances.shape[1]
    priced = distances.copy()
    for _ in range(_SWEEPS if reps > 1 else 0):
        choice = priced.argmin(axis=1)
        if np.abs(np.bincount(choice, visits, reps) - quota).max() <= visits.max():
            break
        for rep in range(reps):
            priced[:, rep] = np.inf
            leaving = np.flatnonzero(choice == rep)
            choice[leaving] = priced[leaving].argmin(axis=1)
            lead = priced[np.arange(len(choice)), choice] - distances[:, rep]
            order = np.argsort(-lead, kind="stable")
            taken = np.searchsorted(np.cumsum(visits[order]), quota[rep] + 0.5).clip(
                1, len(order) - 1
            )
            priced[:, rep] = distances[:, rep] + lead[order[taken - 1 : taken + 1]].mean()
            choice[order[:taken]] = rep
    return priced.argmin(axis=1)
