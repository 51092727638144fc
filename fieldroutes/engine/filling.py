"""The order in which absent jobs are first put into a plan."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.matrices import Matrices
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NONE, Problem


def needs_and_limits(problem: Problem, visits: Array) -> list[tuple[float, Array]]:
    """For load, stops and time: what these visits need in all, and what each shift has."""
    jobs, shifts = problem.jobs, problem.shifts
    return [
        (np.sum(visits * jobs.demand, dtype=float), shifts.capacity * 1.0),
        (visits.sum(), shifts.max_stops * 1.0),
        (np.sum(visits * jobs.service, dtype=float), (shifts.latest - shifts.earliest) * 1.0),
    ]


def is_crowded(problem: Problem) -> bool:
    """Whether the team could not do it all even with no travel."""
    needs = needs_and_limits(problem, problem.visit_counts())
    return any(need > limits.sum() for need, limits in needs)


def filling_order(
    problem: Problem, matrices: Matrices, absent: Array, reps: Array, noise: Array
) -> Array:
    """Indices into `absent`, whose suggested reps are `reps`.

    Far jobs go first, as they give the routes their shape. But where the team plainly cannot do
    it all they would use up the day, so the routes then grow outward.
    """
    visits, tiers = problem.visit_counts(), problem.jobs.tier[absent]
    away = matrices.remoteness[absent]
    if not is_crowded(problem):
        return np.lexsort((-(1.0 + away) * noise, -visits[absent], tiers))
    if (problem.shifts.start == NONE).all():
        by_density = np.argsort(matrices.spacing[absent], kind="stable")
        _, densest, group = np.unique(reps[by_density], return_index=True, return_inverse=True)
        away[by_density] = matrices.cost[absent[by_density[densest]][group], absent[by_density]]
    return np.lexsort(((1.0 + away) * noise, -visits[absent], tiers))
