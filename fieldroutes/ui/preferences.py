"""Language, units and map background.

Language and units ride in the page's address. On a computer of one's own all three are also kept
in a file; on a shared server one user's choice must not become everyone's.
"""

from __future__ import annotations

import json
from contextlib import suppress
from pathlib import Path

import streamlit as st

from fieldroutes.exports.drawing.tiles import Tiles, configured_tiles
from fieldroutes.exports.files.atomic import write_atomically
from fieldroutes.exports.wording import UNITS
from fieldroutes.language import LANGUAGES
from fieldroutes.model.errors import FieldroutesError
from fieldroutes.model.folders import home_folder
from fieldroutes.ui import deployment

_NAMES = ("language", "units", "background", "tile_url", "tile_credit")


def load() -> None:
    if "language" in st.session_state:
        return
    saved = _saved()
    spoken = (st.context.locale or "")[:2]
    languages = (st.query_params.get("language"), saved.get("language"), spoken, "en")
    units = (st.query_params.get("units"), saved.get("units"), "km")
    st.session_state.update(
        language=next(code for code in languages if code in LANGUAGES),
        units=next(code for code in units if code in UNITS),
        background=saved.get("background", "standard"),
        tile_url=saved.get("tile_url", ""),
        tile_credit=saved.get("tile_credit", ""),
    )


def change(**chosen: str) -> bool:
    """Take up the choices, and say whether any is new."""
    if all(st.session_state[name] == value for name, value in chosen.items()):
        return False
    st.session_state.update(chosen)
    if not deployment.is_shared():
        with suppress(OSError, FieldroutesError):  # they still hold for this tab
            write_atomically(_file(), json.dumps({name: st.session_state[name] for name in _NAMES}))
    return True


def tiles() -> Tiles | None:
    """None also while the user's own server is not yet fully described."""
    background = st.session_state.get("background")
    if background == "none":
        return None
    if background == "own" and not deployment.is_shared():
        with suppress(FieldroutesError):
            return Tiles(st.session_state["tile_url"], st.session_state["tile_credit"])
        return None
    return configured_tiles()


def _saved() -> dict[str, str]:
    if not deployment.is_shared():
        with suppress(OSError, ValueError, AttributeError):
            saved = json.loads(_file().read_text(encoding="utf-8"))
            return {name: value for name, value in saved.items() if isinstance(value, str)}
    return {}


def _file() -> Path:
    return home_folder() / "preferences.json"
