"""Travel along the streets of an extract."""

from __future__ import annotations

import os

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.travel.arrays import matches
from fieldroutes.travel.base import reporter
from fieldroutes.travel.paths.labels import find_labels
from fieldroutes.travel.paths.queries import Paths
from fieldroutes.travel.routed import RoutedTravel
from fieldroutes.travel.streets.files import StreetFile
from fieldroutes.travel.streets.layout import LENGTH_BITS
from fieldroutes.travel.streets.network import load_network
from fieldroutes.travel.streets.snapping import AT_JUNCTION, seeds, snap

_ROWS = 32  # of a table at a time, which stay in the processor's cache


class StreetTravel(RoutedTravel):
    def __init__(
        self, positions: Array, settings: Settings, file: StreetFile, monitor: Monitor
    ) -> None:
        self._network = network = load_network(file, settings.mode, monitor)
        self._spots = spots = snap(network, positions)
        super().__init__(positions, settings.mode, spots.gap, file.path.name)
        threads = settings.threads or os.cpu_count() or 1
        report = reporter(monitor, Message("Measuring along the streets"))
        report(0.0)
        leaving, reaching = (
            find_labels(
                network.hierarchy,
                side,
                len(positions),
                *seeds(network, spots, side),
                threads,
                lambda done, side=side: report((side + done) / 2),  # type: ignore[misc]
            )
            for side in (0, 1)
        )
        self._paths = Paths(network.hierarchy, leaving, reaching, threads)

    def _table(self, places: Array) -> tuple[Array, Array]:
        tolls = self._paths.table(places)
        street = self._spots.street[places]
        rows, columns = matches(street, street)
        tolls[rows, columns] = self._choose(places[rows], places[columns])[0][1]
        decimetres, seconds = np.empty((2, *tolls.shape), np.int32)
        for first in range(0, len(places), _ROWS):
            some = slice(first, first + _ROWS)
            decimetres[some], seconds[some] = _split(tolls[some])
        return decimetres, seconds

    def _pairs(self, origins: Array, destinations: Array) -> tuple[Array, Array]:
        return _split(self._choose(origins, destinations)[0][1])

    def _choose(self, origins: Array, destinations: Array) -> tuple[Array, Array]:
        """`Paths.best`, and the lane for pairs that do better to stay on one street, else -1."""
        streets, spots = self._network.streets, self._spots
        found, direct = self._paths.best(origins, destinations), np.full(len(origins), -1)
        pairs = np.flatnonzero(spots.street[origins] == spots.street[destinations])
        for direction in (0, 1) if len(pairs) else ():
            lanes = 2 * spots.street[origins[pairs]] + direction
            start = spots.on_lane(streets, origins[pairs], lanes)
            end = spots.on_lane(streets, destinations[pairs], lanes)
            costs = streets.costs(lanes, end) - streets.costs(lanes, start)
            better = (streets.lane_weight[lanes] > 0) & (start <= end)
            better &= costs[:, 0] <= found[0, pairs]
            found[:2, pairs[better]] = costs[better].T
            direct[pairs[better]] = lanes[better]
        return found, direct

    def _lines(self, origins: Array, destinations: Array) -> list[Array]:
        found, direct = self._choose(origins, destinations)
        spots, lines = self._spots, []
        for origin, destination, lane, entries in zip(
            origins.tolist(),
            destinations.tolist(),
            direct.tolist(),
            found[2:].T.tolist(),
            strict=True,
        ):
            if lane >= 0:
                parts = [self._lane_points(lane, origin, destination)]
            else:
                first, *lanes, last = self._paths.trace(origin, destination, *entries)
                parts = [self._lane_points(lane) for lane in lanes]
                if first != AT_JUNCTION:
                    parts.insert(0, self._lane_points(-2 - first, after=origin))
                if last != AT_JUNCTION:
                    parts.append(self._lane_points(-2 - last, until=destination))
            lines.append(np.vstack([spots.positions[origin], *parts, spots.positions[destination]]))
        return lines

    def _lane_points(self, lane: int, after: int | None = None, until: int | None = None) -> Array:
        """The points of a lane, or those after one place and before another."""
        streets = self._network.streets
        first, end = streets.starts[lane // 2 : lane // 2 + 2]
        points, along = streets.positions[first:end], streets.along[first:end]
        low, high = (until, after) if lane % 2 else (after, until)
        start = 0 if low is None else along.searchsorted(self._spots.along[low], side="right")
        stop = len(along) if high is None else along.searchsorted(self._spots.along[high])
        return points[start:stop][:: -1 if lane % 2 else 1]


def _split(tolls: Array) -> tuple[Array, Array]:
    """Decimetres and seconds. No path has negative seconds."""
    decimetres = ((tolls & (2**LENGTH_BITS - 1)).astype(np.int32) + 5) // 10
    seconds = ((tolls >> LENGTH_BITS).astype(np.int32) + 50) // 100
    seconds[tolls < 0] = -1
    return decimetres, seconds
