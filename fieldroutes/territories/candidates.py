"""The few reps that each unit may go to, and what each would cost."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fieldroutes.territories.barriers import Barriers
from fieldroutes.territories.problem import NOBODY, Array
from fieldroutes.territories.units import Units

_ALL_UP_TO = 16  # reps; a larger team is cut to each unit's best
_BEST, _WIDE = 7, 14
_PAIRS_AT_ONCE = 1_000_000


class Candidates(NamedTuple):
    """Both are choices x units: numpy is quickest along the long side."""

    reps: Array
    costs: Array  # in square metres; infinite where the rep is not allowed, or is a repeat

    def net(self, units: Units, prices: Array) -> Array:
        net = self.costs
        for price, part in zip(prices.T, units.mix.T, strict=True):
            net = net - price[self.reps] * part
        return net

    def best(self, units: Units, prices: Array) -> Array:
        return self.reps[self.net(units, prices).argmin(axis=0), np.arange(len(units))]


def candidates_of(
    units: Units,
    centres: Array,
    prices: Array,
    owners: Array,
    barriers: Barriers | None,
    is_wide: bool = False,
) -> Candidates:
    """The last `owners` stay among them, so that a balance once found is never out of reach."""
    if has_all(units, is_wide):
        reps = np.repeat(np.arange(units.reps)[:, None], len(units), axis=1)
        is_barred = ~units.allowed.T[:, units.row]
    else:
        kept = [owners, *([units.present] if units.move_cost else [])]
        reps = np.vstack([*kept, cheapest(units, centres, prices, _WIDE if is_wide else _BEST)])
        reps = np.sort(np.where(reps == NOBODY, reps[-1], reps), axis=0)
        is_barred = ~units.allowed[units.row, reps]
        is_barred[1:] |= reps[1:] == reps[:-1]
    costs = squares(units.points, centres, reps)
    if barriers:
        costs = barriers.squares(costs, reps, owners)
    if units.move_cost:
        costs -= units.move_cost * (reps == units.present)
    costs[is_barred] = np.inf
    return Candidates(reps, costs)


def has_all(units: Units, is_wide: bool) -> bool:
    return units.reps <= _ALL_UP_TO or (is_wide and len(units) * units.reps <= _PAIRS_AT_ONCE / 4)


def squares(points: Array, centres: Array, reps: Array) -> Array:
    return (points[:, 0] - centres[:, 0][reps]) ** 2 + (points[:, 1] - centres[:, 1][reps]) ** 2


def cheapest(units: Units, centres: Array, prices: Array, count: int) -> Array:
    """For each unit, `count` reps; the allowed ones first, and with repeats if they are few."""
    from scipy.spatial import KDTree
    from scipy.spatial.distance import cdist

    if len(units) * units.reps <= _PAIRS_AT_ONCE:
        net = cdist(units.points, centres, "sqeuclidean") - units.mix @ prices.T
        net[~units.allowed[units.row]] = np.inf
        return np.argpartition(net, count - 1, axis=1)[:, :count].T
    # A price is a height above the map: the nearest centre in space is then the cheapest.
    price = prices.mean(axis=1)
    found = np.empty((count, len(units)), np.int64)
    order = np.argsort(units.row, kind="stable")
    for alike in np.split(order, np.flatnonzero(np.diff(units.row[order])) + 1):
        reps = np.flatnonzero(units.allowed[units.row[alike[0]]])
        tree = KDTree(np.c_[centres[reps], np.sqrt(price[reps].max() - price[reps])])
        ranks = np.minimum(np.arange(count) + 1, len(reps)).tolist()
        found[:, alike] = reps[tree.query(np.c_[units.points[alike], 0 * alike], ranks)[1]].T
    return found
