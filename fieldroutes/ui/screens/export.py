"""Sheets for the reps, and tables for the office."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st

from fieldroutes import exports
from fieldroutes.exports.files.names import file_names
from fieldroutes.exports.formats import file_name
from fieldroutes.exports.tables import csv_files
from fieldroutes.exports.tables.csv_text import encode
from fieldroutes.language import LANGUAGES
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan
from fieldroutes.planning import plan_file
from fieldroutes.ui import navigation, preferences, tab, work
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts.results import coverage, plans, verdict
from fieldroutes.ui.parts.widgets import downloads, fields, progress
from fieldroutes.ui.words import as_typed, plain, say, t, wording

_CSV_STYLES = {
    "comma": Message("Commas, for Excel in English"),
    "semicolon": Message("Semicolons, for Excel in Spanish or Portuguese"),
}
_COLUMNS_BY_DEFAULT = 3


def show() -> None:
    actions = navigation.heading("export", t("Publish the plan, and hand each rep their routes."))
    info = plans.require()
    if info is None:
        return
    plan = tab.plan(info.id)
    with actions, plain_errors():
        plans.publish_button(info)
        navigation.button("replan", t("Next week: re-plan"), "secondary")
    st.info(say(plans.describe(info)), icon=":material/verified:" if info.published else None)
    verdict.broken_rules(info, plan)
    options = _options(plan)
    sheets, zipped, office = st.columns(3, border=True)
    with sheets, plain_errors():
        _sheets(plan, options)
    with zipped, plain_errors():
        _zip(info.id, plan, options)
    with office, plain_errors():
        _tables(plan, options)


def _options(plan: Plan) -> dict[str, Any]:
    words, kept = wording(), csv_files.kept_columns(plan.shops)
    # In a rolling plan the list's last visit is soon out of date.
    shops = tab.project().shops
    stale = shops.headers.get("last_visit") if shops and plan.settings.rolling else None
    usual = [header for header in kept if header != stale]
    default = {
        "language": words.language,
        "csv_style": downloads.usual_csv_style(),
        "columns": usual if len(usual) <= _COLUMNS_BY_DEFAULT else [],
    }
    stored = tab.project().state("export", {})
    was, now, slots = default | stored, {}, st.columns(3)
    with slots[0]:
        names = {code: as_typed(name) for code, name in LANGUAGES.items()}
        now["language"] = fields.choice(
            t("Language of the sheets"), names, was["language"], "sheets"
        )
    with slots[1]:
        label = t("Other columns to print")
        now["columns"] = fields.several(label, kept, was["columns"], "printed", disabled=not kept)
    with slots[2]:
        now["csv_style"] = fields.choice(t("CSV files"), _CSV_STYLES, was["csv_style"], "csv-style")
    if changed := {name: value for name, value in now.items() if value != was[name]}:
        tab.save(states={"export": stored | changed})
    return now | {"units": words.units, "tiles": preferences.tiles()}


def _sheets(plan: Plan, options: dict[str, Any]) -> None:
    st.subheader(t("One file"), anchor=False)
    stems = file_names(rep.name for rep in plan.team)
    reps = {None: Message("Whole team")} | {name: as_typed(name) for name in stems}
    rep = fields.choice(t("For"), reps, None, "sheets-for")
    for name, form in exports.FORMATS.items():

        def render(name: str = name) -> bytes:
            return exports.render(plan, name, rep=rep, **options)[1]

        downloads.button(say(form.label), render, file_name(name, stems.get(rep)), form.media_type)


def _zip(plan_id: int, plan: Plan, options: dict[str, Any]) -> None:
    st.subheader(t("A file for each rep, in a zip"), anchor=False)
    forms = exports.FORMATS
    formats = fields.several(
        t("Formats"), forms, ("pdf", "html"), "zipped", lambda name: plain(forms[name].label)
    )
    # Only one zip is kept, and only while it is what the page would make.
    order = (plan_id, formats, options)
    if (job := work.find("zip")) and job.result and job.result[0] != order:
        work.forget("zip")
    if formats and (
        job := progress.offer(
            "zip",
            t("Prepare the zip"),
            lambda job: (order, exports.team_zip(plan, formats, monitor=job.monitor, **options)),
        )
    ):
        name, data = job.result[1]
        downloads.button(
            t("Download the zip"), lambda: data, name, "application/zip", type="primary"
        )


def _tables(plan: Plan, options: dict[str, Any]) -> None:
    st.subheader(t("For the office"), anchor=False)
    style, language = options["csv_style"], options["language"]

    def offer(label: str, name: str, write: Callable[[], str]) -> None:
        downloads.button(label, lambda: encode(write()), name, "text/csv")

    offer(
        t("Summary of each route (CSV)"), "summary.csv", lambda: csv_files.summary_csv(plan, style)
    )
    offer(
        t("Visits left out (CSV)"),
        "unassigned.csv",
        lambda: csv_files.unassigned_csv(plan, style, language=language),
    )
    if plan.changes is not None:
        offer(t("Changes (CSV)"), "changes.csv", lambda: csv_files.changes_csv(plan, style))
    if plan.settings.rolling:
        coverage.download(plan, style)
    downloads.button(
        t("The whole plan (JSON)"), lambda: plan_file.dumps(plan), "plan.json", "application/json"
    )
