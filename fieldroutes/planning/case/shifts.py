"""Each rep's working days, with the settings filling in what the team leaves empty."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass, replace

from fieldroutes.engine.problem import NO_LIMIT
from fieldroutes.model.clock import DAY, HOUR, clock
from fieldroutes.model.message import Message
from fieldroutes.model.settings import Settings
from fieldroutes.model.team import Position, Rep, Team
from fieldroutes.planning.calendar.cycle import Cycle
from fieldroutes.planning.case.settings_and_team import crossed_stops, rep_error
from fieldroutes.text.times import parse_span

DEFAULT_START = 9 * HOUR
_LUNCHTIME = (12 * HOUR, 15 * HOUR)


@dataclass(frozen=True, slots=True)
class Lunch:
    """A break of `length` seconds that starts between `earliest` and `latest`."""

    length: int
    earliest: int
    latest: int


@dataclass(frozen=True, slots=True)
class Shift:
    """One rep on one day."""

    rep: Rep
    rep_index: int
    day: dt.date
    day_index: int
    start: Position | None
    end: Position | None
    earliest: int
    latest: int
    lunch: Lunch | None
    min_stops: int
    max_stops: int | None


def time_of_day(seconds: int) -> str:
    return clock(seconds % DAY)


def works_on(rep: Rep, day: dt.date) -> bool:
    return (not rep.days or day.weekday() in rep.days) and day not in rep.absent


def shifts_of(team: Team, settings: Settings, cycle: Cycle) -> list[Shift]:
    """Rep by rep in the team's order, and then day by day."""
    shifts = []
    for rep_index, rep in enumerate(team):
        usual = _usual_shift(team, rep, rep_index, settings, cycle.start)
        shifts += [
            replace(usual, day=day, day_index=day_index)
            for day_index, day in enumerate(cycle.days)
            if works_on(rep, day)
        ]
    return shifts


def _usual_shift(team: Team, rep: Rep, index: int, settings: Settings, day: dt.date) -> Shift:
    earliest, latest = parse_span(settings.shift) if settings.shift else (DEFAULT_START, NO_LIMIT)
    earliest = earliest if rep.shift_start is None else rep.shift_start
    latest = latest if rep.shift_end is None else rep.shift_end
    if latest <= earliest:
        text = Message(
            "The shift would start at {start} and end at {end}.",
            start=time_of_day(earliest),
            end=time_of_day(latest),
        )
        column = "shift_start" if rep.shift_end is None else "shift_end"
        raise rep_error(team, rep, column, text, Message("Give an end after the start."))
    fewest = settings.min_stops if rep.min_stops is None else rep.min_stops
    most = settings.max_stops if rep.max_stops is None else rep.max_stops
    if fault := crossed_stops(fewest, most):
        raise rep_error(team, rep, "min_stops" if rep.max_stops is None else "max_stops", *fault)
    start = rep.start or settings.depot
    returns = not settings.no_return if rep.returns is None else rep.returns
    end = rep.end or (start if returns else None)
    lunch = _lunch(team, rep, earliest, latest)
    return Shift(rep, index, day, 0, start, end, earliest, latest, lunch, fewest or 0, most)


def _lunch(team: Team, rep: Rep, earliest: int, latest: int) -> Lunch | None:
    length = round(rep.break_min * 60)
    if not length:
        return None
    opens, closes = _lunch_window(rep, length, earliest, latest)
    if closes - opens < length:
        text = Message(
            "A break of {minutes:g} minutes does not fit between {start} and {end}.",
            minutes=rep.break_min,
            start=time_of_day(opens),
            end=time_of_day(closes),
        )
        raise rep_error(
            team, rep, "break_min", text, Message("Shorten the break or widen its hours.")
        )
    if closes - length < earliest:  # the rep eats before the shift begins
        return None
    return Lunch(length, max(opens, earliest), closes - length)


def _lunch_window(rep: Rep, length: int, earliest: int, latest: int) -> tuple[int, int]:
    """What is not given makes a window of three hours, at lunchtime or else in mid-shift."""
    width = max(3 * HOUR, length)
    if rep.break_from is not None:
        return (
            rep.break_from,
            rep.break_from + width if rep.break_until is None else rep.break_until,
        )
    if rep.break_until is not None:
        return rep.break_until - width, rep.break_until
    opens = _LUNCHTIME[0]
    if not (earliest + HOUR <= opens and latest >= _LUNCHTIME[1]):
        middle = earliest + min(latest - earliest, 9 * HOUR) // 2
        width = max(length, min(width, (latest - earliest) // 2))
        opens = middle - width // 2
    return opens, opens + width
