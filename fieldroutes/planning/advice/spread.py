"""How shops lie: the way from each to its neighbours, and the few that are far from all others.

Points are Earth-centred, in metres, a row for each.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.sphere import arc_over
from fieldroutes.model.team import Position
from fieldroutes.travel.ground import in_space

_STRAY_METRES = 15_000  # beyond the rest, at the least
_STRAY_RATIO = 3  # times as far from the middle as any of the rest
_MOST_STRAYS = 200
_VILLAGE_METRES, _VILLAGE_SHOPS = 5_000, 4  # so many together are there on purpose
_FEW = 1000  # points, up to which trying every pair is quicker than loading scipy


def points_of(positions: Iterable[Position]) -> Array:
    return in_space(np.array(list(positions), np.float64).reshape(-1, 2)).T


def from_middle(points: Array) -> Array:
    return np.linalg.norm(points - np.median(points, axis=0), axis=1)


def to_nearest(points: Array, others: Array) -> Array:
    if len(points) * len(others) <= _FEW**2:
        return np.asarray(np.linalg.norm(points[:, None] - others, axis=2).min(axis=1))
    from scipy.spatial import KDTree

    return np.asarray(KDTree(others).query(points)[0])


def strays(points: Array, bases: Array) -> dict[int, float]:
    """Shops far from all the others and from every base, with the metres to the rest."""
    if len(points) < _VILLAGE_SHOPS:
        return {}
    radii = from_middle(points)
    order = np.argsort(-radii, kind="stable")
    outer = radii[order[: min(_MOST_STRAYS, max(1, len(points) // 5)) + 1]]
    gaps = np.flatnonzero(
        outer[:-1] > np.maximum(_STRAY_RATIO * outer[1:], outer[1:] + _STRAY_METRES)
    )
    if not len(gaps):
        return {}
    far, rest = order[: gaps[-1] + 1], order[gaps[-1] + 1 :]
    between = np.linalg.norm(points[far, None] - points[far], axis=2)
    metres = to_nearest(points[far], points[rest])
    is_stray = (between < _VILLAGE_METRES).sum(axis=1) < _VILLAGE_SHOPS
    if len(bases):
        is_stray &= to_nearest(points[far], bases) > metres / _STRAY_RATIO
    return {int(s): arc_over(m) for s, m in zip(far[is_stray], metres[is_stray], strict=True)}


def links(points: Array) -> Array:
    """Each point's edge in a minimum spanning tree, towards the point nearest the middle."""
    if len(points) <= _FEW:
        return _links_by_prim(points)
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import breadth_first_order, minimum_spanning_tree

    metres = np.zeros(len(points))
    places, first = np.unique(points.round(), axis=0, return_index=True)
    if len(places) <= _FEW:
        metres[first] = _links_by_prim(places)
        return metres
    one, other = _pairs(places)
    lengths = np.linalg.norm(places[one] - places[other], axis=1)
    tree = minimum_spanning_tree(coo_array((lengths, (one, other)), (len(places),) * 2))
    reached, parents = breadth_first_order(tree, from_middle(places).argmin(), directed=False)
    reached = reached[1:]
    metres[first[reached]] = np.linalg.norm(places[reached] - places[parents[reached]], axis=1)
    return metres


def _links_by_prim(points: Array) -> Array:
    metres, is_left = np.full(len(points), np.inf), np.ones(len(points), bool)
    metres[from_middle(points).argmin()] = 0
    for _ in points:
        nearest = np.where(is_left, metres, np.inf).argmin()
        is_left[nearest] = False
        away = np.linalg.norm(points - points[nearest], axis=1)
        np.minimum(metres, away, out=metres, where=is_left)
    return metres


def _pairs(places: Array) -> tuple[Array, Array]:
    """Pairs among which the tree lies, each once."""
    from scipy.spatial import Delaunay

    centred = places - places.mean(axis=0)
    plane = np.linalg.eigh(centred.T @ centred)[1][:, 1:]
    # Joggled, since shops along one street or on a grid have no proper triangulation.
    starts, other = Delaunay(centred @ plane, qhull_options="QJ").vertex_neighbor_vertices
    one = np.repeat(np.arange(len(places)), np.diff(starts))
    return one[one < other], other[one < other]
