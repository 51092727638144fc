"""The positions of a whole list. What one cell leaves open, the column usually settles."""

from __future__ import annotations

import re
from operator import itemgetter
from statistics import median
from typing import Any

from fieldroutes.intake import lost_points, projections
from fieldroutes.intake.axis_order import is_longitude_first
from fieldroutes.intake.cells import Cells
from fieldroutes.intake.coordinates import parse_coordinate, parse_pair, written, written_angle
from fieldroutes.intake.findings import Fix, Question
from fieldroutes.intake.header_names import matches
from fieldroutes.intake.inhabited import is_inhabited
from fieldroutes.intake.values import not_a_position
from fieldroutes.intake.words import fold, shorten, words_of
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.team import Position

_PLAIN = re.compile(r"-?[0-9]{1,3}[.,][0-9]+").fullmatch


class Positions:
    """Reads the fields `lat`, `lon` and `position`, or a rep's with `start_` or `end_` before."""

    def __init__(self, cells: Cells, prefix: str = "", kind: str = "shops") -> None:
        self.cells, self.findings, self.kind = cells, cells.findings, kind
        self.rows = cells.table.numbers
        self.fields = [prefix + field for field in ("lat", "lon", "position")]
        self.lat, self.lon, self.pair = (cells.columns.get(field, "") for field in self.fields)
        self.points: dict[int, Position] = {}  # by index of the row
        self.in_one_cell: set[int] = set()
        self.unordered: set[int] = set()  # rows that do not say which angle is which
        self.swapped = self.converted = False

    def read(self, crs: str = "") -> dict[int, Position]:
        self._parse()
        if self.points:
            self._to_degrees(crs)
        if self._largest(0) > 180 or self._largest(1) > 180:
            self._restore_odd_rows()
        self._apply_hemispheres()
        self._settle_order()
        self._check_ranges()
        return self.points

    def header(self, index: int) -> str:
        return self.pair if index in self.in_one_cell else self.lat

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

    def _largest(self, axis: int) -> float:
        return max(map(abs, map(itemgetter(axis), self.points.values())), default=0)

    def _parse(self) -> None:
        columns = map(self.cells.filled, self.fields)
        for index, (lat, lon, pair) in enumerate(zip(*columns, strict=True)):
            if _PLAIN(lat) and _PLAIN(lon):
                self.points[index] = float(lat.replace(",", ".")), float(lon.replace(",", "."))
                self.unordered.add(index)
            elif lat and lon:
                self._parse_two(index, lat, lon)
            elif found := parse_pair(pair or lat or lon) if pair or lat or lon else None:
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
                self._fault(half, index, (self.lon if lat else self.lat) or self.lat or self.lon)
            elif pair:
                self.in_one_cell.add(index)
                self._fault(
                    _short_link() if "://" in pair else not_a_position(pair), index, self.pair
                )

    def _parse_two(self, index: int, lat: str, lon: str) -> None:
        if "O" in lon and fold(self.lon).startswith(("lange", "laenge")):
            lon = re.sub(r"O(?:st|ST)?", "E", lon)  # Ost, not Oeste
        first, second = parse_coordinate(lat), parse_coordinate(lon)
        if not first or not second or (first.axis and first.axis == second.axis):
            cell, header = (lon, self.lon) if first else (lat, self.lat)
            error = InputError(
                Message('"{value}" cannot be read as a coordinate.', value=shorten(cell)),
                Message("Write it in degrees, like -34.6037."),
            )
            self._fault(error, index, header)
        elif first.axis == "lon" or second.axis == "lat":
            self.points[index] = second.value, first.value
        else:
            self.points[index] = first.value, second.value
            if not first.axis and not second.axis:
                self.unordered.add(index)

    def _fault(self, error: InputError, index: int, header: str, fix: Fix | None = None) -> None:
        self.points.pop(index, None)
        self.findings.fault(error, self.rows[index], header, fix or self.emptying(index))

    def _to_degrees(self, crs: str) -> None:
        table = self.cells.table
        declared = table.crs if table.geometry == (self.lat, self.lon) else self._named_system()
        if not (crs or declared) and max(self._largest(0), self._largest(1)) <= 180:
            return
        real = {index: point for index, point in self.points.items() if any(point)}
        large = {i: p for i, p in real.items() if lost_points.SMALLEST <= max(map(abs, p)) < 1e30}
        mostly_large = len(large) * 2 > len(real)
        if not projections.is_plain_degrees(crs or declared):
            try:
                system = projections.system_of(crs or declared)
            except InputError as error:
                self._ask_for_system(error.remark.text, None)
                return
            if mostly_large == system.is_projected or (declared and system.is_projected):
                self._unproject(large if mostly_large else real, system, crs)
                return
            if not mostly_large and crs:
                self.findings.add(
                    "warning",
                    Message(
                        "The positions are in degrees, so the coordinate system given was not used."
                    ),
                )
        if mostly_large:
            points = list(large.values())
            metres = lost_points.looks_projected(points) or not self._labelled()
            if (metres and not crs) or not self._restore_all(large):
                example = written(points[0])
                self._ask_for_system(
                    Message(
                        "The coordinates, such as {example}, are not degrees. "
                        "Which coordinate system are they in?",
                        example=example,
                    ),
                    None,
                )

    def _named_system(self) -> str:
        """A system named in the header (`x_epsg_25831`) or in the cells (`SRID=25831;POINT`)."""
        header = self.lat or self.pair or self.lon
        text = " ".join([header, *self.cells.table.sample(header)[:1]])
        found = re.search(r"(?:epsg|epgs|srid)[\W_]*(\d{4,6})", text, re.IGNORECASE)
        return f"EPSG:{found[1]}" if found else ""

    def _ask_for_system(self, text: Message, answer: str | None) -> None:
        self.findings.questions.append(Question("crs", text, {}, answer))
        if answer is None:
            self.findings.block(text, projections.name_a_system(), self.lat or self.pair)
            self.points.clear()

    def _unproject(self, points: dict[int, Position], system: Any, given: str) -> None:
        positions, swapped = projections.unproject(list(points.values()), system)
        middle = median(lat for lat, _ in positions), median(lon for _, lon in positions)
        name = system.name
        if not projections.covers(system, *middle):
            text = Message("The coordinates lie outside the area of {system}.", system=name)
            self._ask_for_system(text, None)
            return
        if given:
            self._ask_for_system(Message("Which coordinate system are the positions in?"), given)
        if swapped:
            self.findings.add("note", Message("X was read as the northing and Y as the easting."))
        self.points.update(zip(points, positions, strict=True))
        self.unordered.clear()
        self.converted = system.is_projected

    def _restore_all(self, large: dict[int, Position]) -> bool:
        middles, stands_out = lost_points.readings(list(large.values()))
        if not middles:
            return False
        options = {f"{lat:.0f},{lon:.0f}": (lat, lon) for lat, lon in reversed(middles)}
        answer = self.findings.ask(
            "near",
            Message("The coordinates have lost their decimal point. Where are these places?"),
            {
                key: Message("near {position}", position=written(options[key]))
                for key in reversed(options)
            },
            f"{middles[0][0]:.0f},{middles[0][1]:.0f}" if stands_out else None,
            self.lat or self.pair,
        )
        if answer is None:
            self.points.clear()
            return True
        columns = zip(zip(*large.values(), strict=True), options[answer], strict=True)
        lats, lons = (lost_points.restore(values, middle) for values, middle in columns)
        self.points.update(zip(large, zip(lats, lons, strict=True), strict=True))
        return True

    def _restore_odd_rows(self) -> None:
        """Excel in a comma locale takes the point out of some cells and leaves it in others."""
        for axis in (0, 1):
            odd = [i for i, p in self.points.items() if lost_points.SMALLEST <= abs(p[axis]) < 1e30]
            sound = [point[axis] for point in self.points.values() if 0 < abs(point[axis]) <= 180]
            middle = median(sound) if odd and sound else None
            for index in odd if middle is not None else ():
                point = list(self.points[index])
                value, point[axis] = (
                    point[axis],
                    lost_points.nearest_scale(point[axis], middle or 0),
                )
                if abs(point[axis] - (middle or 0)) <= 1 and not value % 1:
                    self.points[index] = point[0], point[1]
                    self.findings.add(
                        "warning",
                        Message(
                            "{value} has lost its decimal point and was read as {reading}.",
                            value=f"{value:.0f}",
                            reading=written_angle(point[axis]),
                        ),
                        row=self.rows[index],
                        column=self.header(index) if axis == 0 else self.lon or self.pair,
                    )

    def _apply_hemispheres(self) -> None:
        """Under "Latitud Sur" and "Longitude (W)" the minus sign is left out."""
        south = {"s", "sur", "sul", "sud", "south"} & set(words_of(self.lat))
        west = {"w", "o", "oeste", "ouest", "west"} & set(words_of(self.lon))
        for index, (lat, lon) in self.points.items() if south or west else ():
            self.points[index] = -abs(lat) if south else lat, -abs(lon) if west else lon

    def _labelled(self) -> bool:
        """Whether the headers say "latitude" and "longitude", not X and Y or nothing."""
        if self.cells.table.geometry == (self.lat, self.lon):
            return self.lat.startswith("lat")
        if not self.lat:
            return len([w for w in words_of(self.pair) if w.startswith(("lat", "lon", "lng"))]) > 1
        return any(not match.vague for match in matches(self.lat, self.kind))

    def _settle_order(self) -> None:
        loose = [i for i, point in self.points.items() if i in self.unordered and any(point)]
        if not loose:
            return
        points = [self.points[index] for index in loose]
        stated = "lat,lon" if self._labelled() else ""
        if not self.lat and fold(self.pair).startswith(("lon", "lng")):
            stated = "lon,lat"
        key = self.fields[0].replace("lat", "order")
        if is_longitude_first(points, stated, self.findings, key, self.lat or self.pair):
            self.swapped = True
            self.points.update((index, self.points[index][::-1]) for index in loose)

    def _check_ranges(self) -> None:
        wrong = {i: p for i, p in self.points.items() if not (abs(p[0]) <= 90 and abs(p[1]) <= 180)}
        for index, (lat, lon) in wrong.items():
            if abs(lat) <= 90:
                text = Message("A longitude of {value} is impossible.", value=f"{lon:.12g}")
                remedy = Message("Longitudes run from -180 to 180.")
                header = self.pair if index in self.in_one_cell else self.lon
            else:
                text = Message("A latitude of {value} is impossible.", value=f"{lat:.12g}")
                remedy = Message(
                    "Latitudes run from -90 to 90. Check that the two are not swapped."
                )
                header = self.header(index)
            fix = self.fix(index, (lon, lat)) if is_inhabited(lon, lat) else None
            self._fault(InputError(text, remedy), index, header, fix)


def _short_link() -> InputError:
    return InputError(
        Message("This link does not hold a position, and links are not opened."),
        Message("Open it in a browser, and copy the coordinates or the full link."),
    )
