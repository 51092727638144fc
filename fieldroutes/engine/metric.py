"""Where the engine gets its distances: a block at a time, so that no full matrix is needed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, Protocol

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


class Metric(Protocol):
    """Whole, non-negative distances and durations between places. Safe to call from threads."""

    @property
    def points(self) -> Array | None:
        """Cartesian coordinates (places x 2) in about the unit of distance, if there are any."""

    def block(self, places: Array) -> tuple[Array, Array]:
        """Square int32 distance and duration matrices for these places, which may repeat."""

    def legs(self, origins: Array, destinations: Array) -> tuple[Array, Array]:
        """Distance and duration from each origin to its destination, exactly as in `block`."""


@dataclass(frozen=True)
class MatrixMetric:
    """Given matrices, which may be asymmetric. Without durations, a leg takes its distance."""

    distance: Array
    duration: Array | None = None
    points: Array | None = None

    def block(self, places: Array) -> tuple[Array, Array]:
        def cut(matrix: Array) -> Array:
            return matrix[np.ix_(places, places)].astype(np.int32, copy=False)

        distance = cut(self.distance)
        return distance, distance if self.duration is None else cut(self.duration)

    def legs(self, origins: Array, destinations: Array) -> tuple[Array, Array]:
        duration = self.distance if self.duration is None else self.duration
        return self.distance[origins, destinations], duration[origins, destinations]


@dataclass(frozen=True)
class PlaneMetric:
    """Euclidean distances between points that are already scaled to the unit of distance."""

    points: Array
    rounding: Literal["nearest", "down", "up"] = "nearest"

    def block(self, places: Array) -> tuple[Array, Array]:
        from scipy.spatial.distance import cdist

        distance = self._whole(cdist(self.points[places], self.points[places]))
        return distance, distance

    def legs(self, origins: Array, destinations: Array) -> tuple[Array, Array]:
        steps = self.points[origins] - self.points[destinations]
        distance = self._whole(np.sqrt((steps * steps).sum(axis=1)))
        return distance, distance

    def _whole(self, lengths: Array) -> Array:
        # The margin keeps a length that is whole on paper from falling to the wrong side.
        lengths += {"nearest": 0.5, "down": 1e-9, "up": 1 - 1e-6}[self.rounding]
        return lengths.astype(np.int32)
