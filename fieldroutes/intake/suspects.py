"""Positions that are valid but probably wrong: 0,0, mirrored, or far from all the others."""

from __future__ import annotations

import math
from collections import Counter
from statistics import median

from fieldroutes.intake.findings import Fix
from fieldroutes.intake.inhabited import is_inhabited
from fieldroutes.intake.positions import Positions, written
from fieldroutes.model.message import Message
from fieldroutes.model.team import Position

_KM_PER_DEGREE = 111.2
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
    away = {index: _km(point, middle) for index, point in points.items()}
    ranked = sorted(away.values())
    usual = ranked[len(ranked) // 2]
    reach = max(_FAR_KM, _FAR_TIMES_USUAL * ranked[(len(ranked) - 1) * 3 // 4])
    company = Counter((round(lat * 2), round(lon * 2)) for lat, lon in points.values())
    on_land = is_inhabited(*middle)
    for index, distance in away.items():
        if distance < _FAR_KM:
            continue
        lat, lon = points[index]
        if distance > max(_MIRRORED_KM, _FAR_TIMES_USUAL * usual) and _flag_mirror(
            positions, index, middle, min(distance / 10, max(_FAR_KM, 4 * usual))
        ):
            continue
        alone = company[round(lat * 2), round(lon * 2)] < _TOWN
        if (distance > reach and alone) or (on_land and not is_inhabited(lat, lon)):
            row = positions.rows[index]
            positions.findings.add(
                "warning",
                Message(
                    "The position {position} is {km} km from the middle of the list.",
                    position=written((lat, lon)),
                    km=round(distance),
                ),
                Message("Check it on the map, and correct it if it is wrong."),
                row=row,
                column=positions.header(index),
                fix=Fix(Message("Remove the row"), dropped=(row,)),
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


def _middle(points: list[Position]) -> Position:
    lons = [lon for _, lon in points]
    if sum(abs(lon) > 150 for lon in lons) * 2 > len(lons):  # perhaps across the date line
        lons = [lon % 360 for lon in lons]
    return median(lat for lat, _ in points), (median(lons) + 180) % 360 - 180


def _km(a: Position, b: Position) -> float:
    lat_a, lat_b, across = math.radians(a[0]), math.radians(b[0]), math.radians(a[1] - b[1])
    cosine = math.sin(lat_a) * math.sin(lat_b) + math.cos(lat_a) * math.cos(lat_b) * math.cos(
        across
    )
    return math.degrees(math.acos(max(-1.0, min(1.0, cosine)))) * _KM_PER_DEGREE
