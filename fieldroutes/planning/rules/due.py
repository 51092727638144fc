"""Which shops a rolling plan takes up: those that are due, and those worth seeing early."""

from __future__ import annotations

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from fieldroutes.model.plan import ShopHistory
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Rep, Team
from fieldroutes.planning.calendar import areas
from fieldroutes.planning.calendar.first_visits import first_due_dates
from fieldroutes.planning.calendar.periods import (
    SEVERAL_A_WEEK,
    allowed_weeks,
    days_of_grace,
    interval_of,
    is_one_off,
    soonest_gap,
)
from fieldroutes.planning.case.bad_rows import with_readable_rhythm
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.case.shifts import works_on
from fieldroutes.planning.rules.eligibility import Eligibility
from fieldroutes.text.weekdays import parse_weekdays

_SMALLEST_VILLAGE_LIMIT = 8  # shops; in a busier team, half of a rep's visits in a week
_LEVEL_ENOUGH = 1.06  # the next plan's visits over this one's


def with_due_dates(
    eligibility: Eligibility,
    places: Places,
    team: Team,
    asked: Collection[str],
    may_level: bool,
) -> dict[str, ShopHistory]:
    """The case's history, with each shop's `due` and `is_planned` settled.

    The case is as if nobody were away, and `team` has the absences. Shops that are `asked`
    for are planned whatever their dates. No visit is ever put off to level the weeks.
    """
    case, calendar = eligibility.case, _Calendar(eligibility, places, team)
    planned = {s for s, shop in enumerate(case.shops) if shop.id in asked or calendar.is_due(s)}
    if may_level:
        planned |= set(calendar.to_level_the_weeks(planned))
    planned |= set(calendar.on_the_same_trips(planned))
    history = {}
    for row in case.rows:
        if (shop := case.index.get(row.id)) is not None:
            due, is_planned = calendar.due[shop], shop in planned
        else:  # due at once if nothing says otherwise, so that its fault is named
            readable = with_readable_rhythm(row)
            due = calendar.known_due(readable)
            due = 0 if due is None and not is_one_off(readable) else due
            is_planned = due is not None and due < case.cycle.length
        if due is None and is_planned:
            due = 0
        date = None if due is None else case.cycle.start + dt.timedelta(due)
        history[row.id] = replace(case.past(row), due=date, is_planned=is_planned)
    return history


class _Calendar:
    """Dates are days after the start of the plan. A shop with no due date has no visit to come."""

    def __init__(self, eligibility: Eligibility, places: Places, team: Team) -> None:
        case = self._case = eligibility.case
        self._eligibility, self._cycle = eligibility, case.cycle
        self._reps = {rep.name: rep for rep in team}
        self._points = places.points[: len(case.shops)]
        self._intervals = [interval_of(shop, case.cycle) for shop in case.shops]
        self._owners = [case.past(shop).owner for shop in case.shops]
        visits_a_week = sum(7 / interval for interval in self._intervals) / len(case.reps)
        most = max(_SMALLEST_VILLAGE_LIMIT, visits_a_week / 2)
        self._villages = areas.villages(self._points, places.base_points, most)
        self.due = [self.known_due(shop) for shop in case.shops]
        for shop, due in self._first_due_dates().items():
            self.due[shop] = self._in_allowed_week(case.shops[shop], due)

    def known_due(self, shop: Shop) -> int | None:
        cycle, past = self._cycle, self._case.past(shop)
        interval = round(interval_of(shop, cycle))
        fixed = cycle.offset(shop.visit_date) if shop.visit_date else -1
        if is_one_off(shop):
            is_made = past.last_visit and cycle.offset(past.last_visit) >= max(fixed, 0)
            return fixed if (fixed >= 0 or past.is_owed) and not is_made else None
        if past.last_visit:
            due = cycle.offset(past.last_visit) + interval
        elif past.due or 0 <= fixed < interval:
            due = min(cycle.offset(past.due), interval) if past.due else fixed
        else:
            return None
        if 0 <= fixed <= due + days_of_grace(interval):
            return fixed
        return self._in_allowed_week(shop, due)

    def is_due(self, shop: int) -> bool:
        row, due = self._case.shops[shop], self.due[shop]
        if due is None:
            return False
        if row.visit_date and 0 <= self._cycle.offset(row.visit_date) < self._cycle.length:
            return True
        if self._intervals[shop] <= SEVERAL_A_WEEK and self._cycle.weeks:
            return True
        if due >= self._cycle.length:
            return False
        if not self._days(shop, -1):
            return True  # to be named as impossible
        if not (days := self._days(shop)) or self._waits_for_owner(shop, due):
            return False
        # What falls due on a Sunday is nearer to the next plan's Monday than to this Friday.
        length, last_on_time = self._cycle.length, due + days_of_grace(self._intervals[shop])
        is_seen = self._case.past(row).last_visit and self._cycle.weeks
        return not (
            is_seen
            and 0 in self._days(shop, 0)
            and length - due < due - days[-1]
            and length <= last_on_time
        )

    def to_level_the_weeks(self, planned: Collection[int]) -> Iterator[int]:
        """Of a rep whose next plan would be the busier, the shops nearest to this one's routes."""
        cycle, case, by_owner = self._cycle, self._case, defaultdict(list)
        is_short = any(cycle.start <= day < cycle.end for day in case.settings.holidays)
        if not cycle.weeks or cycle.public_holidays or is_short:
            return
        for shop, owner in enumerate(self._owners):
            by_owner[owner].append(shop)
        for owner, shops in by_owner.items():
            is_away = owner in self._reps and set(self._reps[owner].absent) & set(cycle.days)
            if not is_away and not any(case.past(case.shops[shop]).waited >= 1 for shop in shops):
                yield from self._brought_forward(shops, planned)

    def on_the_same_trips(self, planned: Collection[int]) -> Iterator[int]:
        """Shops that would fall due before the next trip to a village where the plan goes now."""
        for village in self._villages:
            if there := [shop for shop in village if shop in planned]:
                last_trip = max(0, self._cycle.length - 7)
                next_trip = last_trip + min(self._intervals[shop] for shop in there)
                for shop in village:
                    due = self.due[shop]
                    if due is not None and due < next_trip and self._may_come_early(shop):
                        yield shop

    def _brought_forward(self, shops: list[int], planned: Collection[int]) -> list[int]:
        from scipy.spatial import KDTree

        length, now, later = self._cycle.length, 0, 0
        for shop in shops:
            if (due := self.due[shop]) is not None:
                first = max(due, 0) if shop in planned else max(due, length)
                dates = np.arange(first, 2 * length, self._intervals[shop])
                now, later = now + (dates < length).sum(), later + (dates >= length).sum()
        remote = {shop for village in self._villages for shop in village}
        early = [
            shop
            for shop in shops
            if shop not in planned
            and shop not in remote
            and (self.due[shop] or math.inf) < 2 * length
            and self._case.past(self._case.shops[shop]).last_visit
            and self._may_come_early(shop)
        ]
        if not early or later <= _LEVEL_ENOUGH * now + 1:
            return []
        beside = [shop for shop in shops if shop in planned] or early[:1]
        metres = KDTree(self._points[beside]).query(self._points[early])[0]
        # A week early is a small part of a long interval, and leaves a choice of days.
        order = np.lexsort((metres, [self._intervals[shop] < 21 for shop in early]))
        return [early[at] for at in order[: (later - now) // 2]]

    def _first_due_dates(self) -> dict[int, int]:
        case, cycle = self._case, self._cycle
        whole = [max(1, round(interval)) for interval in self._intervals]
        new = {
            shop: whole[shop]
            for shop, due in enumerate(self.due)
            if due is None and not is_one_off(case.shops[shop])
        }
        in_every_plan = {shop for shop, days in new.items() if cycle.weeks and days <= 7}
        spread = new.keys() - in_every_plan
        known = [
            (self._owners[s], due, whole[s]) for s, due in enumerate(self.due) if due is not None
        ]
        # An area has as many shops as a route has visits of the rarer rhythms.
        rarer = sum(cycle.length / days for days in whole if days > (7 if cycle.weeks else 1))
        size = max(1, round(rarer / len(case.shifts)))
        villages = [own for each in self._villages if (own := [s for s in each if s in spread])]
        in_town = defaultdict(list)
        for shop in sorted(spread.difference(*villages)):
            in_town[self._owners[shop]].append(shop)
        streets = (
            area for own in in_town.values() for area in areas.split(self._points, own, size)
        )
        groups = [(self._owners[area[0]], area) for area in (*villages, *streets)]
        found = first_due_dates(groups, new, known, cycle) if groups else {}
        return found | {shop: new[shop] // 2 for shop in in_every_plan}

    def _in_allowed_week(self, shop: Shop, due: int) -> int:
        if not shop.weeks or due < 0:
            return due
        weeks, soonest = allowed_weeks(shop, self._cycle), self._soonest(shop)
        near = (due + 7 * step for step in (0, -1, 1, -2, 2, 3))
        return next((day for day in near if day >= soonest and self._cycle.week(day) in weeks), due)

    def _soonest(self, shop: Shop) -> int:
        last = self._case.past(shop).last_visit
        if not last or is_one_off(shop):
            return 0
        return max(0, self._cycle.offset(last) + soonest_gap(interval_of(shop, self._cycle)))

    def _days(self, shop: int, first: int | None = None) -> list[int]:
        """Those on which its owner could visit it if not away, from the soonest allowed."""
        eligibility, cycle = self._eligibility, self._cycle
        first = self._soonest(self._case.shops[shop]) if first is None else first
        allowed = eligibility.allowed[shop]
        allowed = allowed & eligibility.of_name.get(self._owners[shop], 0) or allowed
        return [
            cycle.offset(day)
            for number, day in enumerate(cycle.days)
            if cycle.offset(day) >= first and allowed & eligibility.of_day.get(number, 0)
        ]

    def _may_come_early(self, shop: int) -> bool:
        row, owner = self._case.shops[shop], self._reps.get(self._owners[shop])
        is_fixed = row.weeks or (row.visit_date and row.visit_date >= self._cycle.start)
        return not is_fixed and any(self._works(owner, day) for day in self._days(shop))

    def _waits_for_owner(self, shop: int, due: int) -> bool:
        """Whether its owner is away on every day that would do, but back while it is on time."""
        cycle, row = self._cycle, self._case.shops[shop]
        owner = self._reps.get(self._owners[shop])
        if not owner or row.weeks or any(self._works(owner, day) for day in self._days(shop)):
            return False
        settings = self._case.settings
        weekdays = set(parse_weekdays(settings.days or "mon-fri"))
        weekdays &= set(owner.days or weekdays) & set(row.days or weekdays)
        offsets = range(cycle.length, due + days_of_grace(self._intervals[shop]) + 1)
        days = (cycle.start + dt.timedelta(offset) for offset in offsets)
        off = {*owner.absent, *settings.holidays}
        return any(day.weekday() in weekdays and day not in off for day in days)

    def _works(self, rep: Rep | None, offset: int) -> bool:
        return not rep or works_on(rep, self._cycle.start + dt.timedelta(offset))
