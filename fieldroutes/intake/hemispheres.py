"""Headers that name a hemisphere, such as "Latitud Sur", under which the minus is left out."""

from __future__ import annotations

import re

from fieldroutes.intake.words import fold, word_set, words_of

_NORTH = word_set("n north norte nord")
_SOUTH = word_set("s south sur sul sud")
_EAST = word_set("e east este leste est ost")
_WEST = word_set("w o west oeste ouest")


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
