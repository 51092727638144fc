"""What surrounds every page: the sidebar, and the little that Streamlit's theme cannot set."""

from __future__ import annotations

from pathlib import Path

import streamlit as st

from fieldroutes.exports.drawing.tiles import Tiles
from fieldroutes.language import LANGUAGES
from fieldroutes.model.message import Message
from fieldroutes.ui import deployment, preferences, tab
from fieldroutes.ui.parts.widgets import fields
from fieldroutes.ui.words import as_typed, plain, t

_ASSETS = Path(__file__).parents[1] / "assets"
_UNITS = {"km": Message("Kilometres"), "mi": Message("Miles")}
_BACKGROUNDS = {
    "standard": Message("Street map from the internet"),
    "none": Message("None: ask no server for maps"),
    "own": Message("Another tile server"),
}


def sidebar() -> None:
    state = st.session_state
    names = {code: as_typed(name) for code, name in LANGUAGES.items()}
    language = fields.choice(t("Language"), names, state["language"], "language")
    with st.popover(t("Units and map"), icon=":material/settings:", width="stretch"):
        units = fields.radio(t("Distances"), _UNITS, state["units"], "units", horizontal=True)
        if preferences.change(language=language, units=units):
            tab.reset_widgets()
            st.rerun()
        st.caption(t("For a light or dark theme, open the menu at the top right."))
        _background()
    if tab.has_project():
        st.caption(t("Project: {name}. Saved as you work.", name=tab.project().name))


def _background() -> None:
    state, shared = st.session_state, deployment.is_shared()
    options = {key: text for key, text in _BACKGROUNDS.items() if not (shared and key == "own")}
    background = fields.radio(t("Map background"), options, state["background"], "background")
    preferences.change(background=background)
    if background == "own":
        example = "https://tiles.example/{z}/{x}/{y}.png"
        url = fields.text(t("Tile address"), state["tile_url"], "tile-url", placeholder=example)
        credit = fields.text(t("Attribution"), state["tile_credit"], "tile-credit")
        preferences.change(tile_url=url, tile_credit=credit)
        if url:
            Tiles(url, credit)  # raises what is wrong with them


def apply_style() -> None:
    icon = str(_ASSETS / "icon.svg")
    st.set_page_config("Fieldroutes", icon, layout="wide")
    st.logo(str(_ASSETS / "logo.svg"), size="large", icon_image=icon)
    choose, drop = plain(Message("Choose a file")), plain(Message("or drop it here"))
    sheet = (_ASSETS / "style.css").read_text(encoding="utf-8")
    st.html(f'<style>:root {{ --choose: "{choose}"; --drop: "{drop}"; }}\n{sheet}</style>')
