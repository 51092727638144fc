"""String removals (Christiaens and Vanden Berghe 2020): fill the pool of visits to put back."""

from __future__ import annotations

from fieldroutes.engine.jit.decorators import inlined, step
from fieldroutes.engine.kernel.links import unlink
from fieldroutes.engine.kernel.random_numbers import below, uniform
from fieldroutes.engine.kernel.state import NOWHERE, State
from fieldroutes.engine.kernel.tables import neighbours

_SECOND_STRING_RATE = 0.5
_SPLIT_RATE = 0.5
_SPLIT_GROWTH = 0.9  # the chance of sparing one visit more
_LEFT_OUT_TRIED = 6
_LEFT_OUT_TRIED_WHEN_FITTING = 20
_LONGEST_CLEARED = 80


@inlined
def add_to_pool(s: State, visit: int) -> None:
    s.pool[s.pool_count] = visit
    s.pool_count += 1


@step
def take_out(s: State, visit: int) -> None:
    """Move a visit to the pool; with `whole_jobs` all its job's, for which the first stands."""
    facts = s.job[s.link[visit].job]
    if facts.locked:
        return
    first, end = visit, visit + 1
    if s.whole_jobs:
        first, end = facts.first, facts.first + facts.visits
    for node in range(first, end):
        before = s.link[node].prev
        if s.gap_count == 0 or s.gap[s.gap_count - 1] != before:
            s.gap[s.gap_count] = before
            s.gap_count += 1
        unlink(s, node)
    add_to_pool(s, first)


@step
def _remove_string(s: State, visit: int, length: int, spared: int) -> None:
    """Take out `length` visits around this one, sparing a run of others among them."""
    span = length + spared
    start = end = visit
    covered = 1
    backward = below(s, span)
    while covered <= backward and s.link[start].prev < s.visits:
        start = s.link[start].prev
        covered += 1
    while covered < span and s.link[end].next < s.visits:
        end = s.link[end].next
        covered += 1
    while covered < span:
        start = s.link[start].prev
        covered += 1
    spared_from = 1 + below(s, length - 1) if spared > 0 else span
    for i in range(span):
        following = s.link[start].next
        if i < spared_from or i >= spared_from + spared:
            take_out(s, start)
        start = following


@step
def remove_strings(s: State, seed: int) -> None:
    tuning = s.tuning
    longest = tuning.max_string
    strings = int(1 + uniform(s) * (4 * tuning.mean_removed / (1 + longest) - 1))
    near = neighbours(s, s.link[seed].job)
    day = -1
    if s.rules.repeat_visits and not s.whole_jobs and not s.rules.same_rep:
        day = s.shift[s.link[seed].route].day
    for i in range(-1, len(near)):
        visit = seed if i < 0 else near[i]
        route = s.link[visit].route
        if route == NOWHERE or (day >= 0 and s.shift[route].day != day):
            continue
        sums = s.route[route]
        # A long route may pass the seed twice, and then deserves a second string.
        if sums.ruined and (sums.count <= tuning.short_route or uniform(s) > _SECOND_STRING_RATE):
            continue
        length = 1 + below(s, min(sums.count, longest))
        spared = 0
        if 1 < length < sums.count and uniform(s) < _SPLIT_RATE:
            spared = 1
            while length + spared < sums.count and uniform(s) < _SPLIT_GROWTH:
                spared += 1
        _remove_string(s, visit, length, spared)
        sums.ruined = 1
        strings -= 1
        if strings == 0 or s.order_only:
            return


@step
def clear_route(s: State, route: int) -> None:
    """Empty a route, which is the only way to save its fixed cost or to swap its rep."""
    if route != NOWHERE and s.route[route].count <= _LONGEST_CLEARED:
        node = s.link[s.shift[route].first].next
        while node < s.visits:
            following = s.link[node].next
            take_out(s, node)
            node = following


@inlined
def _pool_job(s: State, job: int) -> int:
    if s.job[job].pooled:
        return 0
    s.job[job].pooled = 1
    add_to_pool(s, s.job[job].first)
    return 1


@step
def pool_left_out(s: State, seed: int) -> None:
    """Give left-out jobs another chance: all if they are few, else those near the seed."""
    start = s.pool_count
    wanted = _LEFT_OUT_TRIED_WHEN_FITTING if s.fitting else _LEFT_OUT_TRIED
    if s.left_out_count <= wanted:
        for i in range(s.left_out_count):
            _pool_job(s, s.left_out[i])
    else:
        _pool_job(s, s.left_out[below(s, s.left_out_count)])
        near = neighbours(s, s.link[seed].job)
        for i in range(len(near)):
            if s.kept_link[near[i]].route == NOWHERE and uniform(s) < 0.5:
                wanted -= _pool_job(s, s.link[near[i]].job)
                if wanted == 0:
                    break
    for i in range(start, s.pool_count):
        s.job[s.link[s.pool[i]].job].pooled = 0
