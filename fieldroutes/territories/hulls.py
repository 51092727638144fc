"""How much overlap it would make to trade one shop across a border."""

from __future__ import annotations

import numpy as np

from fieldroutes.territories.problem import NOBODY, Array

INTERIOR = 60  # what a shop counts for if none of its neighbours is another rep's
_NEIGHBOURS = 12


def overlap_of_trades(points: Array, owners: Array) -> Array:
    """For each shop, how many others a neighbouring rep's convex hull would take in with it.

    Of several such reps the worst counts. A far shop can so cost more than a street of near ones.
    """
    import shapely
    from scipy.spatial import KDTree

    ranks = list(range(1, min(_NEIGHBOURS + 1, len(points)) + 1))
    near = owners[KDTree(points).query(points, ranks)[1]]
    shops, columns = np.nonzero((near != owners[:, None]) & (near != NOBODY))
    trades = np.unique(np.c_[near[shops, columns], shops], axis=0)
    tree, found = shapely.STRtree(shapely.points(points)), np.full(len(points), -1)
    for rep in np.unique(trades[:, 0]):
        traded = trades[trades[:, 0] == rep, 1]
        hull = shapely.multipoints(points[owners == rep]).convex_hull
        corners = shapely.get_coordinates(hull)
        before = (owners[tree.query(hull, "contains")] != rep).sum()
        widened = np.concatenate(
            [np.broadcast_to(corners, (len(traded), *corners.shape)), points[traded, None]], axis=1
        )
        trade, inside = tree.query(shapely.convex_hull(shapely.multipoints(widened)), "contains")
        after = np.bincount(trade[owners[inside] != rep], minlength=len(traded))
        found[traded] = np.maximum(found[traded], after - before)
    return np.where(found < 0, INTERIOR, found)
