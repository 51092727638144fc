"""The dispatcher's own territories, as a table or as areas. They are shown before they are used."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import PurePath

import streamlit as st

from fieldroutes.intake import read_areas, read_territories
from fieldroutes.intake.formats.file_limits import MAX_BYTES, MEGABYTE
from fieldroutes.model.message import Message, Remark
from fieldroutes.planning.territories import Market, from_areas
from fieldroutes.ui import tab
from fieldroutes.ui.parts.results import verdict
from fieldroutes.ui.parts.territories import saved
from fieldroutes.ui.parts.widgets import fields
from fieldroutes.ui.words import as_typed, plain, shop_name, t

_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_MOST_REMARKS = 50

Found = tuple[dict[str, str], Sequence[Remark]]


def show(market: Market) -> None:
    label = t("A territories.csv, or areas as GeoJSON, KML or a zipped shapefile")
    file = fields.upload(label, "territories-upload", max_upload_size=MAX_BYTES // MEGABYTE + 1)
    if not file:
        return
    name, data = file.name, file.getvalue()
    hints = None if PurePath(name).suffix.lower() in _TABLES else _ask_hints()
    owners, remarks = tab.memo(
        "territories-upload",
        (market, name, data, hints),
        lambda: _areas(market, name, data, *hints) if hints else _table(market, name, data),
    )
    shops = len(market.case.rows)
    text = t("It gives a rep to {count} of your {shops} shops.", count=len(owners), shops=shops)
    if owners and any(shop.id not in owners for shop in market.case.shops):
        text += " " + t("The others will go with the nearest territory.")
    (st.success if len(owners) == shops else st.warning)(text)
    if st.button(t("Use these territories"), type="primary", disabled=not owners):
        saved.take(Message("Took them from {file}", file=name), owners)
    if remarks:
        st.markdown(verdict.bullets(remarks, _MOST_REMARKS))


def _ask_hints() -> tuple[str, str]:
    automatic, (left, right) = plain(Message("Automatic")), st.columns(2)
    with left:
        column = fields.text(t("Attribute with the rep"), "", "areas-column", placeholder=automatic)
    with right:
        crs = fields.text(t("Coordinate system"), "", "areas-crs", placeholder=automatic)
    return column, crs


def _table(market: Market, name: str, data: bytes) -> Found:
    found = read_territories(data, market.case.rows, name=name)
    return dict(found), (*_strangers(market, set(found.values())), *found.remarks)


def _areas(market: Market, name: str, data: bytes, column: str, crs: str) -> Found:
    reps = [rep.name for rep in market.case.team]
    areas = read_areas(data, name=name, attribute=column or None, reps=reps, crs=crs or None)
    found = from_areas(market, areas.shapes)
    names = {shop.id: shop_name(shop) for shop in market.case.rows}
    owners, remarks = dict(found.owners), [*_strangers(market, set(areas.shapes)), *areas.remarks]
    for entry in found.unowned:
        # An area called "North" stays whole under that name, to be handed to a rep.
        if (stranger := entry.reason.values.get("rep")) in areas.shapes:
            owners[entry.shop_id] = stranger
        else:
            place = as_typed(names[entry.shop_id])
            remarks.append(Remark(Message("{place}: {text}", place=place, text=entry.reason)))
    return owners, remarks


def _strangers(market: Market, names: set[str]) -> list[Remark]:
    unknown = sorted(name for name in names if not market.case.names.find(name))
    text = Message("Has shops but is not on the team: {names}.", names=", ".join(unknown))
    remedy = Message("Afterwards, pick all the shops of each and hand them to a rep.")
    return [Remark(text, remedy)] if unknown else []
