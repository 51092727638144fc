"""Pins, frozen routes and missed visits, from the options that name them."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from typing import Any

from fieldroutes.cli import values
from fieldroutes.cli.inputs import Given
from fieldroutes.cli.parsing import flag
from fieldroutes.model.plan import Freeze, Pin, Plan
from fieldroutes.text.times import parse_time

_NEED_PREVIOUS = ("keep", "unpin", "freeze_rep", "freeze_day", "freeze_route", "missed")


def holds_from(given: Given, previous: Plan | None) -> dict[str, Any]:
    """The arguments of `planner.plan` that hold things in place."""
    for name in _NEED_PREVIOUS:
        if name in given and previous is None:
            raise values.refusal(f"{flag(name)} is for a re-plan. Add --previous PLAN.json.")
    return {
        "pins": _pins(given, previous),
        "frozen": tuple(_frozen(given)),
        "missed": tuple(map(_missed, given.get("missed", ()))),
    }


def _pins(given: Given, previous: Plan | None) -> tuple[Pin, ...]:
    """The previous plan's pins stay, except on shops that are unpinned or pinned anew."""
    inherited = previous.pins if previous else ()
    unpinned = set(given.get("unpin", ()))
    for shop in sorted(unpinned - {pin.shop_id for pin in inherited}):
        raise values.refusal(f'--unpin: The previous plan has no pin on shop "{shop}".')
    reps, times = dict(_pairs(given, "pin_rep")), dict(_pairs(given, "pin_time"))
    days: dict[str, list[dt.date | None]] = {}
    for shop, day in _pairs(given, "pin_day"):
        days.setdefault(shop, []).append(values.date("pin_day", day))
    seconds = {shop: values.parsed("pin_time", parse_time, time) for shop, time in times.items()}
    pinned = {**reps, **days, **times}
    return (
        *(pin for pin in inherited if pin.shop_id not in unpinned and pin.shop_id not in pinned),
        *(
            Pin(shop, reps.get(shop), day, seconds.get(shop))
            for shop in pinned
            for day in days.get(shop, [None])
        ),
    )


def _pairs(given: Given, name: str) -> list[tuple[str, str]]:
    pairs = [values.pair(name, text) for text in given.get(name, ())]
    for left, right in pairs:
        if not right:
            raise values.refusal(f'{flag(name)}: "{left}=" needs a value after the "=".')
    return pairs


def _frozen(given: Given) -> Iterator[Freeze]:
    yield from (Freeze(rep=rep) for rep in given.get("freeze_rep", ()))
    for text in values.items(given.get("freeze_day", ())):
        yield Freeze(day=values.date("freeze_day", text))
    for rep, day in _pairs(given, "freeze_route"):
        yield Freeze(rep, values.date("freeze_route", day))


def _missed(text: str) -> str | tuple[str, dt.date]:
    shop, equals, day = text.rpartition("=")
    return (shop, values.date("missed", day)) if equals else text
