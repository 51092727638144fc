import numpy as np
from scipy.spatial import Delaunay

from fieldroutes.territories.hulls import INTERIOR, overlap_of_trades


def test_a_trade_counts_the_shops_that_the_wider_hull_takes_in():
    points = np.random.default_rng(0).uniform(0, 1000, (300, 2))
    owners = (points[:, 0] > 500).astype(int)
    found = overlap_of_trades(points, owners)
    assert (found[np.abs(points[:, 0] - 500) > 300] == INTERIOR).all()
    border = np.flatnonzero(found != INTERIOR)
    assert len(border) > 20
    for shop in border:
        others = np.flatnonzero((owners == owners[shop]) & (np.arange(300) != shop))
        hull = Delaunay(np.vstack([points[owners != owners[shop]], points[shop]]))
        assert found[shop] == (hull.find_simplex(points[others]) >= 0).sum()
