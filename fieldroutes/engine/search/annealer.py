"""One annealing search over one problem that is small enough for a matrix."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fieldroutes.engine.kernel.anneal import ANNEAL, FILL, LOAD, run
from fieldroutes.engine.kernel.state import NEVER, NOWHERE, SCORE
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NONE, Problem, is_crowded
from fieldroutes.engine.search.matrices import Matrices
from fieldroutes.engine.search.pace import Pace
from fieldroutes.engine.search.state_setup import new_state, write
from fieldroutes.engine.search.tuning import tune, tune_prices

NO_PAIRS = np.zeros((0, 2), np.int64)
NO_LEVELS = np.zeros(0, np.int64)
SHIFT_PRICES, REP_PRICES = 6, 2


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


class Search:
    """The problem's shifts must be in order of rep. `outside` holds other reps' levels."""

    def __init__(
        self, problem: Problem, matrices: Matrices, seed: Sequence[int], outside: Array = NO_LEVELS
    ) -> None:
        self.problem, self.matrices = problem, matrices
        self.rng = np.random.default_rng(seed)
        self._states, self._tables = new_state(problem, matrices, outside)
        self._address = self._states.ctypes.data
        self.s: Any = self._states.reshape(())
        self.s["random"] = self.rng.integers(1, 2**63)
        self.jobs = self.s["job"][: len(problem.jobs)]
        self.shifts = self.s["shift"][: len(problem.shifts)]
        self.sums = self.s["route"][: len(problem.shifts)]
        self.reps = self.s["rep"][: len(problem.reps)]
        tune(self.s, problem, matrices)
        self.set_scale(max(1.0, float(matrices.spacing.mean())))

    def set_scale(self, leg: float) -> None:
        """Set the prices of crossing bounds from the cost of a usual leg."""
        cap = 100.0 * (self.matrices.cost[0].max() + self.problem.jobs.service.max() + leg)
        cap += 10.0 * (self.problem.shifts.fixed_cost.max() + self.problem.rep_change_cost)
        write(self.s["tuning"], price_floor=leg * 0.1, price_cap=cap, softness=leg)
        start = leg * 3
        for quota in (self.shifts["stops"], self.shifts["fair"], self.reps["fair"]):
            write(quota, under_price=start, over_price=start)
        self.shifts["load"]["over_price"] = start * self.s["tuning"]["load_unit"]

    @property
    def best(self) -> tuple[float, ...]:
        """The best plan's standing; the lower tuple is the better."""
        return tuple(self.s["best"][name].item() for name in SCORE.names or ())

    @property
    def absent(self) -> Array:
        return np.flatnonzero(self.s["link"]["route"][self.jobs["first"]] == NOWHERE)

    @property
    def owners(self) -> Array:
        """Each job's rep in the present plan, or NONE."""
        route = self.s["link"]["route"][self.jobs["first"]]
        return np.where(route == NOWHERE, NONE, self.s["shift"]["rep"][route].astype(np.int64))

    def mean_leg(self) -> float:
        return max(1.0, self.sums["travel"].sum() / max(1, self.sums["count"].sum()))

    def routes(self, best: bool = True) -> list[Array]:
        visits = int(self.s["visits"])
        nodes = visits + 2 * len(self.shifts)
        following = (self.s["best_next"] if best else self.s["link"]["next"])[:nodes].tolist()
        job = self.s["link"]["job"][:visits].astype(np.int64)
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
        if not self.s["rules"]["timed"]:
            return []
        clocks, following, found = self.s["clock"], self.s["link"]["next"], []
        for shift, count in zip(self.shifts, self.sums["count"], strict=True):
            nodes = [shift["first"]]
            for _ in range(count + 1):
                nodes.append(following[nodes[-1]])
            before, after = clocks[nodes[:-1]], clocks[nodes[1:]]
            spare = after["latest"] - before["depart"] - shift["break_length"]
            if shift["break_length"]:  # which may be taken on another leg
                spare = np.maximum(spare, after["latest_hungry"] - before["depart"])
                spare = np.maximum(spare, after["latest"] - before["depart_rested"])
            found.append(np.stack([before["depart"], after["latest"], spare], axis=1))
        return found

    def forget_best(self) -> None:
        self.s["best"]["overflow"] = NEVER

    def load(self, routes: Sequence[Array]) -> None:
        """Go to this plan, less the jobs that cannot stay as it has them."""
        job = np.concatenate([np.asarray(route, np.int64) for route in routes])
        route = np.repeat(np.arange(len(routes)), [len(stops) for stops in routes])
        before = self.s["best"].copy(), self.s["best_next"].copy()
        write(self.s, lenient=0)
        while True:
            order = np.argsort(job, kind="stable")
            visit = np.empty_like(job)
            visit[order] = np.arange(len(job)) - np.searchsorted(job[order], job[order])
            visit += self.jobs["first"][job]
            run(self._address, LOAD, 0, np.stack([visit, route], axis=1))
            dropped = job[self.s["link"]["route"][visit] == NOWHERE]
            torn = dropped[self.jobs["visits"][dropped] > 1]
            if len(torn) == 0:
                return
            # A job goes whole, and the plan that had a part of it must not count as the best.
            self.s["best"], self.s["best_next"] = before
            staying = ~np.isin(job, torn)
            job, route = job[staying], route[staying]

    def set_fairness(self, pair_weight: float, day_weight: float) -> None:
        """Change the weights, and make the present plan the best under them."""
        routes = self._unload()
        write(self.s["rules"], pair_weight=pair_weight, day_weight=day_weight)
        self.load(routes)

    def set_middles(self, points: Array, middles: Array, pull: float) -> None:
        """Move the territories' middles, and score the best and the present plan anew."""
        best = self.routes() if self.best[0] < NEVER else None
        routes = self._unload()
        known = ~np.isnan(middles[:, 0])
        middles = np.nan_to_num(middles)
        write(self.jobs, x=points[:, 0], y=points[:, 1])
        write(self.reps, x=middles[:, 0], y=middles[:, 1], pull=pull * known)
        if best is not None:
            self.load(best)
        self.load(routes)

    def _unload(self) -> list[Array]:
        routes = self.routes(best=False)
        self.load([route[:0] for route in routes])
        self.s["score"]["cost"] = 0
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
        quotas = [self.shifts[name] for name in ("load", "stops", "fair")], [self.reps["fair"]]
        return [
            [q[side] for q in group for side in ("under_price", "over_price")] for group in quotas
        ]

    def lock(self) -> None:
        """Hold the problem's locked jobs that are in the present plan where they are."""
        self.jobs["locked"] = self.problem.jobs.locked & (self.owners != NONE)

    def fill(self, suggested: Array | None = None, shuffle: float = 0.2) -> None:
        """Place every absent job that fits, trying its suggested rep first."""
        write(self.s, lenient=0, heed=0, heed_counts=1, heed_shortfall=1)
        blink, self.s["tuning"]["blink"] = self.s["tuning"]["blink"].item(), 0
        count = len(self.jobs) + 1
        while len(absent := self.absent) < count:
            count = len(absent)
            reps = np.full(count, NONE) if suggested is None else suggested[absent]
            noise = 1 + shuffle * self.rng.uniform(-1, 1, count)
            order = filling_order(self.problem, self.matrices, absent, reps, noise)
            run(self._address, FILL, 0, np.stack([absent, reps], axis=1)[order])
        self.s["tuning"]["blink"] = blink

    def anneal(self, pace: Pace, cooling: Cooling, strict: bool = False) -> None:
        """With `strict`, prices rise until the plan is within its bounds, if it can be."""
        s, kinds = self.s, self.shifts["kind"]
        # Where any route could be split instead, crossing hard limits only slows the search.
        tight = s["rules"]["counted"] or not np.isin(kinds, kinds[self.sums["count"] == 0]).all()
        for iterations, before, after in pace.batches():
            s["temperature"] = s["tuning"]["softness"] = temperature = cooling.temperature(before)
            s["cooling"] = (cooling.temperature(after) / temperature) ** (1 / iterations)
            # Overloads would hide for ever that a job fits nowhere, or that balance cannot hold.
            whole = s["absent_count"] == s["best"]["short"] == s["best"]["uneven"] == 0
            if tight and whole and not (s["fitting"] or s["ordering"]):
                s["lenient"] = 1
            tune_prices(s, cooling.progress(before), strict)
            run(self._address, ANNEAL, iterations, NO_PAIRS)
            if s["fitting"] and s["absent_count"] == 0:
                pace.spend(iterations)
                return


def filling_order(
    problem: Problem, matrices: Matrices, absent: Array, reps: Array, noise: Array
) -> Array:
    """Indices into `absent`, whose suggested reps are `reps`.

    Far jobs go first, as they give the routes their shape. But where the team plainly cannot do
    it all they would use up the day, so the routes then grow outward.
    """
    visits, tiers = problem.visit_counts(), problem.jobs.tier[absent]
    away = matrices.remoteness[absent]
    if not is_crowded(problem):
        return np.lexsort((-(1.0 + away) * noise, -visits[absent], tiers))
    if (problem.shifts.start == NONE).all():
        by_density = np.argsort(matrices.spacing[absent], kind="stable")
        _, densest, group = np.unique(reps[by_density], return_index=True, return_inverse=True)
        away[by_density] = matrices.cost[absent[by_density[densest]][group], absent[by_density]]
    return np.lexsort(((1.0 + away) * noise, -visits[absent], tiers))
