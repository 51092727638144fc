"""A column's values, read as its declaration says."""

from __future__ import annotations

import contextlib
import datetime as dt
import re
from collections import Counter
from collections.abc import Callable, Container
from functools import partial
from typing import Any

from fieldroutes.columns import COLUMNS, blank, stored
from fieldroutes.columns.column import MINUTES, Notation
from fieldroutes.intake.findings import Severity
from fieldroutes.intake.mapping.cells import Cells
from fieldroutes.intake.mapping.weekday_columns import day_columns, ticked_days
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.text.dates import parse_date, parse_dates, possible_orders
from fieldroutes.text.money import Money, split_money
from fieldroutes.text.numbers import decimal_mark, parse_number, reads_two_ways, split_quantity
from fieldroutes.text.times import parse_minutes
from fieldroutes.text.values import parse_frequency, parse_share
from fieldroutes.text.weekdays import language_of_column, parse_weekdays
from fieldroutes.text.words import fold, shorten, word_set, words_of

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
_DAYS_BETWEEN_VISITS = set(map(str, (7, 14, 15, 21, 28, 30, 42, 45, 56, 60, 84, 90, 180, 365)))
_DATED = (Notation.DATE, Notation.DATES)
_WEEK_WORDS = {"week", "semana", "semaine", "woche"}


def read_fields(cells: Cells, done: Container[str]) -> dict[str, list[Any]]:
    """Each field of `Shop` or `Rep` that is not done yet, with its default for an empty cell."""
    found = {}
    for column in stored(cells.kind):
        if column.field not in done:
            default, values = (
                getattr(blank(cells.kind), column.field),
                values_of(cells, column.name),
            )
            found[column.field] = [default if value is None else value for value in values]
    return found


def values_of(cells: Cells, field: str) -> list[Any]:
    parser = COLUMNS[cells.kind][field].parser
    assert parser, f"{field} has no parser, and no reader has read it"
    return cells.read(field, parser, None) if callable(parser) else _READERS[parser](cells, field)


def _minutes(cells: Cells, field: str) -> list[float | None]:
    words = words_of(cells.columns.get(field, ""))
    units = [_MINUTES_IN[word] for word in words if word in _MINUTES_IN]
    unit = units[0] if units and _MINUTE_WORDS.isdisjoint(words) else 1.0

    def parse(cell: str) -> float:
        minutes = parse_minutes(cell, unit)
        if minutes > MINUTES[1]:
            raise InputError(
                Message('"{value}" is longer than a day.', value=shorten(cell)),
                Message("Write the minutes, such as 15, or a length such as 1h30."),
            )
        return float(minutes)

    return cells.read(field, parse, None)


def _amounts(cells: Cells, field: str, whole: bool = False) -> list[float | None]:
    """Numbers from zero up. A unit may follow, but only one throughout the column."""
    decimal, unit = _mark_and_unit(cells, field)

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
        return int(value) if whole else value

    return cells.read(field, parse, None)


def _money(cells: Cells, field: str) -> list[float | None]:
    """Nothing here sets a row aside or stops the reading: routes do not depend on it."""
    sums: list[Money] = []
    for cell in filter(None, cells.filled(field)):
        with contextlib.suppress(InputError):
            sums.append(split_money(cell))
    decimal = _mark(cells, field, {each.figures for each in sums}, "thousands")
    counts = Counter(each.currency for each in sums if each.currency)
    currency = min(counts, key=lambda name: (-counts[name], name), default="")

    def parse(cell: str) -> float:
        try:
            money = split_money(cell)
            if money.currency not in ("", currency):
                raise _wrong_unit(cell)
            return _not_negative(money.amount(decimal), cell)
        except InputError as error:
            text = Message("{why} The shop counts as having no value.", why=error.remark.text)
            raise InputError(text, error.remark.remedy) from None

    return cells.read(field, parse, None, "warning")


def _kilometres(cells: Cells, field: str) -> list[float | None]:
    decimal, _ = _mark_and_unit(cells, field)
    words = words_of(cells.columns.get(field, ""))
    usual = next((word for word in words if word in _KILOMETRES_IN), "")

    def parse(cell: str) -> float:
        figures, unit = split_quantity(cell)
        if unit not in _KILOMETRES_IN:
            raise _wrong_unit(cell)
        return _not_negative(parse_number(figures, decimal), cell) * _KILOMETRES_IN[unit or usual]

    return cells.read(field, parse, None)


def _weekdays(cells: Cells, field: str) -> list[tuple[int, ...]]:
    if field not in cells.columns and (ticked := ticked_days(cells.table)):
        names = ", ".join(day_columns(cells.table))
        cells.findings.add("note", Message("Weekdays were read from: {names}.", names=names))
        return ticked
    texts = set(cells.filled(field)) - {""}
    language, monday = language_of_column(texts), "1"
    numbered = sorted(cell for cell in texts if not any(map(str.isalpha, fold(cell))))
    if numbered:
        question = Message(
            'Weekdays are given as numbers, such as "{value}". Which is Monday?',
            value=shorten(numbered[0]),
        )
        options = {
            number: Message("Monday is {number}", number=number) for number in ("1", "2", "0")
        }
        monday = cells.findings.ask("monday", question, options, "1", cells.columns[field]) or "1"
    return cells.read(field, lambda cell: parse_weekdays(cell, language, int(monday)), ())


def _frequencies(cells: Cells, field: str) -> list[float | None]:
    """Visits a week, unless the column counts the days between visits: 7, 14, 30."""
    header = cells.columns.get(field, "")
    counts = [cell for cell in cells.filled(field) if cell.isdigit()]
    intervals = [count for count in counts if count in _DAYS_BETWEEN_VISITS]
    if len(intervals) * 2 <= len(counts) or fold(header) == field:
        return cells.read(field, parse_frequency, None)
    words = set(words_of(header))
    in_days = words & {"days", "dias", "jours", "tage"} and not words & _WEEK_WORDS
    default = "days" if in_days or set(intervals) != {"7"} else "week"
    options = {"week": Message("visits a week"), "days": Message("days between visits")}
    question = Message("What do the frequencies count?")
    unit = cells.findings.ask(field, question, options, default, header)

    def parse(cell: str) -> float:
        is_interval = unit == "days" and cell.isdigit()
        return parse_frequency(f"every {cell} days" if is_interval else cell)

    return cells.read(field, parse, None)


def _shares(cells: Cells, field: str) -> list[float | None]:
    large = any(re.fullmatch(r"\d{2,3}", cell) for cell in cells.text(field))
    percent = large and "%" in cells.columns.get(field, "")
    return cells.read(field, lambda cell: parse_share(cell, percent), None)


def _dates(cells: Cells, field: str) -> list[tuple[dt.date, ...]]:
    day_first = _is_day_first(cells, field, None)
    return cells.read(field, lambda cell: parse_dates(cell, day_first), ())


def _date(cells: Cells, field: str) -> list[dt.date | None]:
    """A last visit that cannot be read is no reason to leave a shop unvisited."""
    day_first = _is_day_first(cells, field, "dmy")
    severity: Severity = "fault" if COLUMNS[cells.kind][field].is_rule else "warning"
    return cells.read(field, lambda cell: parse_date(cell, day_first), None, severity)


def _is_day_first(cells: Cells, field: str, default: str | None) -> bool:
    """One order holds for all of a list's dates, so it is asked for once."""
    dated = [name for name, c in COLUMNS[cells.kind].items() if c.parser in _DATED]
    orders = possible_orders(cell for name in dated for cell in cells.filled(name))
    if len(orders) == 1 or field not in cells.columns:
        return True in orders
    for earlier in (question for question in cells.findings.questions if question.key == "dates"):
        return earlier.answer != "mdy"
    question = Message('"{value}" can be read in two ways. Which is meant?', value=orders[True])
    options = {"dmy": Message("day, month, year"), "mdy": Message("month, day, year")}
    return cells.findings.ask("dates", question, options, default, cells.columns[field]) != "mdy"


_READERS: dict[Notation, Callable[[Cells, str], list[Any]]] = {
    Notation.TEXT: Cells.text,
    Notation.MINUTES: _minutes,
    Notation.AMOUNT: _amounts,
    Notation.COUNT: partial(_amounts, whole=True),
    Notation.KILOMETRES: _kilometres,
    Notation.WEEKDAYS: _weekdays,
    Notation.FREQUENCY: _frequencies,
    Notation.SHARE: _shares,
    Notation.DATE: _date,
    Notation.DATES: _dates,
    Notation.MONEY: _money,
}


def _mark_and_unit(cells: Cells, field: str) -> tuple[str, str]:
    """The column's decimal mark and its commonest unit."""
    quantities = []
    for cell in cells.filled(field):
        if cell and not cell.isdigit():
            with contextlib.suppress(InputError):
                quantities.append(split_quantity(cell))
    units = Counter(unit.rstrip("s") for _, unit in quantities if unit not in _MULTIPLES)
    unit = min(units, key=lambda unit: (-units[unit], unit), default="")
    return _mark(cells, field, {figures for figures, _ in quantities}), unit


def _mark(cells: Cells, field: str, figures: set[str], last_resort: str | None = None) -> str:
    unsure = min(filter(reads_two_ways, figures), default="")
    if not unsure or cells.columns[field] in cells.table.stored_numbers:
        return "." if unsure else ""
    return decimal_mark(figures) or _ask_for_mark(cells, field, unsure, last_resort)


def _ask_for_mark(cells: Cells, field: str, example: str, last_resort: str | None) -> str:
    others = (cell for header in cells.table.headers for cell in cells.table.sample(header))
    elsewhere = decimal_mark(cell for cell in others if not re.fullmatch(r"\d\d?\.\d\d", cell))
    whole, fraction = re.sub("[.,]", "", example), example.replace(",", ".").rstrip("0")
    options = {
        "thousands": Message("{value}, a whole number", value=whole),
        "decimals": Message("{value}, a number with decimals", value=fraction.rstrip(".")),
    }
    answer = cells.findings.ask(
        field,
        Message('"{value}" can be read in two ways. Which is meant?', value=example),
        options,
        ("decimals" if elsewhere in example else "thousands") if elsewhere else last_resort,
        cells.columns[field],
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
    return abs(value)  # not -0


def _wrong_unit(cell: str) -> InputError:
    return InputError(
        Message('"{value}" is not in the unit of this column.', value=shorten(cell)),
        Message("Write the number alone, in the same unit in every row."),
    )
