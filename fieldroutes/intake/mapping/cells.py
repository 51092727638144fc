"""Reading a table's columns as values, with a fault for each cell that cannot be read."""

from __future__ import annotations

import contextlib
import re
from collections import Counter
from collections.abc import Callable
from typing import TypeVar

from fieldroutes.intake.findings import Findings, Fix
from fieldroutes.intake.mapping.weekday_columns import day_columns, ticked_days
from fieldroutes.intake.table import Table
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.text.numbers import decimal_mark, parse_number, reads_two_ways, split_quantity
from fieldroutes.text.times import parse_minutes
from fieldroutes.text.weekdays import language_of_column, parse_weekdays
from fieldroutes.text.words import NOTHING, fold, shorten, word_set, words_of

Value = TypeVar("Value")

_LONGEST_MINUTES = 24 * 60
_LARGEST = 1e12
_MULTIPLES = ("", "k", "mil", "%")  # not units: they would change the number
_MINUTES_IN = {
    **dict.fromkeys(["h", "hs", "hr", "hrs", "hours", "horas", "heures", "stunden"], 60.0),
    **dict.fromkeys(["s", "sec", "seg", "seconds", "segundos", "secondes", "sekunden"], 1 / 60),
}
_MINUTE_WORDS = word_set("m mm min mins minute minutes minuto minutos minuten")
_KILOMETRES_IN = {"": 1.0, "km": 1.0, "kms": 1.0, "m": 0.001} | dict.fromkeys(
    ["mi", "miles", "millas", "milhas"], 1.609344
)


class Cells:
    """A table with its columns chosen. Each method gives one value for each row."""

    def __init__(self, table: Table, columns: dict[str, str], findings: Findings) -> None:
        self.table, self.columns, self.findings = table, columns, findings
        self._filled: dict[str, list[str]] = {}

    def with_columns(self, columns: dict[str, str]) -> Cells:
        return Cells(self.table, self.columns | columns, self.findings)

    def text(self, field: str) -> list[str]:
        if field not in self.columns:
            return [""] * len(self.table.rows)
        return self.table.column(self.columns[field])

    def filled(self, field: str) -> list[str]:
        """The text, with stand-ins such as `-` and `NULL` made empty."""
        if field not in self._filled:
            cells = self.text(field)
            if field in self.columns and NOTHING.intersection(cells) - {""}:
                cells = ["" if cell in NOTHING else cell for cell in cells]
            self._filled[field] = cells
        return self._filled[field]

    def read(self, field: str, parse: Callable[[str], Value], default: Value) -> list[Value]:
        """Each distinct cell is parsed once."""
        if field not in self.columns:
            return [default] * len(self.table.rows)
        cells = self.filled(field)
        read: dict[str, Value] = {"": default}
        errors: dict[str, InputError] = {}
        for cell in set(cells) - {""}:
            try:
                read[cell] = parse(cell)
            except InputError as error:
                read[cell], errors[cell] = default, error.with_traceback(None)
        if errors:
            for row, cell in zip(self.table.numbers, cells, strict=True):
                if cell in errors:
                    self.fault(errors[cell], row, field)
        return list(map(read.__getitem__, cells))

    def fault(self, error: InputError, row: int, field: str) -> None:
        header = self.columns[field]
        self.findings.fault(error, row, header, Fix(Message("Empty the cell"), {(row, header): ""}))

    def minutes(self, field: str) -> list[float | None]:
        words = words_of(self.columns.get(field, ""))
        units = [_MINUTES_IN[word] for word in words if word in _MINUTES_IN]
        unit = units[0] if units and _MINUTE_WORDS.isdisjoint(words) else 1.0

        def parse(cell: str) -> float:
            minutes = parse_minutes(cell, unit)
            if minutes > _LONGEST_MINUTES:
                raise InputError(
                    Message('"{value}" is longer than a day.', value=shorten(cell)),
                    Message("Write the minutes, such as 15, or a length such as 1h30."),
                )
            return float(minutes)

        return self.read(field, parse, None)

    def amounts(self, field: str, whole: bool = False) -> list[float | None]:
        """Numbers from zero up. A unit may follow, but only one throughout the column."""
        decimal, unit = self._notation(field)

        def parse(cell: str) -> float:
            figures, own_unit = split_quantity(cell)
            if own_unit and own_unit.rstrip("s") != unit:
                raise _wrong_unit(cell)
            value = _not_negative(parse_number(figures, decimal), cell)
            if whole and value % 1:
                raise InputError(
                    Message('"{value}" is not a whole number.', value=shorten(cell)),
                    Message("Write a whole number, or leave the cell empty."),
                )
            return value

        return self.read(field, parse, None)

    def kilometres(self, field: str) -> list[float | None]:
        decimal, _ = self._notation(field)
        words = words_of(self.columns.get(field, ""))
        usual = next((word for word in words if word in _KILOMETRES_IN), "")

        def parse(cell: str) -> float:
            figures, unit = split_quantity(cell)
            if unit not in _KILOMETRES_IN:
                raise _wrong_unit(cell)
            return (
                _not_negative(parse_number(figures, decimal), cell) * _KILOMETRES_IN[unit or usual]
            )

        return self.read(field, parse, None)

    def weekdays(self, field: str) -> list[tuple[int, ...]]:
        if field not in self.columns and (ticked := ticked_days(self.table)):
            names = ", ".join(day_columns(self.table))
            self.findings.add("note", Message("Weekdays were read from: {names}.", names=names))
            return ticked
        cells = set(self.filled(field)) - {""}
        language, monday = language_of_column(cells), "1"
        numbered = sorted(cell for cell in cells if not any(map(str.isalpha, fold(cell))))
        if numbered:
            question = Message(
                'Weekdays are given as numbers, such as "{value}". Which is Monday?',
                value=shorten(numbered[0]),
            )
            options = {
                number: Message("Monday is {number}", number=number) for number in ("1", "2", "0")
            }
            monday = self.findings.ask("monday", question, options, "1", self.columns[field]) or "1"
        return self.read(field, lambda cell: parse_weekdays(cell, language, int(monday)), ())

    def _notation(self, field: str) -> tuple[str, str]:
        """The column's decimal mark and its commonest unit."""
        quantities = []
        for cell in self.filled(field):
            if cell and not cell.isdigit():
                with contextlib.suppress(InputError):
                    quantities.append(split_quantity(cell))
        units = Counter(unit.rstrip("s") for _, unit in quantities if unit not in _MULTIPLES)
        unit = min(units, key=lambda unit: (-units[unit], unit), default="")
        figures = {figures for figures, _ in quantities}
        unsure = min(filter(reads_two_ways, figures), default="")
        if not unsure or self.columns[field] in self.table.stored_numbers:
            return "." if unsure else "", unit
        return decimal_mark(figures) or self._ask_for_mark(field, unsure), unit

    def _ask_for_mark(self, field: str, example: str) -> str:
        others = (cell for header in self.table.headers for cell in self.table.sample(header))
        elsewhere = decimal_mark(cell for cell in others if not re.fullmatch(r"\d\d?\.\d\d", cell))
        whole, fraction = re.sub("[.,]", "", example), example.replace(",", ".").rstrip("0")
        options = {
            "thousands": Message("{value}, a whole number", value=whole),
            "decimals": Message("{value}, a number with decimals", value=fraction.rstrip(".")),
        }
        answer = self.findings.ask(
            field,
            Message('"{value}" can be read in two ways. Which is meant?', value=example),
            options,
            ("decimals" if elsewhere in example else "thousands") if elsewhere else None,
            self.columns[field],
        )
        return example[-4] if answer == "decimals" else ".,".replace(example[-4], "")


def _not_negative(value: float, cell: str) -> float:
    if value < 0:
        raise InputError(
            Message('"{value}" is negative.', value=shorten(cell)),
            Message("Write zero or more, or leave the cell empty."),
        )
    if value > _LARGEST:
        raise InputError(
            Message('"{value}" is far too large.', value=shorten(cell)),
            Message("Write a number such as 12 or 12.5, or leave the cell empty."),
        )
    return value


def _wrong_unit(cell: str) -> InputError:
    return InputError(
        Message('"{value}" is not in the unit of this column.', value=shorten(cell)),
        Message("Write the number alone, in the same unit in every row."),
    )
