"""Bounds on loads and counts, each crossed at its own price that follows how often it is."""

from __future__ import annotations

from typing import Any

from fieldroutes.engine.jit.decorators import inlined, step
from fieldroutes.engine.kernel.random_numbers import below
from fieldroutes.engine.kernel.state import State

# Each further step outside costs this much more, which spreads what cannot be avoided.
_GROWTH = 0.1
_HARD_OVER_FAIR = 1000.0


@inlined
def outside(quota: Any, count: int) -> int:
    return max(0, count - quota.high, quota.low - count)


@inlined
def unevenness(quota: Any, count: int) -> int:
    steps = outside(quota, count)
    return steps * steps


@inlined
def penalty(quota: Any, count: int) -> float:
    steps = outside(quota, count)
    price = quota.over_price if count > quota.high else quota.under_price
    return price * steps * (1 + _GROWTH * (steps - 1))


@inlined
def one_more(s: State, quota: Any, count: int, kept_count: int) -> float:
    """The price of a further visit, as the greedy insertion should see it."""
    if count >= quota.high:
        return quota.over_price * (1 + 2 * _GROWTH * (count - quota.high))
    if count >= quota.low:
        return 0.0
    if count >= kept_count:
        return -quota.under_price * (1 + 2 * _GROWTH * (quota.low - count - 1))
    # Every ruined route is short for now; rewarding that would fill them in order of price.
    return -quota.under_price * s.heed_shortfall


@inlined
def _follow(s: State, price: float, crossed: bool, floor: float, cap: float) -> float:
    return (
        min(price * s.tuning.price_rise, cap)
        if crossed
        else max(price * s.tuning.price_fall, floor)
    )


@step
def _adapt(s: State, route: int, quota: Any, amount: int, unit: float, rank: float) -> None:
    s.crossed[s.crossed_count] = route
    s.crossed_count += outside(quota, amount) > 0
    floor, cap = s.tuning.price_floor * unit, s.tuning.price_cap * unit * rank
    quota.over_price = _follow(s, quota.over_price, amount > quota.high, floor, cap)
    quota.under_price = _follow(s, quota.under_price, amount < quota.low, floor, cap)


@step
def adapt_prices(s: State) -> None:
    """Also lists in `s.crossed` a route for each bound that is crossed."""
    s.crossed_count = 0
    for route in range(s.shifts):
        shift, sums = s.shift[route], s.route[route]
        if s.rules.loaded and s.lenient and sums.count > 0:
            _adapt(s, route, shift.load, sums.load, s.tuning.load_unit, _HARD_OVER_FAIR)
        if s.rules.fewest and sums.count == 0:
            continue
        if s.rules.counted:
            _adapt(s, route, shift.stops, sums.count, 1.0, _HARD_OVER_FAIR)
        if s.rules.fair_days:
            _adapt(s, route, shift.fair, sums.count, 1.0, 1.0)
    if s.rules.fair_reps:
        for rep in range(s.reps):
            first, end = s.rep[rep].first_shift, s.rep[rep].end_shift
            if first < end and not (s.rules.fewest and s.work[rep].count == 0):
                route = first + below(s, end - first)
                _adapt(s, route, s.rep[rep].fair, s.work[rep].count, 1.0, 1.0)
