"""The streets that are drawn behind routes where there are no tiles."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any

from fieldroutes.exports.drawing.geometry import Line, bounds, plan_positions
from fieldroutes.model.plan import Plan
from fieldroutes.model.settings import Settings
from fieldroutes.model.sphere import wrapped
from fieldroutes.model.team import Position

_POINTS_ON_A_MAP = 60_000
_LEAST_MARGIN = 0.005  # degrees


def streets_of(plan: Plan, most_points: int = _POINTS_ON_A_MAP) -> Sequence[Line]:
    """Street lines to draw behind a plan, main roads first, if they are on this machine."""
    return streets_round(plan_positions(plan), plan.settings, most_points)


def streets_round(
    positions: Sequence[Position], settings: Settings, most_points: int = _POINTS_ON_A_MAP
) -> Sequence[Line]:
    from fieldroutes.travel import backdrop

    return backdrop(settings, positions, most_points=most_points)


class Backdrop:
    """A whole team's street lines, from which those of one rep or route are picked quickly."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self._lines = lines

    def longest_in(self, middle: Position, height: float, width: float, most: int) -> list[Line]:
        """The `most` longest lines in a view, whose sides are in degrees."""
        if not self._lines:
            return []
        found = self._in_view(middle, height, width)
        south, west, north, east = (side[found] for side in self._boxes)
        longest = (north - south + east - west).argsort()[-most:]
        return [self._lines[index] for index in found[longest]]

    def around(self, positions: Sequence[Position]) -> list[Line]:
        """As many of the lines near these places as one interactive map takes, in their order."""
        if not (self._lines and positions):
            return []
        (south, west), (north, east) = bounds(positions)
        margin = _LEAST_MARGIN + 0.15 * max(north - south, east - west)
        middle = (south + north) / 2, (west + east) / 2
        found = self._in_view(middle, north - south + 2 * margin, east - west + 2 * margin)
        lines = [self._lines[index] for index in found]
        return lines[: bisect_right(list(accumulate(map(len, lines))), _POINTS_ON_A_MAP)]

    def _in_view(self, middle: Position, height: float, width: float) -> Any:
        """The indices of the lines whose boxes touch the view."""
        south, west, north, east = self._boxes
        up = abs((south + north) / 2 - middle[0]) - (north - south) / 2
        across = abs(wrapped((west + east) / 2 - middle[1])) - (east - west) / 2
        return ((up <= height / 2) & (across <= width / 2)).nonzero()[0]

    @cached_property
    def _boxes(self) -> Any:
        """South, west, north and east, each for all lines."""
        import numpy as np

        points = np.array([point for line in self._lines for point in line])
        firsts = np.cumsum([0, *map(len, self._lines[:-1])])
        return (*np.minimum.reduceat(points, firsts).T, *np.maximum.reduceat(points, firsts).T)
