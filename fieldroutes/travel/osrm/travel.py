"""An OSRM server's matrix, fetched in tiles of neighbouring places as they are needed."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from functools import lru_cache
from itertools import product

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Mode
from fieldroutes.travel.base import reporter
from fieldroutes.travel.cache import cached_arrays, trim
from fieldroutes.travel.ground import flatten
from fieldroutes.travel.osrm.client import OsrmClient
from fieldroutes.travel.routed import RoutedTravel

GROUP = 100  # places: a tile is from one group to another, and fits OSRM's default limit
WHOLE_UP_TO = 3_000  # places for which all tiles are fetched at once, outside the search's time

_TILES_IN_MEMORY = 2_000
_STOPS_A_ROUTE = 25


class OsrmTravel(RoutedTravel):
    def __init__(self, positions: Array, url: str, mode: Mode, monitor: Monitor) -> None:
        self._client = OsrmClient(url, mode)
        members = list(_neighbourhoods(flatten(positions), np.lexsort(positions.T)))
        self._groups = [positions[places] for places in members]
        self._group, self._slot = np.empty((2, len(positions)), np.int64)
        report = reporter(monitor, Message("Asking the OSRM server"))
        whole = len(positions) <= WHOLE_UP_TO
        steps = len(members) * (1 + whole * len(members))
        gaps, answers = np.empty(len(positions)), hashlib.sha256(url.encode())
        for group, places in enumerate(members):
            report(group / steps)
            self._group[places], self._slot[places] = group, np.arange(len(places))
            # Never cached: a server with other streets or another mode now answers differently.
            cells, gaps[places] = self._client.table(positions[places], self._groups[0][:1])
            answers.update(cells.tobytes() + gaps[places].tobytes())
        super().__init__(positions, mode, gaps, self._client.name)
        self._server = answers.hexdigest(), mode
        self._tile = lru_cache(_TILES_IN_MEMORY)(self._load_tile)
        trim("osrm")
        for done, pair in enumerate(product(range(len(members)), repeat=2) if whole else ()):
            report((len(members) + done) / steps)
            self._tile(*pair)

    def _load_tile(self, origin_group: int, destination_group: int) -> Array:
        ends = self._groups[origin_group], self._groups[destination_group]
        key = self._server, ends[0].tobytes(), ends[1].tobytes()
        return cached_arrays("osrm", key, lambda: [self._client.table(*ends)[0]])[0]

    def _table(self, places: Array) -> tuple[Array, Array]:
        cells = np.empty((2, len(places), len(places)), np.int32)
        slots = self._slot[places]
        for (origin, rows), (destination, columns) in product(_by(self._group[places]), repeat=2):
            tile = self._tile(origin, destination)
            cells[:, rows[:, None], columns] = tile[:, slots[rows, None], slots[columns]]
        return cells[0], cells[1]

    def _pairs(self, origins: Array, destinations: Array) -> tuple[Array, Array]:
        cells, count = np.empty((2, len(origins)), np.int32), len(self._groups)
        for pair, legs in _by(self._group[origins] * count + self._group[destinations]):
            tile = self._tile(*divmod(pair, count))
            cells[:, legs] = tile[:, self._slot[origins[legs]], self._slot[destinations[legs]]]
        return cells[0], cells[1]

    def _lines(self, origins: Array, destinations: Array) -> list[Array]:
        """Legs that follow on from each other share a request."""
        chains: list[list[int]] = []
        for origin, destination in zip(origins.tolist(), destinations.tolist(), strict=True):
            if not chains or chains[-1][-1] != origin or len(chains[-1]) == _STOPS_A_ROUTE:
                chains.append([origin])
            chains[-1].append(destination)
        return [line for chain in chains for line in self._client.lines(self.positions[chain])]


def _neighbourhoods(points: Array, places: Array) -> Iterator[Array]:
    """Halves the places across their longer side until each part is one group."""
    if len(places) <= GROUP:
        yield places
        return
    axis = np.ptp(points[places], axis=0).argmax()
    ordered = places[np.argsort(points[places, axis], kind="stable")]
    cut = GROUP * (-(-len(places) // GROUP) // 2)
    yield from _neighbourhoods(points, ordered[:cut])
    yield from _neighbourhoods(points, ordered[cut:])


def _by(keys: Array) -> list[tuple[int, Array]]:
    """Each key, with the indices that have it."""
    order = np.argsort(keys, kind="stable")
    values, firsts = np.unique(keys[order], return_index=True)
    return list(zip(values.tolist(), np.split(order, firsts)[1:], strict=True))
