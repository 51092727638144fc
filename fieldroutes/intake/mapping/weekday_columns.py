"""Lists with a column for each weekday, which holds either hours or a tick."""

from __future__ import annotations

from fieldroutes.intake.table import Table
from fieldroutes.model.errors import InputError
from fieldroutes.text.values import parse_yes_no
from fieldroutes.text.weekdays import DAY_WORDS, day_numbers
from fieldroutes.text.words import says_nothing, words_of

_WORKING_WEEK = 5


def day_columns(table: Table) -> dict[str, int]:
    """Header -> weekday, if there are columns for most of the week and one for each day."""
    words = {}
    for header in table.headers:
        parts = words_of(header)
        days = [word for word in parts if word in DAY_WORDS and (len(word) > 2 or len(parts) == 1)]
        if len(days) == 1:
            words[header] = days[0]
    numbers = day_numbers(list(words.values())) or {}
    if not _WORKING_WEEK <= len(set(numbers.values())) == len(words):
        return {}
    return {header: numbers[word] for header, word in words.items()}


def ticked_days(table: Table) -> list[tuple[int, ...]] | None:
    """Each row's weekdays, if the columns for them hold nothing but yes, no or X."""
    columns = {day: table.column(header) for header, day in day_columns(table).items()}
    marks = {cell for cells in columns.values() for cell in cells if not says_nothing(cell)}
    try:
        ticks = set(filter(parse_yes_no, marks))
    except InputError:
        return None
    if not ticks:
        return None
    return [
        tuple(day for day in sorted(columns) if columns[day][index] in ticks)
        for index in range(len(table.rows))
    ]
