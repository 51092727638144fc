"""Compiled views of what Python owns: the state, and the read-only arrays that it points to."""

from __future__ import annotations

from typing import Any

import numpy as np
from numba import from_dtype, types
from numba.core import cgutils
from numba.core.datamodel import models
from numba.extending import intrinsic, register_model

from fieldroutes.engine.jit.decorators import inlined, spliced
from fieldroutes.engine.kernel.state import STATE, State
from fieldroutes.engine.metric import Array


class _StateType(types.Record):
    """numba spells out a type at every use of it; this record's description runs to pages."""

    def __repr__(self) -> str:
        return "State"

    __str__ = __repr__


register_model(_StateType)(models.RecordModel)


@intrinsic
def state_at(_context: Any, address: Any) -> Any:
    plain = from_dtype(STATE)
    fields = [(name, {"type": f.type, "offset": f.offset}) for name, f in plain.fields.items()]

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(signature.return_type))

    return _StateType(fields, plain.size, True)(address), generate


@intrinsic
def copy(_context: Any, target: Any, source: Any) -> Any:
    """Copy a record at once: numba's own assignment goes byte by byte."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        size = context.get_constant(types.intp, target.size)
        cgutils.raw_memcpy(builder, arguments[0], arguments[1], size, 1)
        return context.get_dummy_value()

    return types.none(target, source), generate


@intrinsic
def _view(_context: Any, address: Any, shape: Any, dtype: Any) -> Any:
    """The array at an address, as `numba.carray` gives it outside lean kernels."""
    kind = types.Array(dtype.dtype, len(shape), "C")

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        array = context.make_array(kind)(context, builder)
        sizes = cgutils.unpack_tuple(builder, arguments[1])
        strides = [context.get_constant(types.intp, dtype.dtype.bitwidth // 8)]
        for size in sizes[:0:-1]:
            strides.insert(0, builder.mul(strides[0], size))
        data = builder.inttoptr(arguments[0], array.data.type)
        context.populate_array(
            array, data=data, shape=sizes, strides=strides, itemsize=strides[-1], meminfo=None
        )
        return array._getvalue()

    return kind(address, types.UniTuple(types.intp, len(shape)), dtype), generate


@spliced
def row(s: State, matrix: int, place: int) -> Array:
    """A place's row in one of the four matrices of `s.tables`."""
    places = s.tables.places
    return _view(np.int64(matrix) + 4 * places * place, (places,), np.int32)


@inlined
def between(s: State, matrix: int, a: int, b: int) -> int:
    """A matrix's entry for the leg from one node to another."""
    return types.int64(row(s, matrix, s.link[a].place)[s.link[b].place])


@spliced
def neighbours(s: State, job: int) -> Array:
    """Visits by their nearness to a job, its own first."""
    count = s.tables.neighbour_count
    return _view(np.int64(s.tables.neighbours) + 2 * count * job, (count,), np.uint16)


@spliced
def windows(s: State) -> Array:
    shape = (s.tables.window_rows, s.tables.intervals, 2)
    return _view(s.tables.windows, shape, np.int64)


@spliced
def hulls(s: State) -> Array:
    """The first opening and last closing of each row of `windows`."""
    return _view(s.tables.hulls, (s.tables.window_rows, 2), np.int64)


@spliced
def patterns(s: State) -> Array:
    return _view(s.tables.patterns, (s.tables.pattern_count,), np.int64)


@inlined
def is_allowed(s: State, job: int, route: int) -> bool:
    if not s.rules.restricted:
        return True
    table = _view(s.tables.allowed, (s.tables.access_count, s.shifts), np.uint8)
    return table[s.job[job].access, route] != 0
