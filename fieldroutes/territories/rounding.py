"""From blurred borders to whole shops: a small linear programme over the units on a border."""

from __future__ import annotations

import numpy as np

from fieldroutes.territories.candidates import Candidates
from fieldroutes.territories.prices import Spread
from fieldroutes.territories.problem import Array
from fieldroutes.territories.units import Units, sums

_ON_A_BORDER = 1e-4  # the least part of a unit with a rep for the two to be a choice
_WIDENINGS = 12
_PASSES = 10


def whole_owners(units: Units, spread: Spread) -> tuple[Array, Array]:
    """Each unit's owner, and prices at which nobody else is cheaper."""
    everyone, candidates = np.arange(len(units)), spread.candidates
    net = candidates.net(units, spread.prices)
    first = net.argmin(axis=0)
    net -= net[first, everyone]
    is_open = spread.parts > _ON_A_BORDER
    for _ in range(_WIDENINGS):
        is_open[first, everyone] = False
        parts, change = _transport(units, Candidates(candidates.reps, net), first, is_open, spread)
        after = Candidates(candidates.reps, net).net(units, change)
        # The new prices may tempt a unit that was taken for settled.
        is_cheaper = after < after[parts.argmax(axis=0), everyone] - 1e-7 * units.reach
        if not (is_cheaper & ~is_open).any():
            break
        is_open |= is_cheaper
    return _rounded(units, candidates.reps, parts, spread.loads), spread.prices + change


def _transport(
    units: Units, net: Candidates, first: Array, is_open: Array, spread: Spread
) -> tuple[Array, Array]:
    """The cheapest moves away from the `first` choices that give the loads of the spread."""
    from scipy import sparse
    from scipy.optimize import linprog

    everyone, shape = np.arange(len(units)), spread.loads.shape
    parts = np.zeros(net.reps.shape)
    parts[first, everyone] = 1
    choice, unit = np.nonzero(is_open)
    if not len(unit):
        return parts, np.zeros(shape)
    owners, moves = net.reps[first, everyone], np.arange(len(unit))
    scale = float(np.median(units.reach[unit])) / 100
    costs = net.costs[choice, unit] * units.mass[unit] / scale

    def loads_of(reps: Array) -> sparse.csr_array:
        rows = (reps[:, None] * shape[1] + np.arange(shape[1])).ravel()
        cells = units.weights[unit].ravel(), (rows, moves.repeat(shape[1]))
        return sparse.csr_array(cells, shape=(spread.loads.size, len(unit)))

    gain, slack = loads_of(net.reps[choice, unit]) - loads_of(owners[unit]), spread.loads.size
    once = sparse.csr_array((np.ones(len(unit)), (np.unique(unit, return_inverse=True)[1], moves)))
    held = sums(owners, units.weights, units.reps)
    low, high = (np.ravel(bound - held) for bound in _bounds(units, spread.loads))
    # A load may miss its bounds at a high price, so that there is always an answer.
    missing = -sparse.eye_array(slack)
    answer = linprog(
        np.r_[costs, np.full(slack, 100 * (1 + (costs / units.mass[unit]).max()))],
        sparse.block_array([[gain, missing], [-gain, missing], [once, None]]),
        np.r_[high, -low, np.ones(once.shape[0])],
        method="highs-ds",
    )
    if not answer.success:
        return parts, np.zeros(shape)
    parts[choice, unit] = answer.x[moves]
    parts[first, everyone] -= np.bincount(unit, answer.x[moves], len(units))
    duals = answer.ineqlin.marginals
    return parts, (duals[:slack] - duals[slack : 2 * slack]).reshape(shape) * scale


def _bounds(units: Units, loads: Array) -> tuple[Array, Array]:
    """Whole numbers where the weights are alike: the programme then splits no unit."""
    if np.ptp(units.weights) > 1e-9:
        return loads, loads
    each = units.weights[0, 0]
    counts = loads / each
    counts = np.where(np.abs(counts - counts.round()) < 0.05, counts.round(), counts)
    low, high = np.floor(counts), np.ceil(counts)
    if not low[:, 0].sum() <= len(units) <= high[:, 0].sum():
        low, high = np.floor(loads / each), np.ceil(loads / each)
    return low * each, high * each


def _rounded(units: Units, reps: Array, parts: Array, wanted: Array) -> Array:
    """A split unit lies on the border itself, so it may go to the side that needs it more."""
    owners = reps[parts.argmax(axis=0), np.arange(len(units))]
    excess = sums(owners, units.weights, units.reps) - wanted
    split = np.flatnonzero(parts.max(axis=0) < 1 - 1e-6)
    for _ in range(_PASSES):
        before = owners[split]
        for unit in split:
            sides, weight = reps[parts[:, unit] > 1e-6, unit], units.weights[unit]
            excess[owners[unit]] -= weight
            harm = (weight * (2 * excess[sides] + weight) / units.targets[sides]).sum(axis=1)
            owners[unit] = sides[harm.argmin()]
            excess[owners[unit]] += weight
        if (owners[split] == before).all():
            break
    return owners
