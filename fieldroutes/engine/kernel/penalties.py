"""Bounds on loads and counts, which may be crossed at a price that rises while they are."""

from __future__ import annotations

from fieldroutes.engine.jit.decorators import inlined, step
from fieldroutes.engine.kernel.random_numbers import below
from fieldroutes.engine.kernel.state import SoftBounds, State

# Each further step outside a bound costs this much more, so an excess is spread over the routes.
_GROWTH = 0.1
_HARD_OVER_FAIR = 1000.0  # how much dearer than a fair count a hard limit's price may get


@inlined
def outside(bounds: SoftBounds, count: int) -> int:
    return max(0, count - bounds.high, bounds.low - count)


@inlined
def unevenness(bounds: SoftBounds, count: int) -> int:
    steps = outside(bounds, count)
    return steps * steps


@inlined
def penalty(bounds: SoftBounds, count: int) -> float:
    steps = outside(bounds, count)
    price = bounds.over_price if count > bounds.high else bounds.under_price
    return price * steps * (1 + _GROWTH * (steps - 1))


@inlined
def one_more(s: State, bounds: SoftBounds, count: int, kept_count: int) -> float:
    """The penalty that one more visit adds, or the reward if the count is below its bound."""
    if count >= bounds.high:
        return bounds.over_price * (1 + 2 * _GROWTH * (count - bounds.high))
    if count >= bounds.low:
        return 0.0
    if count >= kept_count:
        return -bounds.under_price * (1 + 2 * _GROWTH * (bounds.low - count - 1))
    # Below the bound only because of this ruin. A reward would draw visits to the dearest bound.
    return -bounds.under_price * s.shortfall_weight


@inlined
def _next_price(s: State, price: float, crossed: bool, floor: float, cap: float) -> float:
    return (
        min(price * s.tuning.price_rise, cap)
        if crossed
        else max(price * s.tuning.price_fall, floor)
    )


@step
def _adapt(s: State, route: int, bounds: SoftBounds, amount: int, unit: float, rank: float) -> None:
    s.crossed[s.crossed_count] = route
    s.crossed_count += outside(bounds, amount) > 0
    floor, cap = s.tuning.price_floor * unit, s.tuning.price_cap * unit * rank
    bounds.over_price = _next_price(s, bounds.over_price, amount > bounds.high, floor, cap)
    bounds.under_price = _next_price(s, bounds.under_price, amount < bounds.low, floor, cap)


@step
def adapt_prices(s: State) -> None:
    """Also lists in `s.crossed` a route for each bound that is crossed."""
    s.crossed_count = 0
    for route in range(s.shifts):
        shift, sums = s.shift[route], s.route[route]
        if s.rules.limited_load and s.soft_limits and sums.count > 0:
            _adapt(s, route, shift.load, sums.load, s.tuning.load_unit, _HARD_OVER_FAIR)
        if s.rules.fewest_reps and sums.count == 0:
            continue
        if s.rules.limited_stops:
            _adapt(s, route, shift.stops, sums.count, 1.0, _HARD_OVER_FAIR)
        if s.rules.fair_days:
            _adapt(s, route, shift.fair, sums.count, 1.0, 1.0)
    if s.rules.fair_reps:
        for rep in range(s.reps):
            first, end = s.rep[rep].first_shift, s.rep[rep].end_shift
            if first < end and not (s.rules.fewest_reps and s.work[rep].count == 0):
                route = first + below(s, end - first)
                _adapt(s, route, s.rep[rep].fair, s.work[rep].count, 1.0, 1.0)
