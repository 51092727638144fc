"""The days of a plan, and how many visits each shop is due in them.

A set of days is a bit mask over `Cycle.days`, as in the engine.
"""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Freeze, Plan
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop
from fieldroutes.text.values import FREQUENCIES
from fieldroutes.text.weekdays import parse_weekdays


@dataclass(frozen=True)
class Cycle:
    """`weeks` is 0 for a plan of one day, in which frequencies do not apply."""

    start: dt.date
    weeks: int
    days: tuple[dt.date, ...]

    @property
    def end(self) -> dt.date:
        """The day after its last, whether that is worked or not."""
        return self.start + dt.timedelta(7 * self.weeks or 1)

    def offset(self, day: dt.date) -> int:
        return (day - self.start).days

    def slot(self, day: dt.date, other: Cycle) -> tuple[int, int]:
        """Week and weekday: days of this cycle and the other match if their slots are equal."""
        if not self.weeks and not other.weeks:
            return 0, 0
        return self.offset(day) // 7 % max(1, min(self.weeks, other.weeks)), day.weekday()


@dataclass(frozen=True)
class Period:
    """A week, a fortnight or the whole cycle, and the visits that a shop is due in it."""

    days: int
    visits: int
    first: int  # days after the cycle's start
    length: int


def cycle_of(settings: Settings) -> Cycle:
    today = dt.date.today()
    start = settings.start_date or today + dt.timedelta(7 - today.weekday())
    if settings.days or settings.weeks > 1:
        weekdays = parse_weekdays(settings.days or "mon-fri")
        dates = [start + dt.timedelta(offset) for offset in range(7 * settings.weeks)]
        weeks, dates = settings.weeks, [day for day in dates if day.weekday() in weekdays]
    else:
        weeks, dates = 0, [start]
    days = tuple(day for day in dates if day not in settings.holidays)
    if not days:
        raise InputError(
            Message("There is no working day to plan."),
            Message("Choose other days, or remove a holiday."),
        )
    return Cycle(start, weeks, days)


def lent_start_date(previous: Plan, frozen: Iterable[Freeze]) -> dt.date | None:
    """Where a re-plan starts if nobody says. None is the coming Monday.

    A cycle that has begun is planned again only while it runs, with a day gone by frozen.
    """
    today, start = dt.date.today(), cycle_in(previous).start
    is_midway = any(hold.day and start <= hold.day <= today for hold in frozen)
    return start if start >= today or (is_midway and today <= previous.days[-1]) else None


def cycle_in(plan: Plan) -> Cycle:
    """The cycle that a plan was made for, whatever today's date."""
    settings = plan.settings
    weeks = settings.weeks if settings.days or settings.weeks > 1 else 0
    return Cycle(plan.start_date or settings.start_date or plan.days[0], weeks, plan.days)


@lru_cache(maxsize=256)
def periods(frequency: float | None, cycle: Cycle) -> tuple[Period, ...]:
    """A shop that is due less often than the cycle comes round is still visited once."""
    whole = 7 * cycle.weeks or 1
    if not cycle.weeks or frequency is None or frequency not in FREQUENCIES:
        length, visits = whole, 1
    else:
        length, visits = round(7 / min(frequency, 1)), max(1, int(frequency))
    offsets = [cycle.offset(day) for day in cycle.days]
    return tuple(
        Period(
            sum(1 << day for day, offset in enumerate(offsets) if 0 <= offset - first < length),
            visits,
            first,
            min(length, whole - first),
        )
        for first in range(0, whole, length)
    )


def visits_due(shop: Shop, cycle: Cycle) -> int:
    if shop.frequency is None:
        return 1
    return sum(period.visits for period in periods(shop.frequency, cycle))
