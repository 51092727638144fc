"""Choose the route for one visit, or the rep, days and routes for all visits of a job."""

from __future__ import annotations

from fieldroutes.engine.compiling import inlined, step
from fieldroutes.engine.kernel.chance import below
from fieldroutes.engine.kernel.fairness import weigh
from fieldroutes.engine.kernel.layout import FORBIDDEN, MAX_DAYS, NOWHERE, State
from fieldroutes.engine.kernel.links import link
from fieldroutes.engine.kernel.offers import cheapest_position, entry_price, rep_price
from fieldroutes.engine.kernel.tables import neighbours, patterns
from fieldroutes.engine.kernel.timing import retime

# Which routes to try.
NEARBY, EVERYWHERE, TOUCHED, SPARE, OWN_REP = range(5)


@step
def _find_spares(s: State) -> None:
    """List one empty route of each kind: alike ones would only repeat its offer."""
    s.stamp += 1
    s.spare_count = s.spares_stale = 0
    for route in range(s.shifts):
        if s.route[route].count == 0 and s.seen[s.shift[route].kind] != s.stamp:
            s.seen[s.shift[route].kind] = s.stamp
            s.spare[s.spare_count] = route
            s.spare_count += 1


@inlined
def _propose(s: State, route: int, count: int) -> int:
    s.candidate[count] = route
    count += s.seen[route] != s.stamp
    s.seen[route] = s.stamp
    return count


@step
def _gather(s: State, job: int, reach: int) -> int:
    """Fill `s.candidate` with the routes within reach, likely ones first, and count them."""
    if s.spares_stale:
        _find_spares(s)
    s.stamp += 1
    s.seen[NOWHERE] = s.stamp
    count = 0
    if reach == SPARE:
        return _propose(s, s.spare[below(s, s.spare_count)], 0) if s.spare_count else 0
    if reach == OWN_REP:
        for route in range(s.rep[s.only_rep].first_shift, s.rep[s.only_rep].end_shift):
            count = _propose(s, route, count)
        return count
    if reach != TOUCHED:
        near = neighbours(s, job)
        for i in range(s.tuning.near):
            count = _propose(s, s.link[near[i]].route, count)
    for i in range(s.touched_count):
        count = _propose(s, s.touched[i], count)
    for i in range(s.spare_count):
        count = _propose(s, s.spare[i], count)
    if reach == EVERYWHERE:
        for route in range(s.shifts):
            if s.route[route].count > 0:
                count = _propose(s, route, count)
    return count


@inlined
def _insert(s: State, visit: int, after: int) -> None:
    link(s, visit, after)
    if s.rules.timed:
        retime(s, s.link[after].route, after, s.link[visit].next)


@step
def place_visit(s: State, visit: int, days: int, reach: int) -> bool:
    """Put a visit at its cheapest position on one of these days."""
    job = s.link[visit].job
    best_cost, best_after = FORBIDDEN, -1
    thorough = reach == EVERYWHERE or s.gap_count == 0
    for i in range(_gather(s, job, reach)):
        route = s.candidate[i]
        rep = s.shift[route].rep
        if not days >> s.shift[route].day & 1:
            continue
        price = entry_price(s, job, route)
        if price >= FORBIDDEN:
            continue
        price += rep_price(s, rep, 1)
        if price >= best_cost and s.heed == 0:
            continue
        ceiling = best_cost - price if s.heed == 0 else FORBIDDEN
        added, after = cheapest_position(s, visit, route, ceiling, thorough)
        if after < 0:
            continue
        if s.heed == 0:
            price += added
        else:
            price += weigh(s, rep, float(added + s.rules.by_time * s.clock[visit].service))
        if price < best_cost:
            best_cost, best_after = price, after
    if best_after >= 0:
        _insert(s, visit, best_after)
    return best_after >= 0


@step
def _offer_day(s: State, job: int, route: int, thorough: bool) -> None:
    """Let a route compete to be the job's cheapest of its day."""
    shift = s.shift[route]
    if s.job[job].days >> shift.day & 1:
        price = entry_price(s, job, route)
        if price < s.day_cost[shift.day]:
            ceiling = (
                s.day_cost[shift.day] - price if s.day_cost[shift.day] < FORBIDDEN else FORBIDDEN
            )
            added, after = cheapest_position(s, s.job[job].first, route, ceiling, thorough)
            if after >= 0 and price + added < s.day_cost[shift.day]:
                s.day_cost[shift.day], s.day_route[shift.day] = price + added, route
                shift.offer, shift.offer_after = added, after


@step
def _choose_days(s: State, job: int, rep: int, best_cost: float) -> float:
    """Pick a pattern from the days' offers, if one beats the best cost; then clear the offers."""
    facts = s.job[job]
    for index in range(facts.first_pattern, facts.end_pattern):
        mask = patterns(s)[index]
        cost, added, day = 0.0, 0.0, 0
        while mask >> day and cost < FORBIDDEN:
            if mask >> day & 1:
                cost += s.day_cost[day]
                added += s.shift[s.day_route[day]].offer
            day += 1
        if rep >= 0 and cost < FORBIDDEN:
            cost += rep_price(s, rep, facts.visits)
            if s.heed > 0:
                service = s.rules.by_time * facts.visits * s.clock[facts.first].service
                cost += weigh(s, rep, added + service) - added
        if cost < best_cost:
            best_cost, chosen = cost, 0
            for day in range(MAX_DAYS):
                if mask >> day & 1:
                    s.chosen_route[chosen] = s.day_route[day]
                    chosen += 1
                    if chosen == facts.visits:
                        break
    for day in range(MAX_DAYS):
        s.day_cost[day] = FORBIDDEN
    return best_cost


@step
def place_job(s: State, job: int, reach: int) -> bool:
    """Put all visits of a job on the cheapest of its patterns of days."""
    count = _gather(s, job, reach)
    thorough = reach == EVERYWHERE or s.gap_count == 0
    best_cost = FORBIDDEN
    if s.rules.same_rep:
        s.stamp += 1
        for i in range(count):
            rep = s.shift[s.candidate[i]].rep
            if s.seen[rep] != s.stamp:
                s.seen[rep] = s.stamp
                for route in range(s.rep[rep].first_shift, s.rep[rep].end_shift):
                    _offer_day(s, job, route, thorough)
                best_cost = _choose_days(s, job, rep, best_cost)
    else:
        for i in range(count):
            _offer_day(s, job, s.candidate[i], thorough)
        best_cost = _choose_days(s, job, -1, best_cost)
    if best_cost < FORBIDDEN:
        for i in range(s.job[job].visits):
            _insert(s, s.job[job].first + i, s.shift[s.chosen_route[i]].offer_after)
    return best_cost < FORBIDDEN
