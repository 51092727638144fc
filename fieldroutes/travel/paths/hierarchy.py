"""A graph prepared for many shortest paths.

Paths are chosen by their weight. An arc's toll is any other whole number, summed along the way.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.travel.arrays import group_starts
from fieldroutes.travel.paths.contraction import HEAD, NONE, TAIL, WEIGHT, contract


class Hierarchy(NamedTuple):
    """Vertices are numbered by rank. Side 0 climbs along arcs, side 1 against them."""

    rank: Array  # of each vertex as it was given
    arcs: Array  # in the columns of `contraction`
    starts: Array  # of the rungs of `2 * vertex + side`
    rungs: Array  # higher vertex, weight, arc


def build_hierarchy(
    count: int,
    tails: Array,
    heads: Array,
    costs: Array,
    names: Array,
    report: Callable[[float], None],
) -> Hierarchy:
    """`costs` holds each arc's weight, above 0, and its toll. Paths are given as `names`."""
    given = np.column_stack([tails, heads, costs, names, np.full(len(tails), NONE)])
    given = given[np.lexsort((costs[:, 0], heads, tails))]
    best = np.diff(given[:, TAIL] * count + given[:, HEAD], prepend=-1) != 0
    arcs, rank = contract(count, given[best & (given[:, TAIL] != given[:, HEAD])], report)
    arcs, rank = arcs.copy(), rank.copy()
    ends = arcs[:, [TAIL, HEAD]] = rank[arcs[:, [TAIL, HEAD]]]
    group = 2 * ends.min(axis=1) + (ends[:, 0] > ends[:, 1])
    order = np.argsort(group, kind="stable")
    rungs = np.column_stack([ends.max(axis=1)[order], arcs[order, WEIGHT], order])
    return Hierarchy(rank, arcs, group_starts(group, 2 * count), rungs)
