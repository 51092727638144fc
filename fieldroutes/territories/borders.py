"""How near each shop is to the territories of other reps."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fieldroutes.territories.candidates import cheapest, squares
from fieldroutes.territories.problem import NOBODY, Array, Division, Problem
from fieldroutes.territories.units import units_of

_SPARE = 8  # the cheapest reps need not be those with the nearest borders


def runners_up(problem: Problem, division: Division, count: int = 2) -> tuple[Array, Array]:
    """Shops x `count`: other reps who may have the shop, and the metres to their borders.

    The nearest is first. NOBODY and infinity fill the rest of a row. A group has one answer, from
    its middle, and a shop that is past a border (it was kept with its owner) is at 0.
    """
    units = units_of(replace(problem, present=None))
    shops = np.flatnonzero(units.of_shop != NOBODY)
    found = np.full((len(units.of_shop), count), NOBODY)
    metres = np.full(found.shape, np.inf)
    if not len(units):
        return found, metres
    centres, prices = division.centres, division.prices
    owners = np.zeros(len(units), np.int64)
    owners[units.of_shop[shops]] = division.owners[shops]
    reps = np.sort(cheapest(units, centres, prices, min(units.reps, count + _SPARE)), axis=0)

    def net(reps: Array) -> Array:
        return squares(units.points, centres, reps) - (prices[reps] * units.mix).sum(axis=-1)

    apart = np.sqrt(squares(centres[owners], centres, reps))
    away = np.maximum(net(reps) - net(owners), 0) / np.maximum(2 * apart, 1e-9)
    away[(reps == owners) | ~units.allowed[units.row, reps]] = np.inf
    away[1:][reps[1:] == reps[:-1]] = np.inf
    order = np.argsort(away, axis=0, kind="stable")[:count]
    for column, values in ((found, reps), (metres, away)):
        column[shops, : len(order)] = np.take_along_axis(values, order, 0).T[units.of_shop[shops]]
    return np.where(np.isinf(metres), NOBODY, found), metres
