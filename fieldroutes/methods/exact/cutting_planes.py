"""Proof by the edge model: cut the linear programme, drop hopeless edges, then branch and cut."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.methods.exact.core import Core, Proof
from fieldroutes.methods.exact.cuts import Cut, violated_cuts
from fieldroutes.methods.exact.edges import EdgeModel, is_pooled
from fieldroutes.methods.exact.highs import Highs
from fieldroutes.methods.exact.paths import shortest_order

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
