"""Shortest paths through sets of jobs, by Held and Karp's dynamic programme."""

from __future__ import annotations

from collections.abc import Callable
from math import comb

import numpy as np

from fieldroutes.engine.jit.decorators import lean_kernel
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import INFINITY

_BATCH = 100_000


def shortest_order(between: Array, out: Array, back: Array, jobs: Array) -> Array:
    """The best order of up to about 20 jobs."""
    if len(jobs) < 2:
        return jobs
    paths = np.full((1 << len(jobs), len(jobs)), INFINITY)
    order = np.empty(len(jobs), np.int64)
    _best_order(between[np.ix_(jobs, jobs)], out[jobs], back[jobs], paths, order)
    return jobs[order]


@lean_kernel
def _best_order(between: Array, out: Array, back: Array, paths: Array, order: Array) -> None:
    size = len(out)
    for mask in range(1, 1 << size):
        for last in range(size):
            rest = mask ^ (1 << last)
            if rest == 0:
                paths[mask, last] = out[last]
            elif rest < mask:
                for before in range(size):
                    length = paths[rest, before] + between[before, last]
                    paths[mask, last] = min(paths[mask, last], length)
    mask = (1 << size) - 1
    for position in range(size - 1, -1, -1):
        least = INFINITY
        for last in range(size):
            onward = back[last] if position == size - 1 else between[last, order[position + 1]]
            if paths[mask, last] + onward < least:
                order[position], least = last, paths[mask, last] + onward
        mask ^= 1 << order[position]


def all_subsets(
    between: Array, out: Array, back: Array, most: int, in_time: Callable[[], bool]
) -> list[tuple[Array, Array]] | None:
    """For each size from 0 to `most`, every subset as a bit mask, and its shortest route.

    None if time ran out.
    """
    size = len(between)
    choose = np.array([[comb(n, k) for k in range(most + 2)] for n in range(size + 1)])
    layers = [(np.zeros(1, np.int64), np.zeros(1, np.int64))]
    paths = np.zeros((1, 1), np.int64)
    for count in range(1, most + 1):
        total = comb(size, count)
        shorter, paths = paths, np.empty((total, count), np.int64)
        masks, lengths = np.empty(total, np.int64), np.empty(total, np.int64)
        members = np.arange(count)
        for first in range(0, total, _BATCH):
            if not in_time():
                return None
            part = slice(first, first + _BATCH)
            filled = paths[part], masks[part], lengths[part]
            _extend(between, out, back, choose, shorter, members, *filled)
        layers.append((masks, lengths))
    return layers


@lean_kernel
def _extend(
    between: Array,
    out: Array,
    back: Array,
    choose: Array,
    shorter: Array,
    members: Array,
    paths: Array,
    masks: Array,
    lengths: Array,
) -> None:
    """Fill in the subsets from `members` on, in colexicographic order.

    `paths[s, i]` is the shortest path through subset s that ends at its i-th member; `shorter` is
    the same for subsets with one member fewer.
    """
    count = len(members)
    for subset in range(len(masks)):
        mask, rest, least = 0, 0, INFINITY
        for index in range(1, count):
            rest += choose[members[index], index]
        for index in range(count):
            last = members[index]
            best = out[last] if count == 1 else INFINITY
            for before in range(count - 1):
                leg = between[members[before + (before >= index)], last]
                best = min(best, shorter[rest, before] + leg)
            paths[subset, index], least = best, min(least, best + back[last])
            mask |= 1 << last
            if index + 1 < count:
                rest += choose[last, index + 1] - choose[members[index + 1], index + 1]
        masks[subset], lengths[subset] = mask, least
        index = 0
        while index + 1 < count and members[index] + 1 == members[index + 1]:
            members[index] = index
            index += 1
        members[index] += 1
