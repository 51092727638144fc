"""Even the reps' counts before the search begins, by moving the borders between their territories.

Left to the search, a newcomer takes stray jobs from everyone; here they get one patch. A rep with
too many visits may be far from one with too few, so visits are passed along from neighbour to
neighbour. How many cross each border is a flow of least cost.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NONE, Problem, is_crowded
from fieldroutes.engine.start.geometry import home_points, middles, nearby_reps
from fieldroutes.engine.start.warm_start import given_routes, owners_of, with_previous_reps

_PASSES = 8
_NEAREST = 6
_ALL_NEIGHBOURS = 30  # in a team this small, one far move may save several near ones
# What keeping a job with its last rep is worth, in gaps between jobs, at compactness 0 and 1.
_KEEPING = (24.0, 2.0)
_BANDS = np.array([1, 3, 8, 20, 50, 120])  # a border's jobs are priced in bands, nearest first


@dataclass(frozen=True)
class _Crossings:
    """Jobs that could cross a border: border by border, and the cheapest first."""

    job: Array
    taker: Array
    border: Array
    cost: Array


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


def can_be_evened(problem: Problem) -> bool:
    """With too much work, counts follow from what fits and not from where the borders lie."""
    reps = problem.reps
    bounded = reps.fair_min.any() and reps.fair_max.max() <= problem.visit_counts().sum()
    return bool(bounded) and not is_crowded(problem)


def even_out(problem: Problem, job_points: Array, owners: Array, held: Array) -> Array:
    """New owners, with counts as near to fair as borders allow. The `held` jobs keep theirs."""
    from scipy.spatial import KDTree

    gaps, near = KDTree(job_points).query(
        job_points, k=np.arange(1, min(_NEAREST, len(job_points)) + 1)
    )
    gap = gaps[:, :4][:, -1].mean() + 1e-9
    keeping = float(np.interp(problem.compactness, (0, 1), _KEEPING)) * gap
    owners, orphans = owners.copy(), np.flatnonzero(owners == NONE)
    owners[orphans] = nearby_reps(problem, job_points, owners, orphans)
    visits, reps = problem.visit_counts(), problem.reps
    for _ in range(_PASSES):
        counts = np.bincount(owners[owners != NONE], visits[owners != NONE], len(reps))
        if ((reps.fair_min <= counts) & (counts <= reps.fair_max)).all():
            break
        crossings = _crossings(
            problem, job_points, owners, held, _neighbours(job_points, owners, near), keeping
        )
        if len(crossings.job) == 0:
            break
        moved = _cross(crossings, _flows(problem, crossings, owners, counts), owners, visits)
        if np.array_equal(moved, owners):
            break
        owners = moved
    return owners


def _neighbours(job_points: Array, owners: Array, near: Array) -> Array:
    """Pairs of reps, both ways round, whose jobs touch or who face each other over open land."""
    from scipy.spatial import Delaunay

    count, busy = owners.max() + 1, np.unique(owners[owners != NONE])
    if len(busy) > _ALL_NEIGHBOURS:
        corners = busy[
            Delaunay(middles(job_points, owners, count)[busy], qhull_options="QJ").simplices
        ]
    else:
        corners = np.stack(np.meshgrid(busy, busy), axis=2).reshape(-1, 2)
    first = np.concatenate([np.repeat(owners, near.shape[1]), corners.ravel()])
    second = np.concatenate([owners[near].ravel(), np.roll(corners, 1, axis=1).ravel()])
    real = (first != second) & (first != NONE) & (second != NONE)
    first, second = first[real], second[real]
    return np.stack(np.divmod(np.union1d(first * count + second, second * count + first), count))


def _crossings(
    problem: Problem, job_points: Array, owners: Array, held: Array, pairs: Array, keeping: float
) -> _Crossings:
    from scipy.spatial import KDTree

    order = np.argsort(owners, kind="stable")
    jobs_of = np.split(order, np.searchsorted(owners[order], np.arange(len(problem.reps))))[1:]
    previous, found = problem.jobs.previous_rep, [(order[:0], order[:0], np.zeros(0))]
    for taker in np.unique(pairs[0]):
        jobs = np.concatenate([jobs_of[giver] for giver in pairs[1, pairs[0] == taker]])
        jobs = jobs[~held[jobs] & problem.may_take(taker, jobs)]
        ranks = np.arange(1, min(3, len(jobs_of[taker])) + 1)
        reach = KDTree(job_points[jobs_of[taker]]).query(job_points[jobs], k=ranks)[0].mean(axis=1)
        cost = reach / keeping + 0.01 + (previous[jobs] == owners[jobs])
        found.append((jobs, np.full(len(jobs), taker), cost))
    jobs, takers, cost = map(np.concatenate, zip(*found, strict=True))
    border = np.unique(takers * len(problem.reps) + owners[jobs], return_inverse=True)[1]
    order = np.lexsort((cost, border))
    return _Crossings(jobs[order], takers[order], border[order], cost[order])


def _flows(problem: Problem, crossings: _Crossings, owners: Array, counts: Array) -> Array:
    """How many visits should cross each border."""
    from scipy import optimize, sparse

    reps, visits = problem.reps, problem.visit_counts()[crossings.job]
    rank = np.arange(len(visits)) - np.searchsorted(crossings.border, crossings.border)
    bands = crossings.border * (len(_BANDS) + 1) + np.searchsorted(_BANDS, rank, side="right")
    _, first, band, sizes = np.unique(bands, True, True, True)
    cost, columns = np.bincount(band, crossings.cost) / sizes, np.arange(len(first))

    def at(rows: Array) -> sparse.coo_array:
        return sparse.coo_array((np.ones(len(rows)), (rows, columns)), (len(reps), len(rows)))

    # Slack lets a count stay out of bounds, at a price above that of any chain of moves.
    slack, price = sparse.eye_array(len(reps)), cost.max() * len(reps)
    gains = sparse.hstack(
        [at(crossings.taker[first]) - at(owners[crossings.job[first]]), slack, -slack]
    )
    solved = optimize.milp(
        np.concatenate([cost, np.full(2 * len(reps), price)]),
        constraints=optimize.LinearConstraint(
            gains, reps.fair_min - counts, reps.fair_max - counts
        ),
        bounds=(0, np.concatenate([np.bincount(band, visits), np.full(2 * len(reps), np.inf)])),
    )
    flows = np.zeros(len(first)) if solved.x is None else solved.x[: len(first)]
    return np.bincount(crossings.border[first], flows).round().astype(np.int64)


def _cross(crossings: _Crossings, flows: Array, owners: Array, visits: Array) -> Array:
    moved, starts = owners.copy(), np.searchsorted(crossings.border, np.arange(len(flows) + 1))
    for border in np.flatnonzero(flows):
        due = flows[border]
        for job in crossings.job[starts[border] : starts[border + 1]]:
            if visits[job] <= due and moved[job] == owners[job]:
                moved[job] = crossings.taker[starts[border]]
                due -= visits[job]
            if due == 0:
                break
    return moved
