"""The list of shops: bring it in, see it on the map, and mend it."""

from __future__ import annotations

import streamlit as st

from fieldroutes.exports import maps
from fieldroutes.exports.drawing.geometry import shop_positions
from fieldroutes.model.shop import ShopList
from fieldroutes.ui import lists, navigation, tab
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.lists import Draft
from fieldroutes.ui.parts.inputs import addresses, list_editor, list_notices, list_upload, readiness
from fieldroutes.ui.parts.widgets import map_view
from fieldroutes.ui.words import plain, shop_name, t, wording


def show() -> None:
    if not lists.exists("shops"):
        advice = t(
            "Upload the list that you already have. Each shop needs a position or an address."
        )
        navigation.heading("shops", advice)
        list_upload.show("shops", t("Excel, CSV, KML, GeoJSON or a similar file"))
        return
    actions = navigation.heading(
        "shops", t("Check that the pins are where your shops are, then go on.")
    )
    with plain_errors():
        _review()
    with st.expander(t("Replace the list")):
        list_upload.show("shops", t("Excel, CSV, KML, GeoJSON or a similar file"))
    with actions:
        if tab.project().shops is not None:
            if tab.plan_info():
                navigation.button("replan", t("Next: re-plan"))
            else:
                navigation.button("team", t("Next: the team"))


def _review() -> None:
    draft = lists.draft("shops")
    assert draft is not None
    shops = tab.project().shops or draft.reading.result
    _summarise(draft, shops)
    with st.container():
        readiness.offer_unused_columns()
        list_notices.show(draft)
    with st.container(), plain_errors():
        addresses.show("shops")
    names = [t("Map"), t("Rows"), t("Columns")]
    has_pins = any(shop.lat is not None for shop in shops)
    pins, rows, columns = st.tabs(
        names, default=names[0 if has_pins else 2], key=f"views-{has_pins}"
    )
    with pins:
        if has_pins:
            _show_pins(draft, shops)
        else:
            st.info(t("No shop has a position yet."))
    with rows:
        list_editor.rows(draft)
    with columns:
        list_editor.columns(draft)


def _summarise(draft: Draft, shops: ShopList) -> None:
    ready = sum(shop.lat is not None and not shop.fault for shop in shops)
    number = wording().number
    summary = t(
        "{file}: {ready} of {count} shops are ready to plan.",
        file=draft.recipe.file,
        ready=number(ready),
        count=number(len(shops)),
    )
    if ready and ready == len(shops) and not draft.reading.obstacle:
        st.success(summary, icon=":material/check_circle:")
    else:
        st.warning(summary, icon=":material/warning:")


def _show_pins(draft: Draft, shops: ShopList) -> None:
    positions = shop_positions(shops)
    doubts = {p.remark.row: p.remark for p in draft.reading.notices if p.severity != "note"}
    markers = [
        maps.Marker(
            shop.id,
            positions[shop.id],
            shop_name(shop),
            plain(doubts[shop.row].text) if shop.row in doubts else shop.address,
            warning=shop.row in doubts,
        )
        for shop in shops
        if shop.id in positions
    ]
    layers = [maps.pins_layer(markers)]
    map_view.show("shops-map", list(positions.values()), layers, tab.settings(), height=480)
