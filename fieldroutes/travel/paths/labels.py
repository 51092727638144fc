"""Each place's hubs: the few dozen vertices above it through which all its best paths run."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from fieldroutes.engine.jit.decorators import lean_kernel, step
from fieldroutes.engine.metric import Array
from fieldroutes.travel.arrays import group_starts, starts_of
from fieldroutes.travel.paths.contraction import TOLL
from fieldroutes.travel.paths.heap import UNREACHED, pop, push
from fieldroutes.travel.paths.hierarchy import Hierarchy

# Columns of a label's entry, and of a seed. VIA is the last arc climbed; a seed's is negative.
HUB, HUB_WEIGHT, HUB_TOLL, VIA = range(4)

_BATCH = 500


class Labels(NamedTuple):
    starts: Array  # of each place's entries
    entries: Array  # by rising hub


def find_labels(
    hierarchy: Hierarchy,
    side: int,
    count: int,
    owners: Array,
    seeds: Array,
    threads: int,
    report: Callable[[float], None],
) -> Labels:
    """For leaving (side 0) or reaching (1) each place, from the seeds that join it to the graph."""
    seeds = seeds[np.argsort(owners, kind="stable")]
    seeds[:, HUB] = hierarchy.rank[seeds[:, HUB]]
    seed_starts = group_starts(owners, count)
    vertices = len(hierarchy.rank)

    def label(first: int) -> tuple[Array, Array]:
        starts = seed_starts[first : first + _BATCH + 1]
        sizes = np.empty(len(starts) - 1, np.int64)
        best = np.full((vertices, 4), UNREACHED)
        scratch = np.zeros((2, vertices + 1), np.int64)
        entries = np.empty((100 * len(sizes), 4), np.int64)
        while not _label(*hierarchy[1:], side, starts, seeds, best, scratch, sizes, entries):
            entries = np.empty((3 * len(entries), 4), np.int64)
        return sizes, entries[: sizes.sum()].copy()

    parts: list[tuple[Array, Array]] = []
    pool = ThreadPoolExecutor(threads)
    try:
        for part in pool.map(label, range(0, count, _BATCH)):
            parts.append(part)
            report(min(1, len(parts) * _BATCH / count))
    finally:
        pool.shutdown(cancel_futures=True)
    sizes, entries = (np.concatenate(column) for column in zip(*parts, strict=True))
    return Labels(starts_of(sizes), entries)


@lean_kernel
def _label(
    arcs: Array,
    starts: Array,
    rungs: Array,
    side: int,
    seed_starts: Array,
    seeds: Array,
    best: Array,
    scratch: Array,
    sizes: Array,
    entries: Array,
) -> bool:
    """False when `entries` is too small."""
    heap, met = scratch[0], scratch[1]
    end = 0
    for place in range(len(sizes)):
        for seed in range(seed_starts[place], seed_starts[place + 1]):
            row = seeds[seed]
            _offer(best, heap, row[HUB], row[HUB_WEIGHT], row[HUB_TOLL], row[VIA])
        count = _climb(arcs, starts, rungs, side, best, heap, met)
        for slot in range(count - 1, -1, -1):
            _prune(starts, rungs, side, best, met[slot])
        first = end
        for slot in range(count):
            vertex = met[slot]
            if best[vertex, HUB] == vertex and end < len(entries):
                for column in range(4):
                    entries[end, column] = best[vertex, column]
                end += 1
            best[vertex, HUB_WEIGHT] = UNREACHED
        if end == len(entries):
            return False
        sizes[place] = end - first
    return True


@step
def _offer(best: Array, heap: Array, vertex: int, weight: int, toll: int, via: int) -> None:
    if weight < best[vertex, HUB_WEIGHT]:
        if best[vertex, HUB_WEIGHT] == UNREACHED:
            push(heap, vertex)
        best[vertex, HUB], best[vertex, HUB_WEIGHT] = vertex, weight
        best[vertex, HUB_TOLL], best[vertex, VIA] = toll, via


@step
def _climb(
    arcs: Array, starts: Array, rungs: Array, side: int, best: Array, heap: Array, met: Array
) -> int:
    """Arcs only rise, so taking vertices by rank finds each one final."""
    count = 0
    while heap[0] > 0:
        vertex = met[count] = pop(heap)
        count += 1
        if _prune(starts, rungs, side, best, vertex):
            continue
        for rung in range(starts[2 * vertex + side], starts[2 * vertex + side + 1]):
            higher, weight = rungs[rung, 0], best[vertex, HUB_WEIGHT] + rungs[rung, 1]
            if weight < best[higher, HUB_WEIGHT]:
                arc = rungs[rung, 2]
                _offer(best, heap, higher, weight, best[vertex, HUB_TOLL] + arcs[arc, TOLL], arc)
    return count


@step
def _prune(starts: Array, rungs: Array, side: int, best: Array, vertex: int) -> bool:
    """A vertex that is better reached by coming down from a higher one is no hub."""
    for rung in range(starts[2 * vertex + 1 - side], starts[2 * vertex + 2 - side]):
        weight = best[rungs[rung, 0], HUB_WEIGHT] + rungs[rung, 1]
        if weight < best[vertex, HUB_WEIGHT]:
            best[vertex, HUB], best[vertex, HUB_WEIGHT] = UNREACHED, weight
    return best[vertex, HUB] != vertex
