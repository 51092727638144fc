"""The first page: try the demo, start a project, or come back to one."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from fieldroutes import store
from fieldroutes.exports.tables import csv_files
from fieldroutes.exports.tables.csv_text import encode
from fieldroutes.model.message import Message
from fieldroutes.model.settings import Settings
from fieldroutes.planning import plan_file
from fieldroutes.ui import deployment, lists, navigation, new_project, runner, tab, work
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts.settings import sources
from fieldroutes.ui.parts.widgets import downloads, fields, progress
from fieldroutes.ui.words import escape, plain, say, t, wording

_SQLITE = b"SQLite format"


def show() -> None:
    st.title(t("Short, fair routes for your reps"), anchor=False)
    st.markdown(
        t("Bring your list of shops, say who is on the team, and get a route for each rep.")
    )
    demo, new = st.columns(2, border=True)
    with demo, plain_errors():
        _offer_demo()
    with new, plain_errors():
        _offer_new()
    progress.explain_compiling()
    if projects := store.list_projects():
        st.subheader(t("Your projects"), anchor=False)
    for info in projects:
        with st.container(border=True), plain_errors():
            _show_project(info)
    with st.expander(t("Restore a project, or open a plan.json")), plain_errors():
        if file := fields.upload(t("A file that Fieldroutes wrote"), "restore"):
            _restore(file.name, file.getvalue())


def _offer_demo() -> None:
    st.subheader(t("See it work"), anchor=False)
    st.markdown(t("Plan a day for a made-up team and its made-up shops in Buenos Aires."))
    st.space("stretch")
    if st.button(t("Plan the demo"), type="primary", icon=":material/play_arrow:"):
        tab.switch_to(store.create_project(plain(Message("Demo"))))
        lists.load_demo("shops")
        lists.load_demo("team")
        project = tab.project()
        assert project.shops is not None
        work.start_planning(project.shops, project.team, tab.settings())
        progress.await_planning()


def _offer_new() -> None:
    st.subheader(t("Plan your own shops"), anchor=False)
    default = plain(Message("My shops"))
    with st.form("new-project", border=False):
        name = st.text_input(t("Name of the project"), placeholder=default, max_chars=80)
        if st.form_submit_button(t("Start a project"), type="primary", icon=":material/add:"):
            new_project.start(name.strip() or default)
            navigation.go("shops")


def _show_project(info: store.ProjectInfo) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        changed = info.modified.astimezone()
        when = f"{wording().day(changed.date())}, {changed:%H:%M}"
        details = t("Plans: {count} · last changed {when}", count=info.plans, when=when)
        details = say(info.fault) if info.fault else details
        st.markdown(f"**{escape(info.name)}**  \n:small[:gray[{details}]]", width="stretch")
        if not info.fault and st.button(t("Open"), f"open-{info.id}"):
            tab.switch_to(store.open_project(info.id))
            navigation.go("routes" if info.plans else "shops")
        with st.popover(t("More"), key=tab.key(f"more-{info.id}")):
            if not info.fault:
                _rename_or_download(info)
            _offer_deleting(info)


def _rename_or_download(info: store.ProjectInfo) -> None:
    name = fields.text(t("Name of the project"), info.name, f"name-{info.id}", max_chars=80)
    if name and name.split() != info.name.split():
        store.open_project(info.id).save(name=name)
        _catch_up()
    downloads.button(
        t("Download the project"),
        lambda: store.open_project(info.id).download()[1],
        store.download_name(info.name),
        "application/octet-stream",
        key=f"download-{info.id}",
    )


def _offer_deleting(info: store.ProjectInfo) -> None:
    sure = st.checkbox(t("I want to delete this project"), key=f"sure-{info.id}")
    if st.button(t("Delete"), f"delete-{info.id}", icon=":material/delete:", disabled=not sure):
        runner.forget((info.id, work.PLANNING))
        store.delete_project(info.id)
        if tab.has_project() and tab.project().id == info.id:
            tab.switch_to(None)
        _catch_up()


def _catch_up() -> None:
    if tab.has_project():
        tab.project().refresh()
    tab.reset_widgets()
    st.rerun()


def _restore(file: str, data: bytes) -> None:
    if data.startswith(_SQLITE) or file.endswith(store.SUFFIX):
        tab.switch_to(store.restore_project(data, file, permit=_admitted))
    else:
        _open_plan(file, data)
    navigation.go("routes" if tab.plan_info() else "shops")


def _open_plan(file: str, data: bytes) -> None:
    """A new project with the plan in it, and the plan's inputs as its own."""
    plan = plan_file.loads(data, file)
    plan = replace(plan, settings=_admitted(plan.settings))
    tab.switch_to(store.create_project(file))
    tab.project().add_plan(plan, file)
    tab.save(settings=plan.settings)
    lists.load("shops", "shops.csv", encode(csv_files.shops_csv(plan.shops)))
    lists.load("team", "team.csv", encode(csv_files.team_csv(plan.team)))


def _admitted(settings: Settings) -> Settings:
    """What is stored of an upload's settings: another tab may open them outside shared mode."""
    allowed = deployment.permitted(settings)
    if allowed != settings:
        tab.notify(sources.REFUSED)
    # Whoever uploads has not seen the terms of the address service that the file names.
    return replace(allowed, geocoder=None, geocoder_url=None) if deployment.is_shared() else allowed
