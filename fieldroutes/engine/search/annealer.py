"""One annealing search: loads plans into the kernel, runs it in batches, and reads plans back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fieldroutes.engine.kernel.anneal import ANNEAL, FILL, LOAD, run
from fieldroutes.engine.kernel.state import NOWHERE
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import INFINITY, NONE, Problem, is_crowded
from fieldroutes.engine.search.matrices import Matrices
from fieldroutes.engine.search.pace import Pace
from fieldroutes.engine.search.state_setup import new_state
from fieldroutes.engine.search.tuning import tune, tune_prices

NO_PAIRS = np.zeros((0, 2), np.int64)
NO_LEVELS = np.zeros(0, np.int64)
SHIFT_PRICES, REP_PRICES = 6, 2


class Rank(NamedTuple):
    """A copy of the kernel's `Score`, which sorts best first."""

    overflow: int
    left_out: int
    short: int
    used: int
    uneven: int
    longest: int
    cost: float

    def places_more(self, other: Rank) -> bool:
        return (self.overflow, self.left_out) < (other.overflow, other.left_out)

    def needs_fewer_reps(self, other: Rank) -> bool:
        """Or is better in something that outranks the reps used."""
        ours, theirs = ((r.overflow, r.left_out, r.short, r.used) for r in (self, other))
        return ours < theirs


@dataclass(frozen=True)
class Cooling:
    """A stretch of the annealing: its temperatures, and how far into the whole it lies."""

    hot: float
    cold: float
    begin: float = 0.0
    end: float = 1.0

    def progress(self, done: float) -> float:
        return self.begin + (self.end - self.begin) * done

    def temperature(self, done: float) -> float:
        return float(self.hot * (self.cold / self.hot) ** self.progress(done))

    def times(self, leg: float) -> Cooling:
        return Cooling(self.hot * leg, self.cold * leg, self.begin, self.end)

    def between(self, begin: float, end: float) -> Cooling:
        return Cooling(self.hot, self.cold, self.progress(begin), self.progress(end))


class Annealer:
    """The problem's shifts must be in order of rep. `outside` holds other reps' levels."""

    def __init__(
        self, problem: Problem, matrices: Matrices, seed: Sequence[int], outside: Array = NO_LEVELS
    ) -> None:
        self.problem, self.matrices = problem, matrices
        self.rng = np.random.default_rng(seed)
        self.state, self._tables = new_state(problem, matrices, outside)
        self._address = self.state.array.ctypes.data
        self.state.random = self.rng.integers(1, 2**63)
        self.jobs = self.state.job[: len(problem.jobs)]
        self.shifts = self.state.shift[: len(problem.shifts)]
        self.sums = self.state.route[: len(problem.shifts)]
        self.reps = self.state.rep[: len(problem.reps)]
        tune(self.state, problem, matrices)
        self.set_scale(max(1.0, float(matrices.spacing.mean())))

    def set_scale(self, leg: float) -> None:
        """Set the prices of crossing bounds from the cost of a usual leg."""
        cap = 100.0 * (self.matrices.cost[0].max() + self.problem.jobs.service.max() + leg)
        dearest_change = self.problem.rep_change_cost * self.problem.jobs.loyalty.max()
        cap += 10.0 * (self.problem.shifts.fixed_cost.max() + dearest_change)
        tuning = self.state.tuning
        tuning.price_floor, tuning.price_cap, tuning.softness = leg * 0.1, cap, leg
        start = leg * 3
        for bounds in (self.shifts.stops, self.shifts.fair, self.reps.fair):
            bounds.under_price = bounds.over_price = start
        self.shifts.load.over_price = start * tuning.load_unit

    @property
    def best(self) -> Rank:
        return Rank(*self.state.best.array.item())

    @property
    def left_out(self) -> Array:
        return np.flatnonzero(self.state.link.route[self.jobs.first] == NOWHERE)

    @property
    def owners(self) -> Array:
        """Each job's rep in the present plan, or NONE."""
        route = self.state.link.route[self.jobs.first]
        return np.where(route == NOWHERE, NONE, self.state.shift.rep[route].astype(np.int64))

    def mean_leg(self) -> float:
        return max(1.0, self.sums.travel.sum() / max(1, self.sums.count.sum()))

    def own_cost(self) -> float:
        """Of the present plan, less the fairness between reps, which regions cannot add up."""
        problem, sums, shifts = self.problem, self.sums, self.problem.shifts
        lengths = sums.workload + problem.time_per_cost * sums.travel
        costs = sums.travel + sums.service + sums.wait + sums.price + sums.idle + shifts.fixed_cost
        costs += problem.overtime_cost * np.maximum(0, lengths - shifts.usual_length)
        cost = np.sum(costs, where=sums.count > 0)
        for rep in np.unique(shifts.rep) if self.state.rules.day_weight else ():
            own = lengths[shifts.rep == rep]
            gaps = np.maximum(0, own[:, None] - own - problem.day_slack)
            cost += problem.day_fairness * gaps.sum() / max(1, len(own) - 1)
        return float(cost)

    def routes(self, best: bool = True) -> list[Array]:
        visits = self.state.visits
        nodes = visits + 2 * self.state.shifts
        following = (self.state.best_next if best else self.state.link.next)[:nodes].tolist()
        job = self.state.link.job[:visits].astype(np.int64)
        routes = []
        for node in following[visits::2]:
            route = []
            while node < visits:
                route.append(node)
                node = following[node]
            routes.append(job[route])
        return routes

    def openings(self) -> list[Array]:
        """For each route of the present plan, a row for each leg that a visit could replace.

        A row has the earliest departure, the latest arrival, and the most time for travel and the
        visit between them. A plan with no limits on time has no rows.
        """
        if not self.state.rules.timed:
            return []
        clock, following, found = self.state.clock, self.state.link.next, []
        shifts = self.shifts.first, self.sums.count, self.shifts.break_length
        for first, count, break_length in zip(*shifts, strict=True):
            nodes = [first]
            for _ in range(count + 1):
                nodes.append(following[nodes[-1]])
            depart, latest = clock.depart[nodes[:-1]], clock.latest[nodes[1:]]
            spare = latest - depart - break_length
            if break_length:  # which may be taken on another leg
                spare = np.maximum(spare, clock.latest_before_break[nodes[1:]] - depart)
                spare = np.maximum(spare, latest - clock.depart_after_break[nodes[:-1]])
            found.append(np.stack([depart, latest, spare], axis=1))
        return found

    def forget_best(self) -> None:
        self.state.best.overflow = INFINITY

    def load(self, routes: Sequence[Array]) -> None:
        """Make these routes the present plan, less the jobs that break a hard limit in them."""
        job = np.concatenate([np.asarray(route, np.int64) for route in routes])
        route = np.repeat(np.arange(len(routes)), [len(stops) for stops in routes])
        before = self.state.best.array.copy(), self.state.best_next.copy()
        self.state.soft_limits = False
        while True:
            order = np.argsort(job, kind="stable")
            visit = np.empty_like(job)
            visit[order] = np.arange(len(job)) - np.searchsorted(job[order], job[order])
            visit += self.jobs.first[job]
            run(self._address, LOAD, 0, np.stack([visit, route], axis=1))
            dropped = job[self.state.link.route[visit] == NOWHERE]
            incomplete = dropped[self.jobs.visits[dropped] > 1]
            if len(incomplete) == 0:
                return
            # Drop all visits of such a job, and forget the plan that held only some of them.
            self.state.best.array[...], self.state.best_next = before
            staying = ~np.isin(job, incomplete)
            job, route = job[staying], route[staying]

    @property
    def fairness_weights(self) -> tuple[float, float]:
        return self.state.rules.pair_weight, self.state.rules.day_weight

    def set_fairness(self, pair_weight: float, day_weight: float) -> None:
        """Change the weights, and make the present plan the best under them."""
        routes = self._unload()
        self.state.rules.pair_weight, self.state.rules.day_weight = pair_weight, day_weight
        self.load(routes)

    def set_middles(self, points: Array, middles: Array, pull: float) -> None:
        """Move the territories' middles, and score the best and the present plan anew."""
        best = self.routes() if self.best.overflow < INFINITY else None
        routes = self._unload()
        known = ~np.isnan(middles[:, 0])
        middles = np.nan_to_num(middles)
        self.jobs.x, self.jobs.y = points[:, 0], points[:, 1]
        self.reps.x, self.reps.y, self.reps.pull = middles[:, 0], middles[:, 1], pull * known
        if best is not None:
            self.load(best)
        self.load(routes)

    def _unload(self) -> list[Array]:
        routes = self.routes(best=False)
        self.load([route[:0] for route in routes])
        self.state.score.cost = 0
        self.forget_best()
        return routes

    @property
    def prices(self) -> tuple[Array, Array]:
        """What crossing each shift's and each rep's bounds now costs."""
        columns = [np.stack(views, axis=1) for views in self._price_views()]
        return columns[0], columns[1]

    def set_prices(self, of_shifts: Array, of_reps: Array) -> None:
        """Go on from the prices that an earlier search found; zero where there was none."""
        for views, table in zip(self._price_views(), (of_shifts, of_reps), strict=True):
            for view, column in zip(views, table.T, strict=True):
                np.copyto(view, column, where=column > 0)

    def _price_views(self) -> list[list[Array]]:
        groups = [self.shifts.load, self.shifts.stops, self.shifts.fair], [self.reps.fair]
        return [[view for b in group for view in (b.under_price, b.over_price)] for group in groups]

    def lock(self) -> None:
        """Hold the problem's locked jobs that are in the present plan where they are."""
        self.jobs.locked = self.problem.jobs.locked & (self.owners != NONE)

    def fill(self, suggested: Array | None = None, shuffle: float = 0.2) -> None:
        """Place every job left out that fits, trying its suggested rep first."""
        s = self.state
        s.soft_limits, s.fairness_weight, s.count_weight, s.shortfall_weight = False, 0, 1, 1
        blink, s.tuning.blink = s.tuning.blink, 0
        count = self.state.jobs + 1
        while len(left_out := self.left_out) < count:
            count = len(left_out)
            reps = np.full(count, NONE) if suggested is None else suggested[left_out]
            noise = 1 + shuffle * self.rng.uniform(-1, 1, count)
            order = _filling_order(self.problem, self.matrices, left_out, reps, noise)
            run(self._address, FILL, 0, np.stack([left_out, reps], axis=1)[order])
        s.tuning.blink = blink

    def anneal(self, pace: Pace, cooling: Cooling, strict: bool = False) -> None:
        """With `strict`, prices rise until the plan is within its bounds, if it can be."""
        s, kinds = self.state, self.shifts.kind
        # Soft limits help only on a tight fleet, where a full route has no idle twin.
        tight = s.rules.limited_stops or not np.isin(kinds, kinds[self.sums.count == 0]).all()
        for iterations, before, after in pace.batches():
            s.temperature = s.tuning.softness = temperature = cooling.temperature(before)
            s.cooling = (cooling.temperature(after) / temperature) ** (1 / iterations)
            # They wait for a complete plan, or the search would never learn that none exists.
            complete = s.left_out_count == s.best.short == s.best.uneven == 0
            if tight and complete and not (s.fitting or s.order_only):
                s.soft_limits = True
            tune_prices(s, cooling.progress(before), strict)
            run(self._address, ANNEAL, iterations, NO_PAIRS)
            if s.fitting and s.left_out_count == 0:
                pace.spend(iterations)
                return


def _filling_order(
    problem: Problem, matrices: Matrices, left_out: Array, reps: Array, noise: Array
) -> Array:
    """The order in which to place the jobs `left_out`, whose suggested reps are `reps`.

    Far jobs go first, as they give the routes their shape. But where the team plainly cannot do
    it all they would use up the day, so the routes then grow outward.
    """
    jobs, visits = problem.jobs, problem.visit_counts()
    precedence = -visits[left_out], -jobs.weight[left_out], jobs.tier[left_out]
    away = matrices.remoteness[left_out]
    if not is_crowded(problem):
        return np.lexsort((-(1.0 + away) * noise, *precedence))
    if (problem.shifts.start == NONE).all():
        by_density = np.argsort(matrices.spacing[left_out], kind="stable")
        _, densest, group = np.unique(reps[by_density], return_index=True, return_inverse=True)
        away[by_density] = matrices.cost[left_out[by_density[densest]][group], left_out[by_density]]
    return np.lexsort(((1.0 + away) * noise, *precedence))
