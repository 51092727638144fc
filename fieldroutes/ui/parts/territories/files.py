"""The territories as files to download."""

from __future__ import annotations

from functools import partial

import streamlit as st

from fieldroutes import exports
from fieldroutes.model.message import Message
from fieldroutes.model.territories import Territories
from fieldroutes.planning.territories import Market
from fieldroutes.ui import preferences, tab
from fieldroutes.ui.parts.territories import picture
from fieldroutes.ui.parts.widgets import downloads
from fieldroutes.ui.words import say, t, wording

_LABELS = {
    "territories.csv": Message("Each shop's rep (CSV)"),
    "territory_summary.csv": Message("Figures by rep (CSV)"),
    "territories.geojson": Message("Areas (GeoJSON)"),
    "map.html": Message("Map to pass on (HTML)"),
}


def offer(market: Market, territories: Territories) -> None:
    render = partial(
        exports.render_territories,
        territories,
        market.case.rows,
        settings=tab.settings(),
        slots=picture.slots(),
        language=wording().language,
        units=wording().units,
        csv_style=downloads.csv_style(),
        tiles=preferences.tiles(),
    )
    with st.container(horizontal=True):
        for name, label in _LABELS.items():
            kind = exports.TERRITORY_FILES[name]
            downloads.button(say(label), partial(render, name), name, kind, width="content")
    st.caption(t("The first can be changed in Excel, and uploaded under Start again."))
