"""Distances on a round Earth, to tell near from far. Legs are measured by `travel`, not here."""

from __future__ import annotations

import math

from fieldroutes.model.team import Position

EARTH_RADIUS = 6_371_008.8
METRES_PER_DEGREE = math.radians(EARTH_RADIUS)


def metres_between(one: Position, other: Position) -> float:
    return arc_over(math.dist(in_space(one), in_space(other)))


def in_space(position: Position) -> tuple[float, float, float]:
    """Earth-centred x, y and z in metres: they know no date line and no pole."""
    lat, lon = map(math.radians, position)
    ring = EARTH_RADIUS * math.cos(lat)
    return ring * math.cos(lon), ring * math.sin(lon), EARTH_RADIUS * math.sin(lat)


def arc_over(chord: float) -> float:
    """Metres over the ground between two points that are `chord` metres apart in space."""
    return 2 * EARTH_RADIUS * math.asin(min(1.0, chord / (2 * EARTH_RADIUS)))


def wrapped(degrees: float) -> float:
    """A longitude, or the difference of two, from -180 up to 180."""
    return (degrees + 180) % 360 - 180
