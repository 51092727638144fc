"""The travel between neighbouring shops: the usual leg, and where something is in the way."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.settings import Mode
from fieldroutes.territories import Links
from fieldroutes.travel import Travel

_NEAREST = 3  # among scattered shops, a good tour's leg is as long as the mean way to these
_BLOCK: dict[Mode, float] = {"walk": 150, "bike": 250, "drive": 500}  # metres of ordinary detour
_WINDING, _BARRED = 1.2, 2.0  # times the straight line


def usual_legs(points: Array, travel: Travel) -> Array:
    """The seconds that a route takes to each shop from the one before."""
    from scipy.spatial import KDTree

    count = min(_NEAREST, len(points) - 1)
    if not count:
        return np.zeros(len(points))
    near = KDTree(points).query(points, list(range(2, count + 2)))[1]
    seconds = _quicker_way(travel, np.arange(len(points)).repeat(count), near.ravel())
    return seconds.reshape(near.shape).mean(axis=1)


def links_of(points: Array, travel: Travel, mode: Mode) -> Links | None:
    """A link is as long as its straight line, unless it takes much longer than such lines do."""
    from scipy.spatial import Delaunay

    if len(points) < 4:
        return None
    # Shaken by a few centimetres, since shops may share a door or stand in one row.
    shaken = points + np.random.default_rng(0).normal(0, 0.05, points.shape)
    corners = Delaunay(shaken, qhull_options="QJ").simplices
    pairs = np.unique(np.sort(corners[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1), axis=0)
    straight = np.hypot(*(points[pairs[:, 0]] - points[pairs[:, 1]]).T)
    seconds = _quicker_way(travel, *pairs.T)
    if not (is_timed := (seconds > 0) & (straight >= np.median(straight))).any():
        return None
    way = seconds * np.median(straight[is_timed] / seconds[is_timed]) - _BLOCK[mode]
    return Links(pairs, np.maximum(straight, way / _WINDING), way > _BARRED * straight)


def _quicker_way(travel: Travel, one: Array, other: Array) -> Array:
    """A one-way street is no border."""
    return np.minimum(travel.legs(one, other)[1], travel.legs(other, one)[1])
