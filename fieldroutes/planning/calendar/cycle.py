"""The days of a plan, and where in the cycle of weeks they lie.

A set of days is a bit mask over `Cycle.days`, as in the engine.
"""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, replace

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Freeze, Plan
from fieldroutes.model.settings import Settings
from fieldroutes.planning.calendar.public_holidays import holidays_among
from fieldroutes.text.weekdays import parse_weekdays

ROLLING_WEEKS = 4  # of the cycle whose weeks a rolling plan counts


@dataclass(frozen=True)
class Cycle:
    """`weeks` is 0 for a plan of one day, in which frequencies apply only if it is rolling."""

    start: dt.date
    weeks: int
    days: tuple[dt.date, ...]
    is_rolling: bool = False
    phase: int = 0  # days from the start of week 1 to `start`
    public_holidays: tuple[dt.date, ...] = ()  # that would have been worked

    @property
    def length(self) -> int:
        return 7 * self.weeks or 1

    @property
    def end(self) -> dt.date:
        """The day after its last, whether that is worked or not."""
        return self.start + dt.timedelta(self.length)

    @property
    def weeks_counted(self) -> int:
        """How many weeks pass before it is week 1 again."""
        return ROLLING_WEEKS if self.is_rolling else max(1, self.weeks)

    def offset(self, day: dt.date) -> int:
        return (day - self.start).days

    def week(self, offset: int) -> int:
        """The week of the cycle, from 0, so many days after the start."""
        return (offset + self.phase) // 7 % self.weeks_counted

    def between(self, first: int, last: int) -> int:
        """The working days from one offset up to and including another."""
        return sum(1 << n for n, day in enumerate(self.days) if first <= self.offset(day) <= last)

    def slot(self, day: dt.date, other: Cycle) -> tuple[int, int]:
        """Week and weekday: days of this cycle and the other match if their slots are equal."""
        if not self.weeks and not other.weeks:
            return 0, 0
        first = self
        if self.is_rolling and other.is_rolling:  # whose count of weeks need not fit their length
            first = min(self, other, key=lambda cycle: cycle.start)
        week = (first.offset(day) + first.phase) // 7
        return week % max(1, min(self.weeks, other.weeks)), day.weekday()


def cycle_of(settings: Settings, previous: Plan | None = None) -> Cycle:
    """With a previous plan, its count of weeks goes on."""
    today = dt.date.today()
    start = settings.start_date or today + dt.timedelta(7 - today.weekday())
    if settings.days or settings.weeks > 1:
        weekdays = parse_weekdays(settings.days or "mon-fri")
        dates = [start + dt.timedelta(offset) for offset in range(7 * settings.weeks)]
        weeks, dates = settings.weeks, [day for day in dates if day.weekday() in weekdays]
    else:
        weeks, dates = 0, [start]
    dates = [day for day in dates if day not in settings.holidays]
    public = tuple(holidays_among(dates, settings.country))
    days = tuple(day for day in dates if day not in public)
    if not days:
        raise InputError(
            Message("There is no working day to plan."),
            Message("Choose other days, or remove a holiday."),
        )
    cycle = Cycle(start, weeks, days, settings.rolling, 0, public)
    before = cycle_in(previous) if previous else cycle
    if min(before.weeks_counted, cycle.weeks_counted) == 1:
        return cycle
    return replace(
        cycle, phase=max(0, before.offset(start) + before.phase) % (7 * cycle.weeks_counted)
    )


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
    start = plan.start_date or settings.start_date or plan.days[0]
    phase = (start - (plan.cycle_start or start)).days
    return Cycle(start, weeks, plan.days, settings.rolling, phase, plan.public_holidays)
