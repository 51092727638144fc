"""A linear or integer programme, written down a few variables and rows at a time."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse

from fieldroutes.engine.metric import Array
from fieldroutes.methods.exact.core import Core, Lists
from fieldroutes.methods.exact.highs import Answer, Highs

Row = tuple[Array, Any, float, float]  # variables, their weights, lower and upper limit


class Programme:
    """Variables are known by their numbers. One whose upper bound is 0 is out of the programme."""

    def __init__(self) -> None:
        self.cost, self.bounds, self.whole = np.zeros(0), np.zeros((0, 2)), np.zeros(0, bool)
        self.rows: list[Row] = []

    def add(self, cost: Array, upper: Any, lower: Any = 0, *, whole: bool = True) -> Array:
        """One new variable for each cost."""
        numbers = len(self.cost) + np.arange(len(cost))
        bounds = np.column_stack(np.broadcast_arrays(lower, upper, cost)[:2])
        self.cost, self.bounds = np.append(self.cost, cost), np.vstack([self.bounds, bounds])
        self.whole = np.append(self.whole, np.full(len(cost), whole))
        return numbers

    def require(
        self, *terms: tuple[Any, Any], lower: float = -np.inf, upper: float = np.inf
    ) -> None:
        """Each term is one or more variables and their weights."""
        pairs = [np.broadcast_arrays(np.atleast_1d(numbers), weights) for numbers, weights in terms]
        numbers, weights = (np.concatenate(part) for part in zip(*pairs, strict=True))
        self.rows.append((numbers, weights, lower, upper))

    def solve(self, highs: Highs, more: list[Row], *, whole: bool) -> Answer:
        rows = self.rows + more
        numbers = np.concatenate([row[0] for row in rows])
        weights = np.concatenate([np.broadcast_to(row[1], len(row[0])) for row in rows])
        starts = np.cumsum([0, *(len(row[0]) for row in rows)])
        matrix = sparse.csr_array((weights, numbers, starts), (len(rows), len(self.cost)), float)
        lower, upper = np.array([row[2:] for row in rows], float).T
        live = np.flatnonzero(self.bounds[:, 1] > 0)
        kinds = self.whole[live] if whole else None
        answer = highs.solve(
            self.cost[live], matrix[:, live], lower, upper, self.bounds[live], kinds
        )
        for name in "x", "reduced":
            if answer[name] is not None:
                values, answer[name] = answer[name], np.zeros(len(self.cost))
                answer[name][live] = values
        return answer


def add_steps(programme: Programme, core: Core, takes: list[Array], cost: float) -> Array:
    """Variables that are at least each shift's squared steps outside its fair bounds."""
    steps = programme.add(np.full(len(takes), cost), np.inf, whole=False)
    for shift, jobs in enumerate(takes):
        counts = np.arange(core.low[shift], core.high[shift] + 2)
        squares = core.steps(shift, counts)
        for count, square, slope in zip(counts, squares, np.diff(squares), strict=False):
            programme.require((steps[shift], 1), (jobs, -slope), lower=square - slope * count)
    return steps


def fairest_sharing(core: Core, highs: Highs) -> Lists | None:
    """Jobs for each shift, in no order, with the fewest squared steps. None if time ran out."""
    programme = Programme()
    takes = [programme.add(np.zeros(core.size), allowed) for allowed in core.allowed]
    for job in np.transpose(takes):
        programme.require((job, 1), lower=1, upper=1)
    for shift, jobs in enumerate(takes):
        programme.require((jobs, 1), lower=core.low[shift], upper=core.high[shift])
        programme.require((jobs, core.demand), upper=min(core.capacity[shift], core.demand.sum()))
    add_steps(programme, core, takes, 1.0)
    answer = programme.solve(highs, [], whole=True)
    if not answer["finished"] or answer["x"] is None:
        return None
    return [np.flatnonzero(answer["x"][jobs] > 0.5) for jobs in takes]
