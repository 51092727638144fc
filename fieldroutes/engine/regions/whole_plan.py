"""The whole plan of a problem that is searched by regions, put together from their results."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.kernel.state import LEVEL_STEPS
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NONE, Problem
from fieldroutes.engine.regions.tasks import Result
from fieldroutes.engine.search.annealer import REP_PRICES, SHIFT_PRICES
from fieldroutes.engine.search.subproblem import Part
from fieldroutes.engine.start.warm_start import given_routes, owners_of


class Tally:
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

    def merge(self, part: Part, result: Result) -> None:
        for shift, route in zip(part.shifts, result.routes, strict=True):
            self.routes[shift] = part.jobs[route]
        self.openings.update(zip(part.shifts.tolist(), result.openings, strict=False))
        self.levels[part.reps], self.measures[part.shifts] = result.levels, result.measures
        self.shift_prices[part.shifts], self.rep_prices[part.reps] = result.prices

    def standing(self, results: list[Result]) -> tuple[float, ...]:
        """How good the plan is after a round with these results; the lower tuple is the better."""
        problem = self.problem
        sums = np.sum([result.standing for result in results] or [(0.0,) * 7], axis=0)
        _, _, short, used, uneven, _, cost = sums
        absent = np.bincount(problem.jobs.tier[self.owners == NONE], minlength=3)
        longest = self.levels.max() if problem.objective == "longest" else 0
        if problem.objective == "total":
            cost += problem.fairness * _spread(self.levels) / LEVEL_STEPS
            for rep in range(len(problem.reps) if problem.day_fairness else 0):
                cost += problem.day_fairness * _spread(self.measures[problem.shifts.rep == rep])
        return (*absent.tolist(), short, used, uneven, longest, cost)


def _spread(values: Array) -> float:
    """The sum of the differences of all pairs, over one less than the number of values."""
    ranks = 2.0 * np.arange(len(values)) - len(values) + 1
    return float(np.sort(values) @ ranks) / max(1, len(values) - 1)
