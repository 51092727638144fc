"""The hours and travel that a case needs, from straight lines and with no search."""

from __future__ import annotations

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import cast

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NO_LIMIT
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Position, Team
from fieldroutes.planning.advice import spread
from fieldroutes.planning.advice.teams import working_seconds
from fieldroutes.planning.calendar.cycle import Cycle, cycle_of
from fieldroutes.planning.calendar.periods import interval_of, is_one_off, periods_of, visits_in
from fieldroutes.planning.case.case import Case
from fieldroutes.planning.case.shifts import Shift, shifts_of
from fieldroutes.planning.rules.prices import UNEVEN_DAYS
from fieldroutes.text.words import fold
from fieldroutes.travel import SPEEDS

# Fitted to searched plans: see docs/advice.md.
_LOCAL = 1.3  # the legs between shops, over the spanning tree
_STEM = 0.85  # the legs from and to the bases, over the way to the average shop and back

Bases = frozenset[Position | None]


@dataclass(frozen=True)
class Need:
    """Some visits beside the reps who may make them. Times are in seconds."""

    visits: float
    seconds: float  # of visits and travel, in days that are full
    room: float
    reps: tuple[str, ...]

    @property
    def load(self) -> float:
        return self.seconds / self.room if self.room else 0.0


@dataclass(frozen=True)
class Estimate:
    """Strays count nowhere, and visits that cannot be made only where they are named."""

    whole: Need
    tightest: Need  # the whole, or the shops that ties or skills keep for some of the reps
    days: int
    travel_seconds: float  # in `whole.seconds`
    metres: float  # of the plan, which unless told otherwise spreads the work over reps and days
    spread_seconds: float  # of visits and travel in that plan
    out_of_reach: float  # visits too far for a working day
    barred: float  # visits for which there is no rep or no day
    fullness: float  # of the limits on stops, load and distance

    @property
    def load(self) -> float:
        """Above 1, the work does not fit."""
        return max(self.tightest.load, self.fullness)


@dataclass(frozen=True)
class _Pool:
    """Shops that the same reps may visit, and the shifts of those reps."""

    shops: Array
    shifts: Sequence[Shift]
    reps: frozenset[str]


class Estimator:
    """Measures the shops once, so that other settings and teams are quick to try."""

    def __init__(self, case: Case) -> None:
        self.case = case
        # Travel over that of straight lines, in length and in time, once a plan has shown it.
        self.detour, self.delay = 1.0, 1.0
        self.longest_day = NO_LIMIT  # what longer shifts count as
        self._points = spread.points_of(cast(Position, (s.lat, s.lon)) for s in case.shops)
        bases = {base for shift in case.shifts for base in (shift.start, shift.end) if base}
        self.strays = spread.strays(self._points, spread.points_of(bases))
        self._visits, self._links = cache(self._find_visits), cache(self._find_links)
        self._kinds = cache(self._find_kinds)

    @cached_property
    def as_given(self) -> Estimate:
        return self.estimate(self.case.team, self.case.settings)

    def estimate(self, team: Team, settings: Settings) -> Estimate:
        cycle = self._cycle(settings)
        is_given = team is self.case.team and settings is self.case.settings
        shifts = self.case.shifts if is_given else shifts_of(team, settings, cycle)
        shifts = [shift for shift in shifts if shift.max_stops != 0]
        is_tied = settings.rep_column == "tie"
        pools = self._pools(shifts, is_tied)
        due, possible = self._visits(cycle, frozenset(shift.day for shift in shifts))
        visits, legs = possible.copy(), _LOCAL * self._links(is_tied)
        stems, day = np.zeros(len(visits)), np.ones(len(visits))
        pace = self.delay * 3.6 / SPEEDS[settings.mode]
        is_far = np.zeros(len(visits), bool)
        for pool in pools:
            own = pool.shops
            if not pool.shifts:
                visits[own] = 0
                continue
            out = self._way(own, frozenset(shift.start for shift in pool.shifts))
            stems[own] = out + self._way(own, frozenset(shift.end for shift in pool.shifts))
            rounds = max(1, round(len(pool.shifts) / max(1, visits[own].max())))
            legs[own] = _without_jumps(legs[own], out, rounds)
            lengths = [working_seconds(shift, self.longest_day) for shift in pool.shifts]
            day[own] = sum(lengths) / len(lengths)
            spare = max(lengths) - self._service[own]
            is_far[own] = (stems[own] * pace > spare) & (spare >= 0)
        barred, out_of_reach = float(due.sum() - visits.sum()), float(visits[is_far].sum())
        visits[is_far] = 0
        legs *= _thinning(visits)
        # The farther the shop, the less of the day is left there and the more trips it takes.
        on_site = self._service + legs * pace
        usable = np.maximum(1 - _STEM * stems * pace / day, 1e-9)
        seconds = visits * np.minimum(on_site / usable, np.maximum(day, self._service))
        whole = self._need(visits.sum(), seconds.sum(), shifts)
        trips = seconds / day
        if settings.balance != "none" and settings.objective != "vehicles" and whole.visits:
            outings = _outings(shifts, whole.seconds, float(visits @ stems) * pace / whole.visits)
            trips = np.maximum(trips, visits * min(1, outings / whole.visits))
        metres = float(visits @ legs + _STEM * np.minimum(trips, visits) @ stems)
        return Estimate(
            whole,
            max((whole, *self._parts(pools, visits, seconds)), key=lambda need: need.load),
            len({shift.day for shift in shifts}),
            whole.seconds - float(visits @ self._service),
            metres * self.detour,
            float(visits @ self._service) + metres * pace,
            out_of_reach,
            barred,
            self._fullness(shifts, visits, metres * self.detour),
        )

    @cached_property
    def _service(self) -> Array:
        return np.array([self.case.service(shop) for shop in self.case.shops], np.float64)

    @cached_property
    def _demand(self) -> Array:
        return np.array([shop.demand for shop in self.case.shops], np.float64)

    @cached_property
    def _calendars(self) -> list[Array]:
        return self._grouped(
            lambda shop: (
                (shop.frequency, shop.every_days, shop.visit_date, shop.hours),
                (tuple(shop.weeks), tuple(shop.days)),
            )
        )

    def _cycle(self, settings: Settings) -> Cycle:
        given, cycle = self.case.settings, self.case.cycle
        if (settings.days, settings.weeks) == (given.days, given.weeks):
            return cycle
        return replace(cycle_of(replace(settings, start_date=cycle.start)), phase=cycle.phase)

    def _grouped(self, key: Callable[[Shop], Hashable]) -> list[Array]:
        groups = defaultdict(list)
        for number, shop in enumerate(self.case.shops):
            if number not in self.strays:
                groups[key(shop)].append(number)
        return [np.array(group) for group in groups.values()]

    def _find_visits(self, cycle: Cycle, worked: frozenset[dt.date]) -> tuple[Array, Array]:
        """Each shop's visits: those that are due, and those that the days have room for."""
        due, possible = np.zeros((2, len(self.case.shops)))
        for own in self._calendars:
            shop = self.case.shops[own[0]]
            hours = self.case.hours[shop.hours]
            days = [d for d in worked if d.weekday() in (shop.days or range(7)) and hours.on(d)]
            is_off = shop.visit_date in self.case.cycle.days and shop.visit_date not in days
            due[own] = asked = _asked(shop, cycle)
            possible[own] = max(0, min(asked, len(days)) - is_off)
        return due, possible

    def _find_links(self, is_tied: bool) -> Array:
        """Reps whose own shops are mingled each go their own way between them."""
        links = np.zeros(len(self.case.shops))
        for own in self._grouped(lambda shop: is_tied and tuple(shop.reps)):
            links[own] = spread.links(self._points[own])
        return links

    def _find_kinds(self, is_tied: bool) -> list[Array]:
        return self._grouped(lambda shop: (is_tied and tuple(shop.reps), tuple(shop.skills)))

    def _pools(self, shifts: Iterable[Shift], is_tied: bool) -> list[_Pool]:
        of_rep, pools = defaultdict(list), []
        for shift in shifts:
            of_rep[shift.rep.name].append(shift)
        skills = {name: set(map(fold, own[0].rep.skills)) for name, own in of_rep.items()}
        for own in self._kinds(is_tied):
            shop = self.case.shops[own[0]]
            needed, names = set(map(fold, shop.skills)), is_tied and self.case.ties(shop)
            reps = [name for name in names or of_rep if name in skills and needed <= skills[name]]
            pools.append(_Pool(own, [s for name in reps for s in of_rep[name]], frozenset(reps)))
        return pools

    def _way(self, shops: Array, bases: Bases) -> Array:
        if None in bases:
            return np.zeros(len(shops))
        return spread.to_nearest(self._points[shops], spread.points_of(filter(None, bases)))

    def _need(self, visits: float, seconds: float, shifts: Sequence[Shift]) -> Need:
        room = sum(working_seconds(shift, self.longest_day) for shift in shifts)
        reps = tuple(sorted({shift.rep.name for shift in shifts}))
        return Need(float(visits), float(seconds), room, reps)

    def _parts(self, pools: Sequence[_Pool], visits: Array, seconds: Array) -> Iterable[Need]:
        """For each set of reps, the work that is theirs alone."""
        sums: dict[frozenset[str], Array] = defaultdict(lambda: np.zeros(2))
        for pool in pools:
            sums[pool.reps] += visits[pool.shops].sum(), seconds[pool.shops].sum()
        for reps, shifts in {pool.reps: pool.shifts for pool in pools}.items():
            within = {reps, *(frozenset([name]) for name in reps)}
            count, time = sum((sums[each] for each in within if each in sums), np.zeros(2))
            yield self._need(count, time, shifts)

    def _fullness(self, shifts: Sequence[Shift], visits: Array, metres: float) -> float:
        def part(amount: float, limits: Iterable[float | None]) -> float:
            room = sum(math.inf if limit is None else limit for limit in limits)
            return float(amount / room) if room else 0.0

        return max(
            part(visits.sum(), (shift.max_stops for shift in shifts)),
            part(float(visits @ self._demand), (shift.rep.capacity for shift in shifts)),
            part(metres / 1000, (shift.rep.max_km for shift in shifts)),
        )


def _asked(shop: Shop, cycle: Cycle) -> float:
    """A rolling plan counts what the rhythm asks for, whatever happens to be due just now."""
    if cycle.is_rolling and not is_one_off(shop):
        return cycle.length / interval_of(shop, cycle)
    return visits_in(periods_of(shop, replace(cycle, is_rolling=False)))


def _outings(shifts: Sequence[Shift], seconds: float, trip: float) -> float:
    """Every rep goes out, and on further days as far as even days are worth the trip from home."""
    reps = len({shift.rep.name for shift in shifts})
    further = len(shifts) - reps
    worth = UNEVEN_DAYS * seconds / max(further, 1) / max(trip, 1)
    return reps + further * min(1.0, worth) ** 2


def _without_jumps(legs: Array, from_base: Array, routes: int) -> Array:
    """A long link is not travelled if a route can begin beyond it."""
    if from_base.any():
        return np.minimum(legs, from_base)
    legs[np.argsort(-legs, kind="stable")[: routes - 1]] = 0
    return legs


def _thinning(visits: Array) -> Array:
    """Legs lengthen for repeat visits: a round of a part of the shops finds them farther apart."""
    if not visits.any():
        return np.ones(len(visits))
    levels, level_of, counts = np.unique(np.ceil(visits), return_inverse=True, return_counts=True)
    in_round = counts[::-1].cumsum()[::-1]
    legs = np.diff(levels, prepend=0) * np.sqrt(np.count_nonzero(visits) / in_round)
    return (legs.cumsum() / np.maximum(levels, 1))[level_of]
