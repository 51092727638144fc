"""A quick tour of a territory's shops, to measure it by. Plans get theirs from the engine."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.metric import Array


def quick_tour(costs: Array) -> Array:
    """Nearest neighbour and then 2-opt, for a symmetric matrix. It needs no compiling."""
    tour, left = np.zeros(len(costs), np.int64), costs.astype(float)
    for step in range(1, len(tour)):
        left[:, tour[step - 1]] = np.inf
        tour[step] = left[tour[step - 1]].argmin()
    is_later = np.triu(np.ones(costs.shape, bool), 2)
    while _reverse_stretches(tour, costs, is_later):
        pass
    return tour


def _reverse_stretches(tour: Array, costs: Array, is_later: Array) -> bool:
    """Makes the best reversals that do not touch each other, and says whether there were any."""
    closed = np.append(tour, tour[0])
    between = costs[closed][:, closed]
    legs = between.diagonal(1)
    gains = (legs[:, None] + legs - between[:-1, :-1] - between[1:, 1:]) * is_later
    lasts, best = gains.argmax(axis=1).tolist(), gains.max(axis=1)
    touched = 0
    for first in np.argsort(-best, kind="stable")[: (best > 1e-6).sum()].tolist():
        last = lasts[first]
        if not touched & (stretch := (2 << last) - (1 << first)):
            touched |= stretch
            tour[first + 1 : last + 1] = tour[last:first:-1].copy()
    return bool(touched)
