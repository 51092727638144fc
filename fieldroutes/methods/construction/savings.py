"""Clarke and Wright's savings, the parallel version."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.jit.decorators import inlined, lean_kernel, step
from fieldroutes.engine.metric import Array
from fieldroutes.methods.construction.completing import complete
from fieldroutes.methods.evaluation.attempt import Attempt
from fieldroutes.methods.evaluation.day import Day
from fieldroutes.methods.evaluation.routes import RouteArrays, handed_out
from fieldroutes.methods.evaluation.walking import END, START, Tables, fits

_NEXT, _PREVIOUS, _OTHER_END, _SIZE = range(4)  # the last two hold at a route's ends only


def savings(attempt: Attempt) -> None:
    """Join routes end to end while that is lawful, then give them to the reps."""
    day = attempt.day
    low, high = day.stop_bounds
    if day.evens_work:  # or one route would swallow the others
        high = np.minimum(high, np.maximum(low, np.ceil(day.share / day.share.sum() * day.size)))
    pairs, gaining = _ranked_pairs(day)
    links = np.tile([-1, -1, 0, 1], (day.size, 1))
    links[:, _OTHER_END] = np.arange(day.size)
    kinds = np.unique(day.kind, return_index=True)[1]
    most, joined = high.astype(np.int64), np.empty(day.size, np.int64)
    # Joins at a loss are made only while there are more routes than reps.
    enough = 1 if day.problem.objective == "vehicles" else day.shift_count
    for part, fewest in (pairs[:gaining], int((low > 0).sum())), (pairs[gaining:], enough):
        count = int((links[:, _PREVIOUS] < 0).sum())
        _join(day.tables, links, part, count - fewest, kinds, most, day.symmetric, joined)
    attempt.offer(complete(day, handed_out(day, _routes(links), full=False)))


def _ranked_pairs(day: Day) -> tuple[Array, int]:
    """Every `i * size + j`, the greatest saving first, and how many of them lose nothing."""
    keys = _savings(day).ravel()
    gaining, count = int((keys >= 0).sum()), len(keys)
    keys *= -count
    keys += np.arange(count)
    keys.sort()  # in place, and several times faster than argsort
    keys %= count
    return keys, gaining


def _savings(day: Day) -> Array:
    """What is saved by going from i straight on to j, each reckoned from its nearest base."""
    distance, shifts, size = day.tables.distance, day.tables.shifts, day.size
    home = distance[:size, np.unique(shifts[:, END])].min(axis=1).astype(np.int64)
    out = distance[np.unique(shifts[:, START]), :size].min(axis=0)
    return home[:, None] + out - distance[:size, :size]


def _routes(links: Array) -> RouteArrays:
    lists = []
    for job in np.flatnonzero(links[:, _PREVIOUS] < 0).tolist():
        route = [job]
        while links[route[-1], _NEXT] >= 0:
            route.append(links[route[-1], _NEXT])
        lists.append(route)
    return RouteArrays.of(lists)


@inlined
def _can_face(links: Array, job: int, side: int, reversible: bool) -> bool:
    return links[job, side] < 0 or (reversible and links[job, 1 - side] < 0)


@step
def _write(links: Array, job: int, into: Array, position: int) -> int:
    """Write a route out from its end `job`; returns the next free position."""
    way = _NEXT if links[job, _PREVIOUS] < 0 else _PREVIOUS
    while job >= 0:
        into[position], job = job, links[job, way]
        position += 1
    return position


@lean_kernel
def _join(
    tables: Tables,
    links: Array,
    pairs: Array,
    joins: int,
    kinds: Array,
    most: Array,
    reversible: bool,
    joined: Array,
) -> None:
    for pair in pairs:
        if joins <= 0:
            return
        tail, head = pair // len(links), pair % len(links)
        if not _can_face(links, tail, _NEXT, reversible) or tail == head:
            continue
        if not _can_face(links, head, _PREVIOUS, reversible) or links[tail, _OTHER_END] == head:
            continue
        size, lawful = links[tail, _SIZE] + links[head, _SIZE], False
        _write(links, head, joined, _write(links, links[tail, _OTHER_END], joined, 0))
        for shift in kinds:
            lawful = lawful or (size <= most[shift] and fits(tables, shift, joined, size))
        if lawful:
            for position in range(size):
                job = joined[position]
                links[job, _PREVIOUS] = joined[position - 1] if position else -1
                links[job, _NEXT] = joined[position + 1] if position + 1 < size else -1
            first, last = joined[0], joined[size - 1]
            links[first, _OTHER_END], links[last, _OTHER_END] = last, first
            links[first, _SIZE] = links[last, _SIZE] = size
            joins -= 1
