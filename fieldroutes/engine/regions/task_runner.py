"""The plan of a problem that is searched by regions, and the tasks that change it."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from fieldroutes.engine.kernel.state import LEVEL_STEPS
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NONE, Problem, spread
from fieldroutes.engine.regions.tasks import Stage, Task, TaskResult, run_task
from fieldroutes.engine.search import stages
from fieldroutes.engine.search.annealer import REP_PRICES, SHIFT_PRICES, Cooling, Rank
from fieldroutes.engine.search.pace import Pace, Portion
from fieldroutes.engine.search.subproblem import Subproblem, self_contained, subproblem_of
from fieldroutes.engine.start.geometry import along_a_curve
from fieldroutes.engine.start.warm_start import given_routes, owners_of, pull_of

_NOTHING = Rank(0, 0, 0, 0, 0, 0, 0.0)
_LEVELS_COMPARED = 100  # of the reps outside a group; each insertion walks through them all


class WholePlan:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.routes = problem, given_routes(problem)
        self.levels = np.zeros(len(problem.reps), np.int64)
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
        self.levels[part.reps] = result.levels
        self.shift_prices[part.shifts], self.rep_prices[part.reps] = result.prices

    def rank(self, results: list[TaskResult]) -> tuple[float, ...]:
        """How good the plan is after a round with these results; the lower tuple is the better."""
        problem = self.problem
        total = Rank(*map(sum, zip(*(result.rank for result in results), _NOTHING, strict=True)))
        cost = total.cost
        left_out = np.bincount(problem.jobs.tier, problem.jobs.weight * (self.owners == NONE), 3)
        longest = self.levels.max() if problem.objective == "longest" else 0
        if problem.objective == "total":
            cost += problem.fairness * _unfairness(self.levels) / LEVEL_STEPS
        return (*left_out.tolist(), total.short, total.used, total.uneven, longest, cost)


class TaskRunner:
    def __init__(
        self,
        plan: WholePlan,
        job_points: Array,
        pace: Pace,
        rng: np.random.Generator,
        threads: int,
        pool: Executor,
    ) -> None:
        self.plan, self.job_points, self.pace = plan, job_points, pace
        self._rng, self._threads, self._pool = rng, threads, pool
        self._pull = pull_of(plan.problem) if plan.problem.compactness > 0 else 0.0
        self.centres = np.full((len(plan.problem.reps), 2), np.nan)  # of the territories

    def task(
        self,
        stage: Stage,
        jobs: Array,
        reps: Array,
        portion: Portion,
        cooling: Cooling,
        levels: Array,
        suggested: Array | None = None,
    ) -> tuple[Subproblem, Task]:
        plan = self.plan
        part = subproblem_of(plan.problem, jobs[along_a_curve(self.job_points[jobs])], reps)
        problem, safe = part.problem, stages.safe_fairness(plan.problem)
        unpadding = safe < 1 and cooling.begin >= 0.5
        if safe < 1 and not unpadding:
            weights = safe * problem.fairness, safe * problem.day_fairness
            problem = replace(problem, fairness=weights[0], day_fairness=weights[1])
        if not isinstance(self._pool, ThreadPoolExecutor):
            problem = self_contained(problem)
        outside = np.delete(levels, reps)
        if len(outside) > _LEVELS_COMPARED and problem.objective == "total":
            ranks = (np.arange(_LEVELS_COMPARED) + 0.5) / _LEVELS_COMPARED
            outside = np.quantile(outside, ranks, method="nearest")
        return part, Task(
            problem,
            stage,
            part.inward(plan.routes),
            None if suggested is None else part.own_reps(suggested[part.jobs]),
            portion,
            cooling,
            (int(self._rng.integers(2**62)),),
            outside,
            (plan.shift_prices[part.shifts], plan.rep_prices[reps]),
            (self.job_points[part.jobs], self.centres[reps], self._pull) if self._pull else None,
            unpadding,
        )

    def run(self, tasks: Iterable[tuple[Subproblem, Task]], stoppable: bool) -> list[TaskResult]:
        """Keep the workers busy with few tasks made ahead: each may hold a matrix."""
        stop = self.pace.stop if isinstance(self._pool, ThreadPoolExecutor) else None
        running: deque[tuple[Subproblem, Future[TaskResult]]] = deque()
        results = []
        for part, task in tasks:
            if stoppable and self.pace.stop.is_set():
                break
            running.append((part, self._pool.submit(run_task, task, stop)))
            if len(running) > 2 * self._threads:
                results.append(self._merge(*running.popleft()))
        return results + [self._merge(*entry) for entry in running]

    def _merge(self, part: Subproblem, future: Future[TaskResult]) -> TaskResult:
        result = future.result()
        self.plan.merge(part, result)
        self.pace.spend(result.iterations)
        return result


def _unfairness(values: Array) -> float:
    return spread(values) / max(1, len(values) - 1)
