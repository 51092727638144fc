"""Planned against made by week and rep, and the log's entries behind those figures."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence

import streamlit as st

from fieldroutes import store
from fieldroutes.exports.tables.csv_text import encode
from fieldroutes.model.message import Message
from fieldroutes.store import Entry, Tally
from fieldroutes.text.words import fold
from fieldroutes.ui import tab
from fieldroutes.ui.parts.log import csv_files, outcomes
from fieldroutes.ui.parts.widgets import downloads, fields, tables
from fieldroutes.ui.words import as_typed, plain, say, shop_name, t, wording

_WEEKS_SHOWN = 4
_PLANNED, _MADE = Message("Visits planned"), Message("Visits made")
_MISSED, _CLOSED = Message("Visits missed"), Message("Found closed")
_TO_COME = Message("Still to come")


def show(days: Sequence[dt.date]) -> None:
    if not days:
        st.info(t("The log is empty."))
        return
    today, style = tab.today(), downloads.csv_style()
    start, end, files = st.columns([2, 2, 5], vertical_alignment="bottom")
    weeks = {week: as_typed(wording().day(week)) for week in map(store.monday_of, days)}
    begun = [week for week in weeks if week <= today] or list(weeks)[:1]
    with start:
        first = fields.choice(t("From the week of"), weeks, begun[-_WEEKS_SHOWN:][0], "from-week")
    with end:
        last = fields.choice(t("To the week of"), weeks, max(weeks), "to-week")
    first, last = sorted((first, last))
    entries = tab.project().log.entries(first, last + dt.timedelta(6))
    tallies = store.tally(entries, today)
    with files, st.container(horizontal=True, horizontal_alignment="right"):
        downloads.button(
            t("Planned and made (CSV)"),
            lambda: encode(csv_files.tally_csv(tallies, style)),
            "planned_and_made.csv",
            "text/csv",
            width="content",
        )
        log = tab.project().log
        downloads.button(
            t("The whole log (CSV)"),
            lambda: encode(csv_files.log_csv(log.entries(), today, style)),
            "visits.csv",
            "text/csv",
            width="content",
        )
    _totals(tallies)
    _by_week(tallies)
    _entries(entries, today)


def _totals(tallies: Sequence[Tally]) -> None:
    totals = {
        _PLANNED: sum(row.planned for row in tallies),
        _MADE: sum(row.made for row in tallies),
        _MISSED: sum(row.missed for row in tallies),
        _CLOSED: sum(row.closed for row in tallies),
        _TO_COME: sum(row.to_come for row in tallies),
    }
    with st.container(horizontal=True, horizontal_alignment="distribute", border=True):
        for label, count in totals.items():
            st.metric(say(label), wording().number(count), width="content")


def _by_week(tallies: Sequence[Tally]) -> None:
    headers = [Message("Week"), Message("Rep"), _PLANNED, _MADE, _MISSED, _CLOSED, _TO_COME]
    headers += [Message("Unreported"), Message("Unplanned")]
    rows = (
        (
            *(wording().day(row.week), plain(outcomes.who(row.rep)), row.planned, row.made),
            *(row.missed, row.closed, row.to_come, row.unreported, row.unplanned),
        )
        for row in sorted(tallies, key=lambda row: (row.week, bool(row.rep)), reverse=True)
    )
    tables.show(headers, rows)
    st.caption(
        t("Unreported visits are among those made. Unplanned ones were made besides the plan.")
    )


def _entries(entries: Sequence[Entry], today: dt.date) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        wanted = fold(fields.text(t("Search the log"), "", "log-search", width=260))
        only_reported = st.toggle(t("Only what was reported"), True)
    headers = [Message("Day"), Message("Rep"), Message("Shop"), Message("Shop id")]
    days = {day: wording().day(day) for day in {entry.day for entry in entries}}
    rows = (
        (
            *(days[entry.day], entry.rep, shop_name(entry.shop), entry.shop.id),
            plain(outcomes.describe(entry, today)),
            entry.report.note if entry.report else "",
        )
        for entry in sorted(entries, key=lambda entry: entry.day, reverse=True)
        if entry.report or not only_reported
    )
    if found := [row for row in rows if not wanted or wanted in fold(" ".join(row))]:
        tables.show([*headers, Message("Outcome"), Message("Note")], found)
    else:
        st.caption(t("Nothing matches."))
