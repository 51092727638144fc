"""Rows as CSV that a spreadsheet opens without running any of it."""

from __future__ import annotations

import codecs
import math
import re
from collections.abc import Iterable, Iterator

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message

Cell = str | float | None
Row = Iterable[Cell]

STYLES = {"comma": (",", "."), "semicolon": (";", ",")}  # separator, decimal mark

_FORMULA = re.compile(r"[\t\r\n]|[\s\ufeff\u200b]*[=+\-@＝＋－＠]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+([.,][0-9]+)*")
# Both separators: some spreadsheets split at either.
_NEEDS_QUOTES = re.compile(r'[,;"\t\r\n]')


def inert(text: str) -> str:
    """The text, behind an apostrophe if a spreadsheet could take it for a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text


def decimal(number: float) -> str:
    """Up to seven decimals, which is a centimetre of latitude, and never an exponent."""
    if not math.isfinite(number):
        return ""
    text = f"{number:.7f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def csv_lines(rows: Iterable[Row], style: str = "comma") -> Iterator[str]:
    check_style(style)
    separator, mark = STYLES[style]
    for row in rows:
        yield separator.join([_cell(value, mark) for value in row]) + "\r\n"


def csv_text(rows: Iterable[Row], style: str = "comma") -> str:
    return "".join(csv_lines(rows, style))


def encode(text: str) -> bytes:
    """UTF-8 with the byte-order mark that makes Excel read accents."""
    return codecs.BOM_UTF8 + text.encode("utf-8", "replace")


def check_style(style: str) -> None:
    if style not in STYLES:
        raise InputError(
            Message('There is no CSV style "{style}".', style=style),
            Message("Choose from: {choices}.", choices=", ".join(STYLES)),
        )


def _cell(value: Cell, mark: str) -> str:
    if value is None:
        return ""
    if not isinstance(value, str):
        return decimal(value).replace(".", mark)
    text = inert(value.replace("\0", ""))
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
