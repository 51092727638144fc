"""Rivers and motorways: the way round them, and pieces of a territory that they cut off."""

from __future__ import annotations

import numpy as np

from fieldroutes.territories.problem import NOBODY, Array, Links
from fieldroutes.territories.units import Units

_ZIGZAG = 1.12  # a way from neighbour to neighbour is this much longer with nothing to go round
_FURTHEST = 3  # times the straight line, beyond which no way is looked for
_FRAGMENT = 0.25  # of a territory; a larger piece is there because the balance needs it


class Barriers:
    def __init__(self, units: Units, links: Links) -> None:
        from scipy import sparse

        pairs = units.of_shop[np.asarray(links.pairs, np.int64).reshape(-1, 2)]
        usable = np.flatnonzero((pairs != NOBODY).all(axis=1) & (pairs[:, 0] != pairs[:, 1]))
        usable = usable[np.argsort(links.metres[usable], kind="stable")]
        self._pairs, first = np.unique(np.sort(pairs[usable], axis=1), axis=0, return_index=True)
        self._is_barred = links.is_barred[usable[first]]
        # A group stands at its middle, and is no short cut between its shops' neighbours.
        straight = np.hypot(*(units.points[self._pairs[:, 0]] - units.points[self._pairs[:, 1]]).T)
        metres = np.maximum(links.metres[usable[first]], straight) + 1e-3
        graph = sparse.csr_array((metres, tuple(self._pairs.T)), shape=(len(units),) * 2)
        self._graph, self._points = (graph + graph.T).tocsr(), units.points

    def squares(self, straight: Array, reps: Array, owners: Array) -> Array:
        """The `straight` squares from units to their candidates' centres, with the way round."""
        from scipy.sparse.csgraph import dijkstra

        metres = np.sqrt(straight).ravel()
        order = np.argsort(reps.ravel(), kind="stable")
        for cells in np.split(order, np.flatnonzero(np.diff(reps.ravel()[order])) + 1):
            unit = cells % len(owners)
            # The centre itself may be in the river: the way starts at the rep's nearest shop.
            hub = unit[np.lexsort((metres[cells], owners[unit] != reps.flat[cells[0]]))[0]]
            line = np.hypot(*(self._points[unit] - self._points[hub]).T)
            limit = _FURTHEST * float(line.max())
            way = np.minimum(dijkstra(self._graph, indices=hub, limit=limit)[unit], limit)
            metres[cells] += np.maximum(way - _ZIGZAG * line, 0)
        return metres.reshape(straight.shape) ** 2

    def fragments(self, mass: Array, owners: Array) -> Array:
        """Which units are in a small piece of their territory that lies beside another one."""
        from scipy import sparse
        from scipy.sparse.csgraph import connected_components

        pairs = self._pairs[~self._is_barred]
        is_inner = owners[pairs[:, 0]] == owners[pairs[:, 1]]
        cells = np.ones(is_inner.sum()), tuple(pairs[is_inner].T)
        _, piece = connected_components(sparse.csr_array(cells, shape=self._graph.shape), False)
        size, largest = np.bincount(piece, mass)[piece], np.zeros(owners.max() + 1)
        np.maximum.at(largest, owners, size)
        is_small = (size < largest[owners]) & (size < _FRAGMENT * np.bincount(owners, mass)[owners])
        return is_small & np.isin(piece, piece[pairs[~is_inner]])
