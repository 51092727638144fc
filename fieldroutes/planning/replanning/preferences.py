"""The rep and the days that each shop should have, and what the search pays to give it others."""

from __future__ import annotations

import datetime as dt
from typing import cast

import numpy as np

from fieldroutes.planning.calendar.periods import keeps_weekday
from fieldroutes.planning.case.case import Case
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.replanning.matching import Matching
from fieldroutes.planning.rules.owners import Ownership
from fieldroutes.planning.solving.jobs import WarmStart
from fieldroutes.territories import NOBODY
from fieldroutes.territories.hulls import overlap_of_trades


def note_preferences(
    start: WarmStart, case: Case, places: Places, matching: Matching | None, ownership: Ownership
) -> None:
    if case.cycle.is_rolling and case.settings.keep != "none":
        is_revision = bool(matching and matching.previous.start_date == case.cycle.start)
        _note_weekdays(start, case, is_revision)
    _note_owners(start, case, places, ownership)
    if (start.previous_days or start.previous_rep) and not any(start.mean_leg):
        start.mean_leg = _usual_leg(case, places)


def _note_owners(start: WarmStart, case: Case, places: Places, ownership: Ownership) -> None:
    """A shop is dearer to move if it had that rep before, and if moving it would make overlap."""
    rep_index = {rep.name: index for index, rep in enumerate(case.reps)}
    for index, shop in enumerate(case.shops):
        if owner := ownership.owners.get(shop.id):
            start.previous_rep[index] = rep_index[owner]
            start.loyalty.setdefault(index, 0.0)
            if ownership.is_firm or shop.id in ownership.grouped:
                start.keeps_rep.add(index)
    if ownership.overlap_price and not ownership.is_firm and not start.unchanged:
        owners = np.array([start.previous_rep.get(shop, NOBODY) for shop in range(len(case.shops))])
        overlaps = 1 + overlap_of_trades(places.points[: len(owners)], owners)
        for index in start.previous_rep:
            start.loyalty[index] += ownership.overlap_price * overlaps[index]


def _usual_leg(case: Case, places: Places) -> tuple[float, float]:
    """Metres and seconds, where there is no previous plan to tell: to the second nearest shop."""
    from scipy.spatial import KDTree

    due = np.flatnonzero(case.due)
    if len(due) < 2:
        return 0.0, 0.0
    near = KDTree(places.points[due]).query(places.points[due], [min(3, len(due))])[1][:, 0]
    decimetres, seconds = places.legs(due, due[near]).mean(axis=1)
    return decimetres / 10, seconds


def _note_weekdays(start: WarmStart, case: Case, is_revision: bool) -> None:
    """A shop that was not in the previous plan has the weekday of its last visit.

    One whose rhythm is not in whole weeks has its due date instead.
    """
    for index, shop in enumerate(case.shops):
        past = case.past(shop)
        if past.due and not is_revision and not keeps_weekday(shop.interval or 7):
            nearest = min(case.cycle.days, key=lambda day: abs(day - cast(dt.date, past.due)))
            start.previous_days[index] = 1 << case.cycle.days.index(nearest)
        elif (last := past.last_visit) and not start.previous_days.get(index):
            days = enumerate(case.cycle.days)
            start.previous_days[index] = sum(
                1 << n for n, d in days if d.weekday() == last.weekday()
            )
