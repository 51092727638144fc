"""Best paths between labelled places. Of equally good hubs, every query takes the lowest."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from fieldroutes.engine.jit.decorators import lean_kernel, step
from fieldroutes.engine.metric import Array
from fieldroutes.travel.paths.contraction import FIRST, HEAD, NONE, SECOND, TAIL
from fieldroutes.travel.paths.heap import INDEX_BITS, INDEX_MASK, UNREACHED
from fieldroutes.travel.paths.hierarchy import Hierarchy
from fieldroutes.travel.paths.labels import HUB, HUB_TOLL, HUB_WEIGHT, VIA, Labels

NO_PATH = -1  # as a toll
_ROWS = 250


@dataclass(frozen=True)
class Paths:
    hierarchy: Hierarchy
    leaving: Labels
    reaching: Labels
    threads: int

    def table(self, places: Array) -> Array:
        """The toll of the best path between every two of these places."""
        vertices = len(self.hierarchy.rank)
        starts = np.zeros(vertices + 2, np.int64)
        size = (self.reaching.starts[places + 1] - self.reaching.starts[places]).sum()
        buckets = np.empty((4, size), np.int64)
        _fill_buckets(*self.reaching, places, starts, buckets)
        tolls = np.empty((len(places), len(places)), np.int64)

        def fill(first: int) -> None:
            rows = slice(first, first + _ROWS)
            hub_tolls = np.empty(vertices, np.int64)
            _fill_rows(*self.leaving, places[rows], starts, buckets, hub_tolls, tolls[rows])

        with ThreadPoolExecutor(self.threads) as pool:
            list(pool.map(fill, range(0, len(places), _ROWS)))
        return tolls

    def best(self, origins: Array, destinations: Array) -> Array:
        """For each pair: weight, toll, and the two entries that meet (4 x pairs)."""
        found = np.empty((4, len(origins)), np.int64)
        _meet(*self.leaving, *self.reaching, origins, destinations, found)
        return found

    def trace(self, origin: int, destination: int, leaving: int, reaching: int) -> list[int]:
        """The origin's seed's VIA, the names of the arcs on the path, and the other seed's VIA."""
        halves = []
        for side, labels, place, entry in (
            (0, self.leaving, origin, leaving),
            (1, self.reaching, destination, reaching),
        ):
            size, count = 512, NONE
            while count == NONE:
                scratch = np.empty((2, size), np.int64)
                count = _descend(
                    self.hierarchy.arcs, labels.entries, labels.starts[place], entry, side, scratch
                )
                size *= 8
            halves.append(scratch[0, :count].tolist())
        return halves[0][::-1] + halves[1]


@lean_kernel
def _fill_buckets(
    label_starts: Array, entries: Array, places: Array, starts: Array, buckets: Array
) -> None:
    """Sorts the places' entries by hub. Rows of `buckets`: column, key, toll, hub."""
    for place in places:
        for entry in range(label_starts[place], label_starts[place + 1]):
            starts[entries[entry, HUB] + 2] += 1
    for hub in range(1, len(starts)):
        starts[hub] += starts[hub - 1]
    for column in range(len(places)):
        for entry in range(label_starts[places[column]], label_starts[places[column] + 1]):
            hub = entries[entry, HUB]
            slot = starts[hub + 1]
            starts[hub + 1] += 1
            buckets[0, slot], buckets[1, slot] = (
                column,
                entries[entry, HUB_WEIGHT] << INDEX_BITS | slot,
            )
            buckets[2, slot], buckets[3, slot] = entries[entry, HUB_TOLL], hub


@lean_kernel
def _fill_rows(
    label_starts: Array,
    entries: Array,
    origins: Array,
    starts: Array,
    buckets: Array,
    hub_tolls: Array,
    tolls: Array,
) -> None:
    columns, keys = buckets[0], buckets[1]
    for row in range(len(origins)):
        best = tolls[row]
        for column in range(len(best)):
            best[column] = UNREACHED
        for entry in range(label_starts[origins[row]], label_starts[origins[row] + 1]):
            hub, key = entries[entry, HUB], entries[entry, HUB_WEIGHT] << INDEX_BITS
            hub_tolls[hub] = entries[entry, HUB_TOLL]
            # Unsigned indices spare the hottest loop a test for negative ones.
            for slot in range(np.uint64(starts[hub]), np.uint64(starts[hub + 1])):
                target = np.uint64(columns[slot])
                best[target] = min(best[target], key + keys[slot])
        for column in range(len(best)):
            won = best[column] & INDEX_MASK
            reached = best[column] < UNREACHED
            best[column] = hub_tolls[buckets[3, won]] + buckets[2, won] if reached else NO_PATH


@lean_kernel
def _meet(
    out_starts: Array,
    out: Array,
    in_starts: Array,
    into: Array,
    origins: Array,
    destinations: Array,
    found: Array,
) -> None:
    for pair in range(len(origins)):
        found[0, pair], found[1, pair] = UNREACHED, NO_PATH
        up, down = out_starts[origins[pair]], in_starts[destinations[pair]]
        while up < out_starts[origins[pair] + 1] and down < in_starts[destinations[pair] + 1]:
            lead = out[up, HUB] - into[down, HUB]
            weight = out[up, HUB_WEIGHT] + into[down, HUB_WEIGHT]
            if lead == 0 and weight < found[0, pair]:
                found[0, pair], found[1, pair] = weight, out[up, HUB_TOLL] + into[down, HUB_TOLL]
                found[2, pair], found[3, pair] = up, down
            up += lead <= 0
            down += lead >= 0


@lean_kernel
def _descend(arcs: Array, entries: Array, first: int, entry: int, side: int, scratch: Array) -> int:
    """Names from the hub down to the seed, and how many; NONE when `scratch` is too small."""
    count = 0
    while entries[entry, VIA] >= 0:
        arc = entries[entry, VIA]
        count = _unpack(arcs, arc, side, scratch[0], count, scratch[1])
        if count == NONE:
            return NONE
        lower = arcs[arc, HEAD if side else TAIL]
        while entry > first and entries[entry, HUB] != lower:
            entry -= 1
    scratch[0, count] = entries[entry, VIA]
    return count + 1


@step
def _unpack(arcs: Array, arc: int, side: int, names: Array, count: int, stack: Array) -> int:
    stack[0], depth = arc, 1
    while depth > 0:
        if count + depth + 2 > len(names):
            return NONE
        depth -= 1
        first, second = arcs[stack[depth], FIRST], arcs[stack[depth], SECOND]
        if second == NONE:
            names[count] = first
            count += 1
        else:
            stack[depth + side], stack[depth + 1 - side] = first, second
            depth += 2
    return count
