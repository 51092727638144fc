"""Finds room, a visit at a time, for what is left of shops that did not fit whole."""

from __future__ import annotations

import math
import time

from fieldroutes import methods
from fieldroutes.engine.problem import Budget
from fieldroutes.engine.size_limits import MAX_JOBS, MAX_STOPS
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor
from fieldroutes.planning.case.case import Case, ShopRoutes
from fieldroutes.planning.solving.formulation import Formulation
from fieldroutes.planning.solving.jobs import Job, JobMaker

INSERTION_ITERATIONS = 100
_EVICTION_ITERATIONS = 2000
_LAST_TIER = 2
_VISITING_PART_OF_A_FULL_SHIFT = 0.85
_SECONDS_PER_VISIT = 0.001  # about six rounds, each of which sets up the whole problem
_CLOSING_ROUNDS = 3


def seconds_to_hold_back(maker: JobMaker, seconds: float) -> float:
    if not _is_foreseeable(maker):
        return 0
    return min(seconds / 2, max(seconds / 10, _SECONDS_PER_VISIT * sum(maker.case.due)))


def _is_foreseeable(maker: JobMaker) -> bool:
    """Whether repeat visits are due, and plainly more work than the shifts can hold."""
    case = maker.case
    if all(map(maker.is_plain, range(len(case.shops)))):
        return False
    stops = sum(shift.max_stops or math.inf for shift in case.shifts)
    room = sum(shift.rep.capacity or math.inf for shift in case.shifts)
    seconds = sum(shift.latest - shift.earliest for shift in case.shifts)
    load = sum(shop.demand * due for shop, due in zip(case.shops, case.due, strict=True))
    work = sum(maker.eligibility.service[shop] * due for shop, due in enumerate(case.due))
    return sum(case.due) > stops or load > room or work > _VISITING_PART_OF_A_FULL_SHIFT * seconds


def is_needed(maker: JobMaker, routes: ShopRoutes) -> bool:
    lacking = [shop for shop, count in enumerate(_missing(maker.case, routes)) if count]
    return bool(lacking) and (bool(maker.start.locked) or not all(map(maker.is_plain, lacking)))


def top_up(maker: JobMaker, routes: ShopRoutes, monitor: Monitor, deadline: float) -> ShopRoutes:
    """Adds single visits: on well-spaced days first, and in the place of lower tiers last.

    Insertion goes on until nothing fits or a stop is asked for. Past the deadline, which is on
    the clock of `time.perf_counter`, only a tier that has had no turn may still displace others.
    """
    monitor.report(Message("Finding room for the visits left out"), 1)
    rounds = _Rounds(maker, routes, Monitor(stop=monitor.stop), deadline)
    rounds.insert()
    tiers = () if maker.start.unchanged else range(_LAST_TIER)
    gained = [rounds.displace(tier) for tier in tiers]
    while any(gained):
        rounds.insert()
        gained = [rounds.displace(tier) for tier in tiers if not rounds.is_late()]
    return rounds.routes


def missing_by_tier(case: Case, routes: ShopRoutes) -> list[int]:
    counts = [0] * (_LAST_TIER + 1)
    for shop, count in zip(case.shops, _missing(case, routes), strict=True):
        counts[case.tier(shop)] += count
    return counts


def brief_budget(case: Case, iterations: int) -> Budget:
    return Budget(iterations=iterations, seed=abs(case.settings.seed), threads=1)


class _Rounds:
    def __init__(
        self, maker: JobMaker, routes: ShopRoutes, monitor: Monitor, deadline: float
    ) -> None:
        self._maker, self.routes = maker, routes
        self._monitor, self._deadline = monitor, deadline
        self._failed: list[object] = []
        self._round_seconds = 0.0

    def is_late(self) -> bool:
        return time.perf_counter() + _CLOSING_ROUNDS * self._round_seconds >= self._deadline

    def insert(self) -> None:
        for spaced in (True, False):
            while self._gains(spaced, _LAST_TIER):
                pass

    def displace(self, tier: int) -> bool:
        gained = False
        while not self.is_late() and self._gains(True, tier):
            gained = True
        return self._gains(False, tier) or gained

    def _gains(self, spaced: bool, tier: int) -> bool:
        """Tries for fewer visits missing in this tier or above, moving only those below it."""
        maker, case = self._maker, self._maker.case
        missing = missing_by_tier(case, self.routes)[: tier + 1]
        if self._monitor.stop.is_set() or not any(missing):
            return False
        began = time.perf_counter()
        parts = batches(maker, maker.again(self.routes, spaced, tier))
        return any(self._tries(jobs, tier, missing, began) for jobs in parts)

    def _tries(self, jobs: list[Job], tier: int, missing: list[int], began: float) -> bool:
        maker, case = self._maker, self._maker.case
        wanted = any(not job.placed and case.tier(case.shops[job.shop]) <= tier for job in jobs)
        if not wanted or jobs in self._failed:
            return False
        evicts = any(job.placed and not job.locked for job in jobs)
        formulation = Formulation(maker, jobs, self.routes)
        budget = brief_budget(case, _EVICTION_ITERATIONS if evicts else INSERTION_ITERATIONS)
        found = formulation.routes(
            methods.run("best", formulation.problem, budget, self._monitor).solution
        )
        self._round_seconds = time.perf_counter() - began
        if missing_by_tier(case, found)[: tier + 1] < missing:
            self.routes, self._failed = found, []
            return True
        self._failed.append(jobs)
        return False


def batches(maker: JobMaker, jobs: list[Job]) -> list[list[Job]]:
    """Single visits can outnumber the shops, and so pass what the search takes at a time."""
    case = maker.case
    most = min(MAX_JOBS, MAX_STOPS * len(maker.eligibility.reps_among(maker.open)))
    if len(jobs) <= most:
        return [jobs]
    placed = [job for job in jobs if job.placed]
    unplaced = [job for job in jobs if not job.placed]
    unplaced.sort(key=lambda job: case.tier(case.shops[job.shop]))
    room = most - len(placed)
    firsts = range(0, len(unplaced), room) if room > 0 else ()
    return [placed + unplaced[first : first + room] for first in firsts]


def _missing(case: Case, routes: ShopRoutes) -> list[int]:
    missing = list(case.due)
    for route in routes:
        for shop in route:
            missing[shop] -= 1
    return missing
