"""Depth-first search for the cheapest set of listed routes that covers every job once."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fieldroutes.engine.jit.decorators import inlined, lean_kernel, step
from fieldroutes.engine.jit.intrinsics import trailing_zeros
from fieldroutes.engine.metric import Array
from fieldroutes.methods.exact.core import Core

_ALIVE, _CURSOR, _BRANCH, _CHOSEN, _COVERED, _STEPS, _PLACED = range(7)
_SHARE, _FIXED, _LOW, _HIGH, _EMPTY_STEPS = range(5)
_UNEXPANDED = -1


class Columns(NamedTuple):
    """Possible routes."""

    mask: Array
    kind: Array
    length: Array
    sizes: Array
    steps: Array
    reduced: Array  # a plan's total is the linear bound plus at least these

    def where(self, which: Array) -> Columns:
        return Columns(*(values[which] for values in self))


class Aim(NamedTuple):
    jobs: int
    linear_bound: float
    pair_weight: float
    longest_scale: float  # the sum of shares if the longest route is the cost, or else 0
    steps_limit: int


class Stack(NamedTuple):
    levels: Array  # depth x (_ALIVE to _PLACED)
    alive: Array  # for each depth, the columns that can still join
    spent: Array  # reduced cost, for each depth
    loads: Array  # length over share of each chosen column
    kinds: Array  # kinds x (_SHARE to _EMPTY_STEPS)
    free: Array  # unused shifts of each kind
    covers: Array  # scratch, by job
    cheapest: Array
    best: Array  # the columns of the best cover, ending with -1


class Cover:
    """A search that can be run a little at a time. Columns must be sorted by reduced cost."""

    def __init__(self, core: Core, columns: Columns, linear_bound: float, cutoff: float) -> None:
        _, shifts, copies = np.unique(core.kind, return_index=True, return_counts=True)
        depth = min(len(core.kind), core.size) + 1
        empty_steps = [core.steps(shift, np.array(0)) for shift in shifts]
        traits = [values[shifts] for values in (core.share, core.fixed, core.low, core.high)]
        self.columns, self.cutoff, self.depth = columns, cutoff, 0
        self.aim = Aim(
            core.size,
            float(linear_bound),
            float(core.pair_weight),
            float(core.share.sum() * core.longest),
            2**60 if core.steps_limit is None else core.steps_limit,
        )
        self.stack = Stack(
            np.zeros((depth, 7), np.int64),
            np.empty((depth, len(columns.mask)), np.int32),
            np.zeros(depth),
            np.zeros(depth),
            np.column_stack([*traits, empty_steps]),
            copies,
            np.zeros(core.size, np.int64),
            np.zeros(core.size),
            np.full(depth, -1),
        )
        self.stack.alive[0] = np.arange(len(columns.mask))
        self.stack.levels[0, [_ALIVE, _BRANCH]] = len(columns.mask), _UNEXPANDED

    @property
    def finished(self) -> bool:
        return self.depth < 0

    def advance(self) -> Array | None:
        """Search on. Returns the columns of a cover below the cutoff, which then becomes lower."""
        before = self.cutoff
        self.depth, self.cutoff = _search(self.columns, self.aim, self.stack, self.depth, before)
        best = self.stack.best
        return best[: np.argmax(best < 0)] if self.cutoff < before else None


@inlined
def _allowance(aim: Aim, cutoff: float) -> float:
    """The reduced cost that a plan below the cutoff can have in all."""
    total = cutoff * aim.longest_scale if aim.longest_scale else cutoff
    return total * (1 + 1e-11) - aim.linear_bound


@step
def _least_cost(columns: Columns, aim: Aim, stack: Stack, depth: int, total: float) -> float:
    """A bound on plans that hold the chosen columns and whose total is at least `total`.

    It is the plan's true cost once every job is covered.
    """
    loads, chosen, longest, pairs = stack.loads, 0.0, 0.0, 0.0
    for one in range(depth):
        column = stack.levels[one, _CHOSEN]
        chosen += columns.length[column] + stack.kinds[columns.kind[column], _FIXED]
        longest = max(longest, loads[one])
        for other in range(one):
            pairs += abs(loads[one] - loads[other])
    idle, shares, top_share, fixed = 0, 0.0, 0.0, 0.0
    for kind in range(len(stack.free)):
        free = stack.free[kind]
        idle += free
        shares += free * stack.kinds[kind, _SHARE]
        fixed += free * stack.kinds[kind, _FIXED]
        top_share = max(top_share, stack.kinds[kind, _SHARE] if free else 0.0)
    if stack.levels[depth, _PLACED] == aim.jobs:
        for one in range(depth):
            pairs += idle * loads[one]
        return longest if aim.longest_scale else chosen + aim.pair_weight * pairs
    # The cost is convex in the other routes' loads, so it is least when they are all equal:
    # at the lowest that the total allows, or at the load of a chosen route.
    lowest = max(total - chosen - fixed, 0.0) / shares
    if aim.longest_scale:
        return max(longest, lowest)
    least = np.inf
    for one in range(depth + 1):
        load, apart = lowest if one == depth else max(loads[one], lowest), 0.0
        for other in range(depth):
            apart += abs(load - loads[other])
        rest = max(load * shares, total - chosen)
        least = min(least, rest + aim.pair_weight * apart * shares / top_share)
    return chosen + aim.pair_weight * pairs + least


@step
def _can_finish(aim: Aim, stack: Stack, depth: int) -> bool:
    """Whether the unused shifts can take the number of jobs that is left."""
    left, steps = aim.jobs - stack.levels[depth, _PLACED], stack.levels[depth, _STEPS]
    low = high = 0.0
    for kind in range(len(stack.free)):
        low += stack.free[kind] * stack.kinds[kind, _LOW]
        high += stack.free[kind] * stack.kinds[kind, _HIGH]
        if left == 0:
            steps += int(stack.free[kind] * stack.kinds[kind, _EMPTY_STEPS])
    return low <= left <= high and steps <= aim.steps_limit


@step
def _expand(columns: Columns, aim: Aim, stack: Stack, depth: int, cutoff: float) -> int:
    """Keep the columns that can still join. Returns the job with fewest, or -1 at a dead end."""
    level, source = stack.levels[depth], max(depth - 1, 0)
    allowance, kept = _allowance(aim, cutoff) - stack.spent[depth], 0
    for job in range(aim.jobs):
        stack.covers[job], stack.cheapest[job] = 0, np.inf
    for index in range(stack.levels[source, _ALIVE]):
        column = stack.alive[source, index]
        if columns.reduced[column] > allowance:
            break
        mask, kind = columns.mask[column], columns.kind[column]
        if mask & level[_COVERED] or not stack.free[kind]:
            continue
        if aim.longest_scale and columns.length[column] >= cutoff * stack.kinds[kind, _SHARE]:
            continue
        stack.alive[depth, kept] = column
        kept += 1
        each = columns.reduced[column] / columns.sizes[column]
        while mask:
            job = trailing_zeros(mask)
            stack.covers[job] += 1
            stack.cheapest[job] = min(stack.cheapest[job], each)
            mask &= mask - 1
    level[_ALIVE], level[_CURSOR] = kept, 0
    branch, total = -1, aim.linear_bound + stack.spent[depth]
    for job in range(aim.jobs):
        if not level[_COVERED] >> job & 1:
            total += stack.cheapest[job]
            if branch < 0 or stack.covers[job] < stack.covers[branch]:
                branch = job
    if not stack.covers[branch] or _least_cost(columns, aim, stack, depth, total) >= cutoff:
        return -1
    return branch


@lean_kernel
def _search(
    columns: Columns, aim: Aim, stack: Stack, depth: int, cutoff: float
) -> tuple[int, float]:
    work = 0
    while depth >= 0 and work < 10_000_000:
        level = stack.levels[depth]
        if level[_BRANCH] == _UNEXPANDED:
            work += stack.levels[max(depth - 1, 0), _ALIVE] + 50
            level[_BRANCH] = _expand(columns, aim, stack, depth, cutoff)
            if level[_BRANCH] < 0:
                level[_ALIVE] = 0
        column = -1
        while column < 0 and level[_CURSOR] < level[_ALIVE]:
            candidate = stack.alive[depth, level[_CURSOR]]
            level[_CURSOR] += 1
            if columns.mask[candidate] >> level[_BRANCH] & 1:
                column = candidate
        if column < 0:
            depth -= 1
            if depth >= 0:
                stack.free[columns.kind[stack.levels[depth, _CHOSEN]]] += 1
            continue
        work += 20
        _choose(columns, stack, depth, column)
        cost = np.inf
        if _can_finish(aim, stack, depth + 1):
            total = aim.linear_bound + stack.spent[depth + 1]
            cost = _least_cost(columns, aim, stack, depth + 1, total)
        if cost < cutoff and stack.levels[depth + 1, _PLACED] < aim.jobs:
            depth += 1
            continue
        if cost < cutoff:
            cutoff = cost - 1e-10 * cost - 1e-7
            for one in range(depth + 2):
                stack.best[one] = stack.levels[one, _CHOSEN] if one <= depth else -1
        stack.free[columns.kind[column]] += 1
    return depth, cutoff


@inlined
def _choose(columns: Columns, stack: Stack, depth: int, column: int) -> None:
    level, below, kind = stack.levels[depth], stack.levels[depth + 1], columns.kind[column]
    level[_CHOSEN] = column
    stack.free[kind] -= 1
    stack.loads[depth] = columns.length[column] / stack.kinds[kind, _SHARE]
    stack.spent[depth + 1] = stack.spent[depth] + columns.reduced[column]
    below[_BRANCH] = _UNEXPANDED
    below[_COVERED] = level[_COVERED] | columns.mask[column]
    below[_STEPS] = level[_STEPS] + columns.steps[column]
    below[_PLACED] = level[_PLACED] + columns.sizes[column]
