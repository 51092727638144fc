"""What it costs to put one visit into one route, wherever in it."""

from __future__ import annotations

from fieldroutes.engine.compiling import inlined
from fieldroutes.engine.kernel.layout import FORBIDDEN, State
from fieldroutes.engine.kernel.links import visit_price
from fieldroutes.engine.kernel.quotas import one_more
from fieldroutes.engine.kernel.tables import is_allowed


@inlined
def entry_price(s: State, job: int, route: int) -> float:
    """The route's part of the cost that no position changes; FORBIDDEN if it has no room."""
    shift, sums = s.shift[route], s.route[route]
    price = 0.0
    overload = sums.load + s.job[job].demand - shift.load.high
    if overload > 0:
        if not s.lenient:
            return FORBIDDEN
        price = shift.load.over_price * min(overload, s.job[job].demand)
    if not is_allowed(s, job, route):
        return FORBIDDEN
    if sums.count == 0:
        if s.used >= s.max_used and s.work[shift.rep].count == 0:
            return FORBIDDEN
        price += shift.fixed_cost
    if s.rules.counted:
        if sums.count >= shift.stops.high and not s.lenient:
            return FORBIDDEN
        price += s.heed_counts * one_more(s, shift.stops, sums.count, s.kept_route[route].count)
    if s.rules.fair_days:
        price += s.heed_counts * one_more(s, shift.fair, sums.count, s.kept_route[route].count)
    if s.rules.priced:
        price += visit_price(s, job, route)
    return price


@inlined
def rep_price(s: State, rep: int, visits: int) -> float:
    """What these further visits add to the penalty on a rep's count."""
    price = 0.0
    if s.rules.fair_reps:
        for count in range(s.work[rep].count, s.work[rep].count + visits):
            price += one_more(s, s.rep[rep].fair, count, s.kept_work[rep].count)
    return s.heed_counts * price
