"""Check a changed plan against the hard limits, and score it against the kept one."""

from __future__ import annotations

import math

from fieldroutes.engine.jit.decorators import inlined, step
from fieldroutes.engine.jit.intrinsics import copy
from fieldroutes.engine.kernel.days import day_length, idle_cost, overtime
from fieldroutes.engine.kernel.fairness import longest_level, measure, peak_change, spread_change
from fieldroutes.engine.kernel.links import add_work
from fieldroutes.engine.kernel.penalties import penalty, unevenness
from fieldroutes.engine.kernel.state import RouteSums, Score, ShiftState, SoftBounds, State
from fieldroutes.engine.kernel.timing import end_time, working_time

# When time is the cost, a detour is free if the rep would have waited; this makes it cost a little.
_TRAVEL_TIE_BREAK = 1e-4
# A longer plan may be accepted for being fairer, but seldom if longer by this many temperatures.
_FAIRNESS_MARGIN = 10.0


@step
def check_route(s: State, route: int) -> bool:
    """Bring a retimed route's waiting up to date, and say whether it keeps its limits.

    Taking a visit out can break them too: matrices need not obey the triangle inequality.
    """
    shift, sums = s.shift[route], s.route[route]
    if sums.distance > shift.max_distance:
        return False
    if not s.soft_limits and (sums.load > shift.load.high or sums.count > shift.stops.high):
        return False
    if not s.rules.timed:
        return True
    working, sums.idle = 0, 0.0
    if sums.count > 0:
        end = end_time(s, route)
        if end > shift.latest:
            return False
        if s.rules.by_time or s.rules.limited_duration or s.rules.prices_idling:
            working = working_time(s, route)
        if s.rules.prices_idling:
            sums.idle = idle_cost(s, route, end, working)
    if s.rules.by_time:
        longer = working - measure(sums)
        sums.wait += longer
        if s.rules.by_rep:
            add_work(s, route, 0, longer)
    return working <= shift.max_duration


@step
def check_touched(s: State) -> bool:
    i = 0
    while i < s.touched_count and check_route(s, s.touched[i]):
        i += 1
    return i == s.touched_count


@inlined
def _score_route(s: State, shift: ShiftState, sums: RouteSums, sign: int) -> float:
    """Add a route to the trial score or take it off, and give its penalties."""
    trial, count = s.trial, sums.count
    if count > 0:
        trial.cost += sign * (measure(sums) + shift.fixed_cost + sums.price + sums.idle)
        if s.rules.prices_days:
            trial.cost += sign * overtime(s, shift, day_length(s, sums))
    elif s.rules.fewest_reps:
        return 0.0
    if s.rules.by_time:
        trial.cost += sign * _TRAVEL_TIE_BREAK * sums.travel
    penalties = 0.0
    if sums.load > shift.load.high:
        trial.overflow += sign
        penalties += shift.load.over_price * (sums.load - shift.load.high)
    if s.rules.limited_stops:
        trial.overflow += sign * (count > shift.stops.high)
        trial.short += sign * max(0, shift.stops.low - count)
        penalties += penalty(shift.stops, count)
    if s.rules.fair_days:
        trial.uneven += sign * unevenness(shift.fair, count)
        penalties += penalty(shift.fair, count)
    return penalties


@inlined
def _score_rep(s: State, bounds: SoftBounds, count: int, sign: int) -> float:
    if s.rules.fewest_reps and count == 0:
        return 0.0
    s.trial.uneven += sign * unevenness(bounds, count)
    return penalty(bounds, count)


@step
def score_trial(s: State) -> float:
    """Fill `s.trial`, except `left_out`, and give the rise in cost with penalties included."""
    trial, score = s.trial, s.score
    trial.overflow, trial.short, trial.uneven = score.overflow, score.short, score.uneven
    trial.cost = 0.0
    rise = 0.0
    for i in range(s.touched_count):
        route = s.touched[i]
        rise += _score_route(s, s.shift[route], s.route[route], 1)
        rise -= _score_route(s, s.shift[route], s.kept_route[route], -1)
    if s.rules.fair_reps:
        for i in range(s.touched_rep_count):
            rep = s.touched_rep[i]
            rise += _score_rep(s, s.rep[rep].fair, s.work[rep].count, 1)
            rise -= _score_rep(s, s.rep[rep].fair, s.kept_work[rep].count, -1)
    if s.rules.fewest_reps:
        trial.used = s.used
    if s.rules.longest:
        trial.longest = longest_level(s)
        if not s.order_only:
            rise += peak_change(s)
    elif s.rules.pair_weight > 0 or s.rules.day_weight > 0:
        trial.cost += spread_change(s)
    rise += trial.cost
    trial.cost += score.cost
    return rise


@inlined
def _plain_cost(shift: ShiftState, sums: RouteSums) -> float:
    overload = shift.load.over_price * max(0, sums.load - shift.load.high)
    return sums.travel + sums.price + overload + (shift.fixed_cost if sums.count > 0 else 0.0)


@step
def headroom(s: State, threshold: float) -> float:
    """What insertions may cost before the plan is sure to be rejected, where that can be known."""
    if s.left_out_count > 0 or s.rules.by_time or s.score.short > 0 or s.rules.longest:
        return math.inf
    if s.rules.day_weight > 0 or s.rules.pair_weight > 0:
        if s.iteration % 4 == 0:
            return math.inf
        threshold += _FAIRNESS_MARGIN * s.temperature
    for i in range(s.touched_count):
        route = s.touched[i]
        shift = s.shift[route]
        threshold += _plain_cost(shift, s.kept_route[route]) - _plain_cost(shift, s.route[route])
        threshold += s.kept_route[route].idle + overtime(
            s, shift, day_length(s, s.kept_route[route])
        )
        threshold += penalty(shift.stops, s.kept_route[route].count)
        threshold += penalty(shift.fair, s.kept_route[route].count)
    for i in range(s.touched_rep_count):
        rep = s.touched_rep[i]
        threshold += penalty(s.rep[rep].fair, s.kept_work[rep].count)
    return threshold


@step
def is_better(a: Score, b: Score) -> bool:
    ours = a.overflow, a.left_out, a.short, a.used, a.uneven, a.longest
    theirs = b.overflow, b.left_out, b.short, b.used, b.uneven, b.longest
    return ours < theirs or (ours == theirs and a.cost < b.cost - 1e-12 * abs(a.cost) - 1e-5)


@step
def adopt_trial(s: State) -> None:
    """Make the trial score the kept plan's, and remember the plan if it is the best yet."""
    copy(s.score, s.trial)
    if is_better(s.score, s.best):
        copy(s.best, s.score)
        for node in range(s.visits + 2 * s.shifts):
            s.best_next[node] = s.link[node].next
