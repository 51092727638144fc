"""Put each route in the best order that can be found for its visits."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.search.annealer import Annealer, Cooling
from fieldroutes.engine.search.matrices import nearest_columns
from fieldroutes.engine.search.pace import Pace
from fieldroutes.engine.search.tuning import LONG_ROUTE
from fieldroutes.engine.tours import three_opt

_NEAREST = 10


def shortest_path(cost: Array, pace: Pace, rng: np.random.Generator) -> Array:
    """An order of the matrix's rows from the first to the last, no longer than their own order."""
    size = len(cost)
    near = nearest_columns(cost.T, _NEAREST + 1)[:, 1:].astype(np.int32, order="C")
    work = np.zeros((three_opt.ROWS, max(size, three_opt.NUMBER_COUNT)), np.int64)
    work[: three_opt.STACKED, :size], work[three_opt.STACKED] = np.arange(size), 1
    work[three_opt.NUMBERS, [three_opt.RANDOM, three_opt.HEIGHT]] = rng.integers(2**62), size
    symmetric = bool(np.array_equal(cost, cost.T))
    three_opt.shorten(work, cost, near, symmetric, 1, 0.0)
    path = work[three_opt.BEST, :size]
    leg = cost[path[:-1], path[1:]].mean()
    for kicks, done, _ in pace.batches():
        three_opt.shorten(work, cost, near, symmetric, kicks, leg * 0.2 * (1 - done))
    return path


def reorder_long_routes(annealer: Annealer, pace: Pace) -> None:
    """Run 3-opt on the present plan's long routes, where no windows or locks fix the order."""
    routes, matrices = annealer.routes(best=False), annealer.matrices
    free = [len(route) >= LONG_ROUTE and not annealer.jobs.locked[route].any() for route in routes]
    if annealer.problem.windows is not None or not any(free):
        return
    chosen = np.flatnonzero(free)
    ends = np.cumsum([len(routes[index]) for index in chosen])
    shorter = list(routes)
    for index, end in zip(chosen, ends, strict=True):
        places = np.concatenate([[matrices.starts[index]], routes[index], [matrices.ends[index]]])
        part = pace.part(end / ends[-1])
        order = shortest_path(matrices.cost[np.ix_(places, places)], part, annealer.rng)
        shorter[index] = places[order[1:-1]]
    annealer.load(shorter)
    kept = annealer.sums.count == [len(route) for route in routes]
    if not kept.all():  # shorter in distance can be longer in time
        annealer.load([shorter[i] if kept[i] else routes[i] for i in range(len(routes))])


def polish(annealer: Annealer, pace: Pace) -> None:
    """Shorten the best plan's routes, whatever that does to fairness: none is left padded."""
    annealer.load(annealer.routes())
    weights = annealer.fairness_weights
    annealer.set_fairness(0, 0)
    reorder_long_routes(annealer, pace.part(0.7))
    annealer.state.order_only = True
    annealer.anneal(pace.part(1), Cooling(0.02, 0.001).times(annealer.mean_leg()))
    annealer.state.order_only = False
    annealer.load(annealer.routes())
    annealer.set_fairness(*weights)
