"""Solve a problem whole: each thread anneals its own copy, and in the end all follow the best."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from functools import partial
from itertools import pairwise

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import Problem
from fieldroutes.engine.search import stages
from fieldroutes.engine.search.annealer import Cooling, Search
from fieldroutes.engine.search.fleet import shrink_fleet
from fieldroutes.engine.search.matrices import measure_matrices
from fieldroutes.engine.search.pace import Pace, Portion
from fieldroutes.engine.search.reorder import reorder_long_routes
from fieldroutes.engine.search.state_setup import write
from fieldroutes.engine.search.subproblem import cut_out
from fieldroutes.engine.search.tuning import (
    cooling_range,
    expected_iterations,
    polishing_share,
    restarts,
)
from fieldroutes.engine.start.geometry import along_a_curve, middles, share_out
from fieldroutes.engine.start.warm_start import (
    given_routes,
    owners_of,
    pull_of,
    wants_even_start,
    with_homes,
)

_ROUNDS = 20
_REHEAT = 0.35
_REBUILT_HEATS = (1.0, 0.4, 0.3)  # less heat melts less of what makes a new start different


class Race:
    def __init__(
        self, problem: Problem, points: Array, pace: Pace, seed: int, threads: int, pool: Executor
    ) -> None:
        self.whole, self.points, self.pace, self.pool = problem, points, pace, pool
        order = along_a_curve(points[problem.jobs.place])
        self.part = cut_out(problem, order, np.arange(len(problem.reps)))
        self.problem = self.part.problem
        matrices = measure_matrices(self.problem)
        self.searches = [Search(self.problem, matrices, [seed, i]) for i in range(threads)]
        self._rules = self.searches[0].s["rules"].copy()

    def plans(self) -> Iterator[Callable[[], list[Array]]]:
        """Search, pausing now and then with a way to get the best plan so far."""
        self._each(0, self._begin)
        yield self._best_routes
        if self.problem.objective == "vehicles":
            for done in np.linspace(0, 0.5, 3)[1:]:
                self._each(done, shrink_fleet)
                self._follow_leader()
                yield self._best_routes
        safe = stages.safe_fairness(self.problem)
        if safe == 1:
            iterations = expected_iterations(self.pace.portion, 1)
            yield from self._anneal(1 - polishing_share(self.problem, iterations), 1.0)
            self._follow_leader()
            self._each(1, stages.finish)
        else:
            yield from self._anneal_unpadded(safe)
        yield self._best_routes

    def _anneal_unpadded(self, safe: float) -> Iterator[Callable[[], list[Array]]]:
        """First at weights that reward no padding, then at the true ones with routes tidied."""
        self._weigh(safe)
        yield from self._anneal(0.4, 1.0)
        self._each(0.43, stages.finish)
        self._weigh(1.0)
        self._follow_leader()
        first = self.searches[0].routes()
        for search in self.searches:
            write(search.s, tidying=1)
        yield from self._anneal(0.95, 0.7)
        self._each(1, stages.finish)
        for search in self.searches:
            search.load(first)

    def _weigh(self, part: float) -> None:
        for search in self.searches:
            search.set_fairness(part * self._rules["pair_weight"], part * self._rules["day_weight"])

    def _may_rebuild(self) -> bool:
        """Heat alone does not change how long routes share the ground; a new start does."""
        problem = self.problem
        anchored = self.whole.start or problem.compactness or problem.objective == "vehicles"
        return not anchored and problem.windows is None

    def _rebuild(self, search: Search, pace: Pace) -> None:
        jobs = np.arange(len(search.jobs))
        even = wants_even_start(self.problem) or search.rng.random() < 0.3
        search.load([jobs[:0]] * len(search.shifts))
        suggested = share_out(self.problem, self.points, jobs, search.rng, 2.0) if even else None
        search.fill(suggested, shuffle=1.0)
        reorder_long_routes(search, pace)

    def _begin(self, search: Search, pace: Pace) -> None:
        routes = self.part.inward(given_routes(self.whole))
        owners = suggested = with_homes(self.problem, owners_of(self.problem, routes))
        if wants_even_start(self.problem) and 2 * (owners >= 0).sum() < len(owners):
            jobs = np.arange(len(owners))
            owners = suggested = share_out(self.problem, self.points, jobs, search.rng)
        self._centre(search, owners)
        stages.begin(search, routes, suggested)
        reorder_long_routes(search, pace)

    def _centre(self, search: Search, owners: Array) -> None:
        if self.problem.compactness > 0:
            spots = self.points[self.problem.jobs.place]
            centres = middles(spots, owners, len(self.problem.reps))
            search.set_middles(spots, centres, pull_of(self.problem))

    def _anneal(self, until: float, heat: float) -> Iterator[Callable[[], list[Array]]]:
        """Anneal once; or, with time to spare, several times and then again from the best."""
        threads, began = len(self.searches), self.pace.done
        iterations = expected_iterations(self.pace.until(until), threads) / threads
        count = restarts(self.problem, iterations)
        hot, cold = cooling_range(self.whole, iterations / count)
        for index, end in enumerate(np.linspace(began, until, count + 1)[1:]):
            cooling = Cooling(hot * heat, cold)
            if 0 < index == count - 1:
                self._follow_leader()
                cooling = Cooling(hot * heat * _REHEAT, cold)
            elif index > 0 and self._may_rebuild():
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
                for search in self.searches:
                    self._centre(search, search.owners)
            yield self._best_routes

    def _each(self, done: float, work: Callable[[Search, Pace], None]) -> None:
        portion = self.pace.until(done)
        share = Portion(portion.seconds, portion.iterations / len(self.searches))
        paces = [Pace(share, self.pace.stop) for _ in self.searches]
        if len(paces) == 1:
            work(self.searches[0], paces[0])
        else:
            list(self.pool.map(work, self.searches, paces))
        self.pace.spend(sum(pace.spent for pace in paces))

    def _leader(self) -> Search:
        return min(self.searches, key=lambda search: search.best)

    def _follow_leader(self) -> None:
        leader = self._leader()
        routes = leader.routes()
        for search in self.searches:
            search.s["max_used"] = leader.s["max_used"]
            search.load(routes)

    def _best_routes(self) -> list[Array]:
        routes = self._leader().routes()
        return [self.part.jobs[routes[local]] for local in np.argsort(self.part.shifts)]
