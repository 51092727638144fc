"""Positions that are valid but probably wrong: 0,0, mirrored, or far from all the others."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable
from statistics import median

from fieldroutes.intake.findings import Fix
from fieldroutes.intake.positions.list_positions import Positions
from fieldroutes.intake.positions.orientation import is_inhabited
from fieldroutes.model.message import Message
from fieldroutes.model.sphere import METRES_PER_DEGREE, metres_between, wrapped
from fieldroutes.model.team import Position
from fieldroutes.text.coordinates import written

_KM_PER_DEGREE = METRES_PER_DEGREE / 1000
_FAR_KM = 30
_MIRRORED_KM = 150
_FAR_TIMES_USUAL = 8
_TOWN = 5  # this many shops together are an outlying town, not a slip


def drop_zeros(positions: Positions, has_address: list[bool]) -> None:
    """Exports write 0,0 for "unknown". It is believed only among other points near it."""
    points = positions.points
    zeros = [index for index, point in points.items() if point == (0, 0)]
    others = [abs(lat) + abs(lon) for lat, lon in points.values() if lat or lon] if zeros else []
    if others and median(others) < 2:
        return
    for index in zeros:
        del points[index]
        positions.findings.add(
            "warning" if has_address[index] else "fault",
            Message("The position is 0, 0, which lies in the ocean, so it was taken as unknown."),
            Message("Write the real position, or empty it and give an address."),
            row=positions.rows[index],
            column=positions.header(index),
            fix=positions.emptying(index),
        )


def flag_strays(positions: Positions) -> None:
    points = positions.points
    if len(points) < 3:
        return
    middle = _middle(list(points.values()))
    away = _rough_km(points.values(), middle)
    ranked = sorted(away)
    usual = ranked[len(ranked) // 2]
    reach = max(_FAR_KM, _FAR_TIMES_USUAL * ranked[(len(ranked) - 1) * 3 // 4])
    mirrored = max(_MIRRORED_KM, _FAR_TIMES_USUAL * usual)
    company = Counter(map(_square, points.values()) if ranked[-1] > reach else ())
    on_land = is_inhabited(*middle)
    for (index, point), distance in zip(points.items(), away, strict=True):
        if distance < _FAR_KM:
            continue
        if distance > mirrored:
            within = min(distance / 10, max(_FAR_KM, 4 * usual))
            if _flag_mirror(positions, index, middle, within):
                continue
        alone = distance > reach and company[_square(point)] < _TOWN
        if alone or (on_land and not is_inhabited(*point)):
            _flag_far(positions, index, middle)


def flag_whole_list(positions: Positions) -> None:
    """What is wrong with every row alike, and so makes no row stand out."""
    points, findings = list(positions.points.values()), positions.findings
    if not points:
        return
    if not any(lat % 1 or lon % 1 for lat, lon in points):
        text = Message("All positions are whole degrees, which can be 50 km off.")
        remedy = Message(
            "Check that the decimals were not lost, or cut off at a decimal comma between cells."
        )
        headers = positions.cells.table.headers
        if headers[-1].startswith("column ") or re.search("deg|grad|grau", positions.lat, re.I):
            findings.block(text, remedy, positions.lat)
        else:
            findings.add("warning", text, remedy, column=positions.lat)
    asked = any(
        question.key == "order" and question.answer == "lat,lon" for question in findings.questions
    )
    if not asked and not any(is_inhabited(*point) for point in points[:: len(points) // 50 + 1]):
        lat, lon = _middle(points)
        findings.add(
            "warning",
            Message(
                "The positions lie around {position}, far from any town.",
                position=written((lat, lon)),
            ),
            Message("Check the signs: south and west are negative."),
            column=positions.lat or positions.pair,
            fix=_other_signs(positions, lat, lon),
        )


def _other_signs(positions: Positions, lat: float, lon: float) -> Fix | None:
    """Minus signs for every row, if that brings the list ashore."""
    for north, east in ((1, -1), (-1, -1), (-1, 1)):
        if is_inhabited(lat * north, lon * east):
            fixes = (
                positions.fix(i, (y * north, x * east)) for i, (y, x) in positions.points.items()
            )
            cells = {cell: text for fix in fixes if fix for cell, text in fix.cells.items()}
            label = Message(
                "Move them to around {position}", position=written((lat * north, lon * east))
            )
            return Fix(label, cells) if cells else None
    return None


def _flag_far(positions: Positions, index: int, middle: Position) -> None:
    point, row = positions.points[index], positions.rows[index]
    positions.findings.add(
        "warning",
        Message(
            "The position {position} is {km} km from the middle of the list.",
            position=written(point),
            km=round(_km(point, middle)),
        ),
        Message("Check it on the map, and correct it if it is wrong."),
        row=row,
        column=positions.header(index),
        fix=Fix.removing(row),
    )


def _flag_mirror(positions: Positions, index: int, middle: Position, within: float) -> bool:
    """Set aside a row that would lie among the others if swapped or given another sign."""
    lat, lon = positions.points[index]
    flipped = [(-lat, lon), (lat, -lon), (-lat, -lon)]
    mirrors = [*flipped, (lon, lat), *(point[::-1] for point in flipped)]
    best = min(mirrors, key=lambda point: _km(point, middle))
    if _km(best, middle) > within or abs(best[0]) > 90:
        return False
    shown = written((lat, lon))
    if best in flipped:
        text = Message("The position {position} seems to have a wrong sign.", position=shown)
    else:
        text = Message("The latitude and longitude of {position} seem swapped.", position=shown)
    positions.findings.add(
        "fault",
        text,
        Message("{position} would lie among the others.", position=written(best)),
        row=positions.rows[index],
        column=positions.header(index),
        fix=positions.fix(index, best),
    )
    return True


def _square(point: Position) -> Position:
    return point[0] // 0.5, point[1] // 0.5


def _middle(points: list[Position]) -> Position:
    lons = [lon for _, lon in points]
    if max(lons) - min(lons) > 180 and sum(abs(lon) > 150 for lon in lons) * 2 > len(lons):
        lons = [lon % 360 for lon in lons]  # across the date line
    return median([lat for lat, _ in points]), wrapped(median(lons))


def _rough_km(points: Iterable[Position], middle: Position) -> list[float]:
    """Distances on a flat map centred on the middle, which is enough to rank them."""
    north, east = middle
    squeeze = math.cos(math.radians(north))
    return [
        math.hypot(lat - north, math.remainder(lon - east, 360) * squeeze) * _KM_PER_DEGREE
        for lat, lon in points
    ]


def _km(a: Position, b: Position) -> float:
    return metres_between(a, b) / 1000
