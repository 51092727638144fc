"""Solve a large problem in rounds, each dividing the reps anew into groups of neighbours."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from concurrent.futures import Executor

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NONE, Problem
from fieldroutes.engine.regions.grouping import group_count, group_reps, offer_absent
from fieldroutes.engine.regions.left_out import Room, offer_to
from fieldroutes.engine.regions.task_runner import Dispatch
from fieldroutes.engine.regions.tasks import Stage, Task
from fieldroutes.engine.regions.whole_plan import Tally
from fieldroutes.engine.search import stages
from fieldroutes.engine.search.annealer import Cooling
from fieldroutes.engine.search.pace import Pace, Portion
from fieldroutes.engine.search.subproblem import Part
from fieldroutes.engine.search.tuning import cooling_range, expected_iterations, polishing_share
from fieldroutes.engine.start.borders import can_be_evened, even_out
from fieldroutes.engine.start.geometry import home_points, middles, share_out
from fieldroutes.engine.start.warm_start import wants_even_start, with_homes

_MOST_ROUNDS = 50
_HEAT_WITH_WINDOWS = 2.5  # routes are remade slowly, and only within a group
_ROUND_PER_JOB = 30  # iterations
_POLISHED_AFTER_STOP = 5_000  # jobs; with more, stopping at once matters more


class Regions:
    def __init__(
        self, problem: Problem, points: Array, pace: Pace, seed: int, threads: int, pool: Executor
    ) -> None:
        self.problem, self.points, self.pace = problem, points, pace
        self.threads = threads
        self.rng = np.random.default_rng(seed)
        self.spots, self.homes = points[problem.jobs.place], home_points(problem, points)
        self.tally = Tally(problem)
        self.dispatch = Dispatch(self.tally, self.spots, pace, self.rng, threads, pool)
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
        if can_be_evened(problem):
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
        if problem.compactness > 0 and cooling.begin < stages.TERRITORIES_FIXED:
            held = self.tally.owners if owners is None else owners
            self.dispatch.centres, self.best = middles(self.spots, held, len(problem.reps)), None
        if owners is None:
            owners = offer_absent(problem, self.spots, self.tally.owners, self.rng)
        groups = self._groups(owners, self.threads)
        portion, levels = self.pace.until(done), self.tally.levels.copy()
        seconds = portion.seconds / math.ceil(len(groups) / self.threads)

        def tasks() -> Iterator[tuple[Part, Task]]:
            for reps in groups:
                if len(jobs := np.flatnonzero(np.isin(owners, reps))):
                    share = Portion(seconds, portion.iterations * len(jobs) / len(owners))
                    yield self.dispatch.task(stage, jobs, reps, share, cooling, levels, suggested)

        results = self.dispatch.run(tasks(), stoppable=stage in ("shrink", "anneal"))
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

    def _offer_everywhere(self) -> None:
        owners = self.tally.owners
        if (owners == NONE).any():
            room = Room(self.problem, self.points, np.flatnonzero(owners == NONE))
            for reps in self._groups(owners, 1):
                offer_to(reps, room, self.dispatch)
            self.best = None
