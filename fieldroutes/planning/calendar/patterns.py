"""The sets of days on which a shop's visits are well spread: Monday and Thursday, weeks 1 and 3."""

from __future__ import annotations

from functools import lru_cache
from itertools import combinations

from fieldroutes.planning.calendar.cycle import Cycle
from fieldroutes.planning.calendar.periods import Period, Periods, soonest_gap
from fieldroutes.planning.masks import bits

Rhythm = frozenset[int]  # days after the start of a period


@lru_cache(maxsize=4096)
def spread_patterns(
    cycle: Cycle,
    periods: tuple[Period, ...],
    choices: frozenset[int],
    required: int = 0,
    gap_enough: int = 7,
) -> tuple[int, ...]:
    """The fullest and then widest-spaced patterns that lie within one of the `choices` of days.

    Every period repeats the same rhythm, or comes as near to it as holidays and absences allow.
    """
    if periods and periods[-1].interval:
        return _chains(cycle, periods, choices, required)
    found: dict[tuple[int, int], set[int]] = {}
    for usable in choices:
        options = [_options(cycle, period, usable, required) for period in periods]
        for rhythm, gap in _rhythms(periods, options, required):
            pattern = sum(
                _nearest(rhythm, own, period) for own, period in zip(options, periods, strict=True)
            )
            found.setdefault((pattern.bit_count(), min(gap, gap_enough)), set()).add(pattern)
    return tuple(sorted(found[max(found)])) if found else ()


def free_days(period: Period, taken: int, pinned: int) -> int:
    """Where one more visit may go in this period, leaving room for the days that are pinned."""
    missing = period.visits - (taken & period.days).bit_count()
    owed = pinned & period.days & ~taken
    if missing <= 0:
        return 0
    return owed if owed.bit_count() >= missing else period.days & ~taken


def wanted_days(period: Period, usable: int) -> int:
    usable &= period.days
    return next((usable & days for days in period.wanted if usable & days), usable)


def days_beside(cycle: Cycle, taken: int, periods: Periods) -> int:
    """Those too near to a shop's visits for another: next to one, or within 70% of its interval."""
    reach = max(1, soonest_gap(periods[-1].interval) - 1) if periods else 1
    near = 0
    for day in bits(taken):
        offset = cycle.offset(cycle.days[day])
        near |= cycle.between(offset - reach, offset + reach)
    return near & ~taken


def _options(cycle: Cycle, period: Period, usable: int, required: int) -> dict[Rhythm, int]:
    fixed = list(bits(required & period.days))[: period.visits]
    others = list(bits(usable & period.days & ~required))
    options = {}
    for chosen in combinations(others, min(len(others), period.visits - len(fixed))):
        days = (*fixed, *chosen)
        rhythm = frozenset(cycle.offset(cycle.days[day]) - period.first for day in days)
        options[rhythm] = sum(1 << day for day in days)
    return options


def _rhythms(
    periods: tuple[Period, ...], options: list[dict[Rhythm, int]], required: int
) -> set[tuple[Rhythm, int]]:
    rhythms = {
        (rhythm, _gap(rhythm, period.length))
        for period, own in zip(periods, options, strict=True)
        if required & period.days or not required
        for rhythm in own
        if rhythm
    }
    fullest = max((len(rhythm) for rhythm, _ in rhythms), default=0)
    rhythms = {(rhythm, gap) for rhythm, gap in rhythms if len(rhythm) == fullest}
    # Three weeks hold a fortnight and a half: only its first week can be repeated.
    return {entry for entry in rhythms if max(entry[0]) < periods[-1].length} or rhythms


def _gap(rhythm: Rhythm, length: int) -> int:
    """The fewest days between two visits, from one period into the next too."""
    days = sorted(rhythm)
    if len(days) < 2:
        return 7
    return min(b - a for a, b in zip(days, [*days[1:], days[0] + length], strict=True))


def _nearest(rhythm: Rhythm, options: dict[Rhythm, int], period: Period) -> int:
    def likeness(option: Rhythm) -> tuple[int, int, int]:
        shift = sum(min((abs(day - usual) for day in option), default=0) for usual in rhythm)
        return min(_gap(option, period.length), 2), len(option & rhythm), -shift

    return options[rhythm] if rhythm in options else options[max(options, key=likeness)]


def _chains(
    cycle: Cycle, periods: tuple[Period, ...], choices: frozenset[int], required: int
) -> tuple[int, ...]:
    """From each day for the first visit, the others follow as near an interval apart as can be."""
    offsets, interval = [cycle.offset(day) for day in cycle.days], periods[-1].interval
    found: dict[tuple[int, bool], set[int]] = {}
    for usable in choices:
        options = [required & period.days or wanted_days(period, usable) for period in periods]
        first, *later = [list(bits(days)) for days in options if days] or [[]]
        for day in first:
            pattern, is_spaced = 1 << day, True
            for days in later:
                last = offsets[day]
                day = min((abs(offsets[other] - last - interval), other) for other in days)[1]
                is_spaced &= offsets[day] - last >= soonest_gap(interval)
                pattern |= 1 << day
            found.setdefault((pattern.bit_count(), is_spaced), set()).add(pattern)
    return tuple(sorted(found[max(found)])) if found else ()
