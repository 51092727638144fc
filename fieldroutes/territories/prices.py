"""The prices at which each rep's load is their share: Newton's method on the smoothed dual.

A unit is spread over its candidates by a softmin, so loads change smoothly with the prices.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fieldroutes.territories.barriers import Barriers
from fieldroutes.territories.candidates import Candidates, candidates_of, has_all, squares
from fieldroutes.territories.problem import NOBODY, Array
from fieldroutes.territories.units import Units

# So that no price rises for ever: the deviation that is put up with to save crossing the map.
_GIVE = 1e-5
_STEADY = 1e5  # times that, so that a rep with no border keeps their price
_DENSE_UP_TO = 64  # prices
_NEGLIGIBLE = 1e-5
_BACKTRACKS = 12
_STUCK = 0.3  # shops off a share, after all steps
_COOLING = 5
_UNITS_COOLED = 30_000  # in all: cooling is slow, so a long list gets it once
_STEPS_A_LIST = 3  # of candidates


class Spread(NamedTuple):
    candidates: Candidates
    heat: Array  # of each unit: the difference in cost that it hardly tells apart
    prices: Array
    parts: Array  # of each unit, with each of its candidates
    loads: Array  # reps x measures
    value: float  # of the dual
    slope: Array


def warmth(units: Units, centres: Array, owners: Array, blur: float) -> Array:
    """Costs are steep between centres far apart. This keeps a border as wide there, in metres."""
    from scipy.spatial import KDTree

    apart = KDTree(centres).query(centres, [2])[0][owners, 0] ** 2
    far = np.where(owners == NOBODY, 0, np.minimum(squares(units.points, centres, owners), apart))
    return blur * np.sqrt(units.reach * np.maximum(units.reach, far))


def softened(net: Array, heat: Array) -> tuple[Array, Array]:
    """Each unit's parts, and its smoothed least cost."""
    least = net.min(axis=0)
    parts = np.exp(np.maximum((least - net) / heat, -40))
    total = parts.sum(axis=0)
    return parts / total, least - heat * np.log(total)


def loads_of(units: Units, reps: Array, parts: Array) -> Array:
    each = (np.bincount(reps.ravel(), (parts * w).ravel(), units.reps) for w in units.weights.T)
    return np.column_stack(list(each))


class Pricing:
    """Keeps the length of its steps from one call to the next."""

    def __init__(
        self, units: Units, tolerance: float, barriers: Barriers | None, usual: Array | float = 0.0
    ) -> None:
        """Within the `tolerance`, prices stay the `usual` ones."""
        self._usual = usual
        self._units, self._barriers = units, barriers
        self._typical = float(np.median(units.reach))
        span = float((np.ptp(units.points, axis=0) ** 2).sum()) + units.move_cost + self._typical
        even = np.maximum(units.targets, units.targets.mean(axis=0) / 100)
        self._even, self._ridge = even, even * _GIVE / span
        self._span, self._is_wide = span, False
        self._shop = units.reps / len(units)  # as a part of a rep's load
        self._coolings = max(1, _UNITS_COOLED // len(units))
        self._band = units.targets * tolerance
        self._corner = self._typical / (10 if units.targets.shape[1] == 1 else 50)
        self._stride = np.full(units.targets.shape, self._typical)

    def settle(
        self, centres: Array, prices: Array, owners: Array, blur: float, steps: int, within: float
    ) -> Spread:
        """`blur` is the width of the borders, and `within` the error of a load that will do."""
        heat = warmth(self._units, centres, owners, blur)
        found = self._settled(centres, prices, owners, heat, steps, within)
        if not self._coolings or self._is_within(found, max(within, _STUCK * self._shop)):
            return found
        # Tight towns far apart make the dual too sharp to climb. It is blurred over the whole map,
        # and cooled by stages.
        self._coolings -= 1
        self._is_wide, extra, cooled = True, self._span / _COOLING, found
        while extra > heat.min():
            self._stride = np.full(prices.shape, extra)
            cooled = self._settled(
                centres, cooled.prices, owners, heat + extra, steps, 0.1 * self._shop
            )
            extra /= _COOLING
        cooled = self._settled(centres, cooled.prices, owners, heat, steps, within)
        return min(found, cooled, key=lambda each: np.abs(each.slope).sum())

    def _is_within(self, spread: Spread, error: float) -> bool:
        return bool((np.abs(spread.slope) <= error * self._even).all())

    def _settled(
        self, centres: Array, prices: Array, owners: Array, heat: Array, steps: int, within: float
    ) -> Spread:
        units = self._units

        def afresh(prices: Array) -> Spread:
            candidates = candidates_of(
                units, centres, prices, owners, self._barriers, self._is_wide
            )
            return self._spread(candidates, prices, heat)

        now = afresh(prices)
        if has_all(units, self._is_wide):
            return self._climb(now, steps, within)
        for _ in range(0, steps, _STEPS_A_LIST):
            after = self._climb(now, _STEPS_A_LIST, within)
            if after is now:
                break
            change = after.prices - now.prices
            owners = now.candidates.best(units, now.prices)
            # Prices that moved far win units that did not have those reps among their candidates.
            if (np.abs(change).max(axis=1)[owners] > units.reach).any():
                for halvings in range(_BACKTRACKS):
                    after = afresh(now.prices + change / 2**halvings)
                    if after.value >= now.value:
                        break
                    self._stride = np.maximum(self._stride / 2, self._typical)
            now = after
        return now

    def following(self, now: Spread, before: Array, after: Array) -> Array:
        """Prices that keep the loads as they are when the centres move."""
        units, reps = self._units, now.candidates.reps
        change = squares(units.points, after, reps) - squares(units.points, before, reps)
        mean = loads_of(units, reps, now.parts * change).sum(axis=1, keepdims=True)
        mean /= np.maximum(now.loads.sum(axis=1, keepdims=True), 1e-9)
        change -= mean[reps, 0]
        change -= (now.parts * change).sum(axis=0)
        lost = loads_of(units, reps, now.parts * change / now.heat)
        return now.prices + mean + self._solved(now, lost, self._ridge * _STEADY)

    def _climb(self, now: Spread, steps: int, within: float) -> Spread:
        candidates, heat = now.candidates, now.heat
        for _ in range(steps):
            if self._is_within(now, within):
                break
            step = self._solved(now, now.slope, np.abs(now.slope) / self._stride)
            for _ in range(_BACKTRACKS):
                after = self._spread(candidates, now.prices + step, heat)
                if after.value >= now.value or (after.slope * step).sum() >= 0:
                    break
                step = step / 3
            else:
                break
            # A price that gained little needs longer steps: its rep may have a sea to cross.
            is_short = after.slope * now.slope > now.slope**2 / 4
            stride = np.where(is_short, np.maximum(self._stride, 4 * np.abs(step)), np.abs(step))
            self._stride, now = np.maximum(stride, self._typical), after
        return now

    def _spread(self, candidates: Candidates, prices: Array, heat: Array) -> Spread:
        units = self._units
        parts, least = softened(candidates.net(units, prices), heat)
        loads = loads_of(units, candidates.reps, parts)
        size = self._size(prices)
        value = (units.mass * least).sum() + (
            (units.targets - self._ridge * prices / 2) * prices - self._band * size
        ).sum()
        slope = (
            units.targets
            - loads
            - self._ridge * prices
            - self._band * (prices - self._usual) / size
        )
        return Spread(candidates, heat, prices, parts, loads, float(value), slope)

    def _size(self, prices: Array) -> Array:
        """The absolute value with its corner rounded. A tolerance is a charge on it."""
        return np.hypot(prices - self._usual, self._corner)

    def _solved(self, now: Spread, gains: Array, damping: Array) -> Array:
        """The change of prices by which the loads would gain so much."""
        from scipy import sparse
        from scipy.sparse.linalg import spsolve

        units, measures = self._units, now.prices.shape[1]
        candidates, heat = now.candidates, now.heat
        choice, unit = np.nonzero((now.parts > _NEGLIGIBLE) & (now.parts.max(axis=0) < 0.9999))
        part, rep = now.parts[choice, unit], candidates.reps[choice, unit]
        part /= np.bincount(unit, part)[unit]
        columns = (rep[:, None] * measures + np.arange(measures)).ravel()
        mix = units.mix[unit] * np.sqrt(units.mass / heat)[unit, None]

        def gram(rows: Array, count: int, factor: Array) -> sparse.csr_array:
            cells = (mix * factor[:, None]).ravel(), (rows.repeat(measures), columns)
            matrix = sparse.csr_array(cells, shape=(count, now.prices.size))
            return matrix.T @ matrix

        curve = gram(np.arange(len(unit)), len(unit), np.sqrt(part)) - gram(unit, len(units), part)
        # The charge is all but straight away from its corner; a step towards that must not pass it.
        size, is_leaving = self._size(now.prices), gains * (now.prices - self._usual) > 0
        bend = np.where(is_leaving, (self._corner / size) ** 2, 1) * self._band / size
        damping = damping + self._ridge + bend
        damping = damping.ravel() + 1e-12 * np.abs(curve.diagonal())
        if now.prices.size <= _DENSE_UP_TO:
            step = np.linalg.solve(curve.toarray() + np.diag(damping), gains.ravel())
        else:
            step = spsolve((curve + sparse.diags_array(damping)).tocsc(), gains.ravel())
        return step.reshape(now.prices.shape)
