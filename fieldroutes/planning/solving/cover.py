"""Finds a place for the visits of a rep who is away: on their other days, else with a colleague.

Every other visit keeps its rep and day, unless it must make way for a higher priority.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Literal

import numpy as np

from fieldroutes import methods
from fieldroutes.engine.problem import MAX_WEIGHT, NO_LIMIT, Budget, Problem
from fieldroutes.engine.start.geometry import middles
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor
from fieldroutes.planning.calendar.patterns import days_beside, free_days, wanted_days
from fieldroutes.planning.calendar.periods import Period, days_of_grace
from fieldroutes.planning.case.case import ShopRoutes, shifts_by_shop
from fieldroutes.planning.masks import bits
from fieldroutes.planning.rules.fair_shares import USUAL_WORK
from fieldroutes.planning.solving import top_up
from fieldroutes.planning.solving.absences import Absences
from fieldroutes.planning.solving.formulation import Formulation
from fieldroutes.planning.solving.jobs import Job, JobMaker, WarmStart

Reach = Literal["on time", "any day", "anyone"]

_NEARBY_REPS = 8
_NEIGHBOURS = 3  # who help an owner who is at work, but has no room
_COVER_LEGS = 50  # the price of cover in mean legs, so that the owner's other days come first
_FULLER_DAY = 1.34  # cover is spread out rather than make a day this much fuller than usual
_RETRY_ITERATIONS = 1000


def cover(
    absences: Absences, usual_routes: ShopRoutes, budget: Budget, monitor: Monitor
) -> ShopRoutes:
    search = _CoverSearch(absences, usual_routes, monitor)
    if absences.away:
        monitor.report(Message("Finding cover for the reps who are away"), 1)
        search.gains("on time", budget)
        while search.gains("any day", top_up.brief_budget(absences.case, _RETRY_ITERATIONS)):
            pass
    while search.gains("anyone", top_up.brief_budget(absences.case, top_up.INSERTION_ITERATIONS)):
        pass
    return search.routes


class _CoverSearch:
    def __init__(self, absences: Absences, usual_routes: ShopRoutes, monitor: Monitor) -> None:
        self._absences, self._usual_routes = absences, usual_routes
        self._monitor = Monitor(stop=monitor.stop)
        self._case, self._eligibility = absences.case, absences.eligibility
        self._displaced = absences.displaced(usual_routes)
        self._owners = absences.owners(usual_routes)
        self.routes = absences.with_earlier_cover(usual_routes)
        shops, reps = list(self._owners), np.array(list(self._owners.values()), np.int64)
        self._middles = middles(absences.places.points[shops], reps, len(self._case.reps))
        self._nearby: dict[tuple[int, int], int] = {}

    def gains(self, reach: Reach, budget: Budget) -> bool:
        """One search for the visits that lack a place. Says whether fewer do afterwards."""
        placed = shifts_by_shop(self.routes)
        wanted = [
            job
            for shop, due in enumerate(self._case.due)
            if len(placed.get(shop, ())) < due and (reach == "anyone" or shop in self._displaced)
            for job in self._jobs_for(shop, placed.get(shop, []), reach)
        ]
        if not wanted:
            return False
        maker = self._maker(wanted)
        jobs = [*self._staying(maker, placed, locked=reach == "anyone"), *wanted]
        missing = top_up.missing_by_tier(self._case, self.routes)
        for batch in top_up.batches(maker, jobs):
            formulation = Formulation(maker, batch, self.routes, objective="total")
            outcome = methods.run(
                "best", self._priced(formulation.problem, maker), budget, self._monitor
            )
            found = formulation.routes(outcome.solution)
            if top_up.missing_by_tier(self._case, found) < missing:
                pairs = zip(self.routes, found, strict=True)
                self.routes = [old if set(old) == set(new) else new for old, new in pairs]
                return True
        return False

    def _jobs_for(self, shop: int, placed: list[int], reach: Reach) -> Iterator[Job]:
        eligibility, is_displaced = self._eligibility, shop in self._displaced
        shifts = self._absences.shifts_for(shop, is_displaced, placed)
        if shop in self._owners and not (is_displaced and reach == "anyone"):
            shifts &= self._near(self._owners[shop], _NEARBY_REPS if is_displaced else _NEIGHBOURS)
        taken, pinned = eligibility.days_of(placed), eligibility.pinned_days(shop)
        for period in self._case.periods[shop] if shifts else ():
            lost = [day for day in self._displaced.get(shop, ()) if period.days >> day & 1]
            free = free_days(period, taken, pinned)
            if reach == "on time":
                choices = self._on_time(shop, period, free, lost, taken)
            else:
                choices = [free] if lost or self._case.firm_owners else []
            for days in choices:
                if allowed := shifts & eligibility.on_days(days):
                    yield Job(shop, tuple(1 << day for day in bits(days)), allowed)

    def _on_time(
        self, shop: int, period: Period, free: int, lost: list[int], taken: int
    ) -> list[int]:
        """For each visit that the period has lost, the days that keep the shop's rhythm."""
        cycle, room = self._case.cycle, period.visits - (taken & period.days).bit_count()
        if not lost or not free:
            return []
        spaced = free & ~days_beside(cycle, taken, self._case.periods[shop])
        if period.visits > 1:
            own_days = [1 << day for day in lost if free >> day & 1][:room]
            return own_days if min(room, len(lost)) > 1 else [spaced | sum(own_days)]
        if not self._case.shops[shop].interval and not period.interval:
            return [free]
        usual = cycle.offset(cycle.days[lost[0]])
        slack = days_of_grace(period.interval or period.length)
        if period.interval and len(self._displaced[shop]) > 1:  # two may move towards each other
            days = cycle.between(usual - slack // 2, usual + slack // 2)
        elif period.wanted:
            days = wanted_days(period, free)
        elif period.interval:
            days = cycle.between(usual - slack, usual + slack)
        else:
            monday = usual - (usual + cycle.phase) % 7
            days = cycle.between(min(monday, usual - slack), max(monday + 6, usual + slack))
        return [spaced & days | free & 1 << lost[0]]

    def _maker(self, wanted: list[Job]) -> JobMaker:
        """Only the reps who could take one of these visits are searched."""
        eligibility, usual = self._eligibility, self._absences.usual
        reps = {
            rep
            for allowed in {job.allowed for job in wanted}
            for rep in eligibility.reps_among(allowed)
        }
        searched = sum(eligibility.of_rep[rep] for rep in reps) & ~self._absences.frozen
        start = WarmStart(
            self.routes,
            frozen=(1 << len(self.routes)) - 1 & ~searched,
            previous_rep=self._owners,
            previous_days={
                shop: sum(1 << day for day in days) for shop, days in self._displaced.items()
            },
            mean_leg=self._mean_leg,
        )
        return usual.for_routes(eligibility, self._absences.places, start)

    def _staying(
        self, maker: JobMaker, placed: dict[int, list[int]], locked: bool
    ) -> Iterator[Job]:
        start, case = self._absences.usual.start, self._case
        held = start.locked if case.settings.keep == "order" or not start.unchanged else set()
        for shop, shifts in placed.items():
            by_rep = defaultdict(list)
            for shift in shifts:
                if maker.open >> shift & 1:
                    by_rep[case.shifts[shift].rep_index].append(shift)
            # In a rolling plan, a shop that has waited long may take the place of one that has not.
            weight = (
                min(maker.weights[shop] + 1, MAX_WEIGHT) if case.cycle.is_rolling else MAX_WEIGHT
            )
            for rep, own in by_rep.items():
                days, allowed = self._eligibility.days_of(own), self._eligibility.of_rep[rep]
                yield Job(shop, (days,), allowed & maker.open, own, locked or shop in held, weight)

    def _priced(self, problem: Problem, maker: JobMaker) -> Problem:
        """Cover is one week's favour, so no balance applies, but no day should take all of it."""
        case, (metres, seconds) = self._case, maker.start.mean_leg
        stops = [len(route) for route in self._usual_routes if route]
        visits = [self._eligibility.service[shop] for route in self._usual_routes for shop in route]
        each = max(float(np.mean(visits or [0])) + seconds, 60)
        fullest = max(math.ceil(_FULLER_DAY * np.mean(stops or [1])), math.floor(USUAL_WORK / each))
        most = [max(fullest, len(self.routes[shift])) for shift in bits(maker.open)]
        leg = max(seconds if case.settings.balance == "time" else metres * 10, 1)
        none = np.zeros(1, np.int64)
        return replace(
            problem,
            shifts=replace(problem.shifts, fair_min=none, fair_max=np.array(most)),
            reps=replace(problem.reps, fair_min=none, fair_max=none + NO_LIMIT),
            fairness=0.0,
            compactness=0.0,
            rep_change_cost=round(_COVER_LEGS * leg),
        )

    @cached_property
    def _mean_leg(self) -> tuple[float, float]:
        trips = self._absences.usual.places.measure(enumerate(self._usual_routes))
        decimetres, seconds = np.sum([leg for legs in trips for leg in legs], axis=0)
        visits = max(1, sum(map(len, self._usual_routes)))
        return decimetres / 10 / visits, seconds / visits

    def _near(self, owner: int, count: int) -> int:
        """The shifts of the owner and of so many colleagues. One with no shops is near to all."""
        if (owner, count) not in self._nearby:
            of_rep = self._eligibility.of_rep
            away = np.nan_to_num(np.linalg.norm(self._middles - self._middles[owner], axis=1))
            others = [rep for rep in away.argsort(kind="stable") if rep in of_rep and rep != owner]
            self._nearby[owner, count] = sum(of_rep.get(rep, 0) for rep in (owner, *others[:count]))
        return self._nearby[owner, count]
