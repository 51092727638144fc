"""Dates, and lists of dates and spans, such as a rep's absences."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterable
from contextlib import suppress

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.text.words import fold, shorten

_MONTHS = (
    "jan ene, feb fev, mar, apr abr avr, may mai, jun juin, jul juil, aug ago aou, sep set"
    ", oct out okt, nov, dec dic dez"
)
_MONTH = r"[a-z]{3,10}"
_DATE = re.compile(
    r"(?P<iso>\d{4}[-/.]\d\d?[-/.]\d\d?|20\d{6})(?:[ t]\d\d?:\d\d(?::[\d.]+)?z?)?"
    r"|(?P<either>\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d))(?: \d\d?:\d\d(?::\d\d)?)?"
    rf"|(?P<named>\d\d?\.?[- /](?:de )?{_MONTH}\.?[- /](?:del? )?(?:\d{{4}}|\d\d)"
    rf"|\b{_MONTH}\.? \d\d?,? \d{{4}})"
    r"|(?P<serial>\b[45]\d{4}\b)(?:\.0)?"
)
_THROUGH = re.compile(r"-+|\.\.+|to|until|a|al|hasta|ate|au|bis")
_BETWEEN = re.compile(r"[\s,;|/]*(?:and|y|e|et|und)? ?(?:from|del?|desde|du|vo[nm])?")
# What forms and long date formats put round a date: "lunes, 1/3/2027 3:15 p. m. GMT-3".
_WEEKDAY = re.compile(
    r"^(?:mon|tue|wed|thu|fri|sat|sun|lun|mar|mie|jue|vie|sab|dom|seg|ter|qua|qui|sex)"
    r"[a-z]*(?:-feira)?\.?,? (?!\d\d?,? \d{4})"  # but not the month of "March 4, 2027"
)
_TIME = re.compile(
    r"(?:,? (?:at |a las |as )?|t)\d\d?[:h]\d\d(?::[\d.]+)?(?: ?[ap]\.? ?m\.?| ?hs?)?"
    r" ?(?:z|gmt|utc)?(?:[-+]\d\d?(?::?\d\d)?)?$"
    r"|(?<=^[45]\d{4})[.,]\d+$"  # Excel counts the time as a fraction of a day
)
_NEVER = ("never", "nunca", "jamais", "nie", "new", "nuevo", "nueva", "novo", "nova")
_EXCEL_EPOCH = dt.date(1899, 12, 30)
_LONGEST_SPAN = 366


def possible_orders(cells: Iterable[str]) -> dict[bool, str]:
    """The values of `day_first` that fit all cells, each with a date that depends on it."""
    orders, example = {True, False}, ""
    for cell in cells:
        for found in _DATE.finditer(fold(cell)):
            if found["either"]:
                first, second, _ = map(int, re.findall(r"\d+", found["either"]))
                if first > 12 or "." in found["either"]:
                    orders.discard(False)
                elif second > 12:
                    orders.discard(True)
                elif first != second:
                    example = found["either"]
    if len(orders) == 2 and not example:
        orders = {True}
    return dict.fromkeys(orders or {True}, example)


def parse_dates(text: str, day_first: bool = True) -> tuple[dt.date, ...]:
    """Every date of `2027-01-04; 2027-01-11 to 2027-01-15`."""
    try:
        return tuple(sorted(set(_dates(fold(text), day_first))))
    except (ValueError, StopIteration):
        raise InputError(
            Message('"{value}" cannot be read as dates.', value=shorten(text)),
            Message("Write them like 2027-03-01; 2027-03-08 - 2027-03-12."),
        ) from None


def parse_date(text: str, day_first: bool = True) -> dt.date | None:
    """One date, whatever weekday and time stand with it, or None for "never"."""
    if fold(text) in _NEVER:
        return None
    bare = _TIME.sub("", _WEEKDAY.sub("", fold(text)))
    with suppress(InputError):
        if len(dates := parse_dates(bare, day_first)) == 1 and 1900 <= dates[0].year < 3000:
            return dates[0]
    raise InputError(
        Message('"{value}" cannot be read as a date.', value=shorten(text)),
        Message("Write it like 2027-03-01, or leave the cell empty."),
    )


def _dates(text: str, day_first: bool) -> list[dt.date]:
    dates: list[dt.date] = []
    end = 0
    for found in _DATE.finditer(text):
        date, gap, end = _date(found, day_first), text[end : found.start()].strip(), found.end()
        if dates and _THROUGH.fullmatch(gap):
            length = (date - dates[-1]).days
            if not 0 <= length <= _LONGEST_SPAN:
                raise ValueError(text)
            dates += [date - dt.timedelta(back) for back in reversed(range(length))]
        elif _BETWEEN.fullmatch(gap):
            dates.append(date)
        else:
            raise ValueError(text)
    if text[end:].strip(" ,;."):
        raise ValueError(text)
    return dates


def _date(found: re.Match[str], day_first: bool) -> dt.date:
    if found["serial"]:
        return _EXCEL_EPOCH + dt.timedelta(int(found["serial"]))
    if found["iso"] and found["iso"].isdigit():
        return dt.date.fromisoformat(found["iso"])
    numbers = [int(number) for number in re.findall(r"\d+", found[0])]
    if found["iso"]:
        year, month, day = numbers[:3]
    elif found["named"]:
        day, year = numbers
        name = re.findall(_MONTH, found[0])[0]
        months = enumerate(_MONTHS.split(","), 1)
        month = next(n for n, names in months if name.startswith((*names.split(),)))
    else:
        day, month, year = numbers[:3] if day_first else (numbers[1], numbers[0], numbers[2])
    return dt.date(year if year > 99 else 2000 + year, month, day)
