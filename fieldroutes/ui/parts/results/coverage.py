"""Who is due, overdue or never visited, in a rolling plan."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection

import streamlit as st

from fieldroutes.exports.tables import csv_files
from fieldroutes.exports.tables.csv_text import encode
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan
from fieldroutes.planning.result.coverage import LABELS, Coverage, coverage
from fieldroutes.text.words import fold
from fieldroutes.ui import tab
from fieldroutes.ui.parts.widgets import downloads, fields, tables
from fieldroutes.ui.words import plain, say, shop_name, t, wording

_HEADERS = [
    Message("Shop"),
    Message("Rep"),
    Message("Status"),
    Message("Last visit"),
    Message("Due date"),
    Message("Next visit"),
    Message("Days overdue"),
]


def show(plan_id: int, plan: Plan, reps: Collection[str]) -> None:
    """`reps`: whose shops to show; everyone's if there are none."""
    every = tab.memo("coverage", plan_id, lambda: sorted(coverage(plan), key=_urgency))
    rows = [row for row in every if not reps or row.rep in reps]
    counts, words = Counter(row.status for row in rows), wording()
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        for status, label in LABELS.items():
            st.metric(say(label), words.number(counts[status]), width="content")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        statuses = fields.several(
            t("Status"), LABELS, (), "statuses", lambda s: plain(LABELS[s]), Message("All shops")
        )
        wanted = fold(fields.text(t("Search the shops"), "", "coverage-search"))
        only_unplanned = st.toggle(t("Only those not in this plan"))
        download(plan, downloads.csv_style(), width="content")
    found = [
        (
            *(shop_name(row.shop), row.rep, plain(LABELS[row.status])),
            *(words.day(day) if day else "" for day in (row.last_visit, row.due, row.next_visit)),
            row.days_overdue or None,
        )
        for row in rows
        if (not statuses or row.status in statuses)
        and not (only_unplanned and row.next_visit)
        and (not wanted or wanted in fold(f"{row.shop.id} {row.shop.name} {row.shop.address}"))
    ]
    if found:
        tables.show(_HEADERS, found)
    else:
        st.caption(t("Nothing matches."))
    st.caption(t("As things stood when this plan was made, counted to its first day."))


def download(plan: Plan, style: str, **more: str) -> None:
    def write() -> bytes:
        return encode(csv_files.coverage_csv(plan, style))

    downloads.button(t("Coverage (CSV)"), write, "coverage.csv", "text/csv", **more)


def _urgency(row: Coverage) -> tuple[int, int, str]:
    return list(LABELS).index(row.status), -row.days_overdue, str(row.due)
