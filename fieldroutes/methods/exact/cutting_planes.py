"""Proof by the edge model: cut the linear programme, drop hopeless edges, then branch and cut.

For a set S of jobs, with E(S) the edges inside it, the cuts are:

- rounded capacity, which includes subtours: E(S) <= |S| - the routes that S needs;
- short routes: E(S) + edges from S to a base <= |S| + the whole routes that S could hold.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fieldroutes.engine.jit.decorators import kernel
from fieldroutes.engine.metric import Array
from fieldroutes.methods.exact.core import Core, Proof
from fieldroutes.methods.exact.edges import EdgeModel, is_pooled
from fieldroutes.methods.exact.highs import Highs
from fieldroutes.methods.exact.paths import shortest_order
from fieldroutes.methods.exact.programme import Row

_MARGIN = 0.01
_PER_ROUND = 60
MAX_LAYERED_EDGES = 40_000


def can_model(core: Core) -> bool:
    return is_pooled(core) or len(core.kind) * core.size**2 // 2 <= MAX_LAYERED_EDGES


def prove_by_cutting(proof: Proof, highs: Highs) -> None:
    model = EdgeModel(proof.core, _unit(proof))
    cuts = _tighten(proof, model, highs)
    while not proof.done and highs.seconds_left():
        costly = np.flatnonzero(model.cost)
        better = (costly, model.cost[costly], -np.inf, proof.cutoff / model.unit)
        answer = model.solve(highs, [better, *(cut.row(model) for cut in cuts)], whole=True)
        proof.raise_bound(answer["bound"] * model.unit)
        if answer["x"] is None:
            return
        x = np.rint(answer["x"])
        if more := violated_cuts(model, model.flow(x)):
            cuts += more
        elif is_pooled(proof.core):
            proof.offer(model.routes(x))
            return
        elif not _offer_unpadded(proof, model, x, highs):
            return


def bound_by_cutting(proof: Proof, highs: Highs) -> None:
    """Only a bound, from the least total length: for a core too large to model."""
    _tighten(proof, EdgeModel(proof.core.pooled(), _unit(proof)), highs)


def shortest(core: Core, shift: int, route: Array, highs: Highs) -> tuple[Array, bool]:
    """The route in its best order, unchanged if it is already, and whether that is proven."""
    if len(route) <= 14:
        best, proven = shortest_order(core.between, core.out[shift], core.back[shift], route), True
    else:
        proof = Proof(core.one_route(shift, route), [np.arange(len(route))])
        prove_by_cutting(proof, highs)
        best, proven = route[proof.lists[0]], proof.done
    return best if core.length(shift, best) < core.length(shift, route) else route, proven


def _unit(proof: Proof) -> float:
    # Whole costs help HiGHS, and very large ones defeat its tolerances.
    return 1.0 if proof.cost < 1e7 else proof.cost / 1e6


def _tighten(proof: Proof, model: EdgeModel, highs: Highs) -> list[Cut]:
    """Add cuts to the linear programme while they help. Returns those worth keeping."""
    scale = model.unit
    if model.core is not proof.core:
        scale *= proof.core.bound_from_total(1.0)
    cuts: list[Cut] = []
    history: list[float] = []
    edges = np.ravel(model.edges)
    while not proof.done and highs.seconds_left():
        answer = model.solve(highs, [cut.row(model) for cut in cuts], whole=False)
        history.append(answer["bound"] * scale)
        proof.raise_bound(history[-1])
        if answer["reduced"] is None:
            break
        hopeless = history[-1] + answer["reduced"][edges] * scale > proof.cost
        model.bounds[edges[hopeless], 1] = 0
        flow = model.flow(answer["x"])
        if len(cuts) > 4 * proof.core.size:
            cuts = [cut for cut in cuts if cut.slack(flow) < 0.1]
        more = violated_cuts(model, flow)
        cuts += more
        stalled = len(history) > 10 and history[-1] - history[-10] < 1e-4 * proof.cost
        if stalled or not more:
            break
    return cuts


def _offer_unpadded(proof: Proof, model: EdgeModel, x: Array, highs: Highs) -> bool:
    """The model may lengthen a route to look fair: score its sharing truly, and move on."""
    ordered = [shortest(proof.core, *route, highs) for route in enumerate(model.routes(x))]
    if not all(proven for _, proven in ordered):
        return False
    lists = [route for route, _ in ordered]
    proof.offer(lists)
    model.forbid(lists)
    return True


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
