"""Centres to start from."""

from __future__ import annotations

import numpy as np

from fieldroutes.territories.problem import NOBODY, Array, Problem
from fieldroutes.territories.units import Units, sums


def first_centres(problem: Problem, units: Units, homes: Array, number: int) -> tuple[Array, Array]:
    """Centres for the start of that number, and owners that go with them, where there are any."""
    random = np.random.default_rng([abs(problem.seed), number])
    anchors = np.where(np.isnan(homes), _middles(units, _sole_reps(units)), homes)
    if problem.centres is not None:
        centres = np.array(problem.centres, float)
    elif (units.present != NOBODY).any():
        centres = _middles(units, units.present)
    else:
        owners = _bisected(units, anchors, random if number or problem.seed else None)
        middles = _middles(units, owners)
        return np.where(np.isnan(middles), units.points[0], middles), owners
    centres = np.where(np.isnan(centres), anchors, centres)
    for rep in np.flatnonzero(np.isnan(centres).any(axis=1)):
        centres[rep] = units.points[random.choice(len(units), p=units.mass / units.mass.sum())]
    # Between two centres at one spot there would be no border.
    is_repeat = np.ones(units.reps, bool)
    is_repeat[np.unique(centres, axis=0, return_index=True)[1]] = False
    centres[is_repeat] += random.normal(
        0, np.sqrt(np.median(units.reach)) / 2, (is_repeat.sum(), 2)
    )
    return centres, units.present


def _middles(units: Units, owners: Array) -> Array:
    own = owners != NOBODY
    totals = sums(owners[own], np.c_[units.points, 1 + 0 * owners][own], units.reps)
    return totals[:, :2] / np.where(totals[:, 2:] > 0, totals[:, 2:], np.nan)


def _sole_reps(units: Units) -> Array:
    sole = np.where(units.allowed.sum(axis=1) == 1, units.allowed.argmax(axis=1), NOBODY)
    return sole[units.row]


def _bisected(units: Units, anchors: Array, random: np.random.Generator | None) -> Array:
    """Cuts shops and team in two, again and again. A rep goes to the side of their anchor."""
    owners, shares = np.zeros(len(units), np.int64), units.targets.sum(axis=1)
    pending = [(np.arange(len(units)), np.arange(units.reps))]
    while pending:
        some, reps = pending.pop()
        if len(reps) == 1 or len(some) < 2:
            owners[some] = reps[0]
            continue
        middle = units.points[some].mean(axis=0)
        offsets = units.points[some] - middle
        axis, half = np.linalg.eigh(offsets.T @ offsets)[1][:, 1], len(reps) // 2
        if random:
            axis = axis + random.normal(0, 0.5, 2)
            half = int(np.clip(round(len(reps) * random.uniform(0.3, 0.7)), 1, len(reps) - 1))
            reps = random.permutation(reps)
        reps = reps[np.argsort(np.nan_to_num((anchors[reps] - middle) @ axis), kind="stable")]
        some = some[np.argsort(offsets @ axis, kind="stable")]
        mass = units.mass[some].cumsum()
        wanted = mass[-1] * shares[reps[:half]].sum() / shares[reps].sum()
        cut = np.searchsorted(mass - units.mass[some] / 2, wanted)
        pending += [(some[:cut], reps[:half]), (some[cut:], reps[half:])]
    return owners
