"""Which shifts could make a visit if they had nothing else to do.

Trying every shift for every shop would be quadratic, so only what is asked is worked out. The
nearest base mostly settles it. Failing that, a trip that does not fit rules out all longer ones.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NO_LIMIT
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.case.shifts import Shift
from fieldroutes.planning.masks import lowest, members
from fieldroutes.planning.rules.eligibility import Eligibility, max_decimetres
from fieldroutes.planning.rules.timetable import Windows

_PAIRS_AT_ONCE = 200_000
_LENGTH, _OUT, _BACK = range(3)  # of a trip: decimetres there and back, and seconds each way


class Reachability:
    """Shifts of one kind have the same times and limit. Those of one group also share bases."""

    def __init__(self, eligibility: Eligibility, places: Places) -> None:
        self.eligibility, self._places = eligibility, places
        self.groups = list(eligibility.grouped(lambda s: (s.start, s.end, _kind(s))).values())
        if eligibility.case.settings.matrix:  # it may give two reps of one address different legs
            self.groups = list(eligibility.of_rep.values())
        firsts = [lowest(group) for group in self.groups]
        samples = [eligibility.case.shifts[shift] for shift in firsts]
        kinds: dict[object, int] = {}
        self.kind = np.array([kinds.setdefault(_kind(s), len(kinds)) for s in samples])
        self.limit = np.array([max_decimetres(shift) for shift in samples])
        self._starts, self._ends = np.array(places.starts)[firsts], np.array(places.ends)[firsts]
        self._group_of = np.zeros(len(eligibility.case.shifts), np.int64)
        for number, group in enumerate(self.groups):
            self._group_of[members(group)] = number
        self._unhindered = eligibility.where(lambda s: not (s.start or s.end or s.lunch))
        self._unlimited = eligibility.where(lambda s: s.latest >= NO_LIMIT and s.rep.max_km is None)
        self.groups_among = lru_cache(1024)(self._groups_among)

    def alone(self, shops: Sequence[int]) -> Iterator[LoneVisit]:
        """The likeliest trip of every shop that needs one is measured in one go."""
        doubtful = [shop for shop in shops if self.eligibility.allowed[shop] & ~self.certain(shop)]
        likeliest = self._likeliest(doubtful)
        trips = self.trips(np.array(doubtful, np.int64), np.array(likeliest, np.int64))
        known = dict(zip(doubtful, zip(likeliest, trips.T.tolist(), strict=True), strict=True))
        return (LoneVisit(self, shop, known.get(shop)) for shop in shops)

    def certain(self, shop: int) -> int:
        """The shifts that, if they are allowed, need no trial."""
        has_hours = any(self.eligibility.windows[shop])
        return self._unhindered if has_hours else self._unhindered | self._unlimited

    def trips(self, shops: Array, groups: Array) -> Array:
        """A column for each shop and group."""
        there = self._places.legs(self._starts[groups], shops)
        back = self._places.legs(shops, self._ends[groups])
        return np.array([there[0] + back[0], there[1], back[1]])

    def _groups_among(self, shifts: int) -> Array:
        return np.flatnonzero(np.bincount(self._group_of[members(shifts)]))

    def _likeliest(self, shops: list[int]) -> list[int]:
        """The group with the nearest base, or where that one is not allowed, another."""
        if not shops or len(self.groups) == 1:
            return [0] * len(shops)
        points = self._places.travel.points
        nearest = _nearest(points[shops], points[np.maximum(self._starts, self._ends)])
        allowed = (self.eligibility.allowed[shop] for shop in shops)
        return [
            group if own & self.groups[group] else int(self._group_of[lowest(own)])
            for group, own in zip(nearest.tolist(), allowed, strict=True)
        ]


class LoneVisit:
    """One shop as the only stop of a route."""

    def __init__(
        self, reach: Reachability, shop: int, likeliest: tuple[int, list[int]] | None
    ) -> None:
        self.shop, self.allowed = shop, reach.eligibility.allowed[shop]
        self._reach, self._eligibility, self._likeliest = reach, reach.eligibility, likeliest
        self._fitting = self.allowed & reach.certain(shop)  # as far as is known
        self._untried = self.allowed & ~self._fitting

    def fits(self, among: int = -1) -> int:
        """Some of these shifts that can make the visit. None only if there are none."""
        if self._likeliest:
            group, trip = self._likeliest
            while self._is_open(among) and among & self._untried & self._reach.groups[group]:
                self._try(group, trip, among)
        for days in self._alike_days() if self._is_open(among) else ():
            self._try_shortest_first(among & days)
            if among & self._fitting:
                break
        return among & self._fitting

    def shortest_if_too_long(self) -> int | None:
        """The shortest trip's decimetres, if every trip is over its shift's distance limit."""
        groups = self._reach.groups_among(self.allowed)
        lengths = self._trips[_LENGTH, groups]
        return int(lengths.min()) if (lengths > self._reach.limit[groups]).all() else None

    def _is_open(self, among: int) -> bool:
        return not among & self._fitting and bool(among & self._untried)

    def _try(self, group: int, trip: Sequence[int], among: int) -> bool:
        """One shift answers for its group on all days with the same hours."""
        eligibility, own = self._eligibility, self._reach.groups[group] & self._untried
        shift, windows = (
            eligibility.case.shifts[lowest(own & among)],
            eligibility.windows[self.shop],
        )
        hours = windows[shift.day_index]
        own &= eligibility.on_days(
            sum(1 << day for day, other in enumerate(windows) if other == hours)
        )
        fits = eligibility.fits(shift, [self.shop], [(trip[_LENGTH], trip[_OUT]), (0, trip[_BACK])])
        self._untried &= ~own
        self._fitting |= own if fits else 0
        return fits

    def _try_shortest_first(self, among: int) -> None:
        reach, trips = self._reach, self._trips
        groups = reach.groups_among(among & self._untried)
        while len(groups):
            group = groups[trips[_LENGTH, groups].argmin()]
            if self._try(group, trips[:, group].tolist(), among):
                return
            is_shorter = (trips[:, groups] < trips[:, group, None]).any(axis=0)
            groups = groups[is_shorter | (reach.kind[groups] != reach.kind[group])]
        self._untried &= ~among

    def _alike_days(self) -> list[int]:
        """The shifts, in sets within which the shop's hours are the same."""
        days: dict[Windows, int] = defaultdict(int)
        for day, hours in enumerate(self._eligibility.windows[self.shop]):
            days[hours] |= 1 << day
        return [self._eligibility.on_days(alike) for alike in days.values()]

    @cached_property
    def _trips(self) -> Array:
        groups = self._reach.groups_among(self.allowed)
        trips = np.zeros((3, len(self._reach.groups)), np.int64)
        if self._likeliest and len(groups) == 1:
            trips[:, groups[0]] = self._likeliest[1]
        else:
            trips[:, groups] = self._reach.trips(np.full(len(groups), self.shop), groups)
        return trips


def _nearest(points: Array, bases: Array) -> Array:
    """With no k-d tree, as importing scipy's takes longer than all else in a small plan."""
    halves = (bases * bases).sum(axis=1) / 2
    parts = np.array_split(points, 1 + len(points) * len(bases) // _PAIRS_AT_ONCE)
    return np.concatenate([(halves - part @ bases.T).argmin(axis=1) for part in parts])


def _kind(shift: Shift) -> object:
    return shift.earliest, shift.latest, shift.lunch, shift.rep.max_km
