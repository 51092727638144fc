"""The ways in which an address can be split into street, number, crossing street and town.

"Calle 9 de Julio 1200" and "León y Castillo" cannot be split by their form alone, so every
plausible reading is offered, and the map decides.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from fieldroutes.geocoding import vocabulary
from fieldroutes.geocoding.names import parse_name
from fieldroutes.geocoding.words import BREAK, NUMBER_SIGN, Words, is_house_number, split_words

_GRID_CROSSINGS = {"street": "carrera", "carrera": "calle"}  # "Calle 72 # 10-34" is at Carrera 10
_JOINING_WORDS = vocabulary.CORNER_WORDS | vocabulary.BLOCK_WORDS


@dataclass(frozen=True)
class AddressReading:
    street: Words
    number: str = ""
    crossing: Words = ()
    rest: tuple[Words, ...] = ()  # the other parts, where the town and the postcode may be


def split_parts(text: str) -> list[Words]:
    """The words between commas."""
    groups = groupby(split_words(text), key=lambda word: word == BREAK)
    return [tuple(words) for is_break, words in groups if not is_break]


def readings(text: str, is_place: Callable[[Words], bool]) -> list[AddressReading]:
    """Likeliest first."""
    parts = split_parts(text)
    found: list[AddressReading] = []
    for index in range(len(parts)):
        for reading in _readings_of_part(parts, index, is_place):
            if reading.street and _may_name_a_street(reading, parts, index, is_place):
                found.append(reading)
    return list(dict.fromkeys(found))


def _may_name_a_street(
    reading: AddressReading, parts: list[Words], index: int, is_place: Callable[[Words], bool]
) -> bool:
    """A town must not be taken for the street that is named after it."""
    if parse_name(reading.street).kind or reading.crossing:
        return True
    if index == 0 or (index == 1 and _is_only_a_number(parts[0])):
        has_number = bool(reading.number) and not _is_long_postcode(reading.number)
        return has_number or not is_place(reading.street)
    has_own_number = reading.number in parts[index][1:]
    follows_a_name = not any(word[0].isdigit() for word in parts[0])
    return has_own_number and follows_a_name and not is_place(reading.street)


def _readings_of_part(
    parts: list[Words], index: int, is_place: Callable[[Words], bool]
) -> Iterator[AddressReading]:
    words, after = parts[index], tuple(parts[index + 1 :])
    yield from _numbered(words, after)
    head = _before_unit(words)
    is_town = bool(head) and (_is_long_postcode(head[0]) or is_place(head[1:]))  # "7000 Tandil"
    if head and is_house_number(head, 0) and NUMBER_SIGN not in head and not is_town:
        for name, town in _name_and_town(head[1:], is_place):
            yield AddressReading(name, head[0], rest=(town, *after))
    for name, town in _name_and_town(head, is_place):
        number, rest = ("", after) if town else _number_nearby(parts, index)
        yield AddressReading(name, number, rest=(town, *rest))
        for corner in _corners(name):
            yield replace(corner, rest=(town, *after))


def _numbered(words: Words, after: tuple[Words, ...]) -> Iterator[AddressReading]:
    """The number follows the name, which may itself hold numbers."""
    words = _before_unit(words)
    signed = words.index(NUMBER_SIGN) + 1 if NUMBER_SIGN in words[1:-1] else 0
    for at in [signed] if signed else range(1, len(words)):
        is_corner = words[at - 1] in _JOINING_WORDS and words[at - 2][0].isdigit()  # "7 y 50"
        if is_corner or not is_house_number(words, at):
            continue
        name = tuple(word for word in words[:at] if word != NUMBER_SIGN)
        number, tail = words[at], words[at + 1 :]
        if tail and re.fullmatch(r"[a-d]|bis", tail[0]) and number.isdigit():
            number, tail = number + tail[0], tail[1:]
        crossing = _crossing_after_number(name, number, tail)
        yield AddressReading(name, number, crossing, after if crossing else (tail, *after))
        for corner in _corners(name):
            yield replace(corner, rest=(words[at:], *after))


def _crossing_after_number(name: Words, number: str, tail: Words) -> Words:
    if tail and tail[0] in _JOINING_WORDS:
        return next((corner.street for corner in _corners(tail[1:])), tail[1:])
    street = parse_name(name)
    if "-" in number and street.kind in _GRID_CROSSINGS and street.core[0][0].isdigit():
        return _GRID_CROSSINGS[street.kind], number.partition("-")[0]
    return ()


def _number_nearby(parts: list[Words], index: int) -> tuple[str, tuple[Words, ...]]:
    """The number as a part of its own: "Rua Formosa, 404" or "404, Rua Formosa"."""
    after = tuple(parts[index + 1 :])
    if index and _is_only_a_number(parts[index - 1]):
        return parts[index - 1][-1], after
    following = tuple(word for word in after[0] if word != NUMBER_SIGN) if after else ()
    if following and is_house_number(following, 0) and not _starts_with_postcode(following):
        letter = following[1] if following[1:] and re.fullmatch("[a-d]", following[1]) else ""
        return following[0] + letter, (following[1 + len(letter) :], *after[1:])
    return "", after


def _is_only_a_number(part: Words) -> bool:
    return part[:-1] in ((), (NUMBER_SIGN,)) and is_house_number(part, len(part) - 1)


def _starts_with_postcode(part: Words) -> bool:
    is_before_town = len(part) > 1 and len(part[1]) > 1 and part == _before_unit(part)
    return _is_long_postcode(part[0]) or (is_before_town and len(part[0]) == 5)


def _is_long_postcode(word: str) -> bool:
    """As in Portugal and Brazil."""
    return bool(re.fullmatch(r"\d{4,5}-\d{3}", word))


def _before_unit(words: Words) -> Words:
    """Without "local 3" and the like. "Calle Piso Alto" and "Rua da Loja" keep their names."""
    for at in range(1, len(words)):
        if words[at].rstrip(".") in vocabulary.UNIT_WORDS:
            follows_number = any(word[0].isdigit() for word in words[:at])
            has_label = at + 1 < len(words) and (words[at + 1][0].isdigit())
            if follows_number or (has_label and len(parse_name(words[:at]).core) > 1):
                return words[:at]
    return words


def _name_and_town(
    words: Words, is_place: Callable[[Words], bool]
) -> Iterator[tuple[Words, Words]]:
    """All the words as the name, then the splits at which a town could follow without a comma."""
    yield words, ()
    for at in range(1, len(words)):
        ends_name = at > 1 and words[at - 1].rstrip(".") in vocabulary.TRAILING_KINDS
        if ends_name or (is_place(words[at:]) and words[at - 1] not in vocabulary.LINKS):
            yield words[:at], words[at:]


def _corners(words: Words) -> Iterator[AddressReading]:
    if words and words[0].rstrip(".") in ("esq", "esquina", "corner"):
        words = words[1:]
    for at in range(1, len(words) - 1):
        if words[at] in vocabulary.CORNER_WORDS:
            other = words[at + 1 :]
            yield AddressReading(
                words[:at], crossing=other[1:] if other[0] in ("con", "com") else other
            )
        elif words[at] in vocabulary.BLOCK_WORDS:
            first = next((corner.street for corner in _corners(words[at + 1 :])), words[at + 1 :])
            yield AddressReading(words[:at], crossing=first)
