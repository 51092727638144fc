"""Pins, frozen routes and missed visits, from the options that name them."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from fieldroutes.cli import values
from fieldroutes.cli.inputs import Given
from fieldroutes.cli.parsing import flag
from fieldroutes.intake.values import parse_time
from fieldroutes.model.plan import Freeze, Pin, Plan

_NEED_PREVIOUS = ("keep", "unpin", "freeze_rep", "freeze_day", "freeze_route", "missed")


def holds_from(given: Given, previous: Plan | None) -> dict[str, Any]:
    """The arguments of `planning.plan` that hold things in place."""
    for name in _NEED_PREVIOUS:
        if name in given and previous is None:
            raise values.refusal(f"{flag(name)} is for a re-plan. Add --previous PLAN.json.")
    return {
        "pins": _pins(given, previous),
        "frozen": tuple(_frozen(given)),
        "missed": tuple(map(_missed, given.get("missed", ()))),
    }


def _pins(given: Given, previous: Plan | None) -> tuple[Pin, ...] | None:
    """None leaves the previous plan's pins to be inherited."""
    if not given.keys() & {"pin_rep", "pin_day", "pin_time", "unpin"}:
        return None
    pins = {pin.shop_id: pin for pin in previous.pins} if previous else {}
    for shop in dict.fromkeys(given.get("unpin", ())):
        if pins.pop(shop, None) is None:
            raise values.refusal(f'--unpin: The previous plan has no pin on shop "{shop}".')
    readers: dict[str, Any] = {
        "rep": str,
        "day": lambda text: values.date("pin_day", text),
        "time": lambda text: values.parsed("pin_time", parse_time, text),
    }
    for field, read in readers.items():
        for text in given.get(f"pin_{field}", ()):
            shop, value = values.pair(f"pin_{field}", text)
            pins[shop] = replace(pins.get(shop, Pin(shop)), **{field: read(value)})
    return tuple(pins.values())


def _frozen(given: Given) -> Iterator[Freeze]:
    yield from (Freeze(rep=rep) for rep in given.get("freeze_rep", ()))
    for text in values.items(given.get("freeze_day", ())):
        yield Freeze(day=values.date("freeze_day", text))
    for text in given.get("freeze_route", ()):
        rep, day = values.pair("freeze_route", text)
        yield Freeze(rep, values.date("freeze_route", day))


def _missed(text: str) -> str | tuple[str, dt.date]:
    shop, equals, day = text.rpartition("=")
    return (shop, values.date("missed", day)) if equals else text
