"""The visit log, and planned against made, as CSV."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable

from fieldroutes.exports.tables.csv_text import Row, csv_text
from fieldroutes.store import Entry, Tally

_LOG = "shop_id,date,outcome,rep,note,name,planned_for,reported,current_id"
_TALLY = "week,rep,planned,made,missed,closed,to_come,made_unreported,made_unplanned"


def log_csv(entries: Iterable[Entry], today: dt.date, style: str) -> str:
    """What has happened so far, in a form that can be read again as a sheet of visits."""

    def row(entry: Entry) -> Row:
        report = entry.report
        return (
            *(entry.planned_id or entry.shop.id, str(entry.day), entry.outcome(today)),
            *((report.rep or entry.rep, report.note) if report else (entry.rep, "")),
            *(entry.shop.name, entry.planned_rep, "yes" if report else "no", entry.shop.id),
        )

    return csv_text([_LOG.split(","), *(row(e) for e in entries if e.outcome(today))], style)


def tally_csv(tallies: Iterable[Tally], style: str) -> str:
    rows: Iterable[Row] = (
        (
            *(str(row.week), row.rep, row.planned, row.made, row.missed, row.closed),
            *(row.to_come, row.unreported, row.unplanned),
        )
        for row in tallies
    )
    return csv_text([_TALLY.split(","), *rows], style)
