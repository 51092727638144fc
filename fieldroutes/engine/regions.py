"""Solve a large problem in rounds, each dividing the reps anew into groups of neighbours."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from fieldroutes.engine import stages
from fieldroutes.engine.borders import even_out, has_fair_counts
from fieldroutes.engine.geometry import along_a_curve, home_points, middles, share_out
from fieldroutes.engine.grouping import group_count, group_reps, offer_absent
from fieldroutes.engine.metric import Array
from fieldroutes.engine.pace import Pace, Portion
from fieldroutes.engine.parts import Part, cut_out, self_contained
from fieldroutes.engine.problem import NONE, Problem
from fieldroutes.engine.room import Room
from fieldroutes.engine.search import Cooling
from fieldroutes.engine.start import pull_of, wants_even_start, with_homes
from fieldroutes.engine.tally import Tally
from fieldroutes.engine.tasks import Result, Stage, Task, run_task
from fieldroutes.engine.tuning import cooling_range, expected_iterations, polishing_share

_MOST_ROUNDS = 50
_HEAT_WITH_WINDOWS = 2.5  # routes are remade slowly, and only within a group
_ROUND_PER_JOB = 30  # iterations
_OFFERED_AT_ONCE = 500
_LEVELS_COMPARED = 100  # of the reps outside a group; each insertion walks through them all
_POLISHED_AFTER_STOP = 5_000  # jobs; with more, stopping at once matters more


class Regions:
    def __init__(
        self, problem: Problem, points: Array, pace: Pace, seed: int, threads: int, pool: Executor
    ) -> None:
        self.problem, self.points, self.pace = problem, points, pace
        self.threads, self.pool = threads, pool
        self.rng = np.random.default_rng(seed)
        self.spots, self.homes = points[problem.jobs.place], home_points(problem, points)
        self.tally = Tally(problem)
        self.pull = pull_of(problem) if problem.compactness > 0 else 0.0
        self.centres = self.homes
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
        closing = polishing_share(self.problem, iterations) + self._setups(1.5) + self._offering()
        until, end = 1 - min(0.3, closing), 0.0
        while end < 1 and self.pace.done < until:
            begin = (self.pace.done - began) / (until - began)
            end = begin + self._step() if begin + 1.5 * self._step() < 1 else 1.0
            self._round("anneal", began + (until - began) * end, cooling.between(begin, end))
            yield self._best_routes
        if not self.pace.stop.is_set() or len(self.spots) <= _POLISHED_AFTER_STOP:
            self.tally.routes, self.best = list(self._best_routes()), None
            self._round("finish", 1 - self._offering(), cooling.between(1, 1))
            self._offer_everywhere()
        yield self._best_routes

    def _best_routes(self) -> list[Array]:
        return self.best[1] if self.best else self.tally.routes

    def _setups(self, count: float) -> float:
        """The part of the budget that setting up so many rounds takes, if it is in seconds."""
        return count * self.setup_seconds / max(self.pace.portion.seconds, 1e-9)

    def _step(self) -> float:
        """One round's part of the budget: more rounds move borders more, but each is set up."""
        by_iterations = _ROUND_PER_JOB * len(self.spots) / self.pace.portion.iterations
        return max(1 / _MOST_ROUNDS, math.sqrt(self._setups(1)), by_iterations)

    def _offering(self) -> float:
        """The part of the budget kept for `_offer_everywhere`."""
        return min(0.1, self._setups(1)) if (self.tally.owners == NONE).any() else 0.0

    def _first_owners(self) -> tuple[Array, Array]:
        """The rep with whose group each job begins, and the rep that it is offered to first."""
        problem, routed = self.problem, self.tally.owners
        suggested = with_homes(problem, routed)
        absent = np.flatnonzero(suggested == NONE)
        if 2 * len(absent) > len(routed):
            owners = suggested.copy()
            owners[absent] = share_out(problem, self.points, absent, self.rng)[absent]
            return owners, owners if wants_even_start(problem) else suggested
        if has_fair_counts(problem):
            # No group can mend its own sum of visits, so they must be evened across groups now.
            held = problem.jobs.locked & (routed != NONE)
            suggested = even_out(problem, self.spots, suggested, held)
            staying = suggested == routed
            self.tally.routes = [route[staying[route]] for route in self.tally.routes]
        return offer_absent(problem, self.spots, suggested, self.rng, first_offer=True), suggested

    def _round(
        self,
        stage: Stage,
        done: float,
        cooling: Cooling,
        owners: Array | None = None,
        suggested: Array | None = None,
    ) -> None:
        problem = self.problem
        if self.pull and cooling.begin < stages.TERRITORIES_FIXED:
            held = self.tally.owners if owners is None else owners
            self.centres, self.best = middles(self.spots, held, len(problem.reps)), None
        if owners is None:
            owners = offer_absent(problem, self.spots, self.tally.owners, self.rng)
        groups = self._groups(owners, self.threads)
        portion, levels = self.pace.until(done), self.tally.levels.copy()
        seconds = portion.seconds / math.ceil(len(groups) / self.threads)

        def tasks() -> Iterator[tuple[Part, Task]]:
            for reps in groups:
                if len(jobs := np.flatnonzero(np.isin(owners, reps))):
                    share = Portion(seconds, portion.iterations * len(jobs) / len(owners))
                    yield self._task(stage, jobs, reps, share, cooling, levels, suggested)

        results = self._run(tasks(), stoppable=stage in ("shrink", "anneal"))
        self.setup_seconds = sum(result.setup_seconds for result in results) / self.threads
        if self.pace.stop.is_set():
            # A round cut short has no standing, but has surely improved on a fresh start.
            self.best = self.best if problem.start else None
            return
        standing = self.tally.standing(results)
        if self.best is None or standing < self.best[0]:
            self.best = standing, list(self.tally.routes)

    def _groups(self, owners: Array, threads: int) -> list[Array]:
        count = group_count(owners, threads)
        return group_reps(self.problem, self.spots, self.homes, owners, count, self.rng)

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
        outside = np.delete(levels, reps)
        if len(outside) > _LEVELS_COMPARED and problem.objective == "total":
            ranks = (np.arange(_LEVELS_COMPARED) + 0.5) / _LEVELS_COMPARED
            outside = np.quantile(outside, ranks, method="nearest")
        return part, Task(
            problem,
            stage,
            part.inward(self.tally.routes),
            None if suggested is None else part.own_reps(suggested[part.jobs]),
            portion,
            cooling,
            (int(self.rng.integers(2**62)),),
            outside,
            (self.tally.shift_prices[part.shifts], self.tally.rep_prices[reps]),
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
        self.tally.merge(part, result)
        self.pace.spend(result.iterations)
        return result

    def _offer_everywhere(self) -> None:
        """So far an absent job has met only some of the reps. Let each meet all that have room."""
        owners = self.tally.owners
        if (owners == NONE).any():
            room = Room(self.problem, self.points, np.flatnonzero(owners == NONE))
            for reps in self._groups(owners, 1):
                owners = self._offer_to(reps, room, owners)
            self.best = None

    def _offer_to(self, reps: Array, room: Room, owners: Array) -> Array:
        """Offer these reps the jobs that may fit, by tier and nearness; give the new owners."""
        problem, tally, waiting = self.problem, self.tally, owners == NONE
        shifts = changed = np.flatnonzero(np.isin(problem.shifts.rep, reps)).tolist()
        found: dict[int, Array] = {}
        while not self.pace.stop.is_set():
            for shift in changed:
                openings = tally.openings.get(shift)
                found[shift] = room.candidates(shift, tally.routes[shift], openings, waiting)
            found = {shift: jobs[waiting[jobs]] for shift, jobs in found.items()}
            if not (shifts := [shift for shift in shifts if len(found[shift])]):
                break
            roomy = np.unique(problem.shifts.rep[shifts])
            own = np.flatnonzero(np.isin(owners, roomy))
            offered = np.unique(np.concatenate([found[shift] for shift in shifts]))
            middle = self.spots[own if len(own) else offered].mean(axis=0)
            far = np.hypot(*(self.spots[offered] - middle).T)
            offered = offered[np.lexsort((far, problem.jobs.tier[offered]))[:_OFFERED_AT_ONCE]]
            waiting[offered] = False
            jobs, nothing = np.concatenate([own, offered]), Portion(0, 0)
            task = self._task("finish", jobs, roomy, nothing, Cooling(1, 1), tally.levels)
            before = list(tally.routes)
            self._run([task], stoppable=False)
            changed = [s for s in shifts if not np.array_equal(before[s], tally.routes[s])]
            owners = tally.owners
        return owners
