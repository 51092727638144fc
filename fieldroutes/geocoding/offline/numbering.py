"""Estimates where an unmapped number is, from the mapped numbers of its street."""

from __future__ import annotations

import math
from bisect import bisect_left
from typing import NamedTuple

import shapely

Point = tuple[float, float]  # metres east and north

CLOSE_GAP_METRES = 300.0  # between the two numbers that an estimate lies between
CLOSE_REACH_METRES = 50.0  # beyond the last mapped number
_OTHER_SIDE_PENALTY = 3.0  # the two sides of a street often run out of step
_BESIDE_METRES = 40.0  # a door this near a road is on it
_STRAIGHT_METRES = 60.0  # over a shorter way the street's bends do not matter
_BASELINE_METRES = 40.0  # doors nearer each other than this give no reliable direction
_MOST_METRES_PER_NUMBER = 12.0
_OUT_OF_STEP_METRES = 200.0
_WITNESSES = 3  # on each side of a number, to judge whether it is misplaced


class Estimate(NamedTuple):
    doubt: float  # up to 1 it is close
    point: Point

    @property
    def is_close(self) -> bool:
        return self.doubt <= 1


class Numbering:
    def __init__(self, points: dict[int, Point], roads: list[shapely.LineString]) -> None:
        self._mapped = points
        self._mapped_numbers = sorted(points)
        self._points = self._without_misplaced()
        self._roads = roads
        self.numbers = sorted(self._points)
        self._sides = [[n for n in self.numbers if n % 2 == side] for side in (0, 1)]

    def is_misplaced(self, number: int, point: Point) -> bool:
        """Is that door far from most of the numbers next to it, on an orderly street?"""
        return self._points is not self._mapped and not self._fits(number, point)

    def estimate(self, number: int) -> Estimate | None:
        if number in self._points:  # 12B is next to 12
            return Estimate(0.0, self._points[number])
        estimates = []
        if own_side := self._from(self._sides[number % 2], number):
            estimates.append(own_side)
        if any_side := self._from(self.numbers, number):
            estimates.append(Estimate(any_side.doubt * _OTHER_SIDE_PENALTY, any_side.point))
        return min(estimates, default=None)

    def _from(self, numbers: list[int], number: int) -> Estimate | None:
        if not numbers:
            return None
        at = bisect_left(numbers, number)
        if 0 < at < len(numbers):
            return self._between(numbers[at - 1], numbers[at], number)
        return self._beyond(numbers if at == 0 else numbers[::-1], number)

    def _between(self, low: int, high: int, number: int) -> Estimate:
        gap = math.dist(self._points[low], self._points[high])
        doubt = gap / CLOSE_GAP_METRES
        if gap <= _MOST_METRES_PER_NUMBER * (high - low):  # else one of the two is misplaced
            reach = gap * min(number - low, high - number) / (high - low)
            doubt = min(doubt, reach / CLOSE_REACH_METRES)
        return Estimate(doubt, self._along(low, high, number))

    def _beyond(self, inwards: list[int], number: int) -> Estimate:
        """Past the end of the known numbers, `inwards[0]`, carry on at their pace."""
        end = inwards[0]
        last = self._points[end]
        for inner in inwards:
            metres = math.dist(last, self._points[inner])
            if _BASELINE_METRES <= metres <= _MOST_METRES_PER_NUMBER * abs(inner - end):
                reach = metres * (number - end) / (end - inner)
                return Estimate(reach / CLOSE_REACH_METRES, self._along(inner, end, number))
        return Estimate(abs(number - end) * _MOST_METRES_PER_NUMBER / CLOSE_REACH_METRES, last)

    def _along(self, one: int, other: int, number: int) -> Point:
        """In proportion to two known numbers: round the bends if one road passes both."""
        start, end = self._points[one], self._points[other]
        share = (number - one) / (other - one)
        straight = (
            start[0] + share * (end[0] - start[0]),
            start[1] + share * (end[1] - start[1]),
        )
        is_short = min(math.dist(straight, start), math.dist(straight, end)) < _STRAIGHT_METRES / 2
        if is_short:
            return straight
        if not self._roads:
            return straight if 0 <= share <= 1 else end
        point = self._on_road(shapely.Point(start), shapely.Point(end), share, straight)
        return point.x, point.y

    def _on_road(
        self, start: shapely.Point, end: shapely.Point, share: float, straight: Point
    ) -> shapely.Point:
        for road in self._roads:
            if not road.is_closed and max(road.distance([start, end])) <= _BESIDE_METRES:
                first, second = road.project(start), road.project(end)
                along = first + share * (second - first)
                if 0 <= along <= road.length:
                    return road.interpolate(along)
        guess = shapely.Point(straight)
        road = min(self._roads, key=guess.distance)
        return road.interpolate(road.project(guess))

    def _without_misplaced(self) -> dict[int, Point]:
        kept = {n: point for n, point in self._mapped.items() if self._fits(n, point)}
        # Where many disagree it is a country road, with its houses far apart.
        return kept if 3 * len(kept) >= 2 * len(self._mapped) else self._mapped

    def _fits(self, number: int, point: Point) -> bool:
        at = bisect_left(self._mapped_numbers, number)
        around = self._mapped_numbers[max(0, at - _WITNESSES) : at + _WITNESSES + 1]
        against = sum(
            math.dist(point, self._mapped[other])
            > _OUT_OF_STEP_METRES + _MOST_METRES_PER_NUMBER * abs(number - other)
            for other in around
        )
        return 2 * against <= len(around)
