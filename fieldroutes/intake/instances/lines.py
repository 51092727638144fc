"""The lines of a benchmark file, each able to say where it is when it is wrong."""

from __future__ import annotations

import codecs
from dataclasses import dataclass
from pathlib import Path

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message

MAX_MEGABYTES = 200
MAX_VEHICLES = 100_000
_LARGEST_NUMBER = 1e15


@dataclass(frozen=True, slots=True)
class Line:
    file: str
    row: int
    text: str

    def error(self, text: Message, column: str = "") -> InputError:
        remedy = Message("Correct the file, or fetch a fresh copy of it.")
        return InputError(text, remedy, file=self.file, row=self.row, column=column)

    def unsupported(self, feature: str) -> InputError:
        return InputError(
            Message("Fieldroutes does not model {feature}.", feature=feature),
            Message("Take it out of the file to solve the problem without it."),
            file=self.file,
            row=self.row,
        )

    def numbers(self, *counts: int) -> list[float]:
        """The line's numbers; if counts are given, there must be one of those many."""
        words = self.text.split()
        values = [self._number(word, column) for column, word in enumerate(words, 1)]
        if counts and len(values) not in counts:
            raise self.miscount(counts[0], len(values))
        return values

    def miscount(self, expected: int, found: int) -> InputError:
        return self.error(
            Message("Expected {expected} numbers, not {found}.", expected=expected, found=found)
        )

    def whole(self, value: float, low: int, high: int) -> int:
        if value != int(value) or not low <= value <= high:
            raise self.error(
                Message(
                    "Expected a whole number from {low} to {high}, not {value}.",
                    low=low,
                    high=high,
                    value=f"{value:g}",
                )
            )
        return int(value)

    def amount(self, value: float) -> float:
        if value < 0:
            raise self.error(Message("{value} cannot be negative here.", value=f"{value:g}"))
        return value

    def window(self, earliest: float, latest: float) -> tuple[float, float]:
        if latest < earliest:
            raise self.error(Message("The time window ends before it starts."))
        return self.amount(earliest), latest

    def _number(self, word: str, column: int) -> float:
        try:
            if abs(value := float(word)) < _LARGEST_NUMBER:
                return value
        except ValueError:
            pass
        raise self.error(Message('"{word}" is not a usable number.', word=word[:40]), str(column))


def expect_rows(heading: Line, rows: list[Line], count: int) -> list[Line]:
    if len(rows) != count:
        raise heading.error(
            Message("Expected {count} rows of data, not {found}.", count=count, found=len(rows))
        )
    return rows


def read_lines(path: Path, limit: int = MAX_MEGABYTES * 10**6 + 1) -> list[Line]:
    """The lines that are not blank."""
    try:
        with path.open("rb") as file:
            data = file.read(limit)
    except OSError as error:
        raise InputError(
            Message("The file cannot be opened: {reason}.", reason=error.strerror),
            Message("Check its name and folder."),
            file=str(path),
        ) from None
    if len(data) > MAX_MEGABYTES * 10**6:
        raise InputError(
            Message("An instance may be at most {size} MB.", size=MAX_MEGABYTES), file=path.name
        )
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    rows = data.decode("utf-16" if wide else "utf-8-sig", errors="replace").splitlines()
    name = path.name
    return [Line(name, row, text.strip()) for row, text in enumerate(rows, 1) if text.strip()]
