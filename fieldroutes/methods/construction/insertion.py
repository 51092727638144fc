"""The insertion family: a tour grows by one node at a time."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.jit.decorators import inlined, kernel
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import INFINITY
from fieldroutes.methods.construction.cutting import opened, tour_nodes
from fieldroutes.methods.construction.neighbours import offer_both_ways
from fieldroutes.methods.evaluation.attempt import Attempt


def nearest_insertion(attempt: Attempt) -> None:
    """The node nearest to the tour goes where it adds least."""
    _grow_and_cut(attempt, anywhere=True)


def nearest_addition(attempt: Attempt) -> None:
    """The node nearest to the tour goes beside the stop that it is nearest to."""
    _grow_and_cut(attempt, anywhere=False)


def _grow_and_cut(attempt: Attempt, *, anywhere: bool) -> None:
    day = attempt.day
    tour = _grow_by_nearest(day.tables.distance, tour_nodes(day), anywhere)
    offer_both_ways(attempt, opened(day, tour))


@inlined
def _detour(distance: Array, following: Array, stop: int, node: int) -> int:
    after = following[stop]
    return distance[stop, node] + distance[node, after] - distance[stop, after]


@inlined
def _cheapest_leg(distance: Array, following: Array, first: int, node: int) -> int:
    """The stop after which the node adds least."""
    best, least, stop = first, _detour(distance, following, first, node), following[first]
    while stop != first:
        added = _detour(distance, following, stop, node)
        if added < least:
            best, least = stop, added
        stop = following[stop]
    return best


@inlined
def _unroll(following: Array, first: int, tour: Array) -> None:
    for position in range(len(tour)):
        tour[position], first = first, following[first]


@kernel
def _grow_by_nearest(distance: Array, nodes: Array, anywhere: bool) -> Array:
    following, preceding = np.full(len(distance), -1), np.full(len(distance), -1)
    first = newest = nodes[0]
    following[first] = preceding[first] = first
    anchor = np.full(len(distance), first)  # the stop that each outside node is nearest to
    gap = np.full(len(distance), INFINITY)
    for _ in range(len(nodes) - 1):
        chosen = -1
        for node in nodes:
            if following[node] < 0:
                if distance[newest, node] < gap[node]:
                    anchor[node], gap[node] = newest, distance[newest, node]
                if chosen < 0 or gap[node] < gap[chosen]:
                    chosen = node
        stop = anchor[chosen]
        if anywhere:
            stop = _cheapest_leg(distance, following, first, chosen)
        elif _detour(distance, following, preceding[stop], chosen) < _detour(
            distance, following, stop, chosen
        ):
            stop = preceding[stop]
        following[chosen], preceding[chosen] = following[stop], stop
        preceding[following[stop]] = following[stop] = newest = chosen
    tour = np.empty(len(nodes), np.int64)
    _unroll(following, first, tour)
    return tour


@kernel
def cheapest_insertion(distance: Array, outline: Array, nodes: Array) -> Array:
    """Grow `outline` into a tour of `nodes`, always by the insertion that adds least of all."""
    following, leg = np.full(len(distance), -1), np.full(len(distance), -1)
    for position in range(len(outline)):
        following[outline[position - 1]] = outline[position]
    added = np.full(len(distance), INFINITY)
    split = newest = -1
    for _ in range(len(nodes) - len(outline)):
        chosen = -1
        for node in nodes:
            if following[node] >= 0:
                continue
            if leg[node] == split:  # not known yet, or no longer a leg of the tour
                leg[node] = _cheapest_leg(distance, following, outline[0], node)
                added[node] = _detour(distance, following, leg[node], node)
            else:
                for stop in split, newest:
                    if _detour(distance, following, stop, node) < added[node]:
                        leg[node], added[node] = stop, _detour(distance, following, stop, node)
            if chosen < 0 or added[node] < added[chosen]:
                chosen = node
        split, newest = leg[chosen], chosen
        following[chosen], following[split] = following[split], chosen
    tour = np.empty(len(nodes), np.int64)
    _unroll(following, outline[0], tour)
    return tour
