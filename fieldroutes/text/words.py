"""Comparing words whatever their case, accents and punctuation."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

_MARKS = re.compile("[\u0300-\u036f]")
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−~", "-"))
_HUMPS = re.compile(r"(?<=[a-z])(?=[A-Z][a-zA-Z])|(?<=[a-z]{2})(?=[XY]\b)")
_POSSESSIVE = re.compile(r"(?<=\w)['’]s\b")
_WORD = re.compile(r"[^\W\d_]+|\d+")
_STAND_INS = "|-|--|---|–|—|n/a|na|n.a.|n/d|s/d|nd|null|<null>|none|nan|<na>|\\n|sin dato|no aplica"
NOTHING = frozenset(
    case(text)
    for text in [*_STAND_INS.split("|"), "NaN", "NaT"]
    for case in (str, str.upper, str.title, str.capitalize)
)


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


def fold(text: str) -> str:
    """Lower case, without accents, with plain dashes and single spaces."""
    if not text.isascii():
        text = _MARKS.sub("", unicodedata.normalize("NFKD", text)).translate(_DASHES)
    return " ".join(text.casefold().split())


def words_of(text: str) -> tuple[str, ...]:
    """`"Dirección_Cliente"` and `"direccionCliente"` are both `("direccion", "cliente")`."""
    return tuple(_WORD.findall(_POSSESSIVE.sub("", fold(_HUMPS.sub(" ", text)))))


def told_apart(names: Iterable[str]) -> list[str]:
    """The names, with " (2)" and so on after those that repeat."""
    unique: dict[str, None] = {}
    for base in names:
        name, count = base, 1
        while name in unique:
            count += 1
            name = f"{base} ({count})"
        unique[name] = None
    return list(unique)


def says_nothing(text: str) -> bool:
    """Whether a cell is empty or holds a stand-in for empty, such as `-` or `NULL`."""
    return text in NOTHING


def shorten(text: str) -> str:
    """A cell as it is quoted in a message."""
    text = " ".join(text.split())
    return text if len(text) <= 80 else text[:79] + "…"
