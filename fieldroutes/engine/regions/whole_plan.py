"""The whole plan of a problem that is searched by regions, put together from their results."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.kernel.state import LEVEL_STEPS
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NONE, Problem
from fieldroutes.engine.regions.tasks import TaskResult
from fieldroutes.engine.search.annealer import REP_PRICES, SHIFT_PRICES, Rank
from fieldroutes.engine.search.subproblem import Subproblem
from fieldroutes.engine.start.warm_start import given_routes, owners_of

_NOTHING = Rank(0, 0, 0, 0, 0, 0, 0.0)


class WholePlan:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.routes = problem, given_routes(problem)
        self.levels = np.zeros(len(problem.reps), np.int64)
        self.measures = np.zeros(len(problem.shifts), np.int64)
        self.shift_prices = np.zeros((len(problem.shifts), SHIFT_PRICES))
        self.rep_prices = np.zeros((len(problem.reps), REP_PRICES))
        self.openings: dict[int, Array] = {}  # by shift, once its route is finished

    @property
    def owners(self) -> Array:
        return owners_of(self.problem, self.routes)

    def merge(self, part: Subproblem, result: TaskResult) -> None:
        for shift, route in zip(part.shifts, result.routes, strict=True):
            self.routes[shift] = part.jobs[route]
        self.openings.update(zip(part.shifts.tolist(), result.openings, strict=False))
        self.levels[part.reps], self.measures[part.shifts] = result.levels, result.measures
        self.shift_prices[part.shifts], self.rep_prices[part.reps] = result.prices

    def rank(self, results: list[TaskResult]) -> tuple[float, ...]:
        """How good the plan is after a round with these results; the lower tuple is the better."""
        problem = self.problem
        total = Rank(*map(sum, zip(*(result.rank for result in results), _NOTHING, strict=True)))
        cost = total.cost
        left_out = np.bincount(problem.jobs.tier[self.owners == NONE], minlength=3)
        longest = self.levels.max() if problem.objective == "longest" else 0
        if problem.objective == "total":
            cost += problem.fairness * _spread(self.levels) / LEVEL_STEPS
            for rep in range(len(problem.reps) if problem.day_fairness else 0):
                cost += problem.day_fairness * _spread(self.measures[problem.shifts.rep == rep])
        return (*left_out.tolist(), total.short, total.used, total.uneven, longest, cost)


def _spread(values: Array) -> float:
    """The sum of the differences of all pairs, over one less than the number of values."""
    ranks = 2.0 * np.arange(len(values)) - len(values) + 1
    return float(np.sort(values) @ ranks) / max(1, len(values) - 1)
