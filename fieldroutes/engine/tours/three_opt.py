"""Iterated 3-opt for a path with fixed ends: kick it with a double bridge, mend it, keep or undo.

`work` has a row for each constant below. Asymmetric costs allow only moves that reverse nothing.
"""

from __future__ import annotations

import math

from fieldroutes.engine.jit.decorators import inlined, lean_kernel, step
from fieldroutes.engine.jit.intrinsics import int64, uint64
from fieldroutes.engine.metric import Array

PATH, POSITION, KEPT, BEST, STACK, STACKED, NUMBERS = range(7)
ROWS = 7
# Entries of the NUMBERS row. LOW and HIGH bound the positions changed since the last keep.
RANDOM, HEIGHT, LOW, HIGH, ABOVE_BEST, CUTS = range(6)
NUMBER_COUNT = CUTS + 4


@inlined
def _below(work: Array, limit: int) -> int:
    # Unsigned, because LLVM may compile a signed overflow into anything.
    state = uint64(work[NUMBERS, RANDOM]) * uint64(6364136223846793005) + uint64(1)
    work[NUMBERS, RANDOM] = int64(state)
    return (int64(state >> uint64(32)) * limit) >> 32


@step
def _reverse_after(work: Array, i: int, j: int) -> None:
    """Cut the path after two positions, turn the piece between, and wake the nodes at the cuts."""
    i, j = min(i, j), max(i, j)
    for end in range(4):
        node = work[PATH, (i if end < 2 else j) + (end & 1)]
        if not work[STACKED, node]:
            work[STACKED, node] = 1
            work[STACK, work[NUMBERS, HEIGHT]] = node
            work[NUMBERS, HEIGHT] += 1
    work[NUMBERS, LOW], work[NUMBERS, HIGH] = (
        min(work[NUMBERS, LOW], i),
        max(work[NUMBERS, HIGH], j),
    )
    i += 1
    while i < j:
        a, b = work[PATH, i], work[PATH, j]
        work[PATH, i], work[PATH, j] = b, a
        work[POSITION, a], work[POSITION, b] = j, i
        i, j = i + 1, j - 1


@step
def _flip(work: Array, a: int, b: int, c: int, d: int) -> None:
    """The 2-opt move that removes the edges a-b and c-d."""
    position = work[POSITION]
    _reverse_after(work, min(position[a], position[b]), min(position[c], position[d]))


@inlined
def _beside(work: Array, size: int, node: int, direction: int) -> int:
    position = work[POSITION, node] + direction
    return work[PATH, position] if 0 <= position < size else -1


@inlined
def _ahead(work: Array, size: int, origin: int, node: int, direction: int) -> int:
    steps = (work[POSITION, node] - work[POSITION, origin]) * direction
    return steps if steps >= 0 else steps + size


@inlined
def _third_edge(
    work: Array, cost: Array, near: Array, t1: int, t2: int, t3: int, t4: int, gain: int, way: int
) -> int:
    """Close a move with a third exchange. `way` is 1 or -1 along the path; 2 is 1, asymmetric."""
    size, direction = len(cost), min(way, 1)
    at3, at4 = _ahead(work, size, t1, t3, direction), _ahead(work, size, t1, t4, direction)
    closes = 0 < at4 < at3
    for i in range(near.shape[1]):
        t5 = near[t4, i]
        left = gain - cost[t5, t4]
        if left <= 0:
            break
        at5 = _ahead(work, size, t1, t5, direction)
        if t5 == t1 or t5 == t3 or (at5 > at3 and not closes):
            continue
        for side in range(1 if closes or way == 2 or t5 == t2 else 2):
            onward = at5 < at3 and side == 0
            t6 = _beside(work, size, t5, direction if onward else -direction)
            if t6 < 0 or t6 == t4 or left + cost[t5, t6] <= cost[t1, t6]:
                continue
            if closes:
                _flip(work, t1, t2, t3, t4)
                _flip(work, t1, t4, t5, t6)
            elif onward:
                _flip(work, t1, t2, t3, t4)
                _flip(work, t1, t3, t6, t5)
                _flip(work, t3, t5, t2, t4)
            else:
                _flip(work, t1, t2, t6, t5)
                _flip(work, t2, t5, t3, t4)
            return left + cost[t5, t6] - cost[t1, t6]
    return 0


@step
def _improve(work: Array, cost: Array, near: Array, t1: int, way: int) -> int:
    """Make the first 2-opt or 3-opt move that pays and removes this node's edge; give its gain."""
    size, direction = len(cost), min(way, 1)
    t2 = _beside(work, size, t1, direction)
    for i in range(near.shape[1] if t2 >= 0 else 0):
        t3 = near[t2, i]
        left = cost[t1, t2] - cost[t3, t2]
        if left <= 0:
            break
        for side in range(1 if way == 2 else 0, 2):
            t4 = _beside(work, size, t3, direction if side else -direction)
            if t4 < 0 or t4 == t2:
                continue
            gain = left + cost[t3, t4]
            if side == 0 and gain > cost[t1, t4]:
                _flip(work, t1, t2, t3, t4)
                return gain - cost[t1, t4]
            gain = _third_edge(work, cost, near, t1, t2, t3, t4, gain, way)
            if gain > 0:
                return gain
    return 0


@step
def _kick(work: Array, cost: Array, near: Array) -> int:
    """Turn pieces B C D into D C B, cutting near each other in the path or on the ground."""
    size, cuts, path = len(cost), work[NUMBERS], work[PATH]
    position, on_ground = _below(work, size - 1), _below(work, 2)
    for i in range(4):
        node = path[position]
        for _ in range(4 * on_ground):
            node = near[node, _below(work, near.shape[1])]
        position = (work[POSITION, node] + 1 + _below(work, 2 if on_ground else 30)) % (size - 1)
        while i > 0 and cuts[CUTS + i - 1] > position:
            cuts[CUTS + i] = cuts[CUTS + i - 1]
            i -= 1
        cuts[CUTS + i] = position
    a, b, c, d = cuts[CUTS], cuts[CUTS + 1], cuts[CUTS + 2], cuts[CUTS + 3]
    if a == b or b == c or c == d:
        return 0
    added = 0
    for i in range(4):
        here, across = cuts[CUTS + i], cuts[CUTS + (i + 2) % 4]
        added += cost[path[here], path[across + 1]] - cost[path[here], path[here + 1]]
    _reverse_after(work, a, d)
    _reverse_after(work, a, a + d - c)
    _reverse_after(work, a + d - c, a + d - b)
    _reverse_after(work, a + d - b, d)
    return added


@lean_kernel
def shorten(
    work: Array, cost: Array, near: Array, symmetric: bool, kicks: int, temperature: float
) -> None:
    """`near` lists for each node those with the cheapest legs into it. See the BEST row after."""
    numbers = work[NUMBERS]
    for _ in range(kicks):
        numbers[LOW], numbers[HIGH] = len(cost), 0
        added = _kick(work, cost, near) if numbers[HEIGHT] == 0 else 0
        while numbers[HEIGHT] > 0:
            numbers[HEIGHT] -= 1
            node = work[STACK, numbers[HEIGHT]]
            work[STACKED, node] = 0
            gain = _improve(work, cost, near, node, 1 if symmetric else 2)
            if gain == 0 and symmetric:
                gain = _improve(work, cost, near, node, -1)
            added -= gain
        accepted = added <= -temperature * math.log((_below(work, 2**30) + 0.5) / 2**30)
        for i in range(numbers[LOW], numbers[HIGH] + 1):
            work[KEPT, i] = work[PATH, i] = work[PATH if accepted else KEPT, i]
            work[POSITION, work[PATH, i]] = i
        numbers[ABOVE_BEST] += added if accepted else 0
        if numbers[ABOVE_BEST] < 0:
            numbers[ABOVE_BEST] = 0
            for i in range(len(cost)):
                work[BEST, i] = work[PATH, i]
