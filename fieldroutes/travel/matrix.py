"""Travel as the user's own matrix gives it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Mode
from fieldroutes.travel.base import reporter
from fieldroutes.travel.matrix_file import read_matrix
from fieldroutes.travel.routed import RoutedTravel


class MatrixTravel(RoutedTravel):
    def __init__(
        self,
        positions: Array,
        source: Path,
        mode: Mode,
        ids: Sequence[str],
        optional_ids: Collection[str],
        monitor: Monitor,
    ) -> None:
        """`source` is the folder, or the file of metres in it."""
        super().__init__(positions, mode, np.zeros(len(positions)), source.name)
        if len(ids) != len(positions):
            raise ValueError("A matrix needs an id for each place.")
        first_place = {id_: place for place, id_ in reversed(list(enumerate(ids)))}
        names = list(first_place)
        row_of = {id_: row for row, id_ in enumerate(names)}
        self._rows = np.array([row_of[id_] for id_ in ids])
        # A rep may be named like a shop's id; the row is then the shop's, which comes first.
        self._known = (positions == positions[[first_place[id_] for id_ in ids]]).all(axis=1)
        optional = {"", *optional_ids}
        pulse = partial(reporter(monitor, Message("Reading the matrix")), 0.0)

        def read(path: Path, scale: int) -> Array:
            cells, present = read_matrix(path, names, scale, pulse)
            if lacking := {names[row] for row in np.flatnonzero(~present)} - optional:
                raise _not_in_matrix(sorted(lacking), path)
            self._known &= present[self._rows]
            return cells

        metres = source if source.is_file() else source / "metres.csv"
        times = metres.with_name("seconds.csv")
        self._decimetres = read(metres, 10)
        self._seconds = read(times, 1) if times.is_file() else None
        for place in np.flatnonzero(~self._known).tolist():
            self.flags[place] = Message(
                'The matrix has no "{id}", so its legs are estimated by straight line.',
                id=ids[place],
            )

    def _table(self, places: Array) -> tuple[Array, Array]:
        return self._pairs(places[:, None], places[None, :])

    def _pairs(self, origins: Array, destinations: Array) -> tuple[Array, Array]:
        cells = self._rows[origins], self._rows[destinations]
        decimetres = self._decimetres[cells]
        seconds = (
            self._straight.seconds_for(decimetres)
            if self._seconds is None
            else self._seconds[cells]
        )
        seconds[(decimetres < 0) | ~(self._known[origins] & self._known[destinations])] = -1
        stays = origins == destinations
        decimetres[stays] = seconds[stays] = 0
        return decimetres, seconds

    def _lines(self, origins: Array, destinations: Array) -> list[Array]:
        return [np.zeros((0, 2))] * len(origins)


def _not_in_matrix(ids: list[str], path: Path) -> InputError:
    return InputError(
        Message(
            "Shops with no row or no column in the matrix: {count}, such as {ids}.",
            count=len(ids),
            ids=", ".join(ids[:5]),
        ),
        Message("Make the matrix again for this list, with the shops' ids along the top and side."),
        file=path.name,
    )
