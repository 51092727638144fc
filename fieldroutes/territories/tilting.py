"""Several measures at once: shift the centres until the same convex cells are even in each.

A price for each measure would even them too, but by interleaving large shops with small ones.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from fieldroutes.territories.barriers import Barriers
from fieldroutes.territories.candidates import Candidates, candidates_of
from fieldroutes.territories.prices import loads_of, softened, warmth
from fieldroutes.territories.problem import Array
from fieldroutes.territories.units import Units, sums

_BLURS = (0.1, 0.03)
_STEPS = 20
_AIM = 0.6  # of the tolerance; the rest is left for sharp borders and whole shops
_PRICE_STEP = 3  # beside that of a centre: a price costs no compactness
_LONGEST_SHIFT = 0.5  # of a centre in one step, in radii of its territory


def tilted(
    units: Units,
    centres: Array,
    prices: Array,
    owners: Array,
    tolerance: float,
    barriers: Barriers | None,
) -> tuple[Array, Array]:
    """Centres, and one price for each rep, by Levenberg and Marquardt's method."""
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    even = np.maximum(units.targets, units.targets.mean(axis=0) / 100)

    def state(centres: Array, prices: Array, heat: Array) -> tuple[Candidates, Array, Array]:
        alike = prices.repeat(even.shape[1], axis=1)
        candidates = candidates_of(units, centres, alike, owners, barriers)
        parts, _ = softened(candidates.costs - prices[candidates.reps, 0], heat)
        off = (units.targets - loads_of(units, candidates.reps, parts)) / even
        return candidates, parts, (off - off.clip(-_AIM * tolerance, _AIM * tolerance)).ravel()

    held = sums(owners, np.c_[units.points, units.reach, np.ones(len(units))], units.reps)
    held = np.where(held[:, 3:] > 0, held, np.c_[centres, np.ones((units.reps, 2))])
    middles, radii = held[:, :2] / held[:, 3:], np.sqrt(held[:, 2:3] / held[:, 3:])
    for blur in _BLURS:
        heat, damping = warmth(units, centres, owners, blur), 0.05
        candidates, parts, short = state(centres, prices, heat)
        for _ in range(_STEPS):
            if np.abs(short).max() < 0.004:
                break
            slopes = _slopes(units, candidates, parts, heat, middles, radii)
            # A load that is well inside the tolerance may drift.
            slopes = sparse.diags_array(np.where(short, 1, 0.3) / even.ravel()) @ slopes
            normal = slopes @ slopes.T + damping * sparse.eye_array(len(short))
            step = (slopes.T @ spsolve(normal.tocsc(), short)).reshape(-1, 3)
            step /= max(1, np.abs(step[:, 1:]).max() / _LONGEST_SHIFT)
            shift = step[:, 1:] * radii
            rise = (shift * (shift - 2 * (middles - centres))).sum(axis=1, keepdims=True)
            trial = centres + shift, prices + rise + _PRICE_STEP * step[:, :1] * radii**2
            after = state(*trial, heat)
            if after[2] @ after[2] < short @ short:
                (centres, prices), (candidates, parts, short), damping = trial, after, damping / 2
            else:
                damping *= 5
    return centres, prices


def _slopes(
    units: Units, candidates: Candidates, parts: Array, heat: Array, middles: Array, radii: Array
) -> Any:
    """How each load grows with each rep's price and with a shift of their centre east and north."""
    from scipy import sparse

    choice, unit = np.nonzero((parts > 1e-4) & (parts.max(axis=0) < 0.999))
    part, rep, pairs = parts[choice, unit], candidates.reps[choice, unit], np.arange(len(unit))
    part /= np.bincount(unit, part)[unit]
    appeal = np.c_[_PRICE_STEP * radii[rep], 2 * (units.points[unit] - middles[rep])] * radii[rep]

    def by_rep(values: Array, rows: Array, count: int) -> sparse.csr_array:
        width = values.shape[1]
        columns = (rep[:, None] * width + np.arange(width)).ravel()
        cells = values.ravel(), (rows.repeat(width), columns)
        return sparse.csr_array(cells, shape=(count, units.reps * width))

    gain = units.weights[unit] * (part / heat[unit])[:, None]
    own = by_rep(gain, pairs, len(pairs)).T @ by_rep(appeal, pairs, len(pairs))
    return own - by_rep(gain, unit, len(units)).T @ by_rep(appeal * part[:, None], unit, len(units))
