"""The kernel's one entry point and its commands: anneal, load a plan, and fill it."""

from __future__ import annotations

import math

from fieldroutes.engine.jit.decorators import inlined, lean_kernel, step
from fieldroutes.engine.jit.intrinsics import copy
from fieldroutes.engine.kernel.candidates import EVERYWHERE, NEARBY, OWN_REP
from fieldroutes.engine.kernel.fairness import measure, recentre_peak
from fieldroutes.engine.kernel.links import keep, link, retime_touched, undo, unlink
from fieldroutes.engine.kernel.moves import make_move
from fieldroutes.engine.kernel.penalties import adapt_prices
from fieldroutes.engine.kernel.random_numbers import below, uniform
from fieldroutes.engine.kernel.recreate import place, recreate, sort_pool
from fieldroutes.engine.kernel.ruin import clear_route, pool_left_out, remove_strings
from fieldroutes.engine.kernel.scoring import adopt_trial, check_touched, headroom, score_trial
from fieldroutes.engine.kernel.state import NOWHERE, State
from fieldroutes.engine.kernel.tables import state_at
from fieldroutes.engine.kernel.unpadding import unpad_touched
from fieldroutes.engine.metric import Array

_NEIGHBOURS_SUFFICE = 200  # jobs placed, after which a job's neighbours show where it belongs
NOTHING, LOAD, FILL, ANNEAL = range(4)

_MOVE_RATE = 0.15
_BARE_MOVE_RATE = 0.5  # other moves are followed by ruin and recreate, which may mend them
_SINGLE_VISIT_RATE = 0.6  # how often a repeated job's visits move one by one, keeping their days


@inlined
def _draw_seed(s: State) -> int:
    """Any visit, but more often one that is left out or in a route that is out of bounds."""
    # Visits are numbered along a curve, so staying in a stretch keeps their rows in the cache.
    if s.tuning.stretch_visits < s.visits and s.iteration % s.tuning.stretch_iterations == 1:
        s.stretch = below(s, s.visits)
    s.repairing = s.crossed_count > 0 and not s.order_only and uniform(s) < s.tuning.repair_rate
    if s.repairing:
        route = s.crossed[below(s, s.crossed_count)]
        node = s.link[s.shift[route].first].next
        for _ in range(below(s, s.route[route].count)):
            node = s.link[node].next
        if node < s.visits:
            return node
    if s.left_out_count > 0 and not s.order_only and uniform(s) < 0.3:
        return s.job[s.left_out[below(s, s.left_out_count)]].first
    return (s.stretch + below(s, s.tuning.stretch_visits)) % s.visits


@inlined
def _draw_insertion_weights(s: State) -> None:
    """Vary how far insertion counts fairness and counts. Acceptance always counts both in full."""
    s.whole_jobs = s.rules.repeat_visits and not s.order_only and uniform(s) >= _SINGLE_VISIT_RATE
    s.fairness_weight = 0.0
    if (s.rules.longest or s.rules.pair_weight > 0) and not s.order_only:
        s.fairness_weight = max(0.0, 1.5 * uniform(s) - 0.5)
    s.count_weight = 0.0 if s.left_out_count > 0 and uniform(s) < 0.5 else 1.0
    s.shortfall_weight = 1.0 if uniform(s) < 0.2 else 0.0


@inlined
def _change(s: State, seed: int, threshold: float) -> tuple[bool, int]:
    """Make a move, or ruin and recreate, around the seed. Gives the same as `recreate`."""
    s.pool_count = s.gap_count = 0
    s.trial.left_out = s.score.left_out
    route = s.link[seed].route
    if route != NOWHERE and uniform(s) < _MOVE_RATE:
        if not make_move(s, seed, threshold):
            return False, 0
        if s.rules.repeat_visits or s.order_only or uniform(s) < _BARE_MOVE_RATE:
            retime_touched(s)
            return s.used <= s.max_used, 0
    elif uniform(s) < s.tuning.clear_rate:
        clear_route(s, route)
    if route == NOWHERE:
        s.whole_jobs = s.rules.repeat_visits and not s.order_only
    remove_strings(s, seed)
    retime_touched(s)
    if s.left_out_count > 0 and not s.order_only:
        pool_left_out(s, seed)
    sort_pool(s, seed)
    s.headroom = math.inf if s.repairing else headroom(s, threshold)
    return recreate(s)


@inlined
def _is_accepted(s: State, awkwardness: int, threshold: float) -> bool:
    fewer_left_out = s.trial.left_out < s.score.left_out
    if s.fitting and not fewer_left_out and awkwardness != 0:
        if awkwardness > 0:
            return False
        fewer_left_out = True
    if s.trial.left_out > s.score.left_out and not fewer_left_out:
        return False
    if not check_touched(s):
        return False
    rise = score_trial(s)
    if s.order_only:
        rise = 0.0
        for i in range(s.touched_count):
            sums, kept = s.route[s.touched[i]], s.kept_route[s.touched[i]]
            rise += measure(sums) + sums.idle - measure(kept) - kept.idle
    elif s.unpadding and (fewer_left_out or rise < threshold):
        unpad_touched(s)
        rise = score_trial(s)
    return fewer_left_out or rise < threshold


@step
def _anneal(s: State, iterations: int) -> None:
    for _ in range(iterations):
        if s.iteration % s.tuning.price_interval == 0 and not s.order_only:
            adapt_prices(s)
            if s.rules.longest:
                recentre_peak(s)
        s.iteration += 1
        s.temperature *= s.cooling
        seed = _draw_seed(s)
        threshold = -s.temperature * math.log(uniform(s))
        _draw_insertion_weights(s)
        complete, awkwardness = _change(s, seed, threshold)
        if complete and _is_accepted(s, awkwardness, threshold):
            keep(s)
            adopt_trial(s)
        else:
            undo(s)
        if s.fitting:
            if s.left_out_count == 0:
                return
            for i in range(s.left_out_count):
                s.job[s.left_out[i]].times_left_out += 1


@lean_kernel
def run(address: int, command: int, iterations: int, pairs: Array) -> None:
    """One entry for all commands, so that what they share is compiled once."""
    s = state_at(address)
    if command == ANNEAL:
        _anneal(s, iterations)
    elif command == LOAD:
        _load(s, pairs)
    elif command == FILL:
        _fill(s, pairs)


@step
def _keep_if_feasible(s: State, checked: bool) -> bool:
    retime_touched(s)
    if not check_touched(s) and checked:
        undo(s)
        return False
    score_trial(s)
    keep(s)
    copy(s.score, s.trial)
    return True


@step
def _record(s: State) -> None:
    copy(s.trial, s.score)
    s.trial.left_out = 0
    for i in range(s.left_out_count):
        s.trial.left_out += s.job[s.left_out[i]].left_out_weight
    adopt_trial(s)


@step
def _load(s: State, pairs: Array) -> None:
    """Replace the plan by these (visit, route) pairs, less the visits that break a hard limit."""
    for visit in range(s.visits):
        if s.link[visit].route != NOWHERE:
            unlink(s, visit)
    _keep_if_feasible(s, False)
    start = 0
    while start < len(pairs):
        route, end = pairs[start, 1], start
        last = s.shift[route].first + 1
        while end < len(pairs) and pairs[end, 1] == route:
            link(s, pairs[end, 0], s.link[last].prev)
            end += 1
        if not _keep_if_feasible(s, True):
            for i in range(start, end):
                link(s, pairs[i, 0], s.link[last].prev)
                _keep_if_feasible(s, True)
        start = end
    _record(s)


@step
def _fill(s: State, pairs: Array) -> None:
    """Of these (job, suggested rep or -1) pairs, place those left out wherever they fit."""
    s.gap_count = 0
    for i in range(len(pairs)):
        job, s.only_rep = pairs[i, 0], pairs[i, 1]
        if s.link[s.job[job].first].route != NOWHERE:
            continue
        for reach in (OWN_REP, NEARBY, EVERYWHERE):
            if reach == OWN_REP and s.only_rep < 0:
                continue
            if reach == NEARBY and s.jobs - s.left_out_count < _NEIGHBOURS_SUFFICE:
                continue
            if place(s, job, reach):
                _keep_if_feasible(s, True)
                break
    _record(s)
