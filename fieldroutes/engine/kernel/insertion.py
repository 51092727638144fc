"""Choose the route for one visit, or the rep, days and routes for all visits of a job."""

from __future__ import annotations

import math

from fieldroutes.engine.jit.decorators import inlined, step
from fieldroutes.engine.kernel.candidates import EVERYWHERE, gather
from fieldroutes.engine.kernel.days import day_price
from fieldroutes.engine.kernel.fairness import with_fairness
from fieldroutes.engine.kernel.links import link, visit_price
from fieldroutes.engine.kernel.penalties import one_more
from fieldroutes.engine.kernel.positions import cheapest_position
from fieldroutes.engine.kernel.state import MAX_DAYS, State
from fieldroutes.engine.kernel.tables import is_allowed, patterns
from fieldroutes.engine.kernel.timing import retime


@inlined
def _insert(s: State, visit: int, after: int) -> None:
    link(s, visit, after)
    if s.rules.timed:
        retime(s, s.link[after].route, after, s.link[visit].next, visit)


@step
def place_visit(s: State, visit: int, days: int, reach: int) -> bool:
    """Put a visit at its cheapest position on one of these days."""
    job = s.link[visit].job
    best_cost, best_added, best_after = math.inf, 0, -1
    thorough = reach == EVERYWHERE or s.gap_count == 0
    for i in range(gather(s, job, reach)):
        route = s.candidate[i]
        rep = s.shift[route].rep
        if not days >> s.shift[route].day & 1:
            continue
        price = entry_price(s, job, route)
        if price >= math.inf:
            continue
        price += rep_price(s, rep, 1)
        if price >= best_cost and s.fairness_weight == 0:
            continue
        ceiling = best_cost - price if s.fairness_weight == 0 else math.inf
        added, after = cheapest_position(s, visit, route, ceiling, thorough)
        if after < 0:
            continue
        if s.fairness_weight == 0:
            price += added
        else:
            price += with_fairness(s, rep, float(added + s.rules.by_time * s.clock[visit].service))
        if price < best_cost:
            best_cost, best_added, best_after = price, added, after
    if best_after >= 0:
        is_fair = s.fairness_weight > 0 or s.rules.prices_days
        s.headroom -= best_added if is_fair else max(best_cost, best_added)
        _insert(s, visit, best_after)
    return best_after >= 0


@step
def _try_route(s: State, job: int, route: int, thorough: bool) -> None:
    """Note the route if it is the job's cheapest so far on its day."""
    shift = s.shift[route]
    if s.job[job].days >> shift.day & 1:
        price = entry_price(s, job, route)
        if price < s.day_cost[shift.day]:
            ceiling = (
                s.day_cost[shift.day] - price if s.day_cost[shift.day] < math.inf else math.inf
            )
            added, after = cheapest_position(s, s.job[job].first, route, ceiling, thorough)
            if after >= 0 and price + added < s.day_cost[shift.day]:
                s.day_cost[shift.day], s.day_route[shift.day] = price + added, route
                shift.best_added, shift.best_after = added, after


@step
def _choose_days(s: State, job: int, rep: int, best_cost: float) -> float:
    """Pick the pattern of the cheapest days, if it beats the best cost; then clear `day_cost`."""
    facts = s.job[job]
    for index in range(facts.first_pattern, facts.end_pattern):
        mask = patterns(s)[index]
        cost, added, day = 0.0, 0.0, 0
        while mask >> day and cost < math.inf:
            if mask >> day & 1:
                cost += s.day_cost[day]
                added += s.shift[s.day_route[day]].best_added
            day += 1
        if rep >= 0 and cost < math.inf:
            cost += rep_price(s, rep, facts.visits)
            if s.fairness_weight > 0:
                service = s.rules.by_time * facts.visits * s.clock[facts.first].service
                cost += with_fairness(s, rep, added + service) - added
        if cost < best_cost:
            best_cost, chosen = cost, 0
            for day in range(MAX_DAYS):
                if mask >> day & 1:
                    s.chosen_route[chosen] = s.day_route[day]
                    chosen += 1
                    if chosen == facts.visits:
                        break
    for day in range(MAX_DAYS):
        s.day_cost[day] = math.inf
    return best_cost


@step
def place_job(s: State, job: int, reach: int) -> bool:
    """Put all visits of a job on the cheapest of its patterns of days."""
    count = gather(s, job, reach)
    thorough = reach == EVERYWHERE or s.gap_count == 0
    best_cost = math.inf
    if s.rules.same_rep:
        for i in range(count):
            rep = s.shift[s.candidate[i]].rep
            if s.rep[rep].seen != s.stamp:
                s.rep[rep].seen = s.stamp
                for route in range(s.rep[rep].first_shift, s.rep[rep].end_shift):
                    _try_route(s, job, route, thorough)
                best_cost = _choose_days(s, job, rep, best_cost)
    else:
        for i in range(count):
            _try_route(s, job, s.candidate[i], thorough)
        best_cost = _choose_days(s, job, -1, best_cost)
    if best_cost < math.inf:
        for i in range(s.job[job].visits):
            s.headroom -= s.shift[s.chosen_route[i]].best_added
            _insert(s, s.job[job].first + i, s.shift[s.chosen_route[i]].best_after)
    return best_cost < math.inf


@inlined
def entry_price(s: State, job: int, route: int) -> float:
    """The route's part of the cost that no position changes; math.inf if it has no room."""
    shift, sums = s.shift[route], s.route[route]
    price = 0.0
    overload = sums.load + s.job[job].demand - shift.load.high
    if overload > 0:
        if not s.soft_limits:
            return math.inf
        price = shift.load.over_price * min(overload, s.job[job].demand)
    if not is_allowed(s, job, route):
        return math.inf
    if sums.count == 0:
        if s.used >= s.max_used and s.work[shift.rep].count == 0:
            return math.inf
        price += shift.fixed_cost
    if s.rules.limited_stops:
        if sums.count >= shift.stops.high and not s.soft_limits:
            return math.inf
        price += s.count_weight * one_more(s, shift.stops, sums.count, s.kept_route[route].count)
    if s.rules.fair_days:
        price += s.count_weight * one_more(s, shift.fair, sums.count, s.kept_route[route].count)
    if s.rules.prices_days and not s.order_only:
        price += s.count_weight * day_price(s, job, route)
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
    return s.count_weight * price
