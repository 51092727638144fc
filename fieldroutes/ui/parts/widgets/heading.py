"""The top of a page: its name, what to do on it, and room for the next step."""

from __future__ import annotations

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fieldroutes.ui import navigation


def show(page: str, advice: str) -> DeltaGenerator:
    """Returns the place for the page's main buttons, which may be filled last."""
    words, actions = st.columns([3, 2], vertical_alignment="center")
    with words, st.container(gap=None):
        st.title(navigation.title(page), anchor=False)
        st.markdown(advice)
    return actions.container(horizontal=True, horizontal_alignment="right")
