"""Distances on the ground, close enough to tell near from far."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from fieldroutes.model.team import Position

EARTH_RADIUS = 6_371_000.0
METRES_PER_DEGREE = math.radians(EARTH_RADIUS)

FAR_METRES = 5000.0  # nothing nearer than this is far
FAR_TIMES_USUAL = 10.0


def metres_between(one: Position, other: Position) -> float:
    return math.dist(_in_space(one), _in_space(other))


class Plane:
    """Metres east and north of an origin, for the geometry of one street."""

    def __init__(self, origin: Position) -> None:
        self._lat, self._lon = origin
        self._metres_per_lon = METRES_PER_DEGREE * max(math.cos(math.radians(self._lat)), 1e-6)

    def point(self, position: Position) -> tuple[float, float]:
        east = _wrap(position[1] - self._lon) * self._metres_per_lon
        return east, (position[0] - self._lat) * METRES_PER_DEGREE

    def position(self, east: float, north: float) -> Position:
        lon = _wrap(self._lon + east / self._metres_per_lon)
        return round(self._lat + north / METRES_PER_DEGREE, 7), round(lon, 7)


class Neighbourhood:
    """A set of positions, and how far another is from them."""

    def __init__(self, positions: Sequence[Position]) -> None:
        self._positions = list(dict.fromkeys(positions))

    def __len__(self) -> int:
        return len(self._positions)

    def metres_to(self, position: Position) -> float:
        return float(self._tree.query(_in_space(position))[0])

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
        return {position: _arc(away) for position, away in pairs if away > limit}

    @cached_property
    def _tree(self) -> Any:
        from scipy.spatial import cKDTree

        return cKDTree([_in_space(position) for position in self._positions])


def _in_space(position: Position) -> tuple[float, float, float]:
    lat, lon = map(math.radians, position)
    across = EARTH_RADIUS * math.cos(lat)
    return across * math.cos(lon), across * math.sin(lon), EARTH_RADIUS * math.sin(lat)


def _arc(chord: float) -> float:
    return 2 * EARTH_RADIUS * math.asin(min(1.0, chord / (2 * EARTH_RADIUS)))


def _wrap(degrees: float) -> float:
    return (degrees + 180) % 360 - 180
