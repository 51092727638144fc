"""Text to comparable words: no case, no accents, and one spelling for signs and numbers."""

from __future__ import annotations

import re
import unicodedata

from fieldroutes.geocoding.vocabulary import DAYS_OF_MONTH, MONTHS

Words = tuple[str, ...]

NUMBER_SIGN = "#"
BREAK = ","
ORDINAL = "th"  # every ordinal ending is rewritten to this one
MAX_WORDS = 60  # of one address; a longer text is something else
_WIDEST_RANGE = 20  # "61-65" is three doors; "10-84" is a Colombian number

_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\bs\s?/\s?n[o°]?\b|\bs\.n\b|\bsin numero\b|\bsem numero\b", ","),
        (r"\br/c\b", " rc "),
        (r"\be/", " entre "),
        (r"(^|,)\s*c\s?/", r"\1 calle "),
        (r"\bc/", " con "),
        (r"(?<=\d)\.0+\b(?<!\.000)", ""),  # a spreadsheet's 1402.0
        (r"\b(\d{1,2})\.(\d{3})\b", r"\1\2"),
        (r"\b(?:n|no|nr|nro|num|numero|entrada)[\s.°:o]*(?=\d+[a-z]?\b)", " # "),
        (r"(?<=\d )al (?=\d)|(?<=[a-z] )al (?=\d+00\b)", " # "),  # "Corrientes al 1200"
        (r"(?<=\d)(?:\.?°|(?:st|nd|rd|ro|er|ero|do|da|ra|to|ta)\b)", ORDINAL),
        (r"(?<=\d)(?:-(?=[a-z]\b)|/\d+\b)", ""),  # 34-A; the second door of 310/312
        (r"\s[-–—]+\s|[;()\n]", ","),
        (r"(?<=[a-z]{3})(strasse|str|platz|weg)\b", r" \1"),
        (r"(?<=[a-z]{2})['’´`]s\b", "s"),
        (r"\bd['’´`]", "de "),
        (r"(?<=\bo)['’´`]", ""),
    )
]
_WORD = re.compile(r"\d+(?:-\d+)*[a-z]*|[^\W\d_]+\.?|[#&/,]")
_HOUSE_NUMBER = re.compile(r"\d{1,6}(?:-\d+)*(?:[a-z]|bis)?")


def fold(text: str) -> str:
    """Lower case without accents."""
    if text.isascii():
        return text.lower()
    text = re.sub(r"(?<=\d)\.?[ºª]", "°", text).replace("´", "'")
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def split_words(text: str) -> Words:
    """A word that was cut short keeps its full stop."""
    text = fold(text[: MAX_WORDS * 20])
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return _days_in_digits(_WORD.findall(text)[:MAX_WORDS])


def plain_words(text: str) -> Words:
    """Without signs and full stops."""
    return tuple(word.rstrip(".") for word in split_words(text) if word[0].isalnum())


def is_house_number(words: Words, index: int) -> bool:
    return bool(_HOUSE_NUMBER.fullmatch(words[index])) and not _starts_date(words, index)


def leading_digits(word: str) -> int | None:
    digits = re.match(r"\d{1,9}", word)
    return int(digits.group()) if digits else None


def door_numbers(mapped: str) -> list[str]:
    """Every number that a mapped value stands for: "46;48", "61-65", "34-A", "516 – 1º"."""
    numbers = []
    for piece in re.split(r"[;,/]", fold(mapped)):
        found = re.match(r"\s*0*(\d{1,6})(?:-(\d{1,6})\b|[\s-]?([a-z]|bis)\b)?", piece)
        if not found:
            continue
        first, last, letter = found.groups("")
        if not last:
            numbers.append(first + letter)
            continue
        numbers.append(f"{first}-{last}")
        low, high = sorted((int(first), int(last)))
        if high - low <= _WIDEST_RANGE:
            numbers += map(str, range(low, high + 1, 1 if (high - low) % 2 else 2))
    return numbers


def _starts_date(words: Words | list[str], index: int) -> bool:
    following = words[index + 1 : index + 3]
    return len(following) == 2 and following[0] == "de" and following[1].rstrip(".") in MONTHS


def _days_in_digits(words: list[str]) -> Words:
    """Streets named after dates are written both ways: "Nueve de Julio", "9 de Julio"."""
    result: list[str] = []
    for index, word in enumerate(words):
        if word in DAYS_OF_MONTH and _starts_date(words, index):
            word = DAYS_OF_MONTH[word]
            if result[-2:] in (["vinte", "e"], ["trinta", "e"], ["treinta", "y"]):
                word = str(int(DAYS_OF_MONTH[result[-2]]) + int(word))
                del result[-2:]
        result.append(word)
    return tuple(result)
