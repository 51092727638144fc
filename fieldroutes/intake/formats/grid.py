"""What every format is read into, before anyone looks for the header."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass, field
from typing import Any

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message


@dataclass
class Grid:
    """One sheet or layer. Row i is the user's row i + 1."""

    rows: list[list[str]]
    name: str = ""
    headers: list[str] | None = None  # given by formats that name their fields
    located: bool = False  # the last two columns are the y and x of a map file's geometry
    crs: str = ""
    stored_numbers: set[int] = field(default_factory=set)
    delimited: bool = False  # so a stray separator shifts the cells after it
    secondary: bool = False  # hidden, or a layer of areas or lines
    warnings: list[Message] = field(default_factory=list)
    outlines: dict[int, Any] = field(default_factory=dict)  # shapely polygons, by the user's row

    def fill(self, rows: list[list[Any]]) -> None:
        """Take over rows of stored values, turning each into text in its place."""
        for row in rows:
            for at, value in enumerate(row):
                if type(value) is str:
                    continue
                if type(value) is float and value % 1 > 0:  # so not NaN
                    self.stored_numbers.add(at)
                    row[at] = f"{value:.15g}"
                else:
                    row[at] = text_of(value)
        self.rows = rows


def damaged() -> InputError:
    return InputError(
        Message("The file is damaged or incomplete."),
        Message("Open it in the program that made it and save it again, as XLSX or CSV."),
    )


def text_of(value: Any) -> str:
    """A stored value as a person would have typed it."""
    if type(value) is str:
        return value
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 1e21:
            return str(int(value))
        return f"{value:.15g}" if value == value else ""
    if type(value) is int:
        return str(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, dt.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, dt.time):
        value = dt.datetime.combine(dt.date.min, value) - dt.datetime.min
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return "" if value is None or isinstance(value, bytes) else str(value)
