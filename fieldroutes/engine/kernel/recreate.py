"""Put the pooled visits back greedily, in an order drawn at random."""

from __future__ import annotations

from fieldroutes.engine.jit.decorators import inlined, step
from fieldroutes.engine.kernel.candidates import EVERYWHERE, NEARBY, OWN_REP, SPARE, TOUCHED
from fieldroutes.engine.kernel.insertion import place_job, place_visit
from fieldroutes.engine.kernel.random_numbers import below, uniform
from fieldroutes.engine.kernel.state import NOWHERE, State
from fieldroutes.engine.kernel.tables import between

_OPEN_RATE = 0.03
_EVERYWHERE_RATE = 0.005
_RETRY_RATE = 0.05


@inlined
def _sort_key(s: State, order: int, seed: int, visit: int) -> float:
    """Orders 0-3 are random, 4-7 by load, 8-9 far first, 10 near first, the rest by window."""
    facts, clock = s.job[s.link[visit].job], s.clock[visit]
    if order < 4 or (order < 8 and not s.rules.limited_load):
        return uniform(s)
    if order < 8:
        return -float(facts.demand * facts.visits)
    if order < 11:
        far = facts.remoteness if s.rules.has_bases else between(s, s.tables.cost, seed, visit)
        return -far if order < 10 else far
    if order < 13:
        return float(clock.close - clock.open)
    return float(clock.open if order == 13 else -clock.close)


@step
def sort_pool(s: State, seed: int) -> None:
    order = below(s, 15 if s.rules.timed else 11)
    by_tier = s.rules.tiered and s.left_out_count > 0
    for i in range(s.pool_count):
        visit = s.pool[i]
        facts = s.job[s.link[visit].job]
        key = _sort_key(s, order, seed, visit)
        while i > 0:
            ahead = s.job[s.link[s.pool[i - 1]].job].left_out_weight
            if by_tier and ahead != facts.left_out_weight:
                if ahead > facts.left_out_weight:
                    break
            elif s.pool_key[i - 1] <= key:
                break
            s.pool[i], s.pool_key[i] = s.pool[i - 1], s.pool_key[i - 1]
            i -= 1
        s.pool[i], s.pool_key[i] = visit, key


@inlined
def place(s: State, job: int, reach: int) -> bool:
    facts = s.job[job]
    if facts.visits == 1:
        return place_visit(s, facts.first, facts.days, reach)
    return place_job(s, job, reach)


@step
def _put_back(s: State, visit: int, reach: int) -> bool:
    job, was = s.link[visit].job, s.kept_link[visit].route
    alone = was != NOWHERE and (s.order_only or (not s.whole_jobs and s.job[job].visits > 1))
    if not alone:
        return place(s, job, reach)
    if s.order_only or s.rules.same_rep:
        s.only_rep, reach = s.shift[was].rep, OWN_REP
    return place_visit(s, visit, 1 << s.shift[was].day, reach)


@step
def recreate(s: State) -> tuple[bool, int]:
    """Whether the plan is worth scoring, and the change in `times_left_out` of those left out."""
    s.trial.left_out = s.score.left_out
    awkwardness = 0
    for i in range(s.pool_count):
        visit = s.pool[i]
        facts = s.job[s.link[visit].job]
        was_left_out = s.kept_link[visit].route == NOWHERE
        reach = NEARBY
        if was_left_out and uniform(s) > _RETRY_RATE:
            reach = TOUCHED  # it has been refused by the others already
        elif i == 0 and uniform(s) < _OPEN_RATE:
            reach = SPARE  # a new route never looks cheapest for its first visit
        elif uniform(s) < _EVERYWHERE_RATE:
            reach = EVERYWHERE
        placed = _put_back(s, visit, reach)
        if not placed and reach != TOUCHED:
            placed = _put_back(s, visit, EVERYWHERE)
        if s.headroom < 0:
            return False, 0
        if placed == was_left_out:
            sign = -1 if placed else 1
            s.trial.left_out += sign * facts.left_out_weight
            awkwardness += sign * facts.times_left_out
        if not placed and not was_left_out:
            incomplete = facts.visits > 1 and not s.whole_jobs
            if incomplete or s.order_only or s.left_out_count == 0:
                return False, 0
    return True, awkwardness
