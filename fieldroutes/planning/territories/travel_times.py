"""A territory's travel in a week: tours of its shops, cut into days that start from home."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NONE
from fieldroutes.planning.case.case import Case
from fieldroutes.planning.case.places import Places, is_straight
from fieldroutes.planning.territories.tours import quick_tour

_LONGEST_TOUR = 400  # shops; a larger territory is toured in parts
_RHYTHMS = 4


class TravelTimes:
    """Remembers its answers, so that moving a shop routes only two territories again."""

    def __init__(self, case: Case, places: Places, visits: Array) -> None:
        self._places, self._visits, self._is_straight = places, visits, is_straight(case.settings)
        reps = [shift.rep_index for shift in case.shifts]
        self._days = {rep: n / max(1, case.cycle.weeks) for rep, n in Counter(reps).items()}
        self._bases = dict(zip(reps, zip(places.starts, places.ends, strict=True), strict=True))
        self._remembered = lru_cache(4 * len(case.reps) + 16)(self._measure)

    def seconds(self, rep: int, shops: Array) -> float:
        return self._remembered(rep, shops.astype(np.int64).tobytes()) if len(shops) else 0.0

    def _measure(self, rep: int, key: bytes) -> float:
        shops = np.frombuffer(key, np.int64)
        visits, days = self._visits[shops], max(1, self._days.get(rep, 0))
        total = 0.0
        for times, some in _rounds(shops, visits):
            # Each round has its part of the week's days, and a day has at least one visit.
            outings = min(len(some), days * len(some) / visits.sum())
            total += times * self._round(rep, self._tour(some), outings)
        return total

    def _round(self, rep: int, tour: Array, outings: float) -> float:
        legs = self._places.legs(tour, np.roll(tour, -1))[1]
        start, end = self._bases.get(rep, (NONE, NONE))
        if start == end == NONE:
            return float(np.sort(legs)[: len(legs) - max(1, round(outings))].sum())
        out = self._places.legs(np.full(len(tour), start), tour)[1]
        back = self._places.legs(tour, np.full(len(tour), end))[1]
        # The tour is left for home where that adds least, once in each day's stretch.
        added = np.roll(back + np.roll(out, -1) - legs, -int(out.argmin()))
        cuts = [part.min() for part in np.array_split(added, max(1, round(outings)))]
        return max(0.0, float(legs.sum() + outings * np.mean(cuts)))

    def _tour(self, shops: Array) -> Array:
        from scipy.spatial.distance import cdist

        points = self._places.points[shops]
        if len(shops) > _LONGEST_TOUR:
            along = np.argsort(points[:, np.ptp(points, axis=0).argmax()], kind="stable")
            return np.concatenate([self._tour(half) for half in np.array_split(shops[along], 2)])
        if self._is_straight:
            return shops[quick_tour(cdist(points, points))]
        seconds = self._places.travel.block(shops)[1].astype(float)
        return shops[quick_tour(seconds + seconds.T)]


def _rounds(shops: Array, visits: Array) -> Iterator[tuple[float, Array]]:
    """All shops are toured as often as the rarest, then the others again, and so on."""
    levels = np.unique(visits)
    if len(levels) > _RHYTHMS:
        levels = np.unique(np.quantile(visits, np.arange(_RHYTHMS) / _RHYTHMS, method="lower"))
    band, done = np.searchsorted(levels, visits, "right") - 1, 0.0
    for number in range(len(levels)):
        often = float(visits[band == number].mean())
        yield often - done, shops[band >= number]
        done = often
