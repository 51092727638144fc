"""The frame round every page: menu, preferences, the run in progress, and clashes between tabs."""

from __future__ import annotations

import streamlit as st

from fieldroutes import store
from fieldroutes.ui import navigation, new_project, preferences, tab, work
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts import frame
from fieldroutes.ui.parts.widgets import progress
from fieldroutes.ui.words import say, t


def run() -> None:
    preferences.load()
    frame.apply_style()
    name = navigation.menu()
    # Whatever comes and goes has a container of its own: a map that shifts place loses its view.
    notices, page = st.container(), st.container(key=f"page-{name}")
    with notices, plain_errors():
        _reopen_project()
        _show_notices(name)
    with st.sidebar, plain_errors():
        frame.sidebar()
    if st.query_params.to_dict() != navigation.address():
        st.query_params.from_dict(navigation.address())
    with page, plain_errors():
        _show_page(name)
    work.warm_up()


def _reopen_project() -> None:
    if "project" not in st.session_state:
        tab.switch_to(None)
        if wanted := st.query_params.get("project"):
            tab.switch_to(store.open_project(wanted))


def _show_notices(name: str) -> None:
    for message in dict.fromkeys(st.session_state.pop("notices", [])):
        st.toast(say(message))
    if tab.has_project():
        progress.follow_planning(name)


def _show_page(name: str) -> None:
    if st.session_state.get("conflict"):
        _settle_conflict()
    elif name != "projects" and not tab.has_project():
        st.title(navigation.title(name), anchor=False)
        st.info(t("Start or open a project first."))
        navigation.button("projects", t("Go to Projects"))
    else:
        if name != "projects":
            new_project.suit_mode()
        navigation.show(name)
        # Only now: a change just made on a stale page had to meet the other tab's first.
        if name != "projects" and tab.project().is_stale():
            tab.refresh()
            st.rerun()


def _settle_conflict() -> None:
    st.warning(say(store.ConflictError().remark), icon=":material/sync_problem:")
    with st.container(horizontal=True):
        theirs = st.button(t("Load the newer version"), type="primary")
        mine = st.button(t("Save mine over it"))
    if theirs or mine:
        action = st.session_state.pop("conflict")
        if mine:
            action(force=True)
        tab.refresh()
        st.rerun()
