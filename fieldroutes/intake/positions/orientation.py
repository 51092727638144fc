"""Which angle is the latitude, and its sign: told by the headers and by where people live."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache
from operator import itemgetter
from pathlib import Path
from statistics import median

from fieldroutes.intake.findings import Findings
from fieldroutes.model.message import Message
from fieldroutes.model.team import Position
from fieldroutes.text.coordinates import written
from fieldroutes.text.words import fold, word_set, words_of

_ENOUGH_TO_OVERRULE_HEADERS = 3
_NORTH = word_set("n north norte nord")
_SOUTH = word_set("s south sur sul sud")
_EAST = word_set("e east este leste est ost")
_WEST = word_set("w o west oeste ouest")


def is_longitude_first(
    points: Sequence[Position], stated: str, findings: Findings, key: str, column: str
) -> bool:
    """`stated` is the headers' order, "lat,lon" or "lon,lat", or "" if they give none.

    Headers are believed unless they are impossible. Without them, the order that lands where
    people live is taken; if both do, the usual one, with a question.
    """
    first, second = (median(map(itemgetter(axis), points)) for axis in (0, 1))
    middles = {"lat,lon": (first, second), "lon,lat": (second, first)}
    ashore = [order for order, middle in middles.items() if is_inhabited(*middle)]
    possible = [order for order, middle in middles.items() if abs(middle[0]) <= 90]
    if stated and (stated in ashore or not ashore):
        return stated == "lon,lat"
    if stated and stated not in possible and len(points) < _ENOUGH_TO_OVERRULE_HEADERS:
        return stated == "lon,lat"  # a latitude of 134 is then a fault of its row
    default = stated if stated in possible else [*ashore, *possible, "lat,lon"][0]
    question = Message(
        "The latitudes and longitudes may be the other way round. Where are these places?"
    )
    options = {
        order: Message("near {position}", position=written(middle))
        for order, middle in middles.items()
    }
    if not stated and ashore == ["lat,lon"]:
        return findings.offer(key, question, options, default) == "lon,lat"
    return findings.ask(key, question, options, default, column) == "lon,lat"


def says_south(header: str) -> bool:
    return _names_only(header, _SOUTH, _NORTH)


def says_west(header: str) -> bool:
    return _names_only(header, _WEST - {"o"} if o_is_east(header) else _WEST, _EAST)


def o_is_east(header: str) -> bool:
    """Under a German header O is Ost, not Oeste."""
    return fold(header).startswith(("lange", "laenge"))


def _names_only(header: str, side: frozenset[str], opposite: frozenset[str]) -> bool:
    """Not so "Latitude (N/S)", "Longitude (west is negative)" or "Longitud o X"."""
    words = words_of(header)
    if opposite.intersection(words) or any(word.startswith("negativ") for word in words):
        return False
    last = [word for part in re.split(r"[()\[\]]", header) for word in words_of(part)[-1:]]
    return any(word in side and (len(word) > 1 or word in last) for word in words)


@cache
def _squares() -> frozenset[tuple[int, int]]:
    squares: set[tuple[int, int]] = set()
    for line in Path(__file__).with_name("inhabited.txt").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            lat, *runs = line.split()
            for run in runs:
                west, east = map(int, run.split(":"))
                squares.update((int(lat), lon) for lon in range(west, east + 1))
    return frozenset(squares)


def is_inhabited(lat: float, lon: float) -> bool:
    """Whether there is a village in the point's one-degree square or in one that touches it."""
    return abs(lat) <= 90 and abs(lon) <= 180 and (int(lat // 1), int(lon // 1)) in _squares()
