"""The positions of a whole list. What one cell leaves open, the column usually settles."""

from __future__ import annotations

from fieldroutes.intake.mapping.cells import Cells
from fieldroutes.intake.positions import suspects
from fieldroutes.intake.positions.degrees import to_degrees
from fieldroutes.intake.positions.list_positions import Positions
from fieldroutes.intake.positions.orientation import (
    is_inhabited,
    is_longitude_first,
    says_south,
    says_west,
)
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.text.words import fold


def read_positions(cells: Cells, prefix: str, crs: str, addresses: list[str]) -> Positions:
    positions = Positions(cells, prefix)
    positions.parse()
    to_degrees(positions, crs)
    _apply_hemispheres(positions)
    _settle_order(positions)
    _check_ranges(positions)
    suspects.drop_zeros(positions, list(map(bool, addresses)))
    suspects.flag_strays(positions)
    return positions


def _apply_hemispheres(positions: Positions) -> None:
    south, west = says_south(positions.lat), says_west(positions.lon)
    if (south or west) and not positions.converted:
        for index, (lat, lon) in positions.points.items():
            positions.points[index] = -abs(lat) if south else lat, -abs(lon) if west else lon


def _settle_order(positions: Positions) -> None:
    loose = [
        i for i, point in positions.points.items() if i in positions.unordered and point != (0, 0)
    ]
    if not loose:
        return
    points = [positions.points[index] for index in loose]
    stated = "lat,lon" if positions.labelled() else ""
    if not positions.lat and fold(positions.pair).startswith(("lon", "lng")):
        stated = "lon,lat"
    key = positions.fields[0].replace("lat", "order")
    if is_longitude_first(points, stated, positions.findings, key, positions.lat or positions.pair):
        positions.swapped = True
        positions.points.update((index, positions.points[index][::-1]) for index in loose)


def _check_ranges(positions: Positions) -> None:
    wrong = {
        i: p for i, p in positions.points.items() if not (-90 <= p[0] <= 90 and -180 <= p[1] <= 180)
    }
    for index, (lat, lon) in wrong.items():
        if abs(lat) <= 90:
            text = Message("A longitude of {value} is impossible.", value=f"{lon:.12g}")
            remedy = Message("Longitudes run from -180 to 180.")
            header = positions.header(index, 1)
        else:
            text = Message("A latitude of {value} is impossible.", value=f"{lat:.12g}")
            remedy = Message("Latitudes run from -90 to 90. Check that the two are not swapped.")
            header = positions.header(index)
        fix = positions.fix(index, (lon, lat)) if is_inhabited(lon, lat) else None
        positions.fault(InputError(text, remedy), index, header, fix)
