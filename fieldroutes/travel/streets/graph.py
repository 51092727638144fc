"""The graph of moves along the streets. Every arc is one whole lane and the turn at its end."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.travel.arrays import matches
from fieldroutes.travel.streets.extract import Restriction
from fieldroutes.travel.streets.layout import LENGTH_BITS, Streets
from fieldroutes.travel.streets.restrictions import apply_restrictions

# Seconds lost by turning through so many degrees. Left and right are alike, since an extract does
# not say on which side the traffic keeps.
_TURN_DEGREES = (0, 30, 60, 90, 120, 180)
_TURN_SECONDS = (0, 0.3, 1.5, 4.5, 7.5, 8.5)
_U_TURN_SECONDS = 20
# These count when a path is chosen, but take no time.
_U_TURN_DISLIKE = 120
_LOCAL_DISLIKE = 600

_LEAST_PART = 10 * 100_000  # centimetres of street that make an island worth keeping


class Graph(NamedTuple):
    vertex_junction: Array
    tails: Array
    heads: Array
    lanes: Array
    costs: Array  # weight and toll


def junction_graph(streets: Streets) -> Graph:
    """For walkers and cyclists, who turn as they like: a vertex is a junction."""
    lanes = np.flatnonzero(streets.lane_weight)
    tails, heads = streets.lane_junction[lanes], streets.lane_junction[lanes ^ 1]
    return Graph(np.arange(len(streets.junction_ids)), tails, heads, lanes, streets.costs(lanes))


def turn_graph(streets: Streets, restrictions: list[Restriction]) -> Graph:
    """For cars: a vertex is the start of a lane, so that each turn has its own arc."""
    lanes = np.flatnonzero(streets.lane_weight)
    pairs = matches(streets.lane_junction[lanes ^ 1], streets.lane_junction[lanes])
    vertex_lane, tails, heads = apply_restrictions(
        streets, restrictions, lanes[pairs[0]], lanes[pairs[1]]
    )
    before, after = vertex_lane[tails], vertex_lane[heads]
    seconds, dislike = _turn_costs(streets, before, after)
    time = (seconds * 100).astype(np.int64)
    costs = streets.costs(before) + np.column_stack([time + 100 * dislike, time << LENGTH_BITS])
    return Graph(streets.lane_junction[vertex_lane], tails, heads, before, costs)


def _turn_costs(streets: Streets, before: Array, after: Array) -> tuple[Array, Array]:
    bearings = _bearings(streets)
    degrees = np.abs((bearings[after] - bearings[before ^ 1]) % 360 - 180)
    arms = np.bincount(streets.lane_junction)[streets.lane_junction[after]]
    back = after == before ^ 1
    seconds = np.interp(degrees, _TURN_DEGREES, _TURN_SECONDS) * ((arms > 2) | back)
    enters_local = streets.local[after // 2] & ~streets.local[before // 2]
    dislike = _U_TURN_DISLIKE * (back & (arms > 1)) + _LOCAL_DISLIKE * enters_local
    return seconds + _U_TURN_SECONDS * back, dislike


def _bearings(streets: Streets) -> Array:
    """The direction in which each lane sets off, in degrees."""
    first, last = streets.starts[:-1], streets.starts[1:] - 1
    here = streets.positions[np.column_stack([first, last]).ravel()]
    north, east = (streets.positions[np.column_stack([first + 1, last - 1]).ravel()] - here).T
    east = ((east + 180) % 360 - 180) * np.cos(np.radians(here[:, 0]))
    return np.degrees(np.arctan2(east, north))


def connected_parts(graph: Graph, streets: Streets) -> tuple[Graph, Array]:
    """Only the large strongly connected parts, and each lane's part: 0 the largest, -1 none."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    size = len(graph.vertex_junction)
    links = csr_array((np.ones(len(graph.tails)), (graph.tails, graph.heads)), (size, size))
    count, part = connected_components(links, connection="strong")
    inner = part[graph.tails] == part[graph.heads]
    lane_part = np.full(len(streets.lane_weight), -1)
    lane_part[graph.lanes[inner]] = part[graph.tails[inner]]
    used = np.flatnonzero(lane_part >= 0)
    lengths = np.bincount(lane_part[used], streets.lengths[used // 2] / 2, count)
    order = np.argsort(-lengths, kind="stable")[: max(1, (lengths >= _LEAST_PART).sum())]
    rank = np.full(count, -1)
    rank[order] = np.arange(len(order))

    kept = inner & (rank[part[graph.tails]] >= 0)
    lane_part[:] = -1
    lane_part[graph.lanes[kept]] = rank[part[graph.tails[kept]]]
    vertices, ends = np.unique([graph.tails[kept], graph.heads[kept]], return_inverse=True)
    tails, heads = ends.reshape(2, -1)
    junctions = graph.vertex_junction[vertices]
    return Graph(junctions, tails, heads, graph.lanes[kept], graph.costs[kept]), lane_part
