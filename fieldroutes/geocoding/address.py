"""A shop's address as one line, and the key under which its correction is remembered."""

from __future__ import annotations

import re

from fieldroutes.geocoding.words import fold
from fieldroutes.model.shop import Shop


def address_line(shop: Shop) -> str:
    """The address with those of its town, postcode and country that it does not already end in."""
    line = " ".join((shop.address or f"{shop.street} {shop.number}").split())
    after_street = _letters(re.split(r"(?=[,\d])", line, maxsplit=1)[-1])
    parts = [
        part
        for part in (shop.postcode, shop.city, shop.country)
        if part and (not re.search(r"[,\d]", line) or _letters(part) not in after_street)
    ]
    return ", ".join(part for part in (line, *parts) if part)


def address_key(place: Shop | str) -> str:
    """The same for an address however it is accented, capitalised or punctuated.

    An address without a number may stand for several shops, so there the shop's id is part of it.
    """
    if isinstance(place, str):
        return _letters(place).strip()
    line = address_line(place)
    has_number = re.search(r"\d", line.replace(place.postcode, ""))
    return address_key(line) if has_number else f"{address_key(line)} | {place.id}"


def _letters(text: str) -> str:
    """Its words, each with a space on both sides."""
    return " ".join(["", *re.findall(r"[^\W_]+", fold(text)), ""])
