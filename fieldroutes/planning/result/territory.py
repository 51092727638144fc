"""The ground that each rep covers: the convex hull of their shops."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import Any

from fieldroutes.model.plan import Plan

_MARGIN_DEGREES = 0.0003  # about 30 m, so that one shop or a row of them is an area too


def territories(plan: Plan) -> dict[str, Any]:
    """A shapely polygon for each rep with visits; x is longitude, and may pass 180 degrees."""
    import shapely

    return {
        rep: shapely.multipoints(points).convex_hull.buffer(_MARGIN_DEGREES, quad_segs=2)
        for rep, points in _points_by_rep(plan).items()
    }


def overlap(plan: Plan) -> float:
    """The part of the visited shops that lie inside the territory of another rep."""
    import numpy as np
    import shapely

    groups = list(_points_by_rep(plan).values())
    if not groups:
        return 0.0
    points = np.concatenate(groups)
    order = np.argsort(points[:, 0])
    owner = np.repeat(np.arange(len(groups)), [len(own) for own in groups])[order]
    x, y = points[order].T.copy()
    clear = np.ones(len(x), bool)  # so far: a shop is tested only until one hull has it
    for rep, own in enumerate(groups):
        hull = shapely.multipoints(own).convex_hull
        west, south, east, north = hull.bounds
        strip = slice(x.searchsorted(west), x.searchsorted(east, "right"))
        near = strip.start + np.flatnonzero(clear[strip])
        near = near[(south <= y[near]) & (y[near] <= north) & (owner[near] != rep)]
        clear[near] = ~shapely.contains_xy(hull, x[near], y[near])
    return float(np.mean(~clear))


def _points_by_rep(plan: Plan) -> dict[str, list[tuple[float, float]]]:
    places = {s.id: (s.lon, s.lat) for s in plan.shops if s.lat is not None and s.lon is not None}
    own: dict[str, dict[str, tuple[float, float]]] = defaultdict(dict)
    for route in plan.routes:
        for id_ in (visit.shop_id for visit in route.visits if visit.shop_id in places):
            own[route.rep][id_] = places[id_]
    angles = [math.radians(lon) for shops in own.values() for lon, _ in shops.values()]
    middle = math.degrees(math.atan2(sum(map(math.sin, angles)), sum(map(math.cos, angles))))
    # Across the date line, longitudes run on from the side where most shops are.
    return {
        rep: [(lon + 360 * round((middle - lon) / 360), lat) for lon, lat in shops.values()]
        for rep, shops in own.items()
    }
