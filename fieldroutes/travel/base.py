"""What every source of distances offers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fieldroutes.engine.metric import Array
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Leg
from fieldroutes.model.progress import Monitor
from fieldroutes.travel.ground import flatten

Report = Callable[[float], None]  # takes the part of a stage that is done


def indices(places: ArrayLike) -> Array:
    return np.ascontiguousarray(places, dtype=np.int64)


class Travel(ABC):
    """The engine's `Metric` in decimetres and seconds. Place i is `positions[i]`."""

    def __init__(self, positions: Array) -> None:
        self.positions = positions
        self.flags: dict[int, Message] = {}  # places whose legs are doubtful, and why

    @cached_property
    def points(self) -> Array:
        return flatten(self.positions) * 10

    @abstractmethod
    def block(self, places: ArrayLike) -> tuple[Array, Array]:
        """Square int32 matrices for these places, which may repeat. Rows are origins."""

    @abstractmethod
    def legs(self, origins: ArrayLike, destinations: ArrayLike) -> tuple[Array, Array]:
        """From each origin to its destination, exactly as in `block`."""

    def describe(
        self, origins: ArrayLike, destinations: ArrayLike, lines: bool = True
    ) -> list[Leg]:
        """The same legs as a plan holds them."""
        decimetres, seconds = self.legs(origins, destinations)
        return [
            Leg(length / 10, time)
            for length, time in zip(decimetres.tolist(), seconds.tolist(), strict=True)
        ]


def reporter(monitor: Monitor, stage: Message) -> Report:
    """Reports the stage's progress, and raises if the user has stopped the work."""

    def report(done: float) -> None:
        monitor.raise_if_stopped()
        monitor.report(stage, float(done))

    return report
