"""Jobs and shifts as the engine's arrays, in decimetres and seconds."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from functools import cache
from typing import Any, Literal, TypeVar

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NO_LIMIT, NONE, Jobs, Problem, Reps, Shifts, Solution
from fieldroutes.planning.case.case import ShopRoutes
from fieldroutes.planning.case.shifts import Lunch
from fieldroutes.planning.masks import bits, members
from fieldroutes.planning.rules import prices
from fieldroutes.planning.rules.eligibility import max_decimetres
from fieldroutes.planning.rules.fair_shares import FairCounts, fair_counts, weights
from fieldroutes.planning.rules.timetable import Windows
from fieldroutes.planning.solving.jobs import Job, JobMaker
from fieldroutes.travel import SPEEDS

_LEAST_PART = {"distance": 0.5, "time": 1e-9}  # a rep with long visits may have just one
_NO_LUNCH = Lunch(0, 0, NO_LIMIT)
_ANY_COUNT = (0, NO_LIMIT)

Value = TypeVar("Value", bound=Hashable)


class Formulation:
    """One problem for the engine, and the way back from its solutions to routes of shops."""

    def __init__(
        self,
        maker: JobMaker,
        jobs: list[Job],
        routes: ShopRoutes,
        objective: Literal["total"] | None = None,
    ) -> None:
        self._objective = objective or maker.case.settings.objective
        self._maker, self._jobs, self._routes = maker, jobs, routes
        self._case, self._eligibility, self._places = maker.case, maker.eligibility, maker.places
        self._open = members(maker.open).tolist()
        self._shifts = [self._case.shifts[shift] for shift in self._open]
        self._rep_numbers, self._reps = _numbered(shift.rep_index for shift in self._shifts)
        self.problem = self._build()

    def routes(self, solution: Solution) -> ShopRoutes:
        routes = list(self._routes)
        for shift, route in zip(self._open, solution.routes, strict=True):
            routes[shift] = [self._jobs[job].shop for job in route]
        return routes

    def _build(self) -> Problem:
        case, start, jobs = self._case, self._maker.start, self._jobs
        settings, is_cycle = case.settings, len(case.cycle.days) > 1
        by_time = settings.balance == "time"
        timetable, windows = self._windows()
        calendar, patterns = self._calendars()
        access, allowed = self._allowed()
        demand, capacity = self._loads()
        fair = self._fair_counts()
        number_of = {rep: number for number, rep in enumerate(self._reps)}
        leg = max(start.mean_leg[1] if by_time else start.mean_leg[0] * 10, 1)
        reps, day_change = self._rep_table(fair), round(prices.DAY_CHANGE_LEGS * leg)
        fairness = prices.fairness_weight(settings) * reps.share.min()
        return Problem(
            metric=self._places.travel,
            jobs=_table(
                Jobs,
                place=[job.shop for job in jobs],
                service=[self._eligibility.service[job.shop] for job in jobs],
                workload=[self._maker.day_model.workloads[job.shop] for job in jobs],
                demand=demand,
                tier=[case.tier(case.shops[job.shop]) for job in jobs],
                weight=[job.weight or self._maker.weights[job.shop] for job in jobs],
                timetable=timetable,
                calendar=calendar,
                access=access,
                locked=[job.locked for job in jobs],
                previous_rep=[
                    number_of.get(start.previous_rep.get(job.shop, NONE), NONE) for job in jobs
                ],
                loyalty=[start.loyalty.get(job.shop, 1) for job in jobs],
                previous_days=[start.previous_days.get(job.shop, 0) * is_cycle for job in jobs],
            ),
            shifts=self._shift_table(capacity, fair),
            reps=reps,
            windows=windows,
            patterns=patterns,
            allowed=allowed,
            objective=self._objective,
            measure="time" if by_time else "distance",
            fairness=0.0 if case.firm_owners else fairness,
            compactness=float(settings.compactness) if is_cycle and len(self._reps) > 1 else 0.0,
            rep_change_cost=round(leg) if start.previous_rep else 0,
            day_change_cost=day_change if start.previous_days and is_cycle else 0,
            start=self._start(),
            **self._day_prices(),
        )

    def _day_prices(self) -> dict[str, Any]:
        case, model = self._case, self._maker.day_model
        settings, is_cycle = case.settings, len(case.cycle.days) > 1
        if prices.is_least_total(case) or settings.method != "best":
            return {}
        by_time = settings.balance == "time"
        second = 1 if by_time else 1 / model.seconds_per_decimetre
        is_free = self._objective == "total" and (is_cycle or settings.balance != "count")
        return {
            "time_per_cost": 1 / second,
            "day_fairness": prices.UNEVEN_DAYS * second * (settings.balance != "none"),
            "day_slack": model.slack,
            "overtime_cost": prices.OVERTIME * second * is_free,
            "wait_cost": prices.WAITING * second * (not by_time),
            "late_start_cost": prices.LATE_START * second,
        }

    def _shift_table(self, capacity: list[int], fair: FairCounts) -> Shifts:
        shifts, settings = self._shifts, self._case.settings
        lunches = [shift.lunch or _NO_LUNCH for shift in shifts]
        per_km = 3600 / SPEEDS[settings.mode] if settings.balance == "time" else 10_000
        days = fair.days if self._objective == "longest" else {}  # the others even days on time
        bounds = [days.get(shift.rep_index, _ANY_COUNT) for shift in shifts]
        return _table(
            Shifts,
            rep=self._rep_numbers,
            day=[shift.day_index for shift in shifts],
            start=[self._places.starts[shift] for shift in self._open],
            end=[self._places.ends[shift] for shift in self._open],
            earliest=[shift.earliest for shift in shifts],
            latest=[shift.latest for shift in shifts],
            break_length=[lunch.length for lunch in lunches],
            break_earliest=[lunch.earliest for lunch in lunches],
            break_latest=[lunch.latest for lunch in lunches],
            capacity=capacity,
            max_distance=[max_decimetres(shift) for shift in shifts],
            min_stops=[shift.min_stops for shift in shifts],
            max_stops=[NO_LIMIT if s.max_stops is None else s.max_stops for s in shifts],
            fair_min=[fewest for fewest, _ in bounds],
            fair_max=[most for _, most in bounds],
            usual_length=[self._maker.day_model.usual_length(shift.latest) for shift in shifts],
            fixed_cost=[round(shift.rep.fixed_cost * per_km) for shift in shifts],
        )

    def _rep_table(self, fair: FairCounts) -> Reps:
        weight, shares = weights(self._case), []
        for rep in self._reps:
            own = self._eligibility.of_rep[rep]
            shares.append(weight[rep] * (own & self._maker.open).bit_count() / own.bit_count())
        bounds = [fair.reps.get(rep, _ANY_COUNT) for rep in self._reps]
        return _table(
            Reps,
            share=np.array(shares) / max(shares),
            fair_min=[fewest for fewest, _ in bounds],
            fair_max=[most for _, most in bounds],
        )

    def _fair_counts(self) -> FairCounts:
        balance = self._case.settings.balance
        is_free = balance == "none" or (balance != "count" and prices.is_least_total(self._case))
        is_settled = self._case.firm_owners and self._objective == "total"
        if is_free or is_settled or self._objective == "vehicles":
            return FairCounts({}, {})
        start = self._maker.start
        frozen: Counter[int] = Counter()
        for shift in bits(start.frozen):
            rep = self._case.shifts[shift].rep_index
            frozen.update(
                start.frozen_cover.get((shift, shop), rep) for shop in self._routes[shift]
            )
        job_counts = Counter((job.allowed, job.visits) for job in self._jobs)
        fair = fair_counts(
            self._eligibility, job_counts, self._maker.open, frozen, bool(start.previous_rep)
        )
        if balance == "count":
            return fair
        # Idle reps would look perfectly even, so each has at least a part of a fair count.
        part = _LEAST_PART[balance] * (self._objective == "total")
        return FairCounts(
            {rep: (math.ceil(part * low), NO_LIMIT) for rep, (low, _) in fair.reps.items()}, {}
        )

    def _windows(self) -> tuple[list[int], Array | None]:
        numbers, timetables = _numbered(self._eligibility.windows[job.shop] for job in self._jobs)
        if all(day is None for days in timetables for day in days):
            return numbers, None
        if all(len(set(days)) == 1 for days in timetables):
            timetables = [days[:1] for days in timetables]
        return numbers, _window_array(timetables)

    def _calendars(self) -> tuple[list[int], tuple[tuple[int, ...], ...] | None]:
        if all(job.visits == 1 for job in self._jobs):  # `_allowed` holds their days
            return [0] * len(self._jobs), None
        numbers, calendars = _numbered(job.patterns for job in self._jobs)
        return numbers, tuple(calendars)

    def _allowed(self) -> tuple[list[int], Array | None]:
        @cache
        def on_its_days(allowed: int, patterns: tuple[int, ...]) -> int:
            return allowed & self._eligibility.on_days(
                sum({1 << d for p in patterns for d in bits(p)})
            )

        numbers, masks = _numbered(on_its_days(job.allowed, job.patterns) for job in self._jobs)
        if masks == [self._maker.open]:
            return numbers, None
        column = np.zeros(len(self._case.shifts), np.int64)
        column[self._open] = np.arange(len(self._open))
        table = np.zeros((len(masks), len(self._open)), np.bool_)
        for row, mask in zip(table, masks, strict=True):
            row[column[members(mask & self._maker.open)]] = True
        return numbers, table

    def _loads(self) -> tuple[list[int], list[int]]:
        """Demands and capacities in the largest unit that keeps them whole, down to a millionth."""
        capacities = [shift.rep.capacity for shift in self._shifts]
        if all(capacity is None for capacity in capacities):
            return [0] * len(self._jobs), [NO_LIMIT] * len(capacities)
        demands = [round(self._case.shops[job.shop].demand * 1e6) for job in self._jobs]
        unit = math.gcd(10**6, *set(demands))
        return (
            [demand // unit for demand in demands],
            [NO_LIMIT if most is None else round(most * 1e6) // unit for most in capacities],
        )

    def _start(self) -> tuple[tuple[int, ...], ...] | None:
        job_at = {
            (shift, job.shop): number
            for number, job in enumerate(self._jobs)
            for shift in job.placed
        }
        if not job_at:
            return None
        return tuple(
            tuple(job_at[shift, shop] for shop in self._routes[shift] if (shift, shop) in job_at)
            for shift in self._open
        )


def _numbered(values: Iterable[Value]) -> tuple[list[int], list[Value]]:
    """Each value's number among the different ones, and those."""
    seen: dict[Value, int] = {}
    return [seen.setdefault(value, len(seen)) for value in values], list(seen)


def _table(kind: Any, **columns: Any) -> Any:
    return kind(**{name: np.asarray(column) for name, column in columns.items()})


def _window_array(timetables: Sequence[Sequence[Windows]]) -> Array:
    most = max(len(day or ()) for days in timetables for day in days)
    array = np.empty((len(timetables), len(timetables[0]), max(most, 1), 2), np.int64)
    array[...] = (0, -1)
    for row, days in zip(array, timetables, strict=True):
        for cell, day in zip(row, days, strict=True):
            if day != ():
                cell[: len(day or [0])] = day or (0, NO_LIMIT)
    return array
