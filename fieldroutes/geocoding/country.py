"""The country that a list of shops lies in, found offline by way of their time zones."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

from fieldroutes.model.shop import Shop

_MOST_SHOPS = 200
# Zones that are exactly one region with holidays of its own.
_REGIONS = {"Atlantic/Canary": "ES-CN", "Atlantic/Azores": "PT-20", "Atlantic/Madeira": "PT-30"}


def country_of(shops: Iterable[Shop]) -> str | None:
    """Where most of them are, such as `AR` or `ES-CN`. None if no shop is known to be on land."""
    from tzfpy import get_tz

    places = [
        (shop.lon, shop.lat)
        for shop in shops
        if shop.lat is not None and shop.lon is not None and not shop.fault
    ]
    zones = (get_tz(*place) for place in places[:: len(places) // _MOST_SHOPS + 1])
    votes = Counter(_codes()[zone] for zone in zones if zone in _codes())
    return votes.most_common(1)[0][0] if votes else None


@cache
def _codes() -> dict[str, str]:
    lines = (files("tzdata") / "zoneinfo" / "zone.tab").read_text(encoding="utf-8").splitlines()
    rows = (line.split("\t") for line in lines if line and not line.startswith("#"))
    return {row[2]: row[0] for row in rows} | _REGIONS
