"""Times of day and durations, as people type them and as Excel stores them."""

from __future__ import annotations

import re

from fieldroutes.model.clock import DAY, HOUR, clock
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.text.words import fold, shorten

_LONGEST = 100  # characters; nothing that long parses, so the rest need not be looked at

_HOUR_WORD = r"(?:horas?|hours?|heures?|stunden?|std|uhr|hrs?|hs|h)"
_MINUTE_WORD = r"(?:minutos?|minutes?|minuten?|mins?|mn|m|')"
_SECOND_WORD = r"(?:segundos?|seconds?|secondes?|sekunden?|secs?|seg|sek|s)"
_NAMED = {
    "12:00 pm": r"(?:12 ?)?\b(?:noon|midday|medio ?dia|meio[- ]dia|midi|mittag)\b",
    "12:00 am": r"(?:12 ?)?\b(?:midnight|media ?noche|meia[- ]noite|minuit|mitternacht)\b",
    "am": r"\b(?:de la (?:manana|madrugada)|da manha|du matin)\b",
    "pm": r"\b(?:de la (?:tarde|noche)|da (?:tarde|noite)|du soir)\b",
}
TIME = (
    r"(?P<hour>\d{1,2})"
    r"(?:(?: ?: ?|\.| ?h ?(?=\d\d(?![\d:.h]))|(?=\d\d(?!\d)))"
    r"(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.\d+)?)?)?(?!\d)"
    rf"(?: ?(?:{_HOUR_WORD}|min)\b\.?)?"
    r"(?: ?(?P<half>[ap])\.? ?m\b\.?)?"
)
_TIME = re.compile(TIME)
_DATE_BEFORE = re.compile(r"^(?:\d{4}-\d\d-\d\d|\d{1,2}/\d{1,2}/\d{2,4})[ t](?=\d)")
_FRACTION = re.compile(r"0?[.,]\d+(?:e-\d+)?|\d[.,]\d+e-\d+")
_AMOUNT = r"(\d+(?:[.,]\d+)?)"
_DURATION = re.compile(
    rf"(?:pt)?(?:{_AMOUNT} ?{_HOUR_WORD}\.? ?(?:y |e |and )?)?"
    rf"(?:{_AMOUNT} ?(?:{_MINUTE_WORD}\.? ?|$))?(?:{_AMOUNT} ?{_SECOND_WORD}\.?)?"
)
_NAMED_MINUTES = {
    **dict.fromkeys(["half an hour", "media hora", "meia hora", "demi-heure", "halbe stunde"], 30),
    **dict.fromkeys(["one hour", "una hora", "uma hora", "une heure", "eine stunde"], 60),
}
_RANGE = re.compile(r" ?- ?| (?:to|a|as|ate|hasta|bis) (?!m\b)(?:las? |as )?")


def spell_out_times(folded: str) -> str:
    """Replace "noon", "de la tarde" and the like with figures and am or pm."""
    for figures, words in _NAMED.items():
        folded = re.sub(words, figures, folded)
    return folded


def seconds_of(time: re.Match[str]) -> int | None:
    """The value of a match of `TIME`, or None if no clock shows it."""
    hour, minute, second = (int(time[part] or 0) for part in ("hour", "minute", "second"))
    if time["half"] and hour <= 12:
        hour = hour % 12 + (12 if time["half"] == "p" else 0)
    elif time["half"] == "a":
        return None
    seconds = hour * HOUR + minute * 60 + second
    return seconds if minute < 60 and second < 60 and seconds <= DAY else None


def parse_time(text: str) -> int:
    """Seconds after midnight of `9:30`, `9h30`, `9:30 a. m.`, `0930` or Excel's `0.375`."""
    folded = _DATE_BEFORE.sub("", spell_out_times(fold(text[:_LONGEST])))
    if _FRACTION.fullmatch(folded):
        minutes = float(folded.replace(",", ".")) * 24 * 60
        # 0.30 is half past midnight as typed; as a part of a day it would be an odd 07:12.
        if (len(folded) != 4 or round(minutes) % 5 == 0) and minutes <= 24 * 60:
            return round(minutes) * 60
    # A spreadsheet drops the last zero of 9.00 and 9.30. 9.5 could be 9:30 or 9:50.
    folded = re.sub(r"^(\d\d?\.[03])$", r"\g<1>0", folded.replace(",", "."))
    time = _TIME.fullmatch(folded)
    seconds = seconds_of(time) if time else None
    if seconds is None:
        raise InputError(
            Message('"{value}" is not a time of day.', value=shorten(text)),
            Message("Write it like 09:30 or 17:00."),
        )
    return seconds


def parse_end_time(text: str) -> int:
    """00:00 is the midnight at the end of the day."""
    return parse_time(text) or DAY


def parse_span(text: str) -> tuple[int, int]:
    """The start and end of `09:00-18:00` or `de 9 a 18`, within one day."""
    ends = _RANGE.split(re.sub(r"^(?:from|de|desde|das|von) (?:las? )?", "", fold(text[:_LONGEST])))
    if len(ends) != 2:
        raise InputError(
            Message('"{value}" is not a span of time.', value=shorten(text)),
            Message("Write it like 09:00-18:00."),
        )
    start, end = parse_time(ends[0]), parse_end_time(ends[1])
    if end <= start:
        raise ends_too_early(start, end)
    return start, end


def ends_too_early(start: int, end: int) -> InputError:
    return InputError(
        Message(
            "The end, {end}, is not after the start, {start}.", start=clock(start), end=clock(end)
        ),
        Message("Check both times, and use the 24-hour clock: 17:00 for 5 p.m."),
    )


def parse_minutes(text: str, unit: float = 1.0) -> float:
    """Minutes of `15`, `1h30`, `0:15` or Excel's `0.0104167`. A bare number is `unit` minutes."""
    folded = _DATE_BEFORE.sub("", fold(text[:_LONGEST]))
    if folded in _NAMED_MINUTES:
        return _NAMED_MINUTES[folded]
    if re.fullmatch(r"\d*[.,]?\d+(?:e[-+]?\d\d?)?", folded):
        value = float(folded.replace(",", "."))
        of_a_day = value * 24 * 60
        if (
            unit == 1
            and 0 < value < 0.2
            and len(folded) > 4
            and abs(of_a_day - round(of_a_day)) < 0.08
        ):
            return round(of_a_day)
        return value * unit
    if found := re.fullmatch(rf"(\d\d?):([0-5]\d)(?::([0-5]\d))?(?: ?{_HOUR_WORD})?", folded):
        minutes = int(found[1]) * 60 + int(found[2]) + int(found[3] or 0) / 60
        return minutes / 60 if minutes >= 600 else minutes  # 15:00 is minutes and seconds
    found = _DURATION.fullmatch(folded)
    if not found or not any(found.groups()):
        raise InputError(
            Message('"{value}" is not a length of time.', value=shorten(text)),
            Message("Write the minutes, such as 15, or a length such as 1h30."),
        )
    hours, minutes, seconds = (float((part or "0").replace(",", ".")) for part in found.groups())
    return hours * 60 + minutes + seconds / 60
