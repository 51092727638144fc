"""Planned against made, by week and rep."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass

from fieldroutes.store.history import monday_of
from fieldroutes.store.visit_log import Entry


@dataclass
class Tally:
    """`planned` is the sum of `made`, `missed`, `closed` and `to_come`."""

    week: dt.date  # its Monday
    rep: str
    planned: int = 0
    made: int = 0
    missed: int = 0
    closed: int = 0
    to_come: int = 0
    unreported: int = 0  # of those made: nobody has said so, or otherwise
    unplanned: int = 0  # made besides


def tally(entries: Iterable[Entry], today: dt.date) -> list[Tally]:
    rows: dict[tuple[dt.date, str], Tally] = {}
    for entry in entries:
        outcome, is_planned = entry.outcome(today), entry.planned_rep is not None
        if not is_planned and outcome != "made":
            continue
        place = monday_of(entry.day), entry.rep
        row = rows.setdefault(place, Tally(*place))
        if is_planned:
            row.planned += 1
            row.made += outcome == "made"
            row.missed += outcome == "missed"
            row.closed += outcome == "closed"
            row.to_come += outcome is None
            row.unreported += outcome == "made" and not entry.report
        else:
            row.unplanned += 1
    return [rows[place] for place in sorted(rows)]
