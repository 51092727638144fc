"""The columns of the lists, each declared once, and what follows from the declarations."""

from __future__ import annotations

from dataclasses import fields
from typing import Literal

from fieldroutes.columns import shops, team, territories, visits
from fieldroutes.columns.column import Column, Range
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Rep

Kind = Literal["shops", "team", "visits", "territories", "areas"]

COLUMNS: dict[Kind, dict[str, Column]] = {
    "shops": {column.name: column for column in shops.COLUMNS},
    "team": {column.name: column for column in team.COLUMNS},
    "visits": {column.name: column for column in visits.COLUMNS},
    "territories": {column.name: column for column in territories.OWNERS},
    "areas": {column.name: column for column in territories.AREAS},
}
_RECORDS = {"shops": Shop, "team": Rep}


def stored(kind: Kind) -> list[Column]:
    """The columns that have a field of their own in `Shop` or `Rep`."""
    names = {field.name for field in fields(_RECORDS[kind])}
    return [column for column in COLUMNS[kind].values() if column.field in names]


def blank(kind: Kind) -> Shop | Rep:
    return _RECORDS[kind]("")


def ranges(kind: Kind) -> dict[str, Range]:
    return {column.field: column.limits for column in stored(kind) if column.limits}


def template(kind: Kind) -> str:
    return "\ufeff" + ",".join(c.name for c in COLUMNS[kind].values() if c.in_template) + "\n"


def _rules(kind: Kind) -> tuple[str, ...]:
    """Every field counts as a rule unless it is declared not to, so that none is overlooked."""
    others = {c.field for c in COLUMNS[kind].values() if not c.is_rule} | {"extra", "row", "fault"}
    return tuple(field.name for field in fields(_RECORDS[kind]) if field.name not in others)


SHOP_RULES, REP_RULES = _rules("shops"), _rules("team")
