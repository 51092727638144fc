"""Which rows of a shop list can be planned, and why the others are set aside."""

from __future__ import annotations

import datetime as dt
import math
import numbers
from collections.abc import Iterable
from dataclasses import fields, replace

from fieldroutes.columns import ranges
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.planning.case.settings_and_team import (
    is_position,
    not_a_date,
    not_a_position,
    out_of_range,
    within,
)
from fieldroutes.text.hours import read_hours
from fieldroutes.text.values import RAREST
from fieldroutes.text.words import fold

CORRECT_THE_ROW = Message("Correct the row and plan again.")

_RANGES = ranges("shops")
_OPTIONAL = {field.name for field in fields(Shop) if field.default is None}
_DATES = ("last_visit", "visit_date")


class RepNames:
    """Finds the rep that a typed name stands for."""

    def __init__(self, names: Iterable[str]) -> None:
        exact = {name: name for name in sorted(names)}
        self._names = {fold(name): name for name in exact} | exact

    def find(self, typed: str) -> str | None:
        return self._names.get(typed) or self._names.get(fold(typed))


def require_unique_ids(shops: ShopList) -> None:
    seen = set()
    for shop in shops:
        if not isinstance(shop.id, str) or not shop.id or shop.id in seen:
            text = Message("The id {id} is empty, repeated or not text.", id=repr(shop.id))
            remedy = Message("Give each shop an id of its own.")
            raise InputError(text, remedy, file=shops.file, row=shop.row, column="id")
        seen.add(shop.id)


def with_fault(shop: Shop, shops: ShopList) -> Shop:
    """The shop with its fault, if it has one, and without numbers that cannot be stored."""
    fault = shop.fault or own_fault(shop, shops)
    if fault is None:
        return shop
    blanks = {
        name: Shop.__dataclass_fields__[name].default
        for name in ("lat", "lon", "frequency", *_RANGES)
        if not within(getattr(shop, name), -1e15, 1e15)
    }
    blanks |= {name: None for name in _DATES if not _is_date(getattr(shop, name))}
    return replace(shop, fault=fault, **blanks)  # type: ignore[arg-type]


def with_readable_rhythm(shop: Shop) -> Shop:
    """A row whose rhythm is at fault is due once, so that it is named among those left out."""
    if not _bad_rhythm(shop):
        return shop
    return replace(
        shop, frequency=None, every_days=None, weeks=(), last_visit=None, visit_date=None
    )


def own_fault(shop: Shop, shops: ShopList) -> Remark | None:
    found = _bad_field(shop)
    return remark_on(shop, shops, *found, CORRECT_THE_ROW) if found else None


def unknown_reps(shop: Shop, shops: ShopList, names: RepNames) -> Remark | None:
    unknown = [name for name in shop.reps if not names.find(name)]
    if not unknown:
        return None
    text = Message('Nobody on the team is called "{name}".', name="; ".join(unknown))
    remedy = Message("Correct the name, add the rep to the team, or empty the cell.")
    return remark_on(shop, shops, "rep", text, remedy)


def remark_on(shop: Shop, shops: ShopList, field: str, text: Message, remedy: Message) -> Remark:
    return Remark(text, remedy, shops.file, shop.row, shops.headers.get(field, field))


def _bad_field(shop: Shop) -> tuple[str, Message] | None:
    lat, lon = shop.lat, shop.lon
    if lat is None or lon is None:
        return "lat", Message("The shop has no position.")
    plain = type(lat) is type(lon) is float and math.fabs(lat) <= 90 and math.fabs(lon) <= 180
    if not plain and not is_position((lat, lon)):
        return "lat", not_a_position((lat, lon))
    for name, limits in _RANGES.items():
        value = getattr(shop, name)
        if not (value is None and name in _OPTIONAL) and not within(value, *limits):
            return name, out_of_range(name, value, limits)
    if fault := _bad_rhythm(shop):
        return fault
    for weekday in shop.days:
        if weekday not in range(7):
            return "days", out_of_range("days", weekday, (0, 6, numbers.Integral))
    try:
        read_hours(shop.hours or "")
    except InputError as error:
        return "hours", error.remark.text
    return None


def _bad_rhythm(shop: Shop) -> tuple[str, Message] | None:
    if shop.frequency is not None and not within(shop.frequency, RAREST, 7):
        return "frequency", out_of_range("frequency", shop.frequency, (RAREST, 7, numbers.Real))
    if shop.every_days is not None and not within(shop.every_days, *_RANGES["every_days"]):
        return "every_days", out_of_range("every_days", shop.every_days, _RANGES["every_days"])
    for week in shop.weeks:
        if week not in range(1, 5):
            return "weeks", out_of_range("weeks", week, (1, 4, numbers.Integral))
    for name in _DATES:
        if not _is_date(value := getattr(shop, name)):
            return name, not_a_date(value)
    return None


def _is_date(value: object) -> bool:
    return value is None or (type(value) is dt.date and 1900 <= value.year < 3000)
