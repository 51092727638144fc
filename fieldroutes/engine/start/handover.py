"""Redraw territories when a rep has joined or left, before the search begins.

Left to the search, a newcomer takes stray jobs from everyone. Here the newcomer gets one patch,
and the rest are evened by moving borders.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NONE, Problem
from fieldroutes.engine.start.borders import can_be_evened, even_out
from fieldroutes.engine.start.geometry import home_points
from fieldroutes.engine.start.warm_start import given_routes, owners_of, with_previous_reps


def hand_over(problem: Problem, points: Array, by_regions: bool) -> Problem:
    """The jobs that should change hands get no place in `start`, and a new `previous_rep`.

    A search `by_regions` always needs this, as no region can change its own sum of visits.
    """
    jobs, reps, visits = problem.jobs, problem.reps, problem.visit_counts()
    priced = bool(problem.start and problem.rep_change_cost)
    if not ((priced or by_regions) and can_be_evened(problem)):
        return problem
    routes = given_routes(problem)
    routed = owners_of(problem, routes)
    before = with_previous_reps(problem, routed)
    quota = (reps.fair_min + reps.fair_max) * visits.sum() / (reps.fair_min + reps.fair_max).sum()
    newcomers = np.setdiff1d(np.flatnonzero(reps.fair_min * priced), before)
    # Such as those of a rep who left, or many new shops.
    many_orphans = visits[before == NONE].sum() >= 0.6 * quota[reps.fair_min > 0].min()
    upset = priced and (len(newcomers) or many_orphans) and (before != NONE).any()
    if not (upset or (by_regions and np.mean(before == NONE) <= 0.5)):
        return problem
    job_points, homes = points[jobs.place], home_points(problem, points)
    owners, held = before.copy(), jobs.locked & (routed != NONE)
    for rep in newcomers:
        free = np.flatnonzero(~held & problem.may_take(rep, np.arange(len(jobs))))
        patch = _patch(job_points, visits, free, homes[rep], quota[rep])
        owners[patch], held[patch] = rep, True
    owners = even_out(problem, job_points, owners, held)
    moved = owners != before
    return replace(
        problem,
        jobs=replace(jobs, previous_rep=np.where(moved, owners, jobs.previous_rep)),
        start=problem.start and tuple(tuple(route[~moved[route]].tolist()) for route in routes),
    )


def _patch(job_points: Array, visits: Array, jobs: Array, home: Array, quota: float) -> Array:
    """A rep's share of these jobs round their home, or else where most borders are near."""
    if len(jobs) == 0:
        return jobs
    if np.isnan(home[0]):
        home = np.median(job_points[jobs], axis=0)
    jobs = jobs[np.argsort(((job_points[jobs] - home) ** 2).sum(axis=1), kind="stable")]
    return jobs[np.cumsum(visits[jobs]) <= quota]
