"""A tiny kernel that uses all that the shortcut changes. As a program, it fails if that does."""

from __future__ import annotations

from typing import Any

import numpy as np

from fieldroutes.engine.jit.decorators import inlined, lean_kernel, spliced, step
from fieldroutes.engine.jit.intrinsics import copy, record_at, trailing_zeros, view

_PAIR = np.dtype([("low", "u2"), ("high", "f8")], align=True)
_MEMORY = np.dtype([("table", "u8"), ("pair", _PAIR, 2)], align=True)
_memory_at = record_at(_MEMORY)


@spliced
def _table(memory: Any) -> Any:
    return view(memory.table, (2, 2), np.int32)


@inlined
def _twice(number: int) -> int:
    return 2 * number


@step
def _total(memory: Any, row: int) -> int:
    copy(memory.pair[1], memory.pair[0])
    return _twice(memory.pair[1].low) + _twice(_table(memory)[row, 0]) + trailing_zeros(8 * row)


def _entry(address: int) -> int:
    return _total(_memory_at(address), 1)


if __name__ == "__main__":
    table, memory = np.array([[1, 2], [300, 4]], np.int32), np.zeros(1, _MEMORY)
    memory["table"], memory["pair"]["low"][0, 0] = table.ctypes.data, 40_000
    # The second is loaded from the disk, where the first has put it.
    totals = [lean_kernel(_entry)(memory.ctypes.data) for _ in range(2)]
    raise SystemExit(totals != [80_603, 80_603])
