"""What became of a visit, in the words of the page for the phone."""

from __future__ import annotations

import datetime as dt

from fieldroutes.model.message import Message
from fieldroutes.store import Entry
from fieldroutes.ui.words import as_typed

LABELS = {"made": Message("Visited"), "missed": Message("Not visited"), "closed": Message("Closed")}


def describe(entry: Entry, today: dt.date) -> Message:
    if entry.report:
        return LABELS[entry.report.outcome]
    return Message("Counts as made") if entry.outcome(today) else Message("Still to come")


def who(rep: str) -> Message:
    """A sheet need not say who made a visit that was not planned."""
    return as_typed(rep) if rep else Message("Not named")
