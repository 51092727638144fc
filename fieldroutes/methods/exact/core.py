"""The part of a day that the exact models hold, and the state of a proof about it.

The core leaves out the rules of time, so its optimum is a bound for the day and, if it keeps
those rules anyway, the day's optimum.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NO_LIMIT, spread
from fieldroutes.methods.evaluation import walking
from fieldroutes.methods.evaluation.day import Day

Lists = list[Array]  # the jobs of each shift, in order


@dataclass(frozen=True, kw_only=True)
class Core:
    """Lengths are in the problem's measure. Arrays are by shift, unless noted."""

    between: Array  # jobs x jobs
    out: Array  # shifts x jobs, from the start
    back: Array  # shifts x jobs, to the end
    allowed: Array  # shifts x jobs
    demand: Array  # by job
    kind: Array
    low: Array
    high: Array
    capacity: Array
    max_length: Array
    fixed: Array
    share: Array
    fair_min: Array
    fair_max: Array
    # The most that the squared steps outside the fair bounds may add up to, where `low` and
    # `high` do not settle it.
    steps_limit: int | None = None
    pair_weight: float = 0.0  # of each difference between two reps
    longest: bool = False

    @property
    def size(self) -> int:
        return len(self.between)

    @property
    def sums_only(self) -> bool:
        """Whether the cost is a plain sum of whole numbers."""
        return not self.longest and not self.pair_weight

    @property
    def rewards_padding(self) -> bool:
        return bool(self.pair_weight * (len(self.share) - 1) > self.share.min() + 1e-12)

    def length(self, shift: int, route: Array) -> int:
        if not len(route):
            return 0
        ends = self.out[shift, route[0]] + self.back[shift, route[-1]]
        return int(ends + self.between[route[:-1], route[1:]].sum())

    def cost(self, lists: Lists) -> float:
        lengths = np.array([self.length(shift, route) for shift, route in enumerate(lists)])
        if self.longest:
            return float((lengths / self.share).max())
        fixed = self.fixed @ [len(route) > 0 for route in lists]
        return float(lengths.sum() + fixed + self.pair_weight * spread(lengths / self.share))

    def bound_from_total(self, total: float) -> float:
        return total / self.share.sum() if self.longest else total

    def steps(self, shift: int, count: Array) -> Array:
        """The squared steps by which these numbers of stops miss the shift's fair bounds."""
        outside = np.maximum(self.fair_min[shift] - count, count - self.fair_max[shift])
        return np.maximum(outside, 0) ** 2

    def pooled(self, count: int | None = None) -> Core:
        """A relaxation to least total length, with shifts all as good as the best of them."""
        count = count or len(self.share)

        def alike(values: Array) -> Array:
            return np.repeat([values], count, axis=0)

        return replace(
            self,
            **{name: alike(getattr(self, name).min(axis=0)) for name in _LEAST},
            **{name: alike(getattr(self, name).max(axis=0)) for name in _MOST},
            max_length=np.full(count, NO_LIMIT),
            steps_limit=None,
            pair_weight=0.0,
            longest=False,
        )

    def one_route(self, shift: int, jobs: Array) -> Core:
        """The problem of putting these jobs of one shift in order."""
        return replace(
            self.pooled(1),
            between=self.between[np.ix_(jobs, jobs)],
            out=self.out[[shift]][:, jobs],
            back=self.back[[shift]][:, jobs],
            allowed=np.ones((1, len(jobs)), bool),
            demand=np.zeros(len(jobs), np.int64),
            low=np.ones(1, np.int64),
            high=np.full(1, len(jobs)),
        )


_LEAST = ("out", "back", "kind", "low", "fixed", "fair_min")
_MOST = ("allowed", "high", "capacity", "share", "fair_max")


def core_of(day: Day) -> Core:
    problem, tables, size = day.problem, day.tables, day.size
    timed, longest = problem.measure == "time", problem.objective == "longest"
    matrix = (tables.duration if timed else tables.distance).astype(np.int64)
    if timed:
        matrix[:, :size] += tables.jobs[:, walking.SERVICE]
    low, high = day.stop_bounds
    others = day.shift_count - 1
    return Core(
        between=np.ascontiguousarray(matrix[:size, :size]),
        out=matrix[tables.shifts[:, walking.START], :size],
        back=np.ascontiguousarray(matrix[:size, tables.shifts[:, walking.END]].T),
        allowed=tables.allowed[tables.jobs[:, walking.ACCESS]].T,
        demand=tables.jobs[:, walking.DEMAND].copy(),
        kind=day.kind,
        low=low,
        high=np.minimum(np.minimum(high, day.width), size - (low.sum() - low)),
        capacity=problem.shifts.capacity,
        max_length=np.full(day.shift_count, NO_LIMIT) if timed else problem.shifts.max_distance,
        fixed=problem.shifts.fixed_cost * (not longest),
        share=day.share,
        fair_min=day.fair_stops[0],
        fair_max=day.fair_stops[1],
        pair_weight=problem.fairness / others if others and not longest else 0.0,
        longest=longest,
    )


def _cheapest_ways_in(core: Core) -> float:
    """Every job is reached from another, but for one job a route that is reached from its base."""
    from_base = core.out.min(axis=0)
    others = np.where(np.eye(core.size, dtype=bool), core.between.max(), core.between)
    from_job = others.min(axis=0)
    saved = np.sort(np.maximum(from_job - from_base, 0))[-len(core.kind) :]
    return float(from_job.sum() - saved.sum())


class Proof:
    """The best plan of a core so far, and a cost that no plan is below."""

    def __init__(
        self, core: Core, lists: Lists, on_better: Callable[[Lists], None] | None = None
    ) -> None:
        self.core, self.lists, self.cost = core, lists, core.cost(lists)
        self._on_better = on_better
        self.bound = 0.0
        self.raise_bound(core.bound_from_total(_cheapest_ways_in(core)))

    @property
    def cutoff(self) -> float:
        """A better plan costs less than this."""
        return self.cost - (0.5 if self.core.sums_only else max(1e-9 * self.cost, 1e-6))

    @property
    def done(self) -> bool:
        return self.bound >= self.cutoff

    def offer(self, lists: Lists) -> None:
        cost = self.core.cost(lists)
        if cost < self.cutoff:
            self.lists, self.cost = lists, cost
            if self._on_better:
                self._on_better(lists)

    def raise_bound(self, bound: float) -> None:
        """The bound need hold only for plans that are better than the best."""
        self.bound = float(min(max(self.bound, bound), self.cost))
