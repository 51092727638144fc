"""The evenest loads that the rules allow, where ties or skills forbid even ones."""

from __future__ import annotations

import numpy as np

from fieldroutes.territories.problem import Array

_ROUNDS = 400
_FULLER = 1.02  # than another rep who may have the same shops


def attainable(allowed: Array, weights: Array, targets: Array) -> tuple[Array, Array]:
    """`allowed` without the reps whom others' shops would overload, and the targets to aim at.

    `weights` are those of each row of `allowed`. A rep who must take more or cannot take as much
    is held there, and the others share the rest.
    """
    if allowed.all():
        return allowed, targets
    row, rep = np.nonzero(allowed & (weights[:, :1] > 0))
    level = (_loads(row, rep, weights, targets) / targets)[rep]
    lowest = np.full(weights.shape, np.inf)
    np.minimum.at(lowest, row, level)
    is_full = (level / lowest[row]).min(axis=1) > _FULLER
    allowed = allowed.copy()
    allowed[row[is_full], rep[is_full]] = False
    loads = _loads(row[~is_full], rep[~is_full], weights, targets)
    return allowed, np.maximum(loads, 1e-6 * targets)


def _loads(row: Array, rep: Array, weights: Array, targets: Array) -> Array:
    """Each row gives more to its reps who are short, until nothing changes."""
    loads = np.zeros(targets.shape)
    for measure, target in enumerate(targets.T):
        weight, flow = weights[row, measure], target[rep]
        for _ in range(_ROUNDS):
            flow = flow * weight / np.bincount(row, flow)[row]
            before, load = loads[:, measure].copy(), np.bincount(rep, flow, len(target))
            loads[:, measure] = load
            if np.abs(load - before).max() < 1e-6:
                break
            flow = np.maximum(flow * target[rep] / load[rep], 1e-100)
    return loads
