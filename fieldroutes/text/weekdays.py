"""Weekdays in English, Spanish, Portuguese, French and German. Monday is 0."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.text.words import fold, shorten, word_set

EVERY_DAY = tuple(range(7))

_NAMES = {
    "en": "monday mo m|tuesday tu t|wednesday weds we w|thursday th r|friday fr f|saturday sa s"
    "|sunday su",
    "es": "lunes lu l|martes ma m|miercoles mi x|jueves ju j|viernes vi v|sabado sa s|domingo do d",
    "pt": "segunda|terca|quarta|quinta|sexta|sabado|domingo",
    "fr": "lundi lu|mardi ma|mercredi me|jeudi je|vendredi ve|samedi sa|dimanche di",
    "de": "montag mo|dienstag di|mittwoch mi|donnerstag do|freitag fr|samstag sonnabend sa"
    "|sonntag so",
}


def _spellings(names: str) -> dict[str, int]:
    found = {}
    for day, group in enumerate(names.split("|")):
        full, *short = group.split()
        for spelling in [*(full[:n] for n in range(3, len(full) + 1)), full + "s", *short]:
            found[spelling] = day
    return found


_LANGUAGES = {language: _spellings(names) for language, names in _NAMES.items()}
DAY_WORDS = frozenset().union(*_LANGUAGES.values())
THROUGH = word_set("- to through thru till until a al hasta ate as ao au bis")
EXCEPT = word_set("except excepto exceto salvo menos sauf ausser")
FILLERS = word_set("and y e et und u de del desde da das du von from on el los la las le les")

_PHRASES = {
    " monday - sunday ": r"every ?day|daily|all(?: days| week|$)|any(?: day)?|diari[oa]s?"
    r"|diariamente|tod[oa]s(?: l?os dias)?|toda (?:la|a) semana|cualquier dia|qualquer dia"
    r"|tous les jours|7 ?j ?/ ?7|taglich|taeglich|tgl|jeden tag",
    " monday - friday ": r"week ?days?|work(?:ing)? ?days|(?:dias )?(?:habiles|laborables|uteis)"
    r"|dias de semana|entre semana|en semaine|jours ouvres|wochentags",
    " monday - saturday ": r"werktags",
    " saturday , sunday ": r"week-?ends?|fin(?:es)? de semana|fi(?:m|ns) de semana|wochenende",
    " lun - vie ": r"lav",
}
_PHRASE_PATTERNS = [(re.compile(rf"\b(?:{words})\b"), days) for days, words in _PHRASES.items()]
_ORDINAL = re.compile(r"(?<![\d:])([2-6])(?:\.?[ªº°]f?|a(?=[ -]*(?:feira|a [2-7]a|[2-6]a)))")
_LAST_ORDINAL = re.compile(r"(?<=[a-z] )((?:a|e|-) +)([2-6])a\b(?!\.? ?m\b| ?\d+[ -]*$)")
_PORTUGUESE = _NAMES["pt"].split("|")


def spell_out_days(text: str) -> str:
    """Fold the text, with "2ª", "weekdays", "todos los días" and the like as names of days."""
    text = _ORDINAL.sub(lambda found: f" {_PORTUGUESE[int(found[1]) - 2]} ", text)
    text = _LAST_ORDINAL.sub(lambda found: found[1] + _PORTUGUESE[int(found[2]) - 2], fold(text))
    text = re.sub(r"-? ?\bfeiras?\b", "", text)
    for pattern, days in _PHRASE_PATTERNS:
        text = pattern.sub(days, text)
    return text


def day_numbers(words: Sequence[str], language: str = "") -> dict[str, int] | None:
    """What each word means, or None if that is unsure: "Do" is Sunday or Thursday."""
    languages = [language] if language in languages_of(words) else languages_of(words)
    readings = {tuple(_LANGUAGES[each][word] for word in words) for each in languages}
    if not readings:
        meanings = [{days[word] for days in _LANGUAGES.values() if word in days} for word in words]
        if all(len(meaning) == 1 for meaning in meanings):
            readings = {tuple(meaning.pop() for meaning in meanings)}
    if len(readings) > 1:
        readings = {days for days in readings if list(days) == sorted(days)}
    return dict(zip(words, readings.pop(), strict=True)) if len(readings) == 1 else None


def languages_of(words: Sequence[str]) -> list[str]:
    return [name for name, days in _LANGUAGES.items() if all(word in days for word in words)]


def language_of_column(cells: Iterable[str]) -> str:
    """The one language in which all these cells name days, if there is one."""
    words = {word for cell in cells for word in re.findall("[a-z]+", fold(cell))}
    languages = languages_of(sorted(words & DAY_WORDS))
    return languages[0] if len(languages) == 1 else ""


def days_between(first: int, last: int) -> list[int]:
    return [(first + step) % 7 for step in range((last - first) % 7 + 1)]


def parse_weekdays(text: str, language: str = "", monday: int = 1) -> tuple[int, ...]:
    """The days of `mon-fri`, `seg a sex`, `L, X, V` or `1-5`, where `monday` is Monday's number."""
    words = []
    for word in re.findall(r"[a-z]+|\d+|[^\s.,;/|&+:()\[\]'\"]", spell_out_days(text)):
        initials = word not in DAY_WORDS and re.fullmatch("l?m?x?j?v?s?d?|m?t?w?r?f?", word)
        words += list(word) if initials else [word]
    words = [word for word in words if word not in FILLERS]
    numbers = day_numbers([word for word in words if word in DAY_WORDS], language)
    days = None
    if numbers is not None:
        numbers = numbers or {str(number): (number - monday) % 7 for number in range(8)}
        cut = next((at for at, word in enumerate(words) if word in EXCEPT), len(words))
        wanted = _listed(words[:cut], numbers) if cut or not words else set(EVERY_DAY)
        unwanted = _listed(words[cut + 1 :], numbers)
        days = wanted - unwanted if wanted and unwanted is not None else None
    if not days:
        raise InputError(
            Message('"{value}" cannot be read as weekdays.', value=shorten(text)),
            Message("Write them like mon-fri or mon, wed, fri."),
        )
    return tuple(sorted(days))


def _listed(words: list[str], numbers: dict[str, int]) -> set[int] | None:
    if words.count("-") > 1 and set(words[1::2]) == {"-"}:  # L-X-V is a list
        words = words[::2]
    days: list[int] = []
    through = False
    for word in words:
        if word in THROUGH and days:
            through = True
        elif word in numbers:
            days += days_between(days[-1], numbers[word]) if through else [numbers[word]]
            through = False
        else:
            return None
    return None if through else set(days)
