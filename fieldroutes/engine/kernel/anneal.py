"""Simulated annealing over ruin and recreate, and the kernel's one entry point."""

from __future__ import annotations

import math

from fieldroutes.engine.jit.decorators import inlined, lean_kernel, step
from fieldroutes.engine.kernel.fairness import measure, recentre_peak
from fieldroutes.engine.kernel.links import keep, retime_touched, undo
from fieldroutes.engine.kernel.loading import fill, load
from fieldroutes.engine.kernel.moves import make_move
from fieldroutes.engine.kernel.penalties import adapt_prices
from fieldroutes.engine.kernel.random_numbers import below, uniform
from fieldroutes.engine.kernel.recreate import recreate, sort_pool
from fieldroutes.engine.kernel.ruin import clear_route, pool_absent, remove_strings
from fieldroutes.engine.kernel.scoring import adopt_trial, headroom, judge, settle_touched
from fieldroutes.engine.kernel.state import FORBIDDEN, NOWHERE, State
from fieldroutes.engine.kernel.tables import state_at
from fieldroutes.engine.kernel.unpadding import tidy_touched
from fieldroutes.engine.metric import Array

NOTHING, LOAD, FILL, ANNEAL = range(4)

_MOVE_RATE = 0.15
_BARE_MOVE_RATE = 0.5  # other moves are followed by ruin and recreate, which may mend them
_SINGLE_VISIT_RATE = 0.6  # how often a repeated job's visits move one by one, keeping their days


@inlined
def _draw_seed(s: State) -> int:
    """Any visit, but more often an absent one or one in a route that is out of bounds."""
    # Visits are numbered along a curve, so staying in a stretch keeps their rows in the cache.
    if s.tuning.stretch_visits < s.visits and s.iteration % s.tuning.stretch_iterations == 1:
        s.stretch = below(s, s.visits)
    s.mending = s.crossed_count > 0 and not s.ordering and uniform(s) < s.tuning.focus
    if s.mending:
        route = s.crossed[below(s, s.crossed_count)]
        node = s.link[s.shift[route].first].next
        for _ in range(below(s, s.route[route].count)):
            node = s.link[node].next
        if node < s.visits:
            return node
    if s.absent_count > 0 and not s.ordering and uniform(s) < 0.3:
        return s.job[s.absent[below(s, s.absent_count)]].first
    return (s.stretch + below(s, s.tuning.stretch_visits)) % s.visits


@inlined
def _draw_mood(s: State) -> None:
    """Vary how much the greedy insertion minds fairness and counts; the judge always does."""
    s.whole_jobs = s.rules.multiple and not s.ordering and uniform(s) >= _SINGLE_VISIT_RATE
    s.heed = 0.0
    if (s.rules.longest or s.rules.pair_weight > 0) and not s.ordering:
        s.heed = max(0.0, 1.5 * uniform(s) - 0.5)
    s.heed_counts = 0.0 if s.absent_count > 0 and uniform(s) < 0.5 else 1.0
    s.heed_shortfall = 1.0 if uniform(s) < 0.2 else 0.0


@inlined
def _change(s: State, seed: int, allowance: float) -> tuple[bool, int]:
    """Alter the plan around the seed; gives what `recreate` gives."""
    s.pool_count = s.gap_count = 0
    s.trial.absent = s.score.absent
    route = s.link[seed].route
    if route != NOWHERE and uniform(s) < _MOVE_RATE:
        if not make_move(s, seed, allowance):
            return False, 0
        if s.rules.multiple or s.ordering or uniform(s) < _BARE_MOVE_RATE:
            retime_touched(s)
            return s.used <= s.max_used, 0
    elif uniform(s) < s.tuning.clear_rate:
        clear_route(s, route)
    if route == NOWHERE:
        s.whole_jobs = s.rules.multiple and not s.ordering
    remove_strings(s, seed)
    retime_touched(s)
    if s.absent_count > 0 and not s.ordering:
        pool_absent(s, seed)
    sort_pool(s, seed)
    s.headroom = FORBIDDEN if s.mending else headroom(s, allowance)
    return recreate(s)


@inlined
def _is_accepted(s: State, history: int, allowance: float) -> bool:
    fewer_absent = s.trial.absent < s.score.absent
    if s.fitting and not fewer_absent and history != 0:
        if history > 0:
            return False
        fewer_absent = True
    if s.trial.absent > s.score.absent and not fewer_absent:
        return False
    if not settle_touched(s):
        return False
    rise = judge(s)
    if s.ordering:
        rise = 0.0
        for i in range(s.touched_count):
            rise += measure(s.route[s.touched[i]]) - measure(s.kept_route[s.touched[i]])
    elif s.tidying and (fewer_absent or rise < allowance):
        tidy_touched(s)
        rise = judge(s)
    return fewer_absent or rise < allowance


@step
def _anneal(s: State, iterations: int) -> None:
    for _ in range(iterations):
        if s.iteration % s.tuning.tick == 0 and not s.ordering:
            adapt_prices(s)
            if s.rules.longest:
                recentre_peak(s)
        s.iteration += 1
        s.temperature *= s.cooling
        seed = _draw_seed(s)
        allowance = -s.temperature * math.log(uniform(s))
        _draw_mood(s)
        whole, history = _change(s, seed, allowance)
        if whole and _is_accepted(s, history, allowance):
            keep(s)
            adopt_trial(s)
        else:
            undo(s)
        if s.fitting:
            if s.absent_count == 0:
                return
            for i in range(s.absent_count):
                s.job[s.absent[i]].absence += 1


@lean_kernel
def run(address: int, command: int, iterations: int, pairs: Array) -> None:
    """One entry for all commands, so that what they share is compiled once."""
    s = state_at(address)
    if command == ANNEAL:
        _anneal(s, iterations)
    elif command == LOAD:
        load(s, pairs)
    elif command == FILL:
        fill(s, pairs)
