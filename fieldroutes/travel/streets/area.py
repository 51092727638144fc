"""A box of latitudes and longitudes, which may lie across the date line."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from fieldroutes.engine.metric import Array

_KM_PER_DEGREE = 111.2


class Area(NamedTuple):
    """Across the date line, `east` is above 180."""

    south: float
    west: float
    north: float
    east: float

    @classmethod
    def around(cls, positions: Array) -> Area:
        lons = np.sort(positions[:, 1])
        widest = np.diff(lons, prepend=lons[-1] - 360).argmax()  # the box is all but this gap
        west, east = lons[widest], lons[widest - 1] + (360 if widest else 0)
        return cls(*map(float, (positions[:, 0].min(), west, positions[:, 0].max(), east)))

    @property
    def _squeeze(self) -> float:
        return max(0.01, math.cos(math.radians((self.south + self.north) / 2)))

    @property
    def sides_km(self) -> tuple[float, float]:
        width = (self.east - self.west) * self._squeeze
        return width * _KM_PER_DEGREE, (self.north - self.south) * _KM_PER_DEGREE

    def widened(self, km: float, share: float = 0.0, grid: float = 1e-4) -> Area:
        """By `km` and a share of its longer side, then out to a grid, so that lists share it."""
        up = (km + share * max(self.sides_km)) / _KM_PER_DEGREE
        along = up / self._squeeze
        south, west = (math.floor(x / grid) * grid for x in (self.south - up, self.west - along))
        north, east = (math.ceil(x / grid) * grid for x in (self.north + up, self.east + along))
        turn = 360 if west < -180 else 0
        sides = max(south, -90), west + turn, min(north, 90), min(east, west + 360) + turn
        return Area(*(round(float(side), 4) for side in sides))

    def holds(self, lat: Any, lon: Any) -> Any:
        """For numbers or arrays."""
        between = (lon - self.west) % 360 <= self.east - self.west
        return between & (self.south <= lat) & (lat <= self.north)

    def covers(self, other: Area) -> bool:
        fits = (other.west - self.west) % 360 + other.east - other.west <= self.east - self.west
        return fits and self.south <= other.south and other.north <= self.north

    def pieces(self, degrees: float) -> list[Area]:
        """Boxes of at most this side, none of them across the date line."""

        def cuts(low: float, high: float) -> list[tuple[float, float]]:
            marks = np.linspace(low, high, math.ceil((high - low) / degrees) + 1).round(6).tolist()
            return list(pairwise(marks))

        strips = cuts(self.west, min(self.east, 180)) + cuts(-180, max(self.east - 360, -180))
        rows = cuts(self.south, self.north)
        return [Area(south, west, north, east) for south, north in rows for west, east in strips]
