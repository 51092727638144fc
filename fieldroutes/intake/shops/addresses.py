"""A shop's address as one line and as its parts, whichever of them the list gives."""

from __future__ import annotations

import re

from fieldroutes.intake.mapping.cells import Cells
from fieldroutes.intake.shops.identities import whole_numbers


def read_addresses(cells: Cells) -> dict[str, list[str]]:
    """The columns of `Shop`'s address fields."""
    parts = {field: cells.filled(field) for field in ("address", "street", "city", "country")}
    parts |= {field: whole_numbers(cells.filled(field)) for field in ("number", "postcode")}
    if "street" in cells.columns:
        parts["street"] = list(map(_with_kind, cells.filled("street_type"), parts["street"]))
    elif "number" in cells.columns:
        parts["street"] = list(map(_as_street, parts["address"], parts["number"]))
        rows = zip(parts["address"], parts["street"], strict=True)
        parts["address"] = ["" if street else line for line, street in rows]
    if "street" in cells.columns or "number" in cells.columns:
        others = parts["street"], parts["number"], cells.filled("district"), parts["city"]
        parts["address"] = list(map(_one_line, parts["address"], *others))
    parts["address"] = [
        ", ".join(map(str.strip, line.split("\n"))) if "\n" in line else line
        for line in parts["address"]
    ]
    return parts


def _with_kind(kind: str, street: str) -> str:
    return f"{kind} {street}" if kind and street and not street.startswith(f"{kind} ") else street


def _as_street(address: str, number: str) -> str:
    """Beside a column of house numbers, "address" is the street, unless it has the number too."""
    return address if number and number not in re.split(r"[\s,]+", address) else ""


def _one_line(address: str, street: str, number: str, district: str, city: str) -> str:
    if address or not street:
        return address
    door = " ".join(f"{street} {number if number != '0' else ''}".split())
    return ", ".join(dict.fromkeys(filter(None, (door, district, city))))
