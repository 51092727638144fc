"""A list's positions while they are being read: the cells as numbers, and what is known of them."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from itertools import chain

from fieldroutes.columns.headers import matches
from fieldroutes.intake.findings import Fix
from fieldroutes.intake.mapping.cells import Cells
from fieldroutes.intake.positions.orientation import o_is_east
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.team import Position
from fieldroutes.text.coordinates import parse_coordinate, parse_pair, written, written_angle
from fieldroutes.text.values import not_a_position
from fieldroutes.text.words import shorten, words_of

_PLAIN = re.compile(r"-?[0-9]{1,3}[.,][0-9]+").fullmatch


class Positions:
    """The fields `lat`, `lon` and `position`, or a rep's with `start_` or `end_` before."""

    def __init__(self, cells: Cells, prefix: str) -> None:
        self.cells, self.findings = cells, cells.findings
        self.rows = cells.table.numbers
        self.fields = [prefix + field for field in ("lat", "lon", "position")]
        self.lat, self.lon, self.pair = (cells.columns.get(field, "") for field in self.fields)
        self.points: dict[int, Position] = {}  # by index of the row
        self.in_one_cell: set[int] = set()
        self.unordered: set[int] = set()  # rows that do not say which angle is which
        self.swapped = self.converted = False

    def header(self, index: int, axis: int = 0) -> str:
        """The column that holds a row's latitude, or with `axis` 1 its longitude."""
        return self.pair if index in self.in_one_cell else (self.lat, self.lon)[axis]

    def fix(self, index: int, position: Position) -> Fix | None:
        """The edit that puts a row at a position, in the list's own order of columns."""
        row, label = self.rows[index], Message("Use {position}", position=written(position))
        if self.converted:
            return None
        if self.swapped and index in self.unordered:
            position = position[::-1]
        if index in self.in_one_cell:
            ordered = f"POINT ({written(position[::-1]).replace(',', '')})"
            return Fix(
                label, {(row, self.pair): written(position) if index in self.unordered else ordered}
            )
        lat, lon = map(written_angle, position)
        return Fix(label, {(row, self.lat): lat, (row, self.lon): lon})

    def emptying(self, index: int) -> Fix:
        headers = [self.pair] if index in self.in_one_cell else [self.lat, self.lon]
        cells = {(self.rows[index], header): "" for header in headers if header}
        return Fix(Message("Empty the position"), cells)

    def all_within(self, limit: float) -> bool:
        return max(map(abs, chain.from_iterable(self.points.values())), default=0) <= limit

    def parse(self) -> None:
        lats, lons, pairs = map(self.cells.filled, self.fields)
        for index, point in enumerate(zip(_plain_numbers(lats), _plain_numbers(lons), strict=True)):
            if math.isfinite(point[0] + point[1]):
                self.points[index] = point
                self.unordered.add(index)
            elif lats[index] and lons[index]:
                self._parse_two(index, lats[index], lons[index])
            elif lats[index] or lons[index] or pairs[index]:
                self._parse_one(index, lats[index], lons[index], pairs[index])

    def _parse_one(self, index: int, lat: str, lon: str, pair: str) -> None:
        """A whole position in one cell, which may also have been typed under "lat" or "lon"."""
        if found := parse_pair(pair or lat or lon):
            self.points[index] = found.first, found.second
            if pair:
                self.in_one_cell.add(index)
            if not found.ordered:
                self.unordered.add(index)
        elif lat or lon:
            half = InputError(
                Message("Half of the position is missing."),
                Message("Fill in both the latitude and the longitude."),
            )
            self.fault(half, index, (self.lon if lat else self.lat) or self.lat or self.lon)
        else:
            self.in_one_cell.add(index)
            self.fault(_short_link() if "://" in pair else not_a_position(pair), index, self.pair)

    def _parse_two(self, index: int, lat: str, lon: str) -> None:
        if "O" in lon and o_is_east(self.lon):
            lon = re.sub(r"O(?:st|ST)?", "E", lon)
        first, second = parse_coordinate(lat), parse_coordinate(lon)
        if not first or not second or (first.axis and first.axis == second.axis):
            cell, header = (lon, self.lon) if first else (lat, self.lat)
            error = InputError(
                Message('"{value}" cannot be read as a coordinate.', value=shorten(cell)),
                Message("Write it in degrees, like -34.6037."),
            )
            self.fault(error, index, header)
        elif first.axis == "lon" or second.axis == "lat":
            self.points[index] = second.value, first.value
        else:
            self.points[index] = first.value, second.value
            if not first.axis and not second.axis:
                self.unordered.add(index)

    def fault(self, error: InputError, index: int, header: str, fix: Fix | None = None) -> None:
        self.points.pop(index, None)
        self.findings.fault(error, self.rows[index], header, fix or self.emptying(index))

    def labelled(self) -> bool:
        """Whether the headers say "latitude" and "longitude", not X and Y or nothing."""
        if self.cells.table.geometry == (self.lat, self.lon):
            return self.lat.startswith("lat")
        if not self.lat:
            return len([w for w in words_of(self.pair) if w.startswith(("lat", "lon", "lng"))]) > 1
        return any(not match.vague for match in matches(self.lat, self.cells.kind))


def _plain_numbers(cells: list[str]) -> list[float]:
    """The quick way for the usual cells. NaN stands for any other."""
    if "_" not in "".join(cells):
        with suppress(ValueError):
            return list(map(float, cells))
    return [float(cell.replace(",", ".")) if _PLAIN(cell) else math.nan for cell in cells]


def _short_link() -> InputError:
    return InputError(
        Message("This link does not hold a position, and links are not opened."),
        Message("Open it in a browser, and copy the coordinates or the full link."),
    )
