"""A binary min-heap of whole numbers. Its size is kept in `heap[0]`."""

from __future__ import annotations

from fieldroutes.engine.jit.decorators import step
from fieldroutes.engine.metric import Array

# A key is a weight with an index in its low bits, so that one comparison also settles ties.
INDEX_BITS = 27
INDEX_MASK = 2**INDEX_BITS - 1
UNREACHED = 2**62


@step
def push(heap: Array, key: int) -> None:
    heap[0] += 1
    slot = heap[0]
    while slot > 1 and heap[slot >> 1] > key:
        heap[slot] = heap[slot >> 1]
        slot >>= 1
    heap[slot] = key


@step
def pop(heap: Array) -> int:
    least, last = heap[1], heap[heap[0]]
    heap[0] -= 1
    size, slot = heap[0], 1
    while 2 * slot <= size:
        child = 2 * slot
        if child < size and heap[child + 1] < heap[child]:
            child += 1
        if heap[child] >= last:
            break
        heap[slot] = heap[child]
        slot = child
    heap[slot] = last
    return least
