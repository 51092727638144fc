"""Random numbers from the search's own xorshift* generator."""

from __future__ import annotations

import numpy as np
from numba import int64

from fieldroutes.engine.jit.decorators import inlined
from fieldroutes.engine.kernel.state import State


@inlined
def _bits(s: State) -> int:
    x = s.random
    x ^= x >> np.uint64(12)
    x ^= x << np.uint64(25)
    x ^= x >> np.uint64(27)
    s.random = x
    return int64((x * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(32))


@inlined
def below(s: State, limit: int) -> int:
    return (_bits(s) * limit) >> 32


@inlined
def uniform(s: State) -> float:
    """Strictly between 0 and 1."""
    return (_bits(s) + 0.5) * 2.0**-32
