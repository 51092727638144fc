"""Which shifts may take each shop, and when. A set of shifts is a bit mask over `Case.shifts`."""

from __future__ import annotations

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache, reduce
from operator import and_
from typing import NamedTuple, TypeVar

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NO_LIMIT
from fieldroutes.model.clock import DAY
from fieldroutes.model.plan import Freeze, Pin
from fieldroutes.planning.calendar.patterns import free_days
from fieldroutes.planning.case.case import Case, is_frozen
from fieldroutes.planning.case.shifts import Shift
from fieldroutes.planning.masks import at_least, bits, mask_of, members
from fieldroutes.planning.rules.timetable import Step, Windows, earliest_end, steps_of
from fieldroutes.text.hours import ALWAYS
from fieldroutes.text.words import fold

LOAD_TOLERANCE = 1e-6  # for each visit

Key = TypeVar("Key", bound=Hashable)


class Filters(NamedTuple):
    """The shifts that each rule lets through."""

    ties: int
    pinned_rep: int
    skills: int
    load: int
    days: int
    hours: int
    pinned_time: int


class Eligibility:
    """Each rule is worked out once for all shops that share it."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.working = self.where(lambda shift: shift.max_stops != 0)
        self.of_rep = self.grouped(lambda shift: shift.rep_index)
        self.of_day = self.grouped(lambda shift: shift.day_index)
        self.of_name = self.grouped(lambda shift: shift.rep.name)
        self._rep_at = np.array([shift.rep_index for shift in case.shifts], np.int64)
        self._day_bit_at = np.array([1 << shift.day_index for shift in case.shifts], np.int64)
        self._of_skills = self.grouped(lambda shift: frozenset(map(fold, shift.rep.skills)))
        self._of_span = self.grouped(lambda s: (s.day_index, s.earliest, s.latest))
        self._last_end = max((s.latest for s in case.shifts if s.latest < NO_LIMIT), default=0)
        self.on_days, self.days_by_rep = cache(self._on_days), cache(self._days_by_rep)
        self._windows, self._open = cache(self._find_windows), cache(self._find_open)
        self._filters = cache(self._find_filters)
        self._skilled, self._named = cache(self._find_skilled), cache(self._find_named)
        strong = at_least([capacity_of(shift) for shift in case.shifts])
        self.service = [case.service(shop) for shop in case.shops]
        self.windows: list[tuple[Windows, ...]] = []  # for each shop and day
        self.filters: list[Filters] = []
        self.allowed: list[int] = []
        for shop, service in zip(case.shops, self.service, strict=True):
            pins = case.pins_of.get(shop.id, ())
            self.windows.append(self._windows(shop.hours, service, pins))
            filters, allowed = self._filters(
                case.ties(shop), tuple(shop.skills), strong(shop.demand), tuple(shop.days),
                (shop.hours, service), pins,
            )  # fmt: skip
            self.filters.append(filters)
            self.allowed.append(allowed)

    def where(self, test: Callable[[Shift], object]) -> int:
        return mask_of([bool(test(shift)) for shift in self.case.shifts])

    def grouped(self, key: Callable[[Shift], Key]) -> dict[Key, int]:
        groups: dict[Key, int] = defaultdict(int)
        for index, shift in enumerate(self.case.shifts):
            groups[key(shift)] |= 1 << index
        return dict(groups)

    def frozen_by(self, freezes: Iterable[Freeze]) -> int:
        frozen = frozenset(freezes)
        return self.where(lambda shift: is_frozen(frozen, shift.rep.name, shift.day))

    def of_same_rep(self, shift: int) -> int:
        return self.of_rep[self.case.shifts[shift].rep_index]

    def reps_among(self, shifts: int) -> Array:
        return np.flatnonzero(np.bincount(self._rep_at[members(shifts)]))

    def days_of(self, shifts: Iterable[int]) -> int:
        return sum({1 << self.case.shifts[shift].day_index for shift in shifts})

    def pinned_days(self, shop: int) -> int:
        return self.case.pinned_days(self.case.shops[shop])

    def for_cover(self, shop: int) -> int:
        """The shifts that may take it while its own rep cannot."""
        if not self.case.settings.cover_tied:
            return self.allowed[shop]
        return reduce(and_, self.filters[shop]._replace(ties=self.working))

    def free_days(self, shop: int, taken: int) -> int:
        """Where one more visit may go, if these days have one."""
        pinned = self.pinned_days(shop)
        return sum(free_days(period, taken, pinned) for period in self.case.periods[shop])

    def steps(self, shift: Shift, shops: Sequence[int], leg_seconds: Sequence[int]) -> list[Step]:
        stops = [(self.service[shop], self.windows[shop][shift.day_index]) for shop in shops]
        return steps_of(stops, leg_seconds)

    def fits(self, shift: Shift, shops: Sequence[int], legs: Sequence[tuple[int, int]]) -> bool:
        """Whether a route keeps the limits of its shift and the hours of its shops."""
        load = sum(self.case.shops[shop].demand for shop in shops)
        if shift.max_stops is not None and len(shops) > shift.max_stops:
            return False
        if load > capacity_of(shift) + LOAD_TOLERANCE * len(shops):
            return False
        if sum(decimetres for decimetres, _ in legs) > max_decimetres(shift):
            return False
        steps = self.steps(shift, shops, [seconds for _, seconds in legs])
        return earliest_end(shift, steps) <= shift.latest

    def _on_days(self, days: int) -> int:
        return sum(self.of_day.get(day, 0) for day in bits(days))

    def _days_by_rep(self, shifts: int) -> frozenset[int]:
        """The different sets of days that single reps have among these shifts, and none."""
        chosen = members(shifts)
        days = np.bincount(self._rep_at[chosen], self._day_bit_at[chosen]).astype(np.int64)
        return frozenset([0, *days[days > 0].tolist()])

    def _find_filters(
        self,
        ties: tuple[str, ...],
        skills: tuple[str, ...],
        strong: int,
        weekdays: tuple[int, ...],
        visit: tuple[str, int],
        pins: tuple[Pin, ...],
    ) -> tuple[Filters, int]:
        days = enumerate(self.case.cycle.days)
        filters = Filters(
            self._named(frozenset(ties)),
            self._named(frozenset(pin.rep for pin in pins if pin.rep)),
            self._skilled(skills),
            strong,
            self.on_days(sum(1 << i for i, day in days if day.weekday() in (weekdays or range(7)))),
            self._open(*visit, ()),
            self._open(*visit, pins),
        )
        allowed = self.working
        for shifts in filters:
            allowed &= shifts
        return filters, allowed

    def _find_skilled(self, skills: tuple[str, ...]) -> int:
        needed = set(map(fold, skills))
        return sum(shifts for known, shifts in self._of_skills.items() if needed <= known)

    def _find_named(self, names: frozenset[str]) -> int:
        return sum(self.of_name.get(name, 0) for name in names) if names else -1

    def _find_open(self, hours: str, service: int, pins: tuple[Pin, ...]) -> int:
        windows = self._windows(hours, service, pins)
        return sum(
            shifts
            for (day, earliest, latest), shifts in self._of_span.items()
            for spans in [windows[day]]
            if any(
                max(opens, earliest) <= min(closes, latest - service)
                for opens, closes in (((0, NO_LIMIT),) if spans is None else spans)
            )
        )

    def _find_windows(self, hours: str, service: int, pins: tuple[Pin, ...]) -> tuple[Windows, ...]:
        margin = service if self.case.settings.window_rule == "finish" else 0
        found = []
        for day in self.case.cycle.days:
            windows = self._opening(hours, day)
            if windows is not None:
                windows = tuple((a, b - margin) for a, b in windows if b - margin >= a)
            for pin in pins:
                if (time := pin.time) is not None and pin.day in (None, day):
                    is_open = windows is None or any(a <= time <= b for a, b in windows)
                    windows = ((time, time),) if is_open else ()
            found.append(windows)
        return tuple(found)

    def _opening(self, hours: str, day: dt.date) -> Windows:
        """The next day's hours count only if a shift is set to end after midnight."""
        spans = self.case.hours[hours].on(day)
        if spans == ALWAYS:
            return None
        if self._last_end > DAY:
            for opens, closes in self.case.hours[hours].on(day + dt.timedelta(1)):
                if opens + DAY < self._last_end and not (spans and opens + DAY <= spans[-1][1]):
                    spans += ((opens + DAY, closes + DAY),)
        return spans


def capacity_of(shift: Shift) -> float:
    return math.inf if shift.rep.capacity is None else shift.rep.capacity


def max_decimetres(shift: Shift) -> int:
    return NO_LIMIT if shift.rep.max_km is None else int(shift.rep.max_km * 10_000 + 1e-6)
