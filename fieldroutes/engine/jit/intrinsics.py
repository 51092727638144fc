"""What numba lacks, written with its documented low-level extension API."""

from __future__ import annotations

from typing import Any

import numpy as np
from numba import from_dtype, types
from numba.core import cgutils
from numba.extending import intrinsic

from fieldroutes.engine.jit.decorators import shortcut

int64, uint64 = types.int64, types.uint64  # casts


def record_at(dtype: np.dtype[Any]) -> Any:
    """A compiled function that takes an address and gives the record that lies there."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(signature.return_type))

    @intrinsic
    def at(_context: Any, address: Any) -> Any:
        kind = shortcut().briefly_named(dtype) if shortcut() else from_dtype(dtype)
        return kind(address), generate

    return at


@intrinsic
def trailing_zeros(_context: Any, bits: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(types.boolean, False))

    return bits(bits), generate


@intrinsic
def copy(_context: Any, target: Any, source: Any) -> Any:
    """Copy a record at once: numba's own assignment goes byte by byte."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        size = context.get_constant(types.intp, target.size)
        cgutils.raw_memcpy(builder, arguments[0], arguments[1], size, 1)
        return context.get_dummy_value()

    return types.none(target, source), generate


@intrinsic
def view(_context: Any, address: Any, shape: Any, dtype: Any) -> Any:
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
