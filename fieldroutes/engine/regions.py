"""Solve a large problem in rounds, each dividing the reps anew into groups of neighbours."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from fieldroutes.engine import stages
from fieldroutes.engine.geometry import along_a_curve, home_points, middles, share_out
from fieldroutes.engine.grouping import group_count, group_reps, offer_absent, reps_with_room
from fieldroutes.engine.kernel.layout import LEVEL_STEPS
from fieldroutes.engine.metric import Array
from fieldroutes.engine.pace import Pace, Portion
from fieldroutes.engine.parts import Part, cut_out, self_contained
from fieldroutes.engine.problem import NONE, Problem
from fieldroutes.engine.search import REP_PRICES, SHIFT_PRICES, Cooling
from fieldroutes.engine.start import given_routes, owners_of, pull_of, wants_even_start, with_homes
from fieldroutes.engine.tasks import Result, Stage, Task, run_task
from fieldroutes.engine.tuning import cooling_range, expected_iterations, polishing_share

_MOST_ROUNDS = 50
_ROUND_OVER_SETUP = 7
_OFFERED_AT_ONCE = 1000
_POLISHED_AFTER_STOP = 5_000  # jobs; with more, stopping at once matters more


def _pair_differences(values: Array) -> float:
    ranks = 2.0 * np.arange(len(values)) - len(values) + 1
    return float(np.sort(values) @ ranks)


class Regions:
    def __init__(
        self, problem: Problem, points: Array, pace: Pace, seed: int, threads: int, pool: Executor
    ) -> None:
        self.problem, self.points, self.pace = problem, points, pace
        self.threads, self.pool = threads, pool
        self.rng = np.random.default_rng(seed)
        self.spots, self.homes = points[problem.jobs.place], home_points(problem, points)
        self.routes = given_routes(problem)
        self.levels = np.zeros(len(problem.reps), np.int64)
        self.measures = np.zeros(len(problem.shifts), np.int64)
        self.shift_prices = np.zeros((len(problem.shifts), SHIFT_PRICES))
        self.rep_prices = np.zeros((len(problem.reps), REP_PRICES))
        self.pull = pull_of(problem) if problem.compactness > 0 else 0.0
        self.centres = self.homes
        self.setup_seconds = 0.0
        self.best: tuple[tuple[float, ...], list[Array]] | None = None

    def plans(self) -> Iterator[Callable[[], list[Array]]]:
        """Search, pausing after each round with a way to get the best plan so far."""
        iterations = expected_iterations(self.pace.portion, self.threads)
        cooling = Cooling(*cooling_range(self.problem, iterations))
        self._round("build", 0, cooling)
        yield self._best_routes
        while self.problem.objective == "vehicles" and self.pace.done < 0.39:
            self._round("shrink", min(0.4, self.pace.done + max(0.08, self._step())), cooling)
            yield self._best_routes
        began = self.pace.done
        setting_up = 1.5 * self.setup_seconds / max(self.pace.portion.seconds, 1e-9)
        until = 1 - min(0.2, polishing_share(self.problem, iterations) + setting_up)
        end = 0.0
        while end < 1 and self.pace.done < until:
            begin = (self.pace.done - began) / (until - began)
            end = begin + self._step() if begin + 1.5 * self._step() < 1 else 1.0
            self._round("anneal", began + (until - began) * end, cooling.between(begin, end))
            yield self._best_routes
        if not self.pace.stop.is_set() or len(self.spots) <= _POLISHED_AFTER_STOP:
            self.routes, self.best = list(self._best_routes()), None
            self._round("finish", 1, cooling.between(1, 1))
            self._offer_everywhere()
        yield self._best_routes

    def _best_routes(self) -> list[Array]:
        return self.best[1] if self.best else self.routes

    def _step(self) -> float:
        """One round's part of the budget: small, while setting up is a small part of it."""
        portion = self.pace.portion
        if portion.iterations < math.inf:
            return max(1 / _MOST_ROUNDS, 30 * len(self.problem.jobs) / portion.iterations)
        return max(1 / _MOST_ROUNDS, _ROUND_OVER_SETUP * self.setup_seconds / portion.seconds)

    def _round(self, stage: Stage, done: float, cooling: Cooling) -> None:
        problem = self.problem
        owners = owners_of(problem, self.routes)
        suggested = None
        if stage == "build":
            owners = with_homes(problem, owners)
            suggested = owners.copy()
        absent = np.flatnonzero(owners == NONE)
        fresh = stage == "build" and 2 * len(absent) > len(owners)
        if fresh:
            owners[absent] = share_out(problem, self.points, absent, self.rng)[absent]
        if self.pull and cooling.begin < stages.TERRITORIES_FIXED:
            self.centres, self.best = middles(self.spots, owners, len(problem.reps)), None
        if not fresh:
            offer_absent(problem, self.spots, owners, self.rng, stage == "build")
        count = group_count(problem, owners, self.threads)
        groups = group_reps(problem, self.spots, self.homes, owners, count, self.rng)
        portion = self.pace.until(done)
        seconds = portion.seconds / math.ceil(len(groups) / self.threads)
        if fresh and wants_even_start(problem):
            suggested = owners
        levels = self.levels.copy()

        def tasks() -> Iterator[tuple[Part, Task]]:
            for reps in groups:
                jobs = np.flatnonzero(np.isin(owners, reps))
                iterations = portion.iterations * (len(jobs) or 1) / len(owners)
                if len(jobs):
                    share = Portion(seconds, iterations)
                    yield self._task(stage, jobs, reps, share, cooling, levels, suggested)

        results = self._run(tasks(), stoppable=stage in ("shrink", "anneal"))
        self.setup_seconds = sum(result.setup_seconds for result in results) / self.threads
        if self.pace.stop.is_set():
            # A round cut short has no standing, but has surely improved on a fresh start.
            self.best = self.best if problem.start else None
            return
        standing = self._standing(results)
        if self.best is None or standing < self.best[0]:
            self.best = standing, list(self.routes)

    def _task(
        self,
        stage: Stage,
        jobs: Array,
        reps: Array,
        portion: Portion,
        cooling: Cooling,
        levels: Array,
        suggested: Array | None = None,
    ) -> tuple[Part, Task]:
        part = cut_out(self.problem, jobs[along_a_curve(self.spots[jobs])], reps)
        problem, safe = part.problem, stages.safe_fairness(self.problem)
        tidying = safe < 1 and cooling.begin >= 0.5
        if safe < 1 and not tidying:
            weights = safe * problem.fairness, safe * problem.day_fairness
            problem = replace(problem, fairness=weights[0], day_fairness=weights[1])
        if not isinstance(self.pool, ThreadPoolExecutor):
            problem = self_contained(problem)
        return part, Task(
            problem,
            stage,
            part.inward(self.routes),
            None if suggested is None else part.own_reps(suggested[part.jobs]),
            portion,
            cooling,
            (int(self.rng.integers(2**62)),),
            np.delete(levels, reps),
            (self.shift_prices[part.shifts], self.rep_prices[reps]),
            (self.spots[part.jobs], self.centres[reps], self.pull) if self.pull else None,
            tidying,
        )

    def _run(self, tasks: Iterable[tuple[Part, Task]], stoppable: bool) -> list[Result]:
        """Keep the workers busy with few tasks made ahead: each may hold a matrix."""
        stop = self.pace.stop if isinstance(self.pool, ThreadPoolExecutor) else None
        running: deque[tuple[Part, Future[Result]]] = deque()
        results = []
        for part, task in tasks:
            if stoppable and self.pace.stop.is_set():
                break
            running.append((part, self.pool.submit(run_task, task, stop)))
            if len(running) > 2 * self.threads:
                results.append(self._merge(*running.popleft()))
        return results + [self._merge(*entry) for entry in running]

    def _merge(self, part: Part, future: Future[Result]) -> Result:
        result = future.result()
        for shift, route in zip(part.shifts, result.routes, strict=True):
            self.routes[shift] = part.jobs[route]
        self.levels[part.reps], self.measures[part.shifts] = result.levels, result.measures
        self.shift_prices[part.shifts], self.rep_prices[part.reps] = result.prices
        self.pace.spend(result.iterations)
        return result

    def _standing(self, results: list[Result]) -> tuple[float, ...]:
        problem = self.problem
        sums = np.sum([result.standing for result in results] or [(0.0,) * 7], axis=0)
        _, _, short, used, uneven, _, cost = sums
        absent = np.bincount(
            problem.jobs.tier[owners_of(problem, self.routes) == NONE], minlength=3
        )
        longest = self.levels.max() if problem.objective == "longest" else 0
        if problem.objective == "total":
            spread = _pair_differences(self.levels) / LEVEL_STEPS
            cost += problem.fairness * spread / max(1, len(self.levels) - 1)
            for rep in range(len(problem.reps) if problem.day_fairness else 0):
                days = self.measures[problem.shifts.rep == rep]
                cost += problem.day_fairness * _pair_differences(days) / max(1, len(days) - 1)
        return (*absent.tolist(), short, used, uneven, longest, cost)

    def _offer_everywhere(self) -> None:
        """So far an absent job has met only some of the reps. Let each meet all that have room."""
        problem, nothing = self.problem, Portion(0, 0)
        owners = owners_of(problem, self.routes)
        if (owners != NONE).all():
            return
        count = group_count(problem, owners, 1)
        for reps in group_reps(problem, self.spots, self.homes, owners, count, self.rng):
            absent = np.flatnonzero(owners == NONE)
            absent = absent[np.argsort(problem.jobs.tier[absent], kind="stable")]
            for first in range(0, len(absent), _OFFERED_AT_ONCE):
                offered = absent[first : first + _OFFERED_AT_ONCE]
                roomy = reps_with_room(problem, self.routes, reps, offered)
                if len(roomy) and not self.pace.stop.is_set():
                    jobs = np.concatenate([np.flatnonzero(np.isin(owners, roomy)), offered])
                    task = self._task("finish", jobs, roomy, nothing, Cooling(1, 1), self.levels)
                    self._run([task], stoppable=False)
                    owners = owners_of(problem, self.routes)
        self.best = None
