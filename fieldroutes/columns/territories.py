"""The columns of a table of owners, and the attribute that names the rep of an area on a map."""

from __future__ import annotations

from fieldroutes.columns import shops, visits
from fieldroutes.columns.column import Column, Notation
from fieldroutes.model.message import Message

_OWNER = f"{shops.REP}, comercial, owner, responsable, responsavel"
_TERRITORY = "territory, territorio, zone, zona, area, region, regiao, sector, setor"

OWNERS = (
    next(column for column in visits.COLUMNS if column.name == "shop_id"),
    next(column for column in shops.COLUMNS if column.name == "name"),
    Column("rep", Message("Rep"), Notation.TEXT, headers=f"{_OWNER} // {_TERRITORY}"),
)
AREAS = (
    Column(
        "rep",
        Message("Rep"),
        Notation.TEXT,
        headers=f"{_OWNER} // name, nombre, nome, {_TERRITORY}, title, label, folder",
    ),
)
