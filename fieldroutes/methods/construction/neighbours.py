"""The nearest-neighbour family."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.jit.decorators import kernel, lean_kernel
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NO_LIMIT
from fieldroutes.methods.construction.completing import complete
from fieldroutes.methods.construction.cutting import cut, is_full, opened, quotas, tour_nodes
from fieldroutes.methods.evaluation.attempt import Attempt
from fieldroutes.methods.evaluation.day import Day
from fieldroutes.methods.evaluation.routes import RouteArrays
from fieldroutes.methods.evaluation.walking import LATEST, SERVICE, Tables, can_end, set_off, visit

WEIGHTS = (0.6, 0.2, 0.2)  # travel, waiting, urgency


def nearest_nodes(day: Day, nodes: Array, count: int) -> Array:
    """For every node of the day, the nearest of `nodes`; of two as near, the one listed first."""
    distance = day.tables.distance
    blocks = []
    for first in range(0, len(distance), 256):
        keys = distance[first : first + 256, nodes].astype(np.int64) * len(nodes)
        keys += np.arange(len(nodes))
        if count < len(nodes):
            keys = np.partition(keys, count)[:, :count]
        blocks.append(nodes[np.sort(keys) % len(nodes)])
    return np.ascontiguousarray(np.vstack(blocks))


class Chains:
    """Chains through the given nodes, each step to the nearest one not yet met.

    Of two that are equally near, the later in the list is taken.
    """

    def __init__(self, day: Day, nodes: Array) -> None:
        nodes = nodes[::-1].copy()
        self._distance, self._nodes = day.tables.distance, nodes
        self._near = nearest_nodes(day, nodes, 48)

    def starting_at(self, node: int) -> tuple[Array, int]:
        """The chain and its length."""
        return _chain(self._distance, self._near, self._nodes, node)


@kernel
def _chain(distance: Array, near: Array, nodes: Array, node: int) -> tuple[Array, int]:
    chain, met = np.empty(len(nodes), np.int64), np.zeros(len(distance), np.bool_)
    chain[0], met[node], length = node, True, 0
    for position in range(1, len(nodes)):
        nearest = -1
        for rank in range(near.shape[1]):
            if not met[near[node, rank]]:
                nearest = near[node, rank]
                break
        if nearest < 0:
            for other in nodes:
                if not met[other] and (
                    nearest < 0 or distance[node, other] < distance[node, nearest]
                ):
                    nearest = other
        length += distance[node, nearest]
        chain[position], met[nearest], node = nearest, True, nearest
    return chain, length


def nearest_neighbour(attempt: Attempt) -> None:
    """The shortest tour over all starts, cut into routes. With no depot it is an open chain."""
    day = attempt.day
    nodes = tour_nodes(day)
    chains, best, least = Chains(day, nodes), nodes, NO_LIMIT
    for start in attempt.rounds(len(nodes)):
        chain, length = chains.starting_at(nodes[start])
        if day.depot is not None:
            length += int(day.tables.distance[chain[-1], chain[0]])
        if length < least:
            best, least = chain, length
    offer_both_ways(attempt, best if day.depot is None else opened(day, best))


def offer_both_ways(attempt: Attempt, sequence: Array) -> None:
    quota = quotas(attempt.day)
    for way in sequence, sequence[::-1]:
        attempt.offer_to_any_reps(cut(attempt.day, way, quota))


def visitors_greedy(attempt: Attempt) -> None:
    """Santucho and Sturla's first heuristic: every start is cut and scored, fairness included."""
    day = attempt.day
    chains, quota = Chains(day, np.arange(day.size)), quotas(day)
    for start in attempt.rounds(day.size):
        attempt.offer_to_any_reps(cut(day, chains.starting_at(start)[0], quota))


def nearest_in_time(attempt: Attempt, weights: tuple[float, ...] = WEIGHTS) -> None:
    """One route after another, each next stop by weighted travel, waiting and urgency."""
    attempt.offer(complete(attempt.day, routes_in_time(attempt.day, weights)))


def horizon(day: Day) -> int:
    """The closing time to reckon with for a shop that never closes."""
    times = np.append(day.tables.windows.ravel(), day.tables.shifts[:, LATEST])
    return int(times[times < NO_LIMIT // 2].max(initial=0))


def routes_in_time(day: Day, weights: tuple[float, ...] = WEIGHTS) -> RouteArrays:
    routes = RouteArrays.empty(day)
    weighed = np.array(weights if day.has_windows else (1.0, 0.0, 0.0))
    met = np.zeros(day.size, bool)
    _build_in_time(day.tables, *routes, quotas(day), weighed, horizon(day), met)
    return routes


@lean_kernel
def _build_in_time(
    tables: Tables,
    stops: Array,
    count: Array,
    quota: Array,
    weights: Array,
    last_closing: int,
    met: Array,
) -> None:
    nowhere = len(tables.distance) - 1
    placed, last = 0, nowhere
    for shift in range(len(count)):
        walk = set_off(tables, shift)
        while not is_full(quota, shift, count[shift], placed):
            best, least = -1, np.inf
            # A route with no base begins near where the last one ended.
            origin = last if walk.node == nowhere else walk.node
            for job in range(len(met)):
                if met[job] or weights[0] * tables.duration[origin, job] >= least:
                    continue
                trial = visit(tables, shift, walk, job)
                wait = (trial.free - walk.free) - (trial.busy - walk.busy)
                arrival = trial.free - tables.jobs[job, SERVICE] - wait
                urgency = max(min(trial.closes, last_closing) - arrival, 0)
                value = weights[0] * tables.duration[origin, job]
                value += weights[1] * wait + weights[2] * urgency
                if value < least and can_end(tables, shift, trial):
                    best, least = job, value
            if best < 0:
                break
            walk = visit(tables, shift, walk, best)
            stops[shift, count[shift]], met[best], last = best, True, best
            count[shift] += 1
            placed += 1
