"""Several measures at once: whole shops can overshoot the tolerance, and a few more move."""

from __future__ import annotations

import numpy as np

from fieldroutes.territories.prices import Spread
from fieldroutes.territories.problem import Array
from fieldroutes.territories.units import Units, sums

_LEEWAY = 0.01  # beyond the tolerance
_NEAR = 3.0  # to a border, in squared radii of a territory
_PASSES = 30


def trimmed(units: Units, spread: Spread, owners: Array, tolerance: float) -> Array:
    """Makes the moves near a border that even the most for the least distance."""
    net, owners = spread.candidates.net(units, spread.prices), owners.copy()
    gaps = (net - net.min(axis=0)) / units.reach
    choice, unit = np.nonzero(gaps < _NEAR)
    taker, weight = spread.candidates.reps[choice, unit], units.weights[unit]

    def fault(loads: Array, reps: Array) -> Array:
        off = np.abs(loads / units.targets[reps] - 1)
        return (np.maximum(off - tolerance - _LEEWAY, 0) ** 2).sum(axis=1)

    for _ in range(_PASSES):
        loads, giver = sums(owners, units.weights, units.reps), owners[unit]
        before = fault(loads, np.arange(units.reps))
        after = fault(loads[giver] - weight, giver) + fault(loads[taker] + weight, taker)
        gain = (before[giver] + before[taker] - after) * (giver != taker)
        if not len(moves := np.flatnonzero(gain > 1e-9)):
            break
        busy: set[int] = set()
        for move in moves[np.argsort((gaps[choice, unit][moves] + 0.02) / gain[moves])]:
            if busy.isdisjoint(pair := (giver[move], taker[move])):
                busy.update(pair)
                owners[unit[move]] = taker[move]
    return owners
