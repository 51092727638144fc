"""Numbers with a decimal point or a decimal comma, grouped or not."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.text.words import fold, shorten

_QUANTITY = re.compile(r"(?:[a-z]{0,3}[$€£] ?)?([-+]?[\d.,' ]*\d[.,]?(?:e[-+]?\d+)?) ?([^\d]*|m3)")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ])(?:\d{2,3}\1)*\d{3}(?:(?!\1)[.,]\d*)?")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


def split_quantity(text: str) -> tuple[str, str]:
    """The figures and the unit of `"12,5 kg"`."""
    found = _QUANTITY.fullmatch(fold(text).replace("’", "'")) if len(text) < 60 else None
    if not found:
        raise _not_a_number(text)
    return found[1].strip(), found[2].strip(" .")


def parse_number(text: str, decimal: str = "") -> float:
    """`decimal` settles `1.234` and `1,234`; without it their mark is a decimal one."""
    figures = fold(text)
    if _EITHER.fullmatch(figures):
        if decimal and decimal not in figures:
            figures = figures[:-4] + figures[-3:]
    elif grouped := _GROUPED.fullmatch(figures):
        figures = figures.replace(grouped[1], "")
    try:
        value = float(figures.replace(",", "."))
    except ValueError:
        raise _not_a_number(text) from None
    if not math.isfinite(value) or "_" in figures:
        raise _not_a_number(text)
    return value


def reads_two_ways(figures: str) -> bool:
    return bool(_EITHER.fullmatch(figures))


def decimal_mark(numbers: Iterable[str]) -> str:
    """The decimal mark that these numbers prove, or "" if they prove none, or both."""
    marks = set()
    for figures in numbers:
        if reads_two_ways(figures):
            continue
        grouped = _GROUPED.fullmatch(figures)
        if grouped and grouped[1] in ".,":
            marks.add("," if grouped[1] == "." else ".")
        elif re.fullmatch(r"[-+]?[\d' ]*[.,]\d+", figures):
            marks.add("," if "," in figures else ".")
    return marks.pop() if len(marks) == 1 else ""


def _not_a_number(text: str) -> InputError:
    return InputError(
        Message('"{value}" is not a number.', value=shorten(text)),
        Message("Write a number such as 12 or 12.5, or leave the cell empty."),
    )
