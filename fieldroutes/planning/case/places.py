"""The places of a case, and the travel between them. Shop i is place i; the bases follow."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import cached_property
from itertools import pairwise
from typing import TypeVar, cast

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NONE
from fieldroutes.model.folders import typed_path
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Leg
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.team import Position
from fieldroutes.planning.case.case import Case, label
from fieldroutes.travel import open_travel

Item = TypeVar("Item")
Trip = tuple[int, Sequence[int]]  # a shift, and shops in order


def is_straight(settings: Settings) -> bool:
    sources = (settings.osm, settings.osrm_url, settings.matrix)
    return settings.travel == "straight" and not any(sources)


def is_at_hand(settings: Settings) -> bool:
    """Whether the distances can be had again without asking any server."""
    if settings.travel == "osrm" or settings.osrm_url:
        return False
    if settings.travel == "streets" and not settings.osm:
        return False
    files = [file for file in (settings.osm, settings.matrix) if file]
    try:
        return all(typed_path(file).exists() for file in files) if files else is_straight(settings)
    except OSError:
        return False


class Places:
    """Every route has one leg more than it has visits. A leg from or to no base is empty."""

    def __init__(self, case: Case, monitor: Monitor | None = None) -> None:
        self._case = case
        self._bases: dict[tuple[Position, str], int] = {}
        self._name_at: dict[Position, str] = {}
        self.starts, self.ends = self._bases_of(case)
        positions = [cast(Position, (shop.lat, shop.lon)) for shop in case.shops]
        self._base_names = [name for _, name in self._bases]
        self.travel = open_travel(
            positions + [position for position, _ in self._bases],
            case.settings,
            monitor,
            ids=[shop.id for shop in case.shops] + self._base_names,
            optional_ids=self._base_names,
        )

    @cached_property
    def points(self) -> Array:
        """On a flat map in metres, to tell near from far."""
        return self.travel.points / 10

    @property
    def base_points(self) -> Array:
        return self.points[len(self._case.shops) :]

    def for_case(self, case: Case) -> Places:
        """The same travel, for the same shops and some of the shifts."""
        other = copy(self)
        other.starts, other.ends = self._bases_of(case)
        return other

    def legs(self, origins: Array, destinations: Array) -> Array:
        """A row of decimetres and a row of seconds."""
        real = (origins != NONE) & (destinations != NONE)
        legs = np.zeros((2, len(real)), np.int64)
        if real.any():
            legs[:, real] = self.travel.legs(origins[real], destinations[real])
        return legs

    def measure(self, trips: Iterable[Trip]) -> list[list[tuple[int, int]]]:
        """Decimetres and seconds of each leg of each trip."""

        def both(origins: Array, destinations: Array) -> list[tuple[int, int]]:
            decimetres, seconds = self.travel.legs(origins, destinations)
            return list(zip(decimetres.tolist(), seconds.tolist(), strict=True))

        return self._along(trips, both, (0, 0))

    def describe(self, trips: Iterable[Trip], lines: bool = True) -> list[list[Leg]]:
        return self._along(trips, lambda a, b: self.travel.describe(a, b, lines), Leg())

    def remarks(self) -> list[Remark]:
        shops, remarks = self._case.shops, []
        for place, flag in sorted(self.travel.flags.items()):
            shop = shops[place] if place < len(shops) else None
            name = label(shop) if shop else self._base_names[place - len(shops)]
            text = Message("{place}: {text}", place=name, text=flag)
            remarks.append(
                Remark(text, None, self._case.rows.file, shop.row) if shop else Remark(text)
            )
        return remarks

    def _bases_of(self, case: Case) -> tuple[list[int], list[int]]:
        starts, ends = [], []
        for shift in case.shifts:
            rep = shift.rep
            home = rep.name if rep.start else "depot"
            starts.append(self._base(shift.start, home))
            ends.append(self._base(shift.end, f"{rep.name} end" if rep.end else home))
        return starts, ends

    def _base(self, position: Position | None, name: str) -> int:
        if position is None:
            return NONE
        if not self._case.settings.matrix:
            # One place for a shared base lets the search see that its reps are alike.
            name = self._name_at.setdefault(position, name)
        return self._bases.setdefault((position, name), len(self._case.shops) + len(self._bases))

    def _along(
        self, trips: Iterable[Trip], ask: Callable[[Array, Array], list[Item]], empty: Item
    ) -> list[list[Item]]:
        origins: list[int] = []
        destinations: list[int] = []
        edges = [0]
        for shift, shops in trips:
            origins += [self.starts[shift], *shops] if shops else [NONE]
            destinations += [*shops, self.ends[shift]]
            edges.append(len(origins))
        starts, ends = np.array(origins, np.int64), np.array(destinations, np.int64)
        real = (starts != NONE) & (ends != NONE)
        found = iter(ask(starts[real], ends[real]) if real.any() else ())
        legs = [next(found) if is_real else empty for is_real in real.tolist()]
        return [legs[first:last] for first, last in pairwise(edges)]
