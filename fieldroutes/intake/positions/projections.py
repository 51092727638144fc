"""Projected coordinates to WGS84."""

from __future__ import annotations

import contextlib
import math
import re
from collections.abc import Sequence
from statistics import median
from typing import Any

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.team import Position
from fieldroutes.text.words import shorten

_CODE = re.compile(r"(?:(EPSG|ESRI|OGC|IGNF)[: ]*)?(\w{4,12})")
_UTM = re.compile(r"(?:WGS ?84 ?/? ?)?(?:UTM)? ?(?:ZON[EA])? ?(\d\d?) ?([NS])")
_NAMES_A_FILE = re.compile(r"EXTENSION|PARAMETERFILE|GEOIDMODEL|PROJ[ -]|\+\w+=", re.IGNORECASE)
_PLAIN_DEGREES = ("", "EPSG:4326", "4326")
_MARGIN = 3  # degrees by which a list may lie outside its system's stated area


def is_plain_degrees(crs: str) -> bool:
    return crs.upper() in _PLAIN_DEGREES


def system_of(text: str) -> Any:
    """A code, a UTM zone or WKT. PROJ's other notations can name files, so they are refused."""
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    code = " ".join(text.upper().split())
    system = None
    with contextlib.suppress(CRSError):
        if (zone := _UTM.fullmatch(code)) and 1 <= int(zone[1]) <= 60:
            system = CRS.from_epsg((32600 if zone[2] == "N" else 32700) + int(zone[1]))
        elif code.replace(" ", "") == "WGS84":
            system = CRS.from_epsg(4326)
        elif found := _CODE.fullmatch(code):
            system = CRS.from_authority(found[1] or "EPSG", found[2])
        elif re.match(r"[A-Z_]+ ?\[", code) and not _NAMES_A_FILE.search(code):
            system = CRS.from_wkt(text)
    if system is None or not (system.is_projected or system.is_geographic):
        raise InputError(
            Message('The coordinate system "{value}" is not known.', value=shorten(text)),
            name_a_system(),
        )
    return system


def name_a_system() -> Message:
    return Message(
        "Give its code, such as EPSG:32721 or UTM 21S, in the app or with --crs. "
        "Whoever made the list will know it."
    )


def unproject(points: Sequence[Position], system: Any) -> tuple[list[Position], bool]:
    """Northings and eastings as latitudes and longitudes, and whether they had to be swapped.

    Some national grids call the northing X, so the order that lands in the system's area wins.
    """
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    try:
        transformer = Transformer.from_crs(system, "EPSG:4326", always_xy=True)
    except ProjError:
        return [(math.inf, math.inf)] * len(points), False
    ys, xs = [y for y, _ in points], [x for _, x in points]
    x, y = median(xs), median(ys)
    places = [transformer.transform(*order)[::-1] for order in ((x, y), (y, x))]
    as_written, other_way = (
        sum(covers(system, *p, margin) for margin in (0, _MARGIN)) for p in places
    )
    # Between two orders that are both near the area, only the system's own may overrule X and Y.
    north_first = system.is_projected and system.axis_info[0].direction == "north"
    swapped = other_way > as_written and (north_first or not as_written)
    lons, lats = transformer.transform(*((ys, xs) if swapped else (xs, ys)))
    return list(zip(lats, lons, strict=True)), swapped


def covers(system: Any, lat: float, lon: float, margin: float = _MARGIN) -> bool:
    area = system.area_of_use
    if not math.isfinite(lat + lon) or area is None:
        return math.isfinite(lat + lon)
    width = (area.east - area.west) % 360 or 360
    across = (lon - area.west + margin) % 360 <= width + 2 * margin
    return across and area.south - margin <= lat <= area.north + margin
