"""The streets of an extract by name. Namesakes in different places are different streets."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import pairwise, product

from fieldroutes.geocoding.ground import Plane
from fieldroutes.geocoding.names import Likeness, NameIndex, StreetName, parse_name
from fieldroutes.geocoding.offline.features import Features, Road
from fieldroutes.geocoding.offline.street import Part, Street, positions_of

_CELL_METRES = 250.0  # parts in touching cells are one street
_ALONGSIDE_METRES = 60.0

Cell = tuple[int, int]


class Directory:
    """Streets are put together when first asked for, so a large extract opens quickly."""

    def __init__(self, features: Features) -> None:
        self._parts: dict[StreetName, list[Part]] = defaultdict(list)
        self._also_called: dict[StreetName, list[Road]] = defaultdict(list)
        parts: list[Part] = [*features.roads, *features.spans, *features.houses]
        for part in parts:
            self._parts[parse_name(part.street)].append(part)
        for road in features.roads:
            for name in road.other_names:
                self._also_called[parse_name(name)].append(road)
        self._names = NameIndex([*self._parts, *self._also_called])
        self._pieces = cache(self._split_by_place)
        self._host = cache(self._find_host)
        self._whole = cache(self._join_guests)
        self.streets = cache(self._find_streets)

    def _find_streets(self, typed: StreetName) -> dict[Street, Likeness]:
        found: dict[Street, Likeness] = {}
        for name, likeness in self._names.matches(typed).items():
            named = [(piece, likeness) for piece in self._pieces(name)]
            renamed = [(piece, min(likeness, Likeness.SHORTENED)) for piece in self._aliased(name)]
            for piece, score in named + renamed:
                street = self._whole(self._host(piece))
                found[street] = max(score, found.get(street, Likeness.NONE))
        return found

    def _aliased(self, name: StreetName) -> Iterator[Street]:
        for road in self._also_called.get(name, ()):
            pieces = self._pieces(parse_name(road.street))
            yield from (piece for piece in pieces if any(part is road for part in piece.parts))

    def _similar_pieces(self, piece: Street) -> Iterator[Street]:
        for name, likeness in self._names.matches(parse_name(piece.label)).items():
            if likeness > Likeness.OTHER_KIND:
                yield from self._pieces(name)
                yield from self._aliased(name)

    def _find_host(self, piece: Street) -> Street:
        """Doors tagged "Alem" belong to the road "Leandro Alem" that they stand on."""
        if piece.has_road:
            return piece
        roads = [other for other in self._similar_pieces(piece) if other.has_road]
        nearest = min(roads, key=lambda road: road.metres_to(piece.middle), default=None)
        is_alongside = nearest and nearest.metres_to(piece.middle) <= _ALONGSIDE_METRES
        return nearest if nearest and is_alongside else piece

    def _join_guests(self, host: Street) -> Street:
        names = {name for part in host.parts if isinstance(part, Road) for name in part.other_names}
        others = [piece for name in sorted(names) for piece in self._pieces(parse_name(name))]
        pieces = dict.fromkeys([host, *self._similar_pieces(host), *others])
        guests = (piece for piece in pieces if self._host(piece) is host)
        return Street([part for piece in guests for part in piece.parts])

    def _split_by_place(self, name: StreetName) -> list[Street]:
        parts = self._parts.get(name, [])
        if not parts:
            return []
        plane = Plane(positions_of(parts[0])[0])
        cells = [list(_cells(part, plane)) for part in parts]
        region_of = _regions({cell for touched in cells for cell in touched})
        streets: dict[Cell, Street] = defaultdict(Street)
        for part, touched in zip(parts, cells, strict=True):
            streets[region_of[touched[0]]].parts.append(part)
        return list(streets.values())


def _cells(part: Part, plane: Plane) -> Iterator[Cell]:
    points = [plane.point(position) for position in positions_of(part)]
    for (east, north), (next_east, next_north) in pairwise([*points, points[-1]]):
        steps = 1 + int(math.hypot(next_east - east, next_north - north) / _CELL_METRES)
        for step in range(steps):
            yield (
                math.floor((east + (next_east - east) * step / steps) / _CELL_METRES),
                math.floor((north + (next_north - north) * step / steps) / _CELL_METRES),
            )


def _regions(cells: set[Cell]) -> dict[Cell, Cell]:
    """For each cell, one cell that stands for all those connected with it."""
    region_of: dict[Cell, Cell] = {}
    for seed in cells:
        waiting = [seed]
        while waiting:
            cell = waiting.pop()
            if cell in cells and cell not in region_of:
                region_of[cell] = seed
                column, row = cell
                waiting += product(range(column - 1, column + 2), range(row - 1, row + 2))
    return region_of
