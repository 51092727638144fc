"""Finds the nearest point of a usable street, and joins it to the graph."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from fieldroutes.engine.metric import Array
from fieldroutes.travel.arrays import matches, spans
from fieldroutes.travel.ground import ground_metres, in_space, to_positions
from fieldroutes.travel.routed import FAR_METRES
from fieldroutes.travel.streets.layout import Streets
from fieldroutes.travel.streets.network import Network

AT_JUNCTION = -1  # as a seed's VIA; on a lane it is `-2 - lane`

_SAMPLE_METRES = 40
_JUNCTION_CENTIMETRES = 5


class Spots(NamedTuple):
    """Where each place is on the streets."""

    street: Array
    along: Array  # centimetres
    positions: Array
    gap: Array  # metres from the place

    def on_lane(self, streets: Streets, places: Array, lanes: Array) -> Array:
        """Centimetres from the start of each lane, which is one of its place's street."""
        along = self.along[places]
        return np.where(lanes % 2, streets.lane_lengths(lanes) - along, along)


def snap(network: Network, positions: Array) -> Spots:
    """Each place goes to the largest part that is near it, or else to the nearest."""
    streets, space = network.streets, in_space(positions)
    points = in_space(streets.positions).T
    first, share = np.zeros(len(positions), np.int64), np.zeros(len(positions))
    least = np.full(len(positions), np.inf)
    for part in range(network.lane_part.max() + 1):
        if not len(waiting := np.flatnonzero(least > FAR_METRES)):
            break
        usable = (network.lane_part == part).reshape(-1, 2).any(axis=1)
        chosen = np.flatnonzero(usable & streets.doors if streets.doors[usable].any() else usable)
        segments = spans(streets.starts[chosen], streets.starts[chosen + 1] - 1)[1]
        found = _nearest(points, segments, space.T[waiting])
        better = found[2] < least[waiting]
        for kept, new in zip((first, share, least), found, strict=True):
            kept[waiting[better]] = new[better]
    street = streets.starts.searchsorted(first, side="right") - 1
    step = streets.along[first + 1] - streets.along[first]
    along = streets.along[first] + (share * step).round().astype(np.int64)
    whole = streets.lengths[street]
    along[along <= _JUNCTION_CENTIMETRES] = 0
    along = np.where(whole - along <= _JUNCTION_CENTIMETRES, whole, along)
    spots = to_positions((points[first] + share[:, None] * (points[first + 1] - points[first])).T)
    return Spots(street, along, spots, ground_metres(space, in_space(spots)))


def _nearest(points: Array, segments: Array, places: Array) -> tuple[Array, Array, Array]:
    """For each place, the nearest segment, the share of the way along it, and the distance."""
    starts, steps = points[segments], points[segments + 1] - points[segments]
    pieces = 1 + (np.linalg.norm(steps, axis=1) // _SAMPLE_METRES).astype(np.int64)
    owner, piece = spans(np.zeros_like(pieces), pieces)
    samples = starts[owner] + steps[owner] * ((piece + 0.5) / pieces[owner])[:, None]
    tree = cKDTree(samples, balanced_tree=False)
    best, shares, gaps = np.zeros(len(places), np.int64), *np.zeros((2, len(places)))
    unsure, wanted = np.arange(len(places)), 8
    while len(unsure):
        wanted = min(wanted, len(samples))
        reach, near = tree.query(places[unsure], range(1, wanted + 1))
        near = owner[near]
        offset, step = places[unsure, None] - starts[near], steps[near]
        share = ((offset * step).sum(axis=2) / ((step * step).sum(axis=2) + 1e-12)).clip(0, 1)
        gap = np.linalg.norm(offset - share[..., None] * step, axis=2)
        pick = np.arange(len(unsure)), gap.argmin(axis=1)
        best[unsure], shares[unsure], gaps[unsure] = near[pick], share[pick], gap[pick]
        # A segment not yet seen is at most half a piece nearer than the farthest sample.
        doubt = reach[:, -1] - _SAMPLE_METRES / 2 < gaps[unsure]
        unsure, wanted = unsure[doubt & (wanted < len(samples))], wanted * 4
    return segments[best], shares, gaps


def seeds(network: Network, spots: Spots, side: int) -> tuple[Array, Array]:
    """Places and their seeds (see `labels`), for leaving (side 0) or reaching them (1)."""
    streets, graph = network.streets, network.graph
    places, arcs = matches(spots.street, graph.lanes // 2)
    lanes = graph.lanes[arcs]
    before = streets.costs(lanes, spots.on_lane(streets, places, lanes))
    if side:
        on_lanes = np.column_stack([graph.tails[arcs], before, -2 - lanes])
    else:
        on_lanes = np.column_stack([graph.heads[arcs], graph.costs[arcs] - before, -2 - lanes])

    # A place right at a junction is on every street that meets there.
    ends = np.flatnonzero((spots.along == 0) | (spots.along == streets.lengths[spots.street]))
    junctions = streets.lane_junction[2 * spots.street[ends] + (spots.along[ends] > 0)]
    owners, vertices = matches(junctions, graph.vertex_junction)
    at_junctions = np.column_stack([vertices, np.tile([0, 0, AT_JUNCTION], (len(vertices), 1))])
    return np.append(ends[owners], places), np.concatenate([at_junctions, on_lanes])
