"""The parts of a plan in which a shop is due its visits: by the cycle, or from its last visit."""

from __future__ import annotations

import datetime as dt
import math
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from fieldroutes.model.plan import ShopHistory
from fieldroutes.model.shop import Shop
from fieldroutes.planning.calendar.cycle import Cycle
from fieldroutes.planning.masks import bits
from fieldroutes.text.values import FREQUENCIES

# Parts of a shop's interval: no visit comes sooner, and one that comes no later is on time.
SOONEST, ON_TIME = 0.7, 1.3
LONGEST = 2.0
_LATE = 1.5
_WEEKDAY_ERROR = 0.1  # the most of its interval that a shop gives up to keep its weekday
SEVERAL_A_WEEK = 4  # days between visits, up to which a rhythm is a number of visits a week
_ROUNDED_DOWN = 0.9  # of a frequency, to one that a cycle can repeat


@dataclass(frozen=True)
class Period:
    """A run of days, such as a week or the whole cycle, and the visits that a shop is due in it."""

    days: int
    visits: int
    first: int  # days after the cycle's start
    length: int
    interval: float = 0.0  # from visit to visit, if the periods follow from a due date
    wanted: tuple[int, ...] = ()  # sets of days, of which the first that can be worked is used


Periods = tuple[Period, ...]


def periods_of(
    shop: Shop, cycle: Cycle, past: ShopHistory | None = None, pinned: int = 0
) -> Periods:
    """`past` is needed in a rolling plan. A day that is `pinned` is never too soon."""
    fixed = cycle.offset(shop.visit_date) if shop.visit_date else None
    is_fixed = fixed is not None and 0 <= fixed < cycle.length
    if not cycle.is_rolling:
        if is_one_off(shop) and not is_fixed:
            return ()
        found = _of_cycle(cycle_frequency(shop), cycle)
    elif not past or not past.is_planned or not past.due:
        return ()
    else:
        asked = [cycle.offset(cycle.days[day]) for day in bits(pinned)]
        asked += [fixed] if fixed is not None and is_fixed else []
        asked += [0] * past.is_asked
        last = cycle.offset(past.last_visit) if past.last_visit and not is_one_off(shop) else None
        terms = cycle.offset(past.due), last, min(asked, default=None), tuple(shop.days)
        is_crowded = past.is_owed and past.waited > 0
        found = _from_due_date(interval_of(shop, cycle), *terms, is_crowded, cycle)
    if is_fixed and shop.visit_date:
        return _with_date(found, shop.visit_date, allowed_weeks(shop, cycle), cycle)
    return _in_weeks(found, allowed_weeks(shop, cycle), cycle) if shop.weeks else found


def visits_in(periods: Periods) -> int:
    return sum(period.visits for period in periods)


def cycle_frequency(shop: Shop) -> float | None:
    """Its visits a week in a plan that is not rolling: the nearest that a cycle can repeat."""
    if not shop.every_days and (not shop.frequency or shop.frequency in FREQUENCIES):
        return shop.frequency or None
    asked = 7 / (shop.interval or 7)
    return next((each for each in FREQUENCIES if each >= _ROUNDED_DOWN * asked), FREQUENCIES[-1])


def interval_of(shop: Shop, cycle: Cycle) -> float:
    """A shop with no rhythm is due once in each plan, or only on its date if it has one."""
    return round(shop.interval or (365 if is_one_off(shop) else cycle.length), 3)


def is_one_off(shop: Shop) -> bool:
    return bool(shop.visit_date and not shop.interval)


def keeps_weekday(interval: float) -> bool:
    """A shop that is due every ten days would be seen every seven if it did."""
    error = min(interval % 7, -interval % 7)
    return interval <= SEVERAL_A_WEEK or error <= _WEEKDAY_ERROR * interval


def soonest_gap(interval: float) -> int:
    return 1 if interval <= SEVERAL_A_WEEK else math.ceil(round(SOONEST * interval, 6))


def days_of_grace(interval: float) -> int:
    """How long after its due date a visit is still on time."""
    return math.floor(round((ON_TIME - 1) * interval, 6))


def allowed_weeks(shop: Shop, cycle: Cycle) -> frozenset[int]:
    """From 0. In a cycle of two weeks, week 3 is week 1 again."""
    weeks = shop.weeks or range(1, 5)
    return frozenset((week - 1) % cycle.weeks_counted for week in weeks)


@lru_cache(maxsize=256)
def _of_cycle(frequency: float | None, cycle: Cycle) -> Periods:
    """A shop that is due less often than the cycle comes round is still visited once."""
    whole = cycle.length
    if not cycle.weeks or frequency is None:
        length, visits = whole, 1
    else:
        length, visits = round(7 / min(frequency, 1)), max(1, int(frequency))
    return tuple(
        Period(cycle.between(first, first + length - 1), visits, first, min(length, whole - first))
        for first in range(0, whole, length)
    )


@lru_cache(maxsize=4096)
def _from_due_date(
    interval: float,
    due: int,
    last: int | None,
    asked: int | None,
    weekdays: tuple[int, ...],
    is_crowded: bool,
    cycle: Cycle,
) -> Periods:
    """A period round each date on which a visit falls due. Dates are offsets from the start."""
    if interval <= SEVERAL_A_WEEK and cycle.weeks:
        usable = sum(
            1 << n for n, d in enumerate(cycle.days) if d.weekday() in (weekdays or range(7))
        )
        weeks = _of_cycle(int(7 / interval + 0.4), cycle)
        return tuple(
            replace(week, visits=min(week.visits, max(1, (week.days & usable).bit_count())))
            for week in weeks
            if week.days
        )
    soonest = 0 if last is None else max(0, last + soonest_gap(interval))
    soonest = min(soonest, soonest if asked is None else asked)
    first = max(min(due, cycle.length - 1), soonest)
    dates = [
        first + round(n * interval) for n in range(math.ceil((cycle.length - first) / interval))
    ]
    # A further visit needs a working day that is late enough; else it is the next plan's.
    latest = cycle.offset(cycle.days[-1]) - soonest_gap(interval)
    dates[1:] = [
        date for before, date in pairwise(dates) if date < cycle.length and before <= latest
    ]
    edges = [
        soonest,
        *((a + b) // 2 + 1 for a, b in pairwise(dates)),
        cycle.length,
    ]
    periods = [
        Period(cycle.between(begins, ends - 1), 1, begins, ends - begins, interval)
        for begins, ends in pairwise(edges)
    ]
    wanted = _wanted_days(interval, due, last, cycle)
    if is_crowded:  # all that were left out would want Monday
        wanted = wanted[-2:] if last is not None else wanted[-1:]
    periods[0] = replace(periods[0], wanted=wanted)
    return tuple(p for p in periods if p.days or (asked is not None and _holds(p, asked)))


def _wanted_days(interval: float, due: int, last: int | None, cycle: Cycle) -> tuple[int, ...]:
    """On time if it can be, and otherwise as little late as leaves the routes some choice."""
    soon = max(due, 0) + 6
    if last is None:
        return cycle.between(due - 3, due + 3 if due >= 0 else soon), cycle.between(0, soon)
    limits = [last + math.floor(round(part * interval, 6)) for part in (ON_TIME, _LATE, LONGEST)]
    wanted = [cycle.between(due - 8, min(limit, soon + 2)) for limit in (*limits, soon)]
    if not keeps_weekday(interval):
        wanted.insert(0, cycle.between(due - round(_WEEKDAY_ERROR * interval), limits[0]))
    return tuple(wanted)


def _holds(period: Period, offset: int) -> bool:
    return 0 <= offset - period.first < period.length


@lru_cache(maxsize=4096)
def _in_weeks(periods: Periods, weeks: frozenset[int], cycle: Cycle) -> Periods:
    allowed = sum(1 << n for n, d in enumerate(cycle.days) if cycle.week(cycle.offset(d)) in weeks)

    def is_due(period: Period) -> bool:
        if period.interval:
            return bool(period.days & allowed)
        starts = range(period.first, period.first + period.length, 7)
        return any(cycle.week(offset) in weeks for offset in starts)

    return tuple(replace(each, days=each.days & allowed) for each in periods if is_due(each))


def _with_date(periods: Periods, date: dt.date, weeks: frozenset[int], cycle: Cycle) -> Periods:
    """The date overrules the allowed weeks. A period of several visits has it as a pin."""
    offset = cycle.offset(date)
    day, found = cycle.between(offset, offset), list[Period]()
    for period in periods:
        allowed = _in_weeks((period,), weeks, cycle)
        if not _holds(period, offset) or (period.visits > 1 and not day):
            found += allowed
        elif period.visits > 1 and allowed:
            found.append(replace(period, days=allowed[0].days | day))
        else:
            found.append(replace(period, days=day, visits=1))
    if not day and all(period.days for period in found):
        found.insert(0, Period(0, 1, offset, 0))  # a day off: the visit is named as impossible
    return tuple(found)
