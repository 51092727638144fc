"""Solve a problem whole: each thread anneals its own copy, and all go on from the best."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from functools import partial
from itertools import pairwise

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import Problem
from fieldroutes.engine.search import stages, tuning
from fieldroutes.engine.search.annealer import Annealer, Cooling
from fieldroutes.engine.search.matrices import measure_matrices
from fieldroutes.engine.search.pace import Pace, Portion
from fieldroutes.engine.search.reorder import reorder_long_routes
from fieldroutes.engine.search.stages import shrink_fleet
from fieldroutes.engine.search.subproblem import subproblem_of
from fieldroutes.engine.start import warm_start
from fieldroutes.engine.start.geometry import along_a_curve, middles, share_out

_ROUNDS = 20
_REHEAT = 0.35
_REBUILT_HEATS = (1.0, 0.4, 0.3)  # a cooler start keeps more of its new first plan


class MultiStart:
    def __init__(
        self, problem: Problem, points: Array, pace: Pace, seed: int, threads: int, pool: Executor
    ) -> None:
        self.original, self.points, self.pace, self.pool = problem, points, pace, pool
        order = along_a_curve(points[problem.jobs.place])
        self.part = subproblem_of(problem, order, np.arange(len(problem.reps)))
        self.problem = self.part.problem
        matrices = measure_matrices(self.problem)
        self.annealers = [Annealer(self.problem, matrices, [seed, i]) for i in range(threads)]
        self._weights = self.annealers[0].fairness_weights

    def plans(self) -> Iterator[Callable[[], list[Array]]]:
        """Search, pausing now and then with a way to get the best plan so far."""
        self._each(0, self._begin)
        yield self._best_routes
        if self.problem.objective == "vehicles":
            for done in np.linspace(0, 0.5, 3)[1:]:
                self._each(done, shrink_fleet)
                self._continue_from_best()
                yield self._best_routes
        safe = stages.safe_fairness(self.problem)
        if safe == 1:
            iterations = tuning.expected_iterations(self.pace.portion, 1)
            yield from self._anneal(1 - tuning.polishing_share(self.problem, iterations), 1.0)
            self._continue_from_best()
            self._each(1, stages.finish)
        else:
            yield from self._anneal_unpadded(safe)
        yield self._best_routes

    def _anneal_unpadded(self, safe: float) -> Iterator[Callable[[], list[Array]]]:
        """First at weights that reward no padding, then at the true ones with routes unpadded."""
        self._scale_fairness(safe)
        yield from self._anneal(0.4, 1.0)
        self._each(0.43, stages.finish)
        self._scale_fairness(1.0)
        self._continue_from_best()
        first = self.annealers[0].routes()
        for annealer in self.annealers:
            annealer.state.unpadding = True
        yield from self._anneal(0.95, 0.7)
        self._each(1, stages.finish)
        for annealer in self.annealers:
            annealer.load(first)

    def _scale_fairness(self, part: float) -> None:
        for annealer in self.annealers:
            annealer.set_fairness(*(part * weight for weight in self._weights))

    def _restarts_afresh(self) -> bool:
        """Reheating does not change which long route takes which area; a new first plan does."""
        problem = self.problem
        tied_down = self.original.start or problem.compactness or problem.objective == "vehicles"
        return not tied_down and problem.windows is None

    def _rebuild(self, annealer: Annealer, pace: Pace) -> None:
        jobs = np.arange(annealer.state.jobs)
        even = warm_start.needs_even_start(self.problem) or annealer.rng.random() < 0.3
        annealer.load([jobs[:0]] * annealer.state.shifts)
        suggested = share_out(self.problem, self.points, jobs, annealer.rng, 2.0) if even else None
        annealer.fill(suggested, shuffle=1.0)
        reorder_long_routes(annealer, pace)

    def _begin(self, annealer: Annealer, pace: Pace) -> None:
        routes = self.part.inward(warm_start.given_routes(self.original))
        owners = suggested = warm_start.with_previous_reps(
            self.problem, warm_start.owners_of(self.problem, routes)
        )
        if warm_start.needs_even_start(self.problem) and 2 * (owners >= 0).sum() < len(owners):
            jobs = np.arange(len(owners))
            owners = suggested = share_out(self.problem, self.points, jobs, annealer.rng)
        self._centre(annealer, owners)
        stages.begin(annealer, routes, suggested)
        reorder_long_routes(annealer, pace)

    def _centre(self, annealer: Annealer, owners: Array) -> None:
        if self.problem.compactness > 0:
            job_points = self.points[self.problem.jobs.place]
            centres = middles(job_points, owners, len(self.problem.reps))
            annealer.set_middles(job_points, centres, warm_start.pull_of(self.problem))

    def _anneal(self, until: float, heat: float) -> Iterator[Callable[[], list[Array]]]:
        """Anneal once; or, with time to spare, several times and then again from the best."""
        threads, began = len(self.annealers), self.pace.done
        iterations = tuning.expected_iterations(self.pace.until(until), threads) / threads
        count = tuning.restarts(self.problem, iterations)
        hot, cold = tuning.cooling_range(self.original, iterations / count)
        for index, end in enumerate(np.linspace(began, until, count + 1)[1:]):
            cooling = Cooling(hot * heat, cold)
            if 0 < index == count - 1:
                self._continue_from_best()
                cooling = Cooling(hot * heat * _REHEAT, cold)
            elif index > 0 and self._restarts_afresh():
                self._each(0, self._rebuild)
                cooling = Cooling(hot * heat * _REBUILT_HEATS[index % len(_REBUILT_HEATS)], cold)
            yield from self._cool(end, cooling, max(4, _ROUNDS // count), settled=index > 0)

    def _cool(
        self, until: float, cooling: Cooling, rounds: int, settled: bool
    ) -> Iterator[Callable[[], list[Array]]]:
        began = self.pace.done
        for begin, end in pairwise(np.linspace(0, 1, rounds + 1)):
            if self.pace.done >= until:
                return
            advance = partial(stages.advance, cooling=cooling.between(begin, end))
            self._each(began + (until - began) * end, advance)
            if end < stages.TERRITORIES_FIXED and not settled:
                for annealer in self.annealers:
                    self._centre(annealer, annealer.owners)
            yield self._best_routes

    def _each(self, done: float, work: Callable[[Annealer, Pace], None]) -> None:
        portion = self.pace.until(done)
        share = Portion(portion.seconds, portion.iterations / len(self.annealers))
        paces = [Pace(share, self.pace.stop) for _ in self.annealers]
        if len(paces) == 1:
            work(self.annealers[0], paces[0])
        else:
            list(self.pool.map(work, self.annealers, paces))
        self.pace.spend(sum(pace.spent for pace in paces))

    def _best_annealer(self) -> Annealer:
        return min(self.annealers, key=lambda annealer: annealer.best)

    def _continue_from_best(self) -> None:
        best = self._best_annealer()
        routes = best.routes()
        for annealer in self.annealers:
            annealer.state.max_used = best.state.max_used
            annealer.load(routes)

    def _best_routes(self) -> list[Array]:
        routes = self._best_annealer().routes()
        return [self.part.jobs[routes[local]] for local in np.argsort(self.part.shifts)]
