"""The problem as it is solved: each group is one unit, and weights have a common scale."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from fieldroutes.territories.problem import NOBODY, Array, Problem

_WEIGHTLESS = 1e-6  # so that a shop with no weight still falls in a cell
_NEIGHBOURS = 12


@dataclass(frozen=True)
class Units:
    of_shop: Array  # each shop's unit, or NOBODY
    points: Array
    weights: Array  # units x measures; a shop's mean is 1 in each
    mass: Array  # the sum of a unit's weights
    mix: Array  # their parts of that sum
    targets: Array  # reps x measures
    allowed: Array  # rows x reps
    row: Array
    present: Array
    reach: Array  # the squared radius that a territory has at this density
    move_cost: float  # in square metres

    def __len__(self) -> int:
        return len(self.points)

    @property
    def reps(self) -> int:
        return len(self.targets)

    def blended(self) -> Units:
        """With the mean of its measures as the only one."""
        weights, targets = (
            each.mean(axis=1, keepdims=True) for each in (self.weights, self.targets)
        )
        return replace(self, weights=weights, mass=weights[:, 0], mix=weights**0, targets=targets)


def units_of(problem: Problem) -> Units:
    points = np.asarray(problem.points, float).reshape(-1, 2)
    shares = np.asarray(problem.shares, float)
    allowed, row = _allowed(problem, len(points), shares)
    of_shop, allowed, row = _grouped(problem.groups, allowed, row)
    shops = np.flatnonzero(of_shop != NOBODY)
    unit, count = of_shop[shops], int(of_shop.max(initial=NOBODY)) + 1
    own = _weights(problem, shops)
    weights = sums(unit, own, count)
    mass = weights.sum(axis=1)
    middles = sums(unit, points[shops] * own.sum(axis=1, keepdims=True), count) / mass[:, None]
    parts = shares[:, None] if problem.targets is None else np.asarray(problem.targets, float)
    parts = np.maximum(parts, 1e-6 * (parts.max() or 1))
    rows, present = np.zeros(count, np.int64), np.full(count, NOBODY)
    rows[unit] = row[shops]
    if problem.present is not None:
        present = _majority(unit, np.asarray(problem.present)[shops], count)
    reach = _reach(middles, len(shares))
    return Units(
        of_shop, middles, weights, mass, weights / mass[:, None],
        parts / parts.sum(axis=0) * weights.sum(axis=0), allowed, rows, present, reach,
        problem.move_price * float(np.median(reach)) if count else 0.0,
    )  # fmt: skip


def sums(index: Array, values: Array, count: int) -> Array:
    """The rows of `values` added up by their index."""
    return np.stack([np.bincount(index, column, count) for column in values.T], axis=1)


def _weights(problem: Problem, shops: Array) -> Array:
    if problem.weights is None:
        return np.ones((len(shops), 1))
    given = np.asarray(problem.weights, float)
    weights = (given[:, None] if given.ndim == 1 else given)[shops]
    weights = np.where(weights.any(axis=0), weights, 1.0)
    return np.maximum(weights / weights.mean(axis=0), _WEIGHTLESS) if len(shops) else weights


def _allowed(problem: Problem, shops: int, shares: Array) -> tuple[Array, Array]:
    if problem.allowed is None:
        allowed, row = np.ones((1, len(shares)), bool), np.zeros(shops, np.int64)
    else:
        given = np.asarray(problem.allowed, bool)
        packed = np.packbits(given, axis=1)
        _, first, row = np.unique(packed, axis=0, return_index=True, return_inverse=True)
        allowed = given[first]
        row = row if problem.allowed_row is None else row[problem.allowed_row]
    working = allowed & (shares > 0)
    return np.where(working.any(axis=1, keepdims=True), working, allowed), row


def _grouped(groups: Array | None, allowed: Array, row: Array) -> tuple[Array, Array, Array]:
    """A group may have the reps that all its shops may. If there is none, it parts by rule."""
    is_possible = (allowed.sum(axis=1) > 0)[row]
    leader, row, joint = np.arange(len(row)), row.copy(), list[Array]()
    if groups is not None:
        groups = np.asarray(groups)
        members = np.flatnonzero((groups >= 0) & is_possible)
        members = members[np.argsort(groups[members], kind="stable")]
        for group in np.split(members, np.flatnonzero(np.diff(groups[members])) + 1):
            rows, first, which = np.unique(row[group], return_index=True, return_inverse=True)
            if len(rows) > 1 and (common := allowed[rows].all(axis=0)).any():
                leader[group], row[group] = group[0], len(allowed) + len(joint)
                joint.append(common)
            else:
                leader[group] = group[first[which]]
    of_shop = np.full(len(row), NOBODY)
    of_shop[is_possible] = np.unique(leader[is_possible], return_inverse=True)[1]
    return of_shop, np.vstack([allowed, *joint]), row


def _majority(unit: Array, owners: Array, count: int) -> Array:
    found = np.full(count, NOBODY)
    pairs, votes = np.unique(np.c_[unit, owners][owners != NOBODY], axis=0, return_counts=True)
    pairs = pairs[np.lexsort((-votes, pairs[:, 0]))]
    units, first = np.unique(pairs[:, 0], return_index=True)
    found[units] = pairs[first, 1]
    return found


def _reach(points: Array, reps: int) -> Array:
    """The squared metres within which a unit has half a territory's units."""
    from scipy.spatial import KDTree

    if len(points) < 2:
        return np.ones(len(points))
    half = max(2, len(points) // (2 * reps))
    step = max(1, half // _NEIGHBOURS)
    sample = points[np.lexsort(points.T)][::step]
    squares = KDTree(sample).query(points, [min(len(sample), half // step)])[0][:, 0] ** 2
    typical = np.median(squares[squares > 0]) if squares.any() else points.var(axis=0).sum()
    return np.clip(squares, max(typical / 100, 1.0), max(typical * 100, 1.0))
