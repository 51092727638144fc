"""The shops and the team in a usual week, as arrays over `Case.shops` and `Case.reps`."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NO_LIMIT
from fieldroutes.model.clock import HOUR
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Team
from fieldroutes.model.territories import MEASURES, Measure
from fieldroutes.planning.advice import spread
from fieldroutes.planning.calendar.cycle import Cycle, cycle_of
from fieldroutes.planning.calendar.periods import allowed_weeks, interval_of
from fieldroutes.planning.case import inputs
from fieldroutes.planning.case.case import Case
from fieldroutes.planning.case.inputs import ShopsLike, TeamLike
from fieldroutes.planning.case.places import Places, is_straight
from fieldroutes.planning.case.settings_and_team import normalised
from fieldroutes.planning.rules.fair_shares import weights
from fieldroutes.planning.territories.access import Access
from fieldroutes.planning.territories.fields import value_of
from fieldroutes.planning.territories.neighbours import links_of, usual_legs
from fieldroutes.planning.territories.travel_times import TravelTimes
from fieldroutes.territories import NOBODY, Links

_A_MONDAY = dt.date(2024, 1, 1)  # territories do not depend on the date


class Market:
    """It does not change, so a page may keep it until the shops, the team or the settings do."""

    def __init__(self, case: Case, places: Places, visits: Array) -> None:
        """`visits` are each shop's in a week of the case, or in its one day."""
        self.case, self.places, self.access, self.visits = case, places, Access(case), visits
        self._true_points = places.points[: len(case.shops)]
        self.points, self.is_stray = self._true_points.copy(), np.zeros(len(visits), bool)
        # One wrong position would pull a whole territory after it, so it counts as beside the rest.
        if far := list(spread.strays(self.points, places.base_points)):
            self.is_stray[far] = True
            rest = self.points[~self.is_stray]
            self.points[far] = [rest[np.hypot(*(rest - self.points[s]).T).argmin()] for s in far]
        self.service = self.visits * [case.service(shop) for shop in case.shops]  # seconds a week
        self.values = np.array([value_of(shop) or 0 for shop in case.shops], float)
        self.travel_times = TravelTimes(case, self.places, self.visits)
        self.available: list[float | None] = [0.0] * len(case.reps)
        self.homes = np.full((len(case.reps), 2), np.nan)
        is_working = np.zeros(len(case.reps), bool)
        for shift, *bases in zip(case.shifts, self.places.starts, self.places.ends, strict=True):
            rep, lunch = shift.rep_index, shift.lunch.length if shift.lunch else 0
            hours = (self.available[rep] or 0) + (shift.latest - shift.earliest - lunch) / HOUR
            self.available[rep] = hours if shift.latest < NO_LIMIT else None
            is_working[rep] = shift.max_stops != 0
            if known := [base for base in bases if base >= 0]:
                self.homes[rep] = self.places.points[known].mean(axis=0)
        shares = np.array(weights(case)) * is_working
        self.shares = shares / (shares.sum() or 1)

    @cached_property
    def workloads(self) -> Array:
        """Each shop's seconds a week, with the travel that a route through its street takes."""
        return self.service + self.visits * ~self.is_stray * usual_legs(
            self._true_points, self.places.travel
        )

    @cached_property
    def links(self) -> Links | None:
        settings = self.case.settings
        if is_straight(settings):
            return None
        return links_of(self._true_points, self.places.travel, settings.mode)

    def amounts(self, measure: Measure) -> Array:
        if measure == "workload":
            return self.workloads
        return self.visits if measure == "visits" else self.values

    def numbered(self, owners: Mapping[str, str]) -> Array:
        """Each shop's rep; NOBODY if it has none, or one who is not on the team."""
        numbers = {rep.name: number for number, rep in enumerate(self.case.reps)}
        find = self.case.names.find
        typed = {name: numbers.get(find(name) or "", NOBODY) for name in set(owners.values())}
        return np.array([typed.get(owners.get(shop.id, ""), NOBODY) for shop in self.case.shops])

    def named(self, owners: Array) -> dict[str, str]:
        pairs = zip(self.case.shops, owners.tolist(), strict=True)
        return {shop.id: self.case.reps[rep].name for shop, rep in pairs if rep != NOBODY}


def market_of(
    shops: ShopsLike,
    team: TeamLike = None,
    settings: Settings | None = None,
    monitor: Monitor | None = None,
) -> Market:
    """Checks and locates the lists and opens the streets. Absences and holidays are ignored."""
    monitor, settings = monitor or Monitor(), normalised(settings or Settings())
    usual = replace(settings, start_date=_A_MONDAY, holidays=(), country=None)
    week = replace(usual, weeks=1, rolling=False, days=usual.days or "mon-fri", min_stops=None)
    rows, reps = inputs.gather(shops, team, week, None)
    rows, reps = inputs.locate(rows, reps, settings, monitor)
    reps = replace(reps, reps=tuple(replace(rep, absent=(), min_stops=None) for rep in reps))
    week = replace(week, days=usual.days or _usual_days(reps))
    case = Case(rows, reps, week, cycle_of(week))
    inputs.require_plannable(case)
    cycle = cycle_of(replace(usual, days=week.days))
    visits = np.array([_visits_a_week(shop, cycle) for shop in case.shops])
    return Market(case, Places(case, monitor), visits)


def measures(even: str | Iterable[str]) -> tuple[Measure, ...]:
    """From names, or from text such as "visits,value"."""
    words = even.split(",") if isinstance(even, str) else even
    asked = {str(word).strip().lower() for word in words} - {""}
    if not asked or asked.difference(MEASURES):
        unknown = ", ".join(sorted(asked.difference(MEASURES)))
        raise InputError(
            Message('Territories cannot be evened on "{measure}".', measure=unknown),
            Message("Choose one or more of these: {choices}.", choices=", ".join(MEASURES)),
        )
    return tuple(measure for measure in MEASURES if measure in asked)


def _usual_days(team: Team) -> str:
    """Monday to Friday, unless that would leave a rep without a day."""
    days = {day for rep in team if min(rep.days, default=0) > 4 for day in rep.days}
    return ",".join(["mon-fri", *(("sat", "sun")[day - 5] for day in sorted(days))])


def _visits_a_week(shop: Shop, cycle: Cycle) -> float:
    visits = min(7 / interval_of(shop, cycle), len(cycle.days) / cycle.weeks)
    if not shop.weeks:
        return visits
    return min(visits, max(visits, 1) * len(allowed_weeks(shop, cycle)) / cycle.weeks_counted)
