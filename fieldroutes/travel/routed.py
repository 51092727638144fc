"""What all real routes share: where there is none, a straight line stands in and is marked."""

from __future__ import annotations

from abc import abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from fieldroutes.engine.metric import Array
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Leg
from fieldroutes.model.settings import Mode
from fieldroutes.model.team import Position
from fieldroutes.travel.base import Travel, indices
from fieldroutes.travel.straight import StraightTravel

FAR_METRES = 250  # from a street; nearer than this, the way to the door is part of the visit
OUTSIDE_METRES = 2_000


class RoutedTravel(Travel):
    """Subclasses measure between points on the streets, with negative seconds for no route."""

    def __init__(self, positions: Array, mode: Mode, gaps: Array, source: str) -> None:
        """`gaps` are the metres from each place to its street."""
        super().__init__(positions)
        if gaps.min() > OUTSIDE_METRES:
            raise InputError(
                Message(
                    "The street map does not cover the shops: its nearest street is {km} km away.",
                    km=round(float(gaps.min()) / 1000),
                ),
                Message("Check the positions, or use a map of the shops' area."),
                file=source,
            )
        self._straight = StraightTravel(positions, mode)
        self._gaps = np.where(gaps > FAR_METRES, gaps * 10, 0).astype(np.int32)
        for place in np.flatnonzero(self._gaps).tolist():
            self.flags[place] = _flag(float(gaps[place]))

    @abstractmethod
    def _table(self, places: Array) -> tuple[Array, Array]: ...

    @abstractmethod
    def _pairs(self, origins: Array, destinations: Array) -> tuple[Array, Array]: ...

    @abstractmethod
    def _lines(self, origins: Array, destinations: Array) -> list[Array]:
        """Positions along the streets, for pairs that have a route; none if they are not known."""

    def block(self, places: ArrayLike) -> tuple[Array, Array]:
        places = indices(places)
        decimetres, seconds = self._table(places)
        far = self._gaps[places] > 0
        if far.any() or seconds.min(initial=0) < 0:
            cells = np.nonzero((seconds < 0) | far | far[:, None])
            decimetres[cells], seconds[cells], _ = self._estimate(
                places[cells[0]], places[cells[1]], decimetres[cells], seconds[cells]
            )
        return decimetres, seconds

    def legs(self, origins: ArrayLike, destinations: ArrayLike) -> tuple[Array, Array]:
        origins, destinations = indices(origins), indices(destinations)
        return self._estimate(origins, destinations, *self._pairs(origins, destinations))[:2]

    def describe(
        self, origins: ArrayLike, destinations: ArrayLike, lines: bool = True
    ) -> list[Leg]:
        origins, destinations = indices(origins), indices(destinations)
        decimetres, seconds, straight = self._estimate(
            origins, destinations, *self._pairs(origins, destinations)
        )
        moves = decimetres > 0
        estimated = moves & (straight | (self._gaps[origins] + self._gaps[destinations] > 0))
        drawn = np.flatnonzero(moves & ~straight & lines)
        shapes: list[tuple[Position, ...]] = [()] * len(origins)
        for leg, line in zip(drawn, self._lines(origins[drawn], destinations[drawn]), strict=True):
            if len(line):
                shapes[leg] = self._door_to_door(origins[leg], line, destinations[leg])
        columns = (decimetres / 10).tolist(), seconds.tolist(), estimated.tolist(), shapes
        return [Leg(*row) for row in zip(*columns, strict=True)]

    def _estimate(
        self, origins: Array, destinations: Array, decimetres: Array, seconds: Array
    ) -> tuple[Array, Array, Array]:
        """Adds the way from far places to their streets. Also says which legs are all straight."""
        gaps = self._gaps[origins] + self._gaps[destinations]
        straight = seconds < 0
        if not (straight.any() or gaps.any()):
            return decimetres, seconds, straight
        direct = self._straight.legs(origins, destinations)
        straight |= (gaps > 0) & (direct[0] <= gaps)
        return (
            np.where(straight, direct[0], decimetres + gaps),
            np.where(straight, direct[1], seconds + self._straight.seconds_for(gaps)),
            straight,
        )

    def _door_to_door(self, origin: int, line: Array, destination: int) -> tuple[Position, ...]:
        points = [
            self.positions[origin].tolist(),
            *line.round(6).tolist(),
            self.positions[destination].tolist(),
        ]
        return tuple((p[0], p[1]) for i, p in enumerate(points) if i == 0 or p != points[i - 1])


def _flag(gap: float) -> Message:
    if gap > OUTSIDE_METRES:
        return Message(
            "It is outside the street map, {km} km from its nearest street, "
            "so the way there is estimated by straight line.",
            km=round(gap / 1000),
        )
    return Message(
        "It is {metres} m from the nearest usable street, "
        "so that stretch is estimated by straight line.",
        metres=round(gap),
    )
