"""When two spellings name the same street, and how sure that is."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from fieldroutes.geocoding import vocabulary
from fieldroutes.geocoding.words import ORDINAL, Words, split_words

MIN_LETTERS_FOR_A_TYPO = 5  # shorter words that differ by one letter are different words

_SOUNDS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        ("ph", "f"),
        ("(?<![cln])h", ""),
        ("z|c(?=[ei])", "s"),
        ("v", "b"),
        ("y", "i"),
        ("ct", "t"),
        ("g(?=[ei])", "j"),
        (r"([a-z])\1", r"\1"),
    )
]


class Likeness(IntEnum):
    NONE = 0
    OTHER_KIND = 1  # Rua de Cedofeita, Travessa de Cedofeita
    PARTIAL = 2  # Alem, Leandro Alem
    MISSPELT = 3
    SHORTENED = 4  # initials, a dropped title, or a spelling that sounds the same
    SAME = 5

    @property
    def is_sure(self) -> bool:
        return self >= Likeness.SHORTENED


@dataclass(frozen=True, order=True)
class StreetName:
    """In "Av. Dr. Juan Justo" the kind is avenue, the title doctor and the core juan justo."""

    kind: str
    titles: Words
    core: Words


@lru_cache(maxsize=2**16)
def parse_name(name: str | Words) -> StreetName:
    words = split_words(name) if isinstance(name, str) else name
    kind, words = _split_kind(tuple(word for word in words if word[0].isalnum()))
    words = tuple(word for word in words if word not in vocabulary.LINKS) or words
    core = tuple(_in_full(word) for word in words if word.rstrip(".") not in vocabulary.TITLES)
    titles = tuple(filter(None, (vocabulary.TITLES.get(word.rstrip(".")) for word in words)))
    return StreetName(kind, titles, core) if core else StreetName(kind, (), titles)


def likeness(typed: StreetName, mapped: StreetName) -> Likeness:
    result = _core_likeness(typed.core, mapped.core)
    if typed.kind and mapped.kind and typed.kind != mapped.kind:
        return Likeness.OTHER_KIND if result.is_sure else Likeness.NONE
    if typed.titles and mapped.titles and set(typed.titles).isdisjoint(mapped.titles):
        return min(result, Likeness.PARTIAL)
    return result if typed.titles == mapped.titles else min(result, Likeness.SHORTENED)


class NameIndex:
    """Finds the names that resemble one, without comparing it with them all."""

    def __init__(self, names: Iterable[StreetName]) -> None:
        self._by_sound: dict[str, set[StreetName]] = defaultdict(set)
        for name in names:
            for word in name.core:
                self._by_sound[_sound(word)].add(name)
        self._sounds = list(self._by_sound)
        self.matches = lru_cache(maxsize=2**16)(self._matches)

    def _matches(self, typed: StreetName) -> dict[StreetName, Likeness]:
        candidates: set[StreetName] = set()
        for word in [word for word in typed.core if not _is_cut_short(word)] or typed.core:
            for sound in self._sounds_like(_sound(word)):
                candidates |= self._by_sound.get(sound, set())
        scored = ((name, likeness(typed, name)) for name in sorted(candidates))
        return {name: score for name, score in scored if score}

    def _sounds_like(self, sound: str) -> list[str]:
        if len(sound) < MIN_LETTERS_FOR_A_TYPO:
            return [sound]
        close = process.extract(
            sound, self._sounds, scorer=OSA.distance, score_cutoff=1, limit=None
        )
        return [found for found, _, _ in close]


def _split_kind(words: Words) -> tuple[str, Words]:
    if len(words) < 2:
        return "", words
    first, last = words[0].rstrip("."), words[-1].rstrip(".")
    if first in vocabulary.LEADING_KINDS and (len(first) > 1 or last not in ("st", "street")):
        return vocabulary.LEADING_KINDS[first], words[1:]
    if last in vocabulary.TRAILING_KINDS:
        if last in vocabulary.GERMAN_KINDS:  # Mueller is Müller, and "Alte" is no admiral
            words = tuple(re.sub("(?<=[aou])e|(?<=^alt)e$", "", word) for word in words)
        rest = (vocabulary.COMPASS.get(first, words[0]), *words[1:-1])
        return vocabulary.TRAILING_KINDS[last], rest
    return "", words


def _in_full(word: str) -> str:
    if word[0].isdigit():
        return word.removesuffix(ORDINAL).lstrip("0") or "0"
    bare = word.rstrip(".")
    known = vocabulary.SHORT_FORMS.get(bare) or vocabulary.ROMAN_NUMERALS.get(bare)
    return known or (bare if len(bare) == 1 else word)


def _is_cut_short(word: str) -> bool:
    return word.endswith(".") or (len(word) == 1 and word.isalpha())


@lru_cache(maxsize=2**16)
def _sound(word: str) -> str:
    word = word.rstrip(".")
    if len(word) > 2:
        for pattern, replacement in _SOUNDS:
            word = pattern.sub(replacement, word)
    return word


def _word_likeness(one: str, other: str) -> Likeness:
    if one.rstrip(".") == other.rstrip("."):
        return Likeness.SAME
    if one[0].isdigit() or other[0].isdigit():
        return Likeness.NONE
    if _sound(one) == _sound(other) or _shortens(one, other) or _shortens(other, one):
        return Likeness.SHORTENED
    is_long = max(len(one), len(other)) >= MIN_LETTERS_FOR_A_TYPO
    is_typo = is_long and OSA.distance(_sound(one), _sound(other), score_cutoff=1) <= 1
    return Likeness.MISSPELT if is_typo else Likeness.NONE


def _shortens(short: str, full: str) -> bool:
    return _is_cut_short(short) and full.startswith(short.rstrip("."))


def _core_likeness(typed: Words, mapped: Words) -> Likeness:
    """Words pair up in any order, since some lists put the surname first."""
    if typed == mapped:
        return Likeness.SAME if typed else Likeness.NONE
    shorter, longer = sorted((typed, mapped), key=len)
    unpaired = list(longer)
    worst, has_whole_word = Likeness.SHORTENED, False
    for word in sorted(shorter, key=_is_cut_short):
        score, partner = max((_word_likeness(word, other), other) for other in unpaired)
        if not score:
            return Likeness.NONE
        unpaired.remove(partner)
        worst = min(worst, score)
        has_whole_word |= not (_is_cut_short(word) or _is_cut_short(partner))
    if not has_whole_word or any(word[0].isdigit() for word in unpaired):
        return Likeness.NONE
    if unpaired:
        # What survives of a long name is its end: the surname.
        is_partial = worst.is_sure and (longer[-1] not in unpaired or len(shorter) > 1)
        return Likeness.PARTIAL if is_partial else Likeness.NONE
    return worst
