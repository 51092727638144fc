"""Solve a large problem in rounds, each dividing the reps anew into groups of neighbours."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from concurrent.futures import Executor

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NONE, Problem
from fieldroutes.engine.regions.grouping import group_count, group_reps, suggest_reps
from fieldroutes.engine.regions.left_out import InsertionFilter, insert_left_out
from fieldroutes.engine.regions.task_runner import TaskRunner, WholePlan
from fieldroutes.engine.regions.tasks import Stage, Task
from fieldroutes.engine.search import stages
from fieldroutes.engine.search.annealer import Cooling
from fieldroutes.engine.search.pace import Pace, Portion
from fieldroutes.engine.search.subproblem import Subproblem
from fieldroutes.engine.search.tuning import cooling_range, expected_iterations, polishing_share
from fieldroutes.engine.start.geometry import home_points, middles, share_out
from fieldroutes.engine.start.warm_start import needs_even_start, with_previous_reps

_MOST_ROUNDS = 50
_HEAT_WITH_WINDOWS = 2.5  # routes are remade slowly, and only within a group
_ROUND_PER_JOB = 30  # iterations
_POLISHED_AFTER_STOP = 5_000  # jobs; with more, stopping at once matters more


class RegionSearch:
    def __init__(
        self, problem: Problem, points: Array, pace: Pace, seed: int, threads: int, pool: Executor
    ) -> None:
        self.problem, self.points, self.pace = problem, points, pace
        self.threads = threads
        self.rng = np.random.default_rng(seed)
        self.job_points, self.homes = points[problem.jobs.place], home_points(problem, points)
        self.plan = WholePlan(problem)
        self.runner = TaskRunner(self.plan, self.job_points, pace, self.rng, threads, pool)
        self.setup_seconds = 0.0
        self.best: tuple[tuple[float, ...], list[Array]] | None = None

    def plans(self) -> Iterator[Callable[[], list[Array]]]:
        """Search, pausing after each round with a way to get the best plan so far."""
        iterations = expected_iterations(self.pace.portion, self.threads)
        cooling = Cooling(*cooling_range(self.problem, iterations))
        if self.problem.windows is not None and not self.problem.start:
            cooling = Cooling(cooling.hot * _HEAT_WITH_WINDOWS, cooling.cold)
        self._round("build", 0, cooling, *self._first_owners())
        yield self._best_routes
        while self.problem.objective == "vehicles" and self.pace.done < 0.39:
            self._round("shrink", min(0.4, self.pace.done + max(0.08, self._step())), cooling)
            yield self._best_routes
        began = self.pace.done
        polishing = polishing_share(self.problem, iterations) + self._setups(1.5)
        until, end = 1 - min(0.3, polishing + self._kept_for_left_out()), 0.0
        while end < 1 and self.pace.done < until:
            begin = (self.pace.done - began) / (until - began)
            end = begin + self._step() if begin + 1.5 * self._step() < 1 else 1.0
            self._round("anneal", began + (until - began) * end, cooling.between(begin, end))
            yield self._best_routes
        if not self.pace.stop.is_set() or len(self.job_points) <= _POLISHED_AFTER_STOP:
            self.plan.routes, self.best = list(self._best_routes()), None
            self._round("finish", 1 - self._kept_for_left_out(), cooling.between(1, 1))
            self._insert_left_out_anywhere()
        yield self._best_routes

    def _best_routes(self) -> list[Array]:
        return self.best[1] if self.best else self.plan.routes

    def _setups(self, count: float) -> float:
        """The part of the budget that setting up so many rounds takes, if it is in seconds."""
        return count * self.setup_seconds / max(self.pace.portion.seconds, 1e-9)

    def _step(self) -> float:
        """One round's part of the budget: more rounds move borders more, but each is set up."""
        by_iterations = _ROUND_PER_JOB * len(self.job_points) / self.pace.portion.iterations
        return max(1 / _MOST_ROUNDS, math.sqrt(self._setups(1)), by_iterations)

    def _kept_for_left_out(self) -> float:
        """The part of the budget kept for `_insert_left_out_anywhere`."""
        return min(0.1, self._setups(1)) if (self.plan.owners == NONE).any() else 0.0

    def _first_owners(self) -> tuple[Array, Array]:
        """The rep with whose group each job begins, and the rep that is tried first."""
        problem, routed = self.problem, self.plan.owners
        suggested = with_previous_reps(problem, routed)
        left_out = np.flatnonzero(suggested == NONE)
        if 2 * len(left_out) > len(routed):
            owners = suggested.copy()
            owners[left_out] = share_out(problem, self.points, left_out, self.rng)[left_out]
            return owners, owners if needs_even_start(problem) else suggested
        return suggest_reps(problem, self.job_points, suggested, self.rng, far=0), suggested

    def _round(
        self,
        stage: Stage,
        done: float,
        cooling: Cooling,
        owners: Array | None = None,
        suggested: Array | None = None,
    ) -> None:
        problem = self.problem
        if problem.compactness > 0 and cooling.begin < stages.TERRITORIES_FIXED:
            held = self.plan.owners if owners is None else owners
            self.runner.centres, self.best = middles(self.job_points, held, len(problem.reps)), None
        if owners is None:
            owners = suggest_reps(problem, self.job_points, self.plan.owners, self.rng)
        groups = self._groups(owners, self.threads)
        portion, levels = self.pace.until(done), self.plan.levels.copy()
        seconds = portion.seconds / math.ceil(len(groups) / self.threads)

        def tasks() -> Iterator[tuple[Subproblem, Task]]:
            for reps in groups:
                if len(jobs := np.flatnonzero(np.isin(owners, reps))):
                    share = Portion(seconds, portion.iterations * len(jobs) / len(owners))
                    yield self.runner.task(stage, jobs, reps, share, cooling, levels, suggested)

        results = self.runner.run(tasks(), stoppable=stage in ("shrink", "anneal"))
        self.setup_seconds = sum(result.setup_seconds for result in results) / self.threads
        if self.pace.stop.is_set():
            # A round cut short cannot be ranked. Keep its routes, unless a re-plan had better.
            self.best = self.best if problem.start else None
            return
        rank = self.plan.rank(results)
        if self.best is None or rank < self.best[0]:
            self.best = rank, list(self.plan.routes)

    def _groups(self, owners: Array, threads: int) -> list[Array]:
        count = group_count(owners, threads)
        return group_reps(self.problem, self.job_points, self.homes, owners, count, self.rng)

    def _insert_left_out_anywhere(self) -> None:
        owners = self.plan.owners
        if (owners == NONE).any():
            screen = InsertionFilter(self.problem, self.points, np.flatnonzero(owners == NONE))
            for reps in self._groups(owners, 1):
                insert_left_out(reps, screen, self.runner)
            self.best = None
