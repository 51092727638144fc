"""The little that Streamlit's theme cannot set."""

from __future__ import annotations

from pathlib import Path

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.ui.words import plain

_ASSETS = Path(__file__).parents[2] / "assets"


def apply() -> None:
    icon = str(_ASSETS / "icon.svg")
    st.set_page_config("Fieldroutes", icon, layout="wide")
    st.logo(str(_ASSETS / "logo.svg"), size="large", icon_image=icon)
    choose, drop = plain(Message("Choose a file")), plain(Message("or drop it here"))
    sheet = (_ASSETS / "style.css").read_text(encoding="utf-8")
    st.html(f'<style>:root {{ --choose: "{choose}"; --drop: "{drop}"; }}\n{sheet}</style>')
