"""Random numbers from the search's own xorshift* generator."""

from __future__ import annotations

from fieldroutes.engine.jit.decorators import inlined
from fieldroutes.engine.jit.intrinsics import int64, uint64
from fieldroutes.engine.kernel.state import State


@inlined
def _bits(s: State) -> int:
    x = s.random
    x ^= x >> uint64(12)
    x ^= x << uint64(25)
    x ^= x >> uint64(27)
    s.random = x
    return int64((x * uint64(0x2545F4914F6CDD1D)) >> uint64(32))


@inlined
def below(s: State, limit: int) -> int:
    return (_bits(s) * limit) >> 32


@inlined
def uniform(s: State) -> float:
    """Strictly between 0 and 1."""
    return (_bits(s) + 0.5) * 2.0**-32
