"""Cuts for the edge model. For a set S of jobs, with E(S) the edges inside it:

- rounded capacity, which includes subtours: E(S) <= |S| - the routes that S needs;
- short routes: E(S) + edges from S to a base <= |S| + the whole routes that S could hold.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fieldroutes.engine.jit.decorators import kernel
from fieldroutes.engine.metric import Array
from fieldroutes.methods.exact.edges import EdgeModel
from fieldroutes.methods.exact.programme import Row

_MARGIN = 0.01
_PER_ROUND = 60


@dataclass(frozen=True)
class Cut:
    jobs: frozenset[int]
    short: bool
    limit: int

    def row(self, model: EdgeModel) -> Row:
        base = model.core.size
        member = np.zeros(base + 1, bool)
        member[list(self.jobs)] = True
        member[base] = self.short
        tail, head, edges = member[model.tail], member[model.head], np.array(model.edges)
        if self.short or 3 * len(self.jobs) < 2 * base:
            numbers, lower, upper = edges[:, tail & head].ravel(), -np.inf, float(self.limit)
        else:  # the same cut by the edges that leave S, which are fewer
            numbers = edges[:, tail != head].ravel()
            lower, upper = 2.0 * (len(self.jobs) - self.limit), np.inf
        return numbers[model.bounds[numbers, 1] > 0], 1.0, lower, upper

    def slack(self, flow: Array) -> float:
        nodes = [*self.jobs, -1] if self.short else [*self.jobs]
        return float(self.limit - flow[np.ix_(nodes, nodes)].sum() / 2)


def violated_cuts(model: EdgeModel, flow: Array) -> list[Cut]:
    """The search is a heuristic, but for a whole solution it misses nothing."""
    core = model.core
    bounds = max(core.low.min(), 1), core.high.max(), max(core.capacity.max(), 1)
    orders, found = _grow_sets(flow, core.demand, *bounds)
    cuts = {
        Cut(frozenset(order[: int(size)].tolist()), bool(short), int(limit)): excess
        for order, of_seed in zip(orders, found, strict=True)
        for short, (excess, size, limit) in enumerate(of_seed)
        if size
    }
    return sorted(cuts, key=lambda cut: (-round(cuts[cut], 1), len(cut.jobs)))[:_PER_ROUND]


@kernel
def _grow_sets(
    flow: Array, demand: Array, low: int, high: int, capacity: int
) -> tuple[Array, Array]:
    """From each job, grow a set by the job most tied to it.

    Returns the orders of growth, and for each the excess, size and limit of its worst cut of
    either family.
    """
    jobs = len(demand)
    orders, found = np.empty((jobs, jobs), np.int64), np.zeros((jobs, 2, 3))
    ties = np.zeros(jobs)
    for seed in range(jobs):
        ties[:] = 0.0
        job, inside, to_base, load = seed, 0.0, 0.0, 0
        for size in range(1, jobs + 1):
            orders[seed, size - 1] = job
            inside, to_base, load = (
                inside + ties[job],
                to_base + flow[job, jobs],
                load + demand[job],
            )
            needed = max(-(-size // high), -(-load // capacity))
            for short in range(2):
                limit = size + size // low if short else size - needed
                excess = inside + short * to_base - limit
                if excess > found[seed, short, 0] + _MARGIN:
                    found[seed, short, 0], found[seed, short, 1] = excess, size
                    found[seed, short, 2] = limit
            ties[job], newest = -np.inf, job
            for other in range(jobs):
                ties[other] += flow[newest, other]
                if ties[other] > ties[job]:
                    job = other
    return orders, found
