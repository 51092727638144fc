"""Sets of shifts as bit masks, where they are too wide to be walked a bit at a time."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import cache

import numpy as np

from fieldroutes.engine.metric import Array


def lowest(mask: int) -> int:
    return (mask & -mask).bit_length() - 1


def members(mask: int) -> Array:
    """The numbers of the bits that are set, in order."""
    first = max(lowest(mask), 0)
    mask >>= first
    packed = np.frombuffer(mask.to_bytes(mask.bit_length() // 8 + 1, "little"), np.uint8)
    return first + np.flatnonzero(np.unpackbits(packed, bitorder="little"))


def mask_of(flags: Sequence[bool] | Array) -> int:
    return int.from_bytes(np.packbits(np.asarray(flags, bool), bitorder="little"), "little")


def at_least(amounts: Sequence[float]) -> Callable[[float], int]:
    """A way to get the mask of those who have a given amount, such as room for a load."""
    array, levels = np.array(amounts), sorted(set(amounts))

    @cache
    def from_level(level: int) -> int:
        return mask_of(array >= levels[level]) if level < len(levels) else 0

    return lambda amount: from_level(bisect_left(levels, amount))


def bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
