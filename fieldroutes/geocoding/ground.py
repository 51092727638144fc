"""The geometry of one street, and how far a place is from the other shops."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from fieldroutes.model.sphere import METRES_PER_DEGREE, arc_over, in_space, wrapped
from fieldroutes.model.team import Position

FAR_METRES = 5000.0  # nothing nearer than this is far
FAR_TIMES_USUAL = 10.0


class Plane:
    """Metres east and north of an origin, for the geometry of one street."""

    def __init__(self, origin: Position) -> None:
        self._lat, self._lon = origin
        self._metres_per_lon = METRES_PER_DEGREE * max(math.cos(math.radians(self._lat)), 1e-6)

    def point(self, position: Position) -> tuple[float, float]:
        east = wrapped(position[1] - self._lon) * self._metres_per_lon
        return east, (position[0] - self._lat) * METRES_PER_DEGREE

    def position(self, east: float, north: float) -> Position:
        lon = wrapped(self._lon + east / self._metres_per_lon)
        return round(self._lat + north / METRES_PER_DEGREE, 7), round(lon, 7)


class Neighbourhood:
    """A set of positions, and how far another is from them."""

    def __init__(self, positions: Sequence[Position]) -> None:
        self._positions = list(dict.fromkeys(positions))

    def __len__(self) -> int:
        return len(self._positions)

    def metres_to(self, position: Position) -> float:
        return arc_over(self._tree.query(in_space(position))[0])

    def outliers(self) -> dict[Position, float]:
        """The positions that lie far from the rest, with their distance from them.

        The distance is to the k-th neighbour, so that a few finds in the same wrong town do not
        vouch for each other.
        """
        if len(self) < 3:
            return {}
        neighbour = min(10, max(1, len(self) // 5))
        metres = self._tree.query(self._tree.data, k=[neighbour + 1])[0][:, 0].tolist()
        limit = max(FAR_METRES, FAR_TIMES_USUAL * sorted(metres)[len(metres) // 2])
        pairs = zip(self._positions, metres, strict=True)
        return {position: arc_over(away) for position, away in pairs if away > limit}

    @cached_property
    def _tree(self) -> Any:
        from scipy.spatial import cKDTree

        return cKDTree([in_space(position) for position in self._positions])
