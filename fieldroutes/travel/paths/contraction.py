"""Builds a contraction hierarchy (Geisberger, Sanders, Schultes and Delling, 2008).

Vertices are taken out one by one, least important first. Where the only best way between two
neighbours led through the vertex, a shortcut takes its place. The order also settles which of two
equally good paths is taken: change it, and a few legs of saved plans no longer pass their check.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from fieldroutes.engine.jit.decorators import lean_kernel, step
from fieldroutes.engine.metric import Array
from fieldroutes.travel.paths.heap import INDEX_BITS, INDEX_MASK, UNREACHED, pop, push

# Columns of the arc table. A shortcut stands for arcs FIRST and SECOND; a given arc has its name
# in FIRST and NONE in SECOND. The last two columns chain the arcs of one vertex.
TAIL, HEAD, WEIGHT, TOLL, FIRST, SECOND, _NEXT_OUT, _NEXT_IN = range(8)
_OUT, _IN, _DISTANCE, _LEVEL, _RANK, _WANTED = range(6)  # columns of the vertex table
_ARCS, _QUEUED, _RANKED = range(3)  # counters
NONE = -1

# A search that gives up early costs a needless shortcut, never a wrong answer.
_WITNESS_STEPS = 10  # and as many again for each neighbour sought
_MOST_STEPS = 1_000
_SLACK = 150  # of priority, by which a vertex may jump the queue rather than be weighed again
_BATCH = 5_000


def contract(count: int, given: Array, report: Callable[[float], None]) -> tuple[Array, Array]:
    """All arcs, shortcuts included, and each vertex's rank. `given` has columns up to SECOND."""
    arcs = np.empty((2 * len(given) + 16, 8), np.int64)
    arcs[: len(given), :_NEXT_OUT] = given
    vertices = np.tile(np.array([NONE, NONE, UNREACHED, 0, NONE, 0]), (count, 1))
    counters = np.array([len(given), 0, 0])
    queue = np.zeros(count + 1, np.int64)
    scratch = np.zeros((2, _MOST_STEPS + 2), np.int64)
    _chain(arcs, vertices, len(given))
    while counters[_RANKED] < count:
        if not _contract_some(arcs, vertices, counters, queue, scratch):
            arcs = np.concatenate([arcs, np.empty_like(arcs)])
        report((counters[_RANKED] / count) ** 2)  # the last vertices are the slowest
    return arcs[: counters[_ARCS], :_NEXT_OUT], vertices[:, _RANK]


@lean_kernel
def _chain(arcs: Array, vertices: Array, count: int) -> None:
    for arc in range(count):
        _link(arcs, vertices, arc)


@step
def _link(arcs: Array, vertices: Array, arc: int) -> None:
    tail, head = arcs[arc, TAIL], arcs[arc, HEAD]
    arcs[arc, _NEXT_OUT], vertices[tail, _OUT] = vertices[tail, _OUT], arc
    arcs[arc, _NEXT_IN], vertices[head, _IN] = vertices[head, _IN], arc


@lean_kernel
def _contract_some(
    arcs: Array, vertices: Array, counters: Array, queue: Array, scratch: Array
) -> bool:
    """False when the arc table is full. Priorities are refreshed only as they come up."""
    for _ in range(_BATCH):
        fresh = counters[_QUEUED] < len(vertices)
        if not fresh and queue[0] == 0:
            break
        vertex = counters[_QUEUED] if fresh else queue[1] & INDEX_MASK
        end = _draft_shortcuts(arcs, vertices, vertex, counters[_ARCS], scratch)
        if end == NONE:
            return False
        key = _priority(arcs, vertices, vertex, end - counters[_ARCS]) << INDEX_BITS | vertex
        if fresh:
            counters[_QUEUED] += 1
        else:
            pop(queue)
        if fresh or (queue[0] > 0 and key > queue[1] + (_SLACK << INDEX_BITS)):
            push(queue, key)
        else:
            _take_out(arcs, vertices, vertex)
            counters[_ARCS] = _keep_drafts(arcs, vertices, counters[_ARCS], end)
            vertices[vertex, _RANK] = counters[_RANKED]
            counters[_RANKED] += 1
    return True


@step
def _priority(arcs: Array, vertices: Array, vertex: int, added: int) -> int:
    removed = 1
    for side in range(2):
        arc = vertices[vertex, _OUT + side]
        while arc != NONE:
            removed += 1
            arc = arcs[arc, _NEXT_OUT + side]
    return 100 * vertices[vertex, _LEVEL] + 400 * added // removed + 10 * added


@step
def _draft_shortcuts(arcs: Array, vertices: Array, vertex: int, end: int, scratch: Array) -> int:
    """Writes the shortcuts that `vertex` needs from row `end` on, and returns their end."""
    entry = vertices[vertex, _IN]
    while entry != NONE and end != NONE:
        reached = _seek_witnesses(arcs, vertices, entry, scratch[0], scratch[1])
        onward = vertices[vertex, _OUT]
        while onward != NONE:
            head, weight = arcs[onward, HEAD], arcs[entry, WEIGHT] + arcs[onward, WEIGHT]
            vertices[head, _WANTED] = 0
            if vertices[head, _DISTANCE] > weight and end != NONE:
                arcs[end, TAIL], arcs[end, HEAD], arcs[end, WEIGHT] = (
                    arcs[entry, TAIL],
                    head,
                    weight,
                )
                arcs[end, TOLL] = arcs[entry, TOLL] + arcs[onward, TOLL]
                arcs[end, FIRST], arcs[end, SECOND] = entry, onward
                end = end + 1 if end + 1 < len(arcs) else NONE
            onward = arcs[onward, _NEXT_OUT]
        for slot in range(reached):
            vertices[scratch[1, slot], _DISTANCE] = UNREACHED
        entry = arcs[entry, _NEXT_IN]
    return end


@step
def _seek_witnesses(arcs: Array, vertices: Array, entry: int, heap: Array, reached: Array) -> int:
    """Dijkstra from the tail of `entry` round its head. Returns how many vertices it reached."""
    source, avoided = arcs[entry, TAIL], arcs[entry, HEAD]
    limit = wanted = 0
    arc = vertices[avoided, _OUT]
    while arc != NONE:
        if arcs[arc, HEAD] != source:
            vertices[arcs[arc, HEAD], _WANTED] = arcs[entry, WEIGHT] + arcs[arc, WEIGHT]
            limit = max(limit, arcs[entry, WEIGHT] + arcs[arc, WEIGHT])
            wanted += 1
        arc = arcs[arc, _NEXT_OUT]
    most = min(_MOST_STEPS, _WITNESS_STEPS * (1 + wanted))
    vertices[source, _DISTANCE] = 0
    reached[0], count = source, 1
    heap[0], heap[1] = 1, source
    while heap[0] > 0 and wanted > 0 and count < most:
        key = pop(heap)
        vertex, distance = key & INDEX_MASK, key >> INDEX_BITS
        arc = vertices[vertex, _OUT] if distance == vertices[vertex, _DISTANCE] else NONE
        while arc != NONE and count < most:
            head, weight = arcs[arc, HEAD], distance + arcs[arc, WEIGHT]
            if head != avoided and weight <= limit and weight < vertices[head, _DISTANCE]:
                if weight <= vertices[head, _WANTED] < vertices[head, _DISTANCE]:
                    wanted -= 1
                vertices[head, _DISTANCE] = weight
                reached[count] = head
                count += 1
                push(heap, weight << INDEX_BITS | head)
            arc = arcs[arc, _NEXT_OUT]
    return count


@step
def _take_out(arcs: Array, vertices: Array, vertex: int) -> None:
    for side in range(2):
        first, following = _IN - side, _NEXT_IN - side  # the neighbour's chain that holds the arc
        arc = vertices[vertex, _OUT + side]
        while arc != NONE:
            other = arcs[arc, HEAD - side]
            vertices[other, _LEVEL] = max(vertices[other, _LEVEL], vertices[vertex, _LEVEL] + 1)
            before = vertices[other, first]
            if before == arc:
                vertices[other, first] = arcs[arc, following]
            else:
                while arcs[before, following] != arc:
                    before = arcs[before, following]
                arcs[before, following] = arcs[arc, following]
            arc = arcs[arc, _NEXT_OUT + side]


@step
def _keep_drafts(arcs: Array, vertices: Array, count: int, end: int) -> int:
    """Each draft becomes an arc, or replaces a worse one between the same two vertices."""
    for draft in range(count, end):
        arc = vertices[arcs[draft, TAIL], _OUT]
        while arc != NONE and arcs[arc, HEAD] != arcs[draft, HEAD]:
            arc = arcs[arc, _NEXT_OUT]
        row = count if arc == NONE else arc
        if arc == NONE or arcs[draft, WEIGHT] < arcs[arc, WEIGHT]:
            for column in range(_NEXT_OUT):
                arcs[row, column] = arcs[draft, column]
        if arc == NONE:
            _link(arcs, vertices, row)
            count += 1
    return count
