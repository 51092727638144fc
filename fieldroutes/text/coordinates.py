"""One cell's coordinate or pair of coordinates, in the notations that people paste."""

from __future__ import annotations

import math
import re
import unicodedata
from typing import NamedTuple
from urllib.parse import unquote

from fieldroutes.model.errors import InputError
from fieldroutes.text.numbers import parse_number
from fieldroutes.text.shapes import point_of, shape_from


class Coordinate(NamedTuple):
    value: float
    axis: str = ""  # "lat" or "lon", where a compass letter tells


class Pair(NamedTuple):
    """Latitude first if `ordered`, else as written."""

    first: float
    second: float
    ordered: bool


_SIGNS = str.maketrans(
    {
        **dict.fromkeys("‐‑‒–—−", "-"),
        **dict.fromkeys("º˚⁰ᵒ*", "°"),
        **dict.fromkeys("′’‘´`", "'"),
        **dict.fromkeys("″”“¨", '"'),
    }
)
_COMPASS_WORDS = re.compile(
    r"\b(?:N(?:ORTH|ORTE|ORD)|S(?:OUTH|UR|UL|UD)|E(?:AST|STE?)|W(?:EST)|O(?:ESTE|UEST)|LESTE)\b"
)
_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEWOL])? ?([-+])? ?{_PART}(?:(?: ?[°D:] ?| ){_PART}(?:(?: ?[':] ?| ){_PART})?)?"
    r"[ °'\"]*([NSEWOL])?\.?"
)
_NUMBER = r"([-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)"
_PLAIN_PAIR = re.compile(rf"{_NUMBER} ?[,;/| ] ?{_NUMBER}(?:, ?0(?:\.0+)?)?")
_COMMA_PAIR = re.compile(r"([-+]?\d+,\d+) ?[,;/| ] ?([-+]?\d+,\d+)")
_WKT = re.compile(
    rf"(?:SRID=\d+;)? ?(?:MULTI)?POINT ?Z?M? ?\(+ ?{_NUMBER},? {_NUMBER}(?: [-\d.]+){{0,2}} ?\)+"
)
_SHAPE = re.compile(r"(?:SRID=\d+;)? ?(?:MULTI)?(?:POLYGON|POINT)|0[01]0[0-9A-F]{39,}$")
_JSON_POINT = re.compile(rf"COORDINATES['\"]? ?: ?\[ ?{_NUMBER} ?, ?{_NUMBER}")
_LABELLED = [
    re.compile(rf"\b{label}['\"]? ?[:=] ?['\"]?{_NUMBER}")
    for label in (r"M?LAT[A-Z]*", r"M?(?:LON[A-Z]*|LNG)")
]
# The pin comes before the centre of the view, which can lie streets away from it.
_LINKS = [
    re.compile(pattern.replace("#N", r"(-?\d+\.\d+)"))
    for pattern in (
        r".*!3D#N!4D#N",
        r"[?&](?:Q|QUERY|DESTINATION|DADDR|COORDINATE|TO)=(?:LOC:|LL\.)?[+ ]*#N,[+ ]*#N",
        r"/(?:PLACE|SEARCH|DIR/)/#N,[+ ]*#N",
        r"^GEO:#N,#N",
        r"[?&](?:LL|SLL|CENTER|CP)=#N[,~][+ ]*#N",
        r"@#N,#N",
        r"MAP=\d+/#N/#N",
    )
]
_ADDRESS_THEN_PAIR = re.compile(r"\((-?\d+\.\d+)°?, ?(-?\d+\.\d+)°?\)$")


def parse_coordinate(text: str) -> Coordinate | None:
    """`-34,6`, `34°36'12"S`, `58 22.5 O`, or a number that has lost its decimal point."""
    try:
        value = float(text.replace(",", "."))
        return Coordinate(value) if math.isfinite(value) and "_" not in text else None
    except ValueError:
        pass
    text = _tidy(text).strip("',; ")
    text = re.sub(r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2", text)  # an accountant's minus
    if re.fullmatch(r"-?\d+(?:[.,]\d+){2,}|-?\d{1,3}(?: \d{3}){2,}", text):
        try:
            return Coordinate(parse_number(text))
        except InputError:
            return Coordinate(float(re.sub("[.,]", "", text))) if len(text) < 30 else None
    return _angle(text)


def parse_pair(text: str) -> Pair | None:
    """`lat, lon`, WKT, two angles, or a map link. Links are read, never opened."""
    if re.fullmatch(r"-?\d+,\d+", text):  # one number with a decimal comma
        return None
    if found := _PLAIN_PAIR.fullmatch(text):
        return _finite(Pair(float(found[1]), float(found[2]), False))
    text = _tidy(text)
    if found := _WKT.fullmatch(text) or _JSON_POINT.search(text):
        return _finite(Pair(float(found[2]), float(found[1]), True))
    if _SHAPE.match(text):
        return _point_in_shape(text)
    if len(text) > 2000:
        return None
    lat, lon = (label.search(text) for label in _LABELLED)
    if lat and lon:
        return _finite(Pair(float(lat[1]), float(lon[1]), True))
    if re.search(r"HTTPS?:|^GEO:|^WWW\.|MAPS", text):
        found = next(filter(None, (link.search(unquote(text)) for link in _LINKS)), None)
        return Pair(float(found[1]), float(found[2]), True) if found else None
    bare = text.strip("()[]' ")
    found = _COMMA_PAIR.fullmatch(bare) or _PLAIN_PAIR.fullmatch(bare)
    if found := found or _ADDRESS_THEN_PAIR.search(text):
        first, second = (float(part.replace(",", ".")) for part in found.groups())
        return _finite(Pair(first, second, False))
    return _two_angles(bare) if len(bare) < 70 else None


def written(position: tuple[float, float]) -> str:
    return ", ".join(map(written_angle, position))


def written_angle(angle: float) -> str:
    return f"{angle:.7f}".rstrip("0").rstrip(".")


def _finite(pair: Pair) -> Pair | None:
    return pair if math.isfinite(pair.first + pair.second) else None


def _tidy(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.translate(_SIGNS))
    text = " ".join(text.upper().split()).replace("''", '"')
    return _COMPASS_WORDS.sub(lambda word: word[0][0], text)


def _angle(text: str) -> Coordinate | None:
    found = _ANGLE.fullmatch(text) if len(text) < 50 else None
    if not found or (found[1] and found[6]):
        return None
    parts = [float(part.replace(",", ".")) for part in found.group(3, 4, 5) if part]
    if any(part > 60 for part in parts[1:]) or any(part % 1 for part in parts[:-1]):
        return None
    letter = found[1] or found[6] or ""
    value = sum(part / 60**place for place, part in enumerate(parts))
    if found[2] == "-" or letter in ("S", "W", "O"):
        value = -value
    return Coordinate(value, letter and ("lat" if letter in "NS" else "lon"))


def _two_angles(text: str) -> Pair | None:
    """The one way to cut the text into a latitude and a longitude."""
    if not re.search(r"°|\d ?[NS]\b|\b[NS] ?\d", text):
        return None
    pairs = set()
    for cut in re.finditer(r" ?[,;/] ?| |(?<=[NSEWO])(?=\d)", text):
        left, right = text[: cut.start()], text[cut.end() :]
        first, second = _angle(left), _angle(right)
        if not first or not second:
            continue
        if {first.axis, second.axis} == {"lat", "lon"}:
            lat, lon = (first, second) if first.axis == "lat" else (second, first)
            pairs.add(Pair(lat.value, lon.value, True))
        elif not (first.axis or second.axis) and "°" in left and "°" in right:
            pairs.add(Pair(first.value, second.value, False))
    return pairs.pop() if len(pairs) == 1 else None


def _point_in_shape(text: str) -> Pair | None:
    import shapely

    text = re.sub(r"^SRID=\d+; ?", "", text)
    point = point_of(shape_from(shapely.from_wkb if text[0] == "0" else shapely.from_wkt, text))
    return _finite(Pair(point[1], point[0], True)) if point else None
