"""Cuts ways into streets, each from one junction to the next.

A street has two lanes: `2 * street` runs with its points and `2 * street + 1` against them.
"""

from __future__ import annotations

from itertools import chain
from typing import NamedTuple

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.settings import Mode
from fieldroutes.travel.arrays import spans, starts_of
from fieldroutes.travel.ground import ground_metres, in_space
from fieldroutes.travel.streets.extract import Extract
from fieldroutes.travel.streets.rules import BLOCKED, node_delay

# A toll holds hundredths of a second above these bits, and centimetres in them.
LENGTH_BITS = 32


class Streets(NamedTuple):
    starts: Array  # of each street's points
    positions: Array
    along: Array  # centimetres from the street's first point
    way_ids: Array
    local: Array
    doors: Array
    junction_ids: Array  # the node of each junction
    lane_junction: Array  # where each lane starts; it ends where `lane ^ 1` starts
    lane_weight: Array  # hundredths of a second, as disliked; 0: closed
    lane_time: Array

    @property
    def lengths(self) -> Array:
        return self.along[self.starts[1:] - 1]

    def lane_lengths(self, lanes: Array) -> Array:
        return self.along[self.starts[lanes // 2 + 1] - 1]

    def costs(self, lanes: Array, centimetres: Array | None = None) -> Array:
        """Weight and toll (lanes x 2) of these lanes, or of their first centimetres."""
        whole = self.lane_lengths(lanes)
        length = whole if centimetres is None else centimetres
        share = length / np.maximum(whole, 1) if centimetres is not None else 1
        weight = (self.lane_weight[lanes] * share).astype(np.int64)
        time = (self.lane_time[lanes] * share).astype(np.int64)
        return np.column_stack([weight, time << LENGTH_BITS | length])


def lay_out(extract: Extract, mode: Mode) -> Streets:
    """The extract's values are `WayRule`s, and it has at least one segment."""
    node_ids, node = np.unique(extract.node_ids, return_inverse=True)
    delays = _delays(extract, node_ids, mode)
    blocked = delays == BLOCKED
    first_points, last_points, ways = _cut(extract, node, blocked)
    street, points = spans(first_points, last_points + 1)
    starts = starts_of(last_points + 1 - first_points)
    positions = extract.positions[points]
    along = _along(positions, starts, street)

    ends = node[np.column_stack([first_points, last_points]).ravel()]
    # Each street that ends at a barrier gets a junction of its own there.
    own = np.where(blocked[ends], len(node_ids) + np.arange(len(ends)), ends)
    _, examples, lane_junction = np.unique(own, return_index=True, return_inverse=True)

    delays[blocked] = 0
    # A delay at a junction is shared between the street before it and the one after.
    waits = np.bincount(street, delays[node[points]]) - delays[ends].reshape(-1, 2).mean(axis=1)
    rules = np.fromiter(chain.from_iterable(extract.way_values), np.float64)
    rules = rules.reshape(len(extract.way_ids), -1)[ways]
    speeds, dislike, local, doors = rules[:, :2], rules[:, 2:3], rules[:, 3], rules[:, 4]
    time = along[starts[1:] - 1, None] * 3.6 / np.where(speeds, speeds, 1) + 100 * waits[:, None]
    return Streets(
        starts=starts,
        positions=positions,
        along=along,
        way_ids=np.array(extract.way_ids)[ways],
        local=local > 0,
        doors=doors > 0,
        junction_ids=node_ids[ends[examples]],
        lane_junction=lane_junction,
        lane_weight=np.where(speeds, np.floor(time * dislike) + 1, 0).astype(np.int64).ravel(),
        lane_time=time.round().astype(np.int64).ravel(),
    )


def _delays(extract: Extract, node_ids: Array, mode: Mode) -> Array:
    delays = np.zeros(len(node_ids))
    tagged = np.flatnonzero(np.isin(node_ids, list(extract.node_tags)))
    delays[tagged] = [node_delay(extract.node_tags[id_], mode) for id_ in node_ids[tagged].tolist()]
    return delays


def _cut(extract: Extract, node: Array, blocked: Array) -> tuple[Array, Array, Array]:
    """Each street's first point, last point and way."""
    firsts, ways = extract.segments()
    is_junction = (np.bincount(node) > 1) | blocked
    opens = (np.diff(firsts, prepend=-2) > 1) | is_junction[node[firsts]]
    closes = np.append(opens[1:], True)
    return firsts[opens], firsts[closes] + 1, ways[opens]


def _along(positions: Array, starts: Array, street: Array) -> Array:
    space = in_space(positions)
    steps = np.append(0, ground_metres(space[:, :-1], space[:, 1:]))
    steps[starts[:-1]] = 0
    total = np.cumsum((steps * 100).round().astype(np.int64))
    return total - total[starts[street]]
