"""Compiled views of what Python owns: the state, and the read-only arrays that it points to."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.jit.decorators import inlined, spliced
from fieldroutes.engine.jit.intrinsics import int64, record_at, view
from fieldroutes.engine.kernel.state import State
from fieldroutes.engine.metric import Array

state_at = record_at(State.dtype)


@spliced
def row(s: State, matrix: int, place: int) -> Array:
    """A place's row in one of the four matrices of `s.tables`."""
    places = s.tables.places
    return view(int64(matrix) + 4 * places * place, (places,), np.int32)


@inlined
def between(s: State, matrix: int, a: int, b: int) -> int:
    """A matrix's entry for the leg from one node to another."""
    return int64(row(s, matrix, s.link[a].place)[s.link[b].place])


@spliced
def neighbours(s: State, job: int) -> Array:
    """Visits by their nearness to a job, its own first."""
    count = s.tables.neighbour_count
    return view(int64(s.tables.neighbours) + 2 * count * job, (count,), np.uint16)


@spliced
def windows(s: State) -> Array:
    shape = (s.tables.window_rows, s.tables.intervals, 2)
    return view(s.tables.windows, shape, np.int64)


@spliced
def hulls(s: State) -> Array:
    """The first opening and last closing of each row of `windows`."""
    return view(s.tables.hulls, (s.tables.window_rows, 2), np.int64)


@spliced
def patterns(s: State) -> Array:
    return view(s.tables.patterns, (s.tables.pattern_count,), np.int64)


@inlined
def is_allowed(s: State, job: int, route: int) -> bool:
    if not s.rules.restricted:
        return True
    table = view(s.tables.allowed, (s.tables.access_count, s.shifts), np.uint8)
    return table[s.job[job].access, route] != 0
