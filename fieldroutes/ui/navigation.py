"""The pages, in the order of the work, and the ways between them."""

from __future__ import annotations

from importlib import import_module
from typing import Any, Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fieldroutes.model.message import Message
from fieldroutes.ui.words import say, t

# A page's name is its address and its module in `screens`.
_WORK = {
    "projects": (Message("Projects"), "folder_open"),
    "shops": (Message("Shops"), "storefront"),
    "team": (Message("Team"), "group"),
    "territories": (Message("Territories"), "map"),
    "plan": (Message("Plan"), "tune"),
    "routes": (Message("Routes"), "route"),
    "replan": (Message("Re-plan"), "event_repeat"),
    "export": (Message("Export"), "download"),
    "visits": (Message("Visit log"), "fact_check"),
}
_ASIDE = {
    "size": (Message("Team size"), "group_add"),
    "history": (Message("Saved plans"), "history"),
    "methods": (Message("Compare methods"), "science"),
}
_PAGES = _WORK | _ASIDE


def menu() -> str:
    """Show the menu and return the name of the page that is asked for."""
    sections = {"": [_page(name) for name in _WORK], t("More"): [_page(name) for name in _ASIDE]}
    return st.navigation(sections, expanded=True).url_path or "projects"


def show(name: str) -> None:
    import_module(f"fieldroutes.ui.screens.{name}").show()


def title(name: str) -> str:
    return say(_PAGES[name][0])


def address() -> dict[str, str]:
    """What the page's address must hold for a reload to come back to the same place."""
    state = st.session_state
    opened = {"project": state["project"].id} if state.get("project") else {}
    return {**opened, "language": state["language"], "units": state["units"]}


def go(name: str) -> None:
    st.switch_page(_page(name), query_params=address())


def button(name: str, label: str, kind: Literal["primary", "secondary"] = "primary") -> None:
    if st.button(label, type=kind, icon=":material/arrow_forward:", icon_position="right"):
        go(name)


def heading(page: str, advice: str) -> DeltaGenerator:
    """The top of a page. Returns the place for its main buttons, which may be filled last."""
    words, actions = st.columns([3, 2], vertical_alignment="center")
    with words, st.container(gap=None):
        st.title(title(page), anchor=False)
        st.markdown(advice)
    return actions.container(horizontal=True, horizontal_alignment="right")


def _page(name: str) -> Any:
    return st.Page(
        lambda: show(name),
        title=title(name),
        icon=f":material/{_PAGES[name][1]}:",
        url_path=name,
        default=name == "projects",
    )
