"""Settings and teams that cannot be planned with, refused in plain words."""

from __future__ import annotations

import datetime as dt
import math
import numbers
import typing
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from fieldroutes.columns import ranges
from fieldroutes.columns.column import COUNT, MINUTES, Range
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.settings import Settings
from fieldroutes.model.team import Rep, Team
from fieldroutes.planning.calendar.public_holidays import holidays_among
from fieldroutes.text.times import parse_span
from fieldroutes.text.values import parse_position
from fieldroutes.text.weekdays import parse_weekdays
from fieldroutes.text.words import fold

MAX_REPS = 10_000


_SETTING_RANGES: dict[str, Range] = {
    "reps": (1, MAX_REPS, numbers.Integral),
    "fairness": (0, 1000, numbers.Real),
    "min_stops": COUNT,
    "max_stops": (1, COUNT[1], numbers.Integral),
    "service_min": MINUTES,
    "weeks": (1, 4, numbers.Integral),
    "compactness": (0, 1, numbers.Real),
    "seconds": (0, 10**6, numbers.Real),
    "iterations": (0, 10**12, numbers.Integral),
    "seed": (-(2**63), 2**63 - 1, numbers.Integral),
    "threads": (1, 1024, numbers.Integral),
}
_REP_RANGES = ranges("team")


def within(value: Any, lowest: float, highest: float, kind: type = numbers.Real) -> bool:
    """False for NaN and for what is no number."""
    is_number = type(value) is int or isinstance(value, kind)
    return is_number and lowest <= value <= highest


def is_position(value: Any) -> bool:
    is_pair = isinstance(value, tuple) and len(value) == 2
    return is_pair and within(value[0], -90, 90) and within(value[1], -180, 180)


def out_of_range(name: str, value: Any, limits: Range) -> Message:
    lowest, highest, kind = limits
    shown = f"{value:g}" if isinstance(value, float) and math.isfinite(value) else str(value)
    words = {"name": name, "value": shown, "lowest": lowest, "highest": highest}
    if kind is numbers.Integral:
        return Message(
            '"{name}" must be a whole number from {lowest} to {highest}, not {value}.', **words
        )
    return Message('"{name}" must be a number from {lowest} to {highest}, not {value}.', **words)


def not_a_position(value: Any) -> Message:
    return Message(
        "{value} is not a position: latitude runs from -90 to 90, longitude from -180 to 180.",
        value=str(value),
    )


def normalised(settings: Settings) -> Settings:
    """Valid settings, in which dates and the depot may have been given as text or lists."""

    def as_date(value: Any) -> Any:
        if isinstance(value, dt.datetime):
            return value.date()
        try:
            return dt.date.fromisoformat(value)
        except (TypeError, ValueError):
            return value

    depot: Any = settings.depot
    if isinstance(depot, str | list):
        depot = parse_position(depot) if isinstance(depot, str) else tuple(depot)
    start, holidays = as_date(settings.start_date), tuple(map(as_date, settings.holidays))
    settings = replace(settings, depot=depot, start_date=start, holidays=holidays)
    validate_settings(settings)
    return settings


def validate_settings(settings: Settings) -> None:
    for _, fault in _bad_numbers(settings, _SETTING_RANGES):
        raise InputError(fault)
    for name, choices in _choices().items():
        if (value := getattr(settings, name)) not in choices:
            raise InputError(
                Message('"{name}" cannot be "{value}".', name=name, value=str(value)),
                Message("Choose one of: {names}.", names=", ".join(filter(None, choices))),
            )
    if settings.depot is not None and not is_position(settings.depot):
        raise InputError(not_a_position(settings.depot), Message("Correct the depot."))
    dates = [settings.start_date] if settings.start_date else []
    for day in (*dates, *settings.holidays):
        if type(day) is not dt.date or not 1900 <= day.year < 3000:
            raise InputError(not_a_date(day))
    if settings.shift:
        parse_span(str(settings.shift))
    if settings.days:
        parse_weekdays(str(settings.days))
    holidays_among((), settings.country)  # for its refusals
    if fault_of_stops := crossed_stops(settings.min_stops, settings.max_stops):
        raise InputError(*fault_of_stops)


def validate_team(team: Team) -> None:
    if not 0 < len(team) <= MAX_REPS:
        raise InputError(
            Message("The team has {count} reps.", count=len(team)),
            Message("List from 1 to {most} reps, each with a name.", most=MAX_REPS),
            file=team.file,
        )
    seen = set()
    for rep in team:
        name = fold(rep.name) if isinstance(rep.name, str) else ""
        if not name or name in seen:
            fault = (
                Message('Two reps are called "{name}".', name=rep.name)
                if name
                else Message("A rep has no name.")
            )
            raise rep_error(team, rep, "name", fault, Message("Give each rep a name of their own."))
        seen.add(name)
        for column, fault in _rep_faults(rep):
            raise rep_error(team, rep, column, fault)


def crossed_stops(fewest: int | None, most: int | None) -> tuple[Message, Message] | None:
    if fewest is None or most is None or fewest <= most:
        return None
    return (
        Message(
            "A route cannot have at least {fewest} stops and at most {most}.",
            fewest=fewest,
            most=most,
        ),
        Message("Lower the minimum or raise the maximum."),
    )


def rep_error(
    team: Team, rep: Rep, field: str, text: Message, remedy: Message | None = None
) -> InputError:
    if rep.row is None and field != "name":
        text = Message("{place}: {text}", place=rep.name, text=text)
    column = team.headers.get(field, field)
    return InputError(text, remedy, file=team.file, row=rep.row, column=column)


def _rep_faults(rep: Rep) -> Iterator[tuple[str, Message]]:
    yield from _bad_numbers(rep, _REP_RANGES)
    for column, place in (("start_lat", rep.start), ("end_lat", rep.end)):
        if place is not None and not is_position(place):
            yield column, not_a_position(place)
    for weekday in rep.days:
        if weekday not in range(7):
            yield "days", out_of_range("days", weekday, (0, 6, numbers.Integral))
    for day in rep.absent:
        if type(day) is not dt.date:
            yield "absent", not_a_date(day)


def _bad_numbers(record: Any, allowed: dict[str, Range]) -> Iterator[tuple[str, Message]]:
    for name, limits in allowed.items():
        value = getattr(record, name)
        is_optional = record.__dataclass_fields__[name].default is None
        if not (value is None and is_optional) and not within(value, *limits):
            yield name, out_of_range(name, value, limits)


def not_a_date(value: Any) -> Message:
    return Message("{value} is not a date that can be planned.", value=repr(value))


@cache
def _choices() -> dict[str, tuple[Any, ...]]:
    hints = typing.get_type_hints(Settings)
    choices = {
        name: typing.get_args(hint)
        for name, hint in hints.items()
        if typing.get_origin(hint) is typing.Literal
    }
    return {**choices, "geocoder": (None, *typing.get_args(typing.get_args(hints["geocoder"])[0]))}
