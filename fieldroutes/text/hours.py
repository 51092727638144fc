"""Opening hours. Whatever was typed is kept in OpenStreetMap's `opening_hours` syntax."""

from __future__ import annotations

import datetime as dt
import re
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from opening_hours import OpeningHours, State, validate

from fieldroutes.model.clock import DAY, HOUR, clock
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.text.times import ends_too_early
from fieldroutes.text.typed_hours import LATEST_NIGHT, Span, UnreadableError, Week, parse_week
from fieldroutes.text.words import shorten

ALWAYS = ((0, 2 * DAY),)

_schedule = lru_cache(maxsize=8192)(OpeningHours)
_LONGEST_TEXT = 600
_DAYS = ("Mo", "Tu", "We", "Th", "Fr", "Sa", "Su")
_STRICT_SPAN = re.compile(r"(?<!\d)(\d\d):(\d\d) ?- ?(\d\d):(\d\d)")
_LOOSE_TIME = re.compile(r"(?<!\d)\d:\d\d")
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?/\d\d?/\d{2,4}|\d\d?-[a-z]{3}\.?|[a-z]{3}-\d\d?|\d{5}")


class Hours(NamedTuple):
    text: str
    guessed: bool = False  # another reading is possible, so the user should see this one

    def on(self, day: dt.date) -> tuple[Span, ...]:
        """When it is open, in seconds after the day's midnight. The last span may pass 24 h."""
        return _open_spans(self.text, day) if self.text else ALWAYS


@lru_cache(maxsize=8192)
def read_hours(text: str) -> Hours:
    """`9-13, 16-20` or `Lun-Vie 8 a 21` in OpenStreetMap's syntax. Raises InputError."""
    text = "; ".join(filter(None, (line.strip(" \t;") for line in text.splitlines())))
    if not text:
        return Hours("")
    if len(text) > _LONGEST_TEXT or _DATE.fullmatch(text.lower()):
        raise _unreadable(text)
    standard = _is_standard(text)
    if standard and not _LOOSE_TIME.search(text) and not _repeats_its_days(text):
        if _replaces_other_hours(text):
            return Hours(str(OpeningHours(text).normalize()), guessed=True)
        return Hours(text, _has_odd_night(text))
    try:
        week, guessed = parse_week(text)
    except UnreadableError:
        if standard:
            return Hours(text)
        raise _unreadable(text) from None
    return Hours(_write_week(week), guessed)


def hours_of_windows(windows: list[tuple[int | None, int | None]]) -> Hours:
    """Opening and closing times given in columns of their own. Either may be missing."""
    spans, guessed = [], False
    for opening, closing in windows:
        start, end = (opening or 0) % DAY, closing or DAY
        if end <= start:
            if not _is_plainly_a_night(start, end):
                raise ends_too_early(start, end)
            end, guessed = end + DAY, guessed or start < 12 * HOUR
        spans.append((start, end))
    return Hours(_write_spans(spans), guessed)


@lru_cache(maxsize=65536)
def _open_spans(hours: str, day: dt.date) -> tuple[Span, ...]:
    midnight = dt.datetime.combine(day, dt.time())
    spans: list[Span] = []
    for start, end, state, _ in _schedule(hours).intervals(midnight, midnight + dt.timedelta(2)):
        if state == State.CLOSED:
            continue
        opens = round((start - midnight).total_seconds())
        closes = min(round((end - midnight).total_seconds()), 2 * DAY) if end else 2 * DAY
        if spans and spans[-1][1] == opens:
            spans[-1] = (spans[-1][0], closes)
        elif opens < DAY:
            spans.append((opens, closes))
    return tuple(spans)


def _is_standard(text: str) -> bool:
    """The syntax also allows a bare year, month or comment, which say nothing of the hours."""
    outside_comments = re.sub(r'"[^"]*"', "", text)
    timed = re.search(r"\d:\d\d|24/7|sunrise|sunset|dawn|dusk", outside_comments)
    return bool(timed) and validate(text)


def _repeats_its_days(text: str) -> bool:
    """By the standard, `09:00-13:00; 16:00-20:00` drops the morning. Nobody means that."""
    days = [re.split(r"\d\d:", rule)[0].strip() for rule in text.split(";") if ":" in rule]
    return len(set(days)) < len(days) or "" in days[1:]


def _replaces_other_hours(text: str) -> bool:
    """By the standard, `Mo-Sa 09:00-13:00; Mo-Fr 16:00-20:00` closes on weekday mornings."""
    try:
        return ";" in text and parse_week(text)[1]
    except UnreadableError:
        return False


def _has_odd_night(text: str) -> bool:
    for found in _STRICT_SPAN.findall(text):
        start, end = (int(found[at]) * HOUR + int(found[at + 1]) * 60 for at in (0, 2))
        if end <= start and not _is_plainly_a_night(start, end):
            return True
    return False


def _is_plainly_a_night(start: int, end: int) -> bool:
    """20:00 to 02:00 is one. 09:00 to 05:00 is more likely a slip for 17:00."""
    return end <= (LATEST_NIGHT if start >= 12 * HOUR else 3 * HOUR)


def _write_week(week: Week) -> str:
    if all(spans == week[0] for spans in week):
        return _write_spans(week[0]) or "off"
    rules = []
    for spans, run in groupby(range(7), key=week.__getitem__):
        first, *others = run
        days = f"{_DAYS[first]}-{_DAYS[others[-1]]}" if others else _DAYS[first]
        if spans:
            rules.append(f"{days} {_write_spans(spans).replace('24/7', '00:00-24:00')}")
    # After a semicolon a rule would cut off the night that runs over from the day before.
    overnight = any(end > DAY for spans in week for _, end in spans)
    return (", " if overnight else "; ").join(rules)


def _write_spans(spans: list[Span]) -> str:
    if spans == [(0, DAY)]:
        return "24/7"
    return ",".join(f"{clock(a)}-{clock(b - DAY if b > DAY else b)}" for a, b in spans)


def _unreadable(text: str) -> InputError:
    remedy = Message("Write them like 9-13, 16-20 or Mo-Fr 09:00-18:00; Sa 09:00-13:00.")
    if _DATE.fullmatch(text.lower()):
        remedy = Message("Excel may have turned them into a date. Write them like 09:00-13:00.")
    return InputError(
        Message('The opening hours "{value}" cannot be read.', value=shorten(text)), remedy
    )
