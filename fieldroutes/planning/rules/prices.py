"""What a dispatcher's plan pays, beside its travel, for fair shares and days that can be worked.

Evenness rewards a longer route for the rep or day that has least. The rewards here add up to less
than the travel costs, so every metre costs something at every fairness.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NO_LIMIT
from fieldroutes.model.settings import Settings
from fieldroutes.planning.calendar import areas
from fieldroutes.planning.case.case import Case
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.rules.fair_shares import USUAL_WORK

# In seconds of travel, for each second.
UNEVEN_DAYS = 0.35
OVERTIME = 2.0
WAITING = 0.3
LATE_START = 0.05
_MOST_FOR_FAIRNESS = 0.6
# The fairness at which it has half of that weight. Counts are even already, and time is mostly
# visits, which no detour can pad.
_HALFWAY = {"count": 1.5, "distance": 0.25, "time": 0.1}
_DAY_SLACK = 0.15  # of a mean day
_NEIGHBOURS_TRIED = 500
# What it costs to give a shop another rep or other days, in mean legs of the previous plan.
# Twice these hardly keep more shops in place, and let travel creep up week after week.
REP_CHANGE_LEGS = 1.5
DAY_CHANGE_LEGS = 0.5
_OVERLAP_LEGS = 0.25  # for each shop that a trade puts in another's hull, at compactness 0.5


def overlap_price(compactness: float) -> float:
    return _OVERLAP_LEGS * compactness / max(1 - compactness, 0.02)


def is_least_total(case: Case) -> bool:
    """One day at a fairness of 0 is the plain routing problem, with no other price."""
    return len(case.cycle.days) == 1 and case.settings.fairness == 0


def fairness_weight(settings: Settings) -> float:
    if settings.balance == "none":
        return 0.0
    return _MOST_FOR_FAIRNESS * settings.fairness / (settings.fairness + _HALFWAY[settings.balance])


@dataclass(frozen=True)
class DayModel:
    """A rough picture of the working days, from which their prices follow."""

    seconds_per_decimetre: float
    workloads: list[int]  # what a visit to each shop counts for in the length of a day
    mean_day: float  # seconds, of a full-timer

    @classmethod
    def of(cls, case: Case, places: Places, service: Sequence[int]) -> DayModel:
        due = np.array(case.due)
        shops = np.flatnonzero(due)
        if not len(shops):
            return cls(1.0, list(service), 0.0)
        seconds_per_decimetre, leg = _typical_travel(places, shops)
        each = np.array(service) + leg
        mean_day = float(due @ each) / len(case.shifts)
        workloads = _with_villages_as_one_day(
            case, places, np.array(service), mean_day, seconds_per_decimetre
        )
        return cls(seconds_per_decimetre, workloads.round().astype(np.int64).tolist(), mean_day)

    @property
    def slack(self) -> int:
        return round(_DAY_SLACK * self.mean_day)

    def usual_length(self, latest: int) -> int:
        """A shift with no end is as long as an ordinary day, or as the work makes every day."""
        return NO_LIMIT if latest < NO_LIMIT else round(max(USUAL_WORK, 1.15 * self.mean_day))


def _typical_travel(places: Places, shops: Array) -> tuple[float, float]:
    """Seconds for each decimetre, and seconds from a shop to the next."""
    sample = shops[:: -(-len(shops) // _NEIGHBOURS_TRIED)]
    points = places.points[shops]
    ranks = min(2, len(shops) - 1)
    near = [np.argpartition(np.hypot(*(points - places.points[s]).T), ranks)[ranks] for s in sample]
    decimetres, seconds = places.legs(sample, shops[near])
    far, slow = places.legs(sample[:20], sample[::-1][:20])
    return (seconds.sum() + slow.sum() + 1) / (decimetres.sum() + far.sum() + 1), float(
        seconds.mean()
    )


def _with_villages_as_one_day(
    case: Case, places: Places, service: Array, mean_day: float, seconds_per_decimetre: float
) -> Array:
    """A village that fits in one day counts for no more than a mean day, trip included.

    A second trip to it could then never make the days look more even.
    """
    workloads = service.astype(np.float64)
    if len(case.cycle.days) == 1:
        return workloads
    shops = np.flatnonzero(case.due)
    points, bases = places.points[shops], places.base_points
    longest = min(USUAL_WORK, max(shift.latest - shift.earliest for shift in case.shifts))
    for village in areas.villages(points, bases, longest / max(float(service.mean()), 60)):
        own, middle = shops[village], points[village].mean(axis=0)
        metres = np.hypot(*(bases - middle).T).min() if len(bases) else 0
        trip, visits = 2 * 10 * metres * seconds_per_decimetre, service[own].sum()
        if 0 < visits <= longest:
            workloads[own] *= min(1.0, max(0.0, mean_day - trip) / visits)
    return workloads
