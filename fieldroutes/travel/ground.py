"""Distances over the WGS84 ellipsoid, for many pairs at a time."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.sphere import EARTH_RADIUS

EQUATOR = 6_378_137.0  # radii, in metres
POLE = 6_356_752.314245

ARC_REACH = 4_000e3  # metres up to which `arc_metres` is right to 1 part in 100,000

# Worked out here because a power compiles to a loop, which keeps blocks from being vectorised.
_STRETCH = (EQUATOR / POLE) ** 2 - 1
_MEAN_CURVE, _EQUATOR_CURVE = 0.25 / EARTH_RADIUS**2, 0.25 / EQUATOR**2  # 1 / diameter, squared


@cache
def _geodesics() -> Any:
    from pyproj import Geod

    return Geod(ellps="WGS84")


def in_space(positions: Array) -> Array:
    """Earth-centred x, y and z in metres (3 x places): they know no date line and no pole."""
    lat, lon = np.radians(positions).T
    normal = EQUATOR / np.sqrt(1 - (1 - (POLE / EQUATOR) ** 2) * np.sin(lat) ** 2)
    ring = normal * np.cos(lat)
    height = normal * (POLE / EQUATOR) ** 2 * np.sin(lat)
    return np.array([ring * np.cos(lon), ring * np.sin(lon), height])


def to_positions(points: Array) -> Array:
    """The positions (places x 2) of points of `in_space` on or near the ground."""
    x, y, z = points
    lat = np.arctan2(z * (EQUATOR / POLE) ** 2, np.hypot(x, y))
    return np.degrees(np.column_stack([lat, np.arctan2(y, x)]))


def ground_metres(starts: Array, ends: Array) -> Array:
    """The shortest way over the ground between points of `in_space`."""
    metres = arc_metres(starts[0] - ends[0], starts[1] - ends[1], starts[2], ends[2])
    if (far := metres > ARC_REACH).any():
        metres[far] = _geodesic(starts[:, far], ends[:, far])
    return metres


def arc_metres(across_x: Any, across_y: Any, start_z: Any, end_z: Any) -> Any:
    """The arc over a chord, bent as the ground is at its middle and in its direction.

    Only arithmetic and roots, so that numpy and compiled code agree to the last bit.
    """
    rise, height = start_z - end_z, (start_z + end_z) * (0.5 / POLE)
    squared = across_x * across_x + across_y * across_y + rise * rise
    sunk = np.maximum(1 - squared * _MEAN_CURVE, 0.5)  # the chord's middle is lower
    latitude = height * height / sunk  # sine, squared
    bend = 1 + _STRETCH * rise * rise / (squared + 1e-9)
    sine = squared * bend * bend * _EQUATOR_CURVE / (1 + _STRETCH * latitude)  # squared
    arcsine_ratio = 1 + sine * (1 / 6 + sine * (3 / 40 + sine * (5 / 112 + sine * (35 / 1152))))
    return np.sqrt(squared) * arcsine_ratio


def _geodesic(starts: Array, ends: Array) -> Array:
    (lat1, lon1), (lat2, lon2) = to_positions(starts).T, to_positions(ends).T
    return np.array(_geodesics().inv(lon1.tolist(), lat1.tolist(), lon2.tolist(), lat2.tolist())[2])


def flatten(positions: Array) -> Array:
    """Metres east and north (places x 2), true in length and direction from the middle."""
    if not len(positions):
        return np.zeros((0, 2))
    # Rounded, so that the order of the rows cannot move it.
    lat, lon = to_positions(in_space(positions).mean(axis=1, keepdims=True))[0].round(4)
    count = len(positions)
    bearing, _, metres = _geodesics().inv(
        [lon] * count, [lat] * count, positions[:, 1].tolist(), positions[:, 0].tolist()
    )
    angle = np.radians(bearing)
    return np.column_stack([np.sin(angle), np.cos(angle)]) * np.array(metres)[:, None]
