"""A shop's hours, from one column, from opening and closing times, or from a column a day."""

from __future__ import annotations

import re

from fieldroutes.columns.headers import matches
from fieldroutes.intake.mapping.cells import Cells
from fieldroutes.intake.mapping.notations import values_of
from fieldroutes.intake.mapping.weekday_columns import day_columns
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.text.hours import Hours, hours_of_windows, read_hours
from fieldroutes.text.words import says_nothing, shorten

_NONE = Hours("")
_SPAN = re.compile(r"\d\w* ?(?:-|–|a|à|às|to|bis) ?\d|\d:\d\d.+\d")
_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def read_shop_hours(cells: Cells) -> list[str]:
    typed = [hours or _NONE for hours in values_of(cells, "hours")]
    windows, by_day = _windows(cells), _by_day(cells)
    if not any(hours.guessed for hours in set(typed)) and {*windows, *by_day} <= {_NONE}:
        return [hours.text for hours in typed]
    chosen = []
    sources = ("hours", "window_end", "")
    columns = zip(typed, windows, by_day, strict=True)
    for row, found in zip(cells.table.numbers, columns, strict=True):
        if found[0].text and found[1].text and found[0].text != found[1].text:
            cells.findings.add(
                "warning",
                Message("This row has hours and also an opening or closing time. The hours count."),
                Message("Keep only one of the two."),
                row=row,
                column=cells.columns["hours"],
            )
        at = 0 if found[0].text else 1 if found[1].text else 2
        if found[at].guessed:
            cells.findings.add(
                "warning",
                Message(
                    "The hours end before they start or could be read another way. "
                    "They were read as {hours}.",
                    hours=shorten(found[at].text),
                ),
                Message("If that is wrong, write them on the 24-hour clock, like 09:00-17:00."),
                row=row,
                column=cells.columns.get(sources[at], ""),
            )
        chosen.append(found[at].text)
    return chosen


def _windows(cells: Cells) -> list[Hours]:
    if not cells.columns.keys() & {"window_start", "window_end"}:
        return [_NONE] * len(cells.table.rows)
    later = {field: _second_column(cells, field) for field in ("window_start", "window_end")}
    pairs = [cells, cells.with_columns(later)] if all(later.values()) else [cells]
    times = [zip(*(values_of(pair, field) for field in later), strict=True) for pair in pairs]
    known: dict[object, Hours] = {}
    found = []
    for row, windows in zip(cells.table.numbers, zip(*times, strict=True), strict=True):
        try:
            if windows not in known:
                given = [window for window in windows if window != (None, None)]
                known[windows] = hours_of_windows(given) if given else _NONE
        except InputError as error:
            cells.findings.fault(error, row, cells.columns["window_end"])
        found.append(known.get(windows, _NONE))
    return found


def _second_column(cells: Cells, field: str) -> str:
    """The afternoon's "Opens 2" beside the morning's "Opens 1"."""
    free = (header for header in cells.table.headers if header not in cells.columns.values())
    named = (h for h in free if any(match.field == field for match in matches(h, "shops")))
    return next(
        (h for h in named if field in cells.columns and re.search("2|tarde|pm", h, re.I)), ""
    )


def _by_day(cells: Cells) -> list[Hours]:
    """Columns headed Monday to Friday and so on, with hours in them."""
    table = cells.table
    days = day_columns(table)
    timed = any(_SPAN.search(cell) for header in days for cell in table.sample(header))
    if not timed or "hours" in cells.columns:
        return [_NONE] * len(table.rows)
    cells.findings.add(
        "note", Message("Opening hours were read from: {names}.", names=", ".join(days))
    )
    names = [_DAY_NAMES[day] for day in days.values()]
    known: dict[object, Hours] = {}
    found = []
    for row, *week in zip(table.numbers, *map(table.column, days), strict=True):
        text = "; ".join(
            f"{d} {c}" for d, c in zip(names, week, strict=True) if not says_nothing(c)
        )
        try:
            known[text] = known.get(text) or read_hours(text)
        except InputError as error:
            cells.findings.fault(error, row, next(iter(days)))
        found.append(known.get(text, _NONE))
    return found
