"""Whole blocks of straight lines, compiled. Single legs need no numba."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.jit.decorators import inlined, lean_kernel
from fieldroutes.engine.metric import Array
from fieldroutes.travel.ground import arc_metres

_arc_metres = inlined(arc_metres)


@lean_kernel
def fill_block(x: Array, y: Array, z: Array, pace: float, lengths: Array, times: Array) -> None:
    for row in range(len(x)):
        from_x, from_y, from_z = x[row], y[row], z[row]
        for column in range(len(x)):
            metres = _arc_metres(from_x - x[column], from_y - y[column], from_z, z[column])
            decimetres = np.int32(metres * 10 + 0.5)
            lengths[row, column] = decimetres
            times[row, column] = np.int32(decimetres * pace + 0.5)
