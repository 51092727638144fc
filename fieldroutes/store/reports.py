"""Reports of visits, kept in the batches in which they came so that each can be undone."""

from __future__ import annotations

import datetime as dt
import sqlite3
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

from fieldroutes.model.reports import VisitReport, latest

COLUMNS = "shop, day, outcome, rep, note, recorded"
BATCH_COLUMNS = "id, created, label, undone"

# "repeated" and "overruled" were taken in before; the second has been corrected since.
Effect = Literal["new", "corrected", "repeated", "overruled", "older"]


@dataclass(frozen=True)
class Batch:
    """What came in at once: some files, a pasted text, or a tick by hand."""

    id: int
    created: dt.datetime
    label: str
    undone: bool
    reports: int


def select(
    connection: sqlite3.Connection, condition: str, *values: Any
) -> Iterator[tuple[int, VisitReport]]:
    """Shops' keys and their reports, without those undone. `condition` is SQL of our own."""
    rows = connection.execute(
        f"SELECT {COLUMNS} FROM reports"
        f" WHERE NOT (SELECT undone FROM batches WHERE id = batch) AND {condition}",
        values,
    )
    for key, day, outcome, rep, note, recorded in rows:
        yield key, VisitReport(str(key), dt.date.fromisoformat(day), outcome, rep, note, recorded)


def in_force(
    connection: sqlite3.Connection, condition: str, *values: Any
) -> dict[tuple[int, dt.date], VisitReport]:
    """The report that counts, by shop's key and day."""
    found = latest(report for _, report in select(connection, f"{condition} ORDER BY id", *values))
    return {(int(key), day): report for (key, day), report in found.items()}


def add(
    connection: sqlite3.Connection, label: str, keyed: Iterable[tuple[int, VisitReport]]
) -> tuple[int | None, list[Effect]]:
    """The new batch, if there was anything to keep, and what each report did."""
    batch: int | None = None
    effects: list[Effect] = []
    for key, given in keyed:
        report = replace(given, shop_id=str(key), rep=_text(given.rep), note=_text(given.note))
        day = str(report.date)
        earlier = [r for _, r in select(connection, "shop = ? AND day = ? ORDER BY id", key, day)]
        effects.append(_effect(report, earlier))
        if report not in earlier:
            batch = batch or _new_batch(connection, label)
            connection.execute(
                f"INSERT INTO reports (batch, {COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?)",
                (batch, key, day, report.outcome, report.rep, report.note, report.recorded),
            )
    return batch, effects


def batches(connection: sqlite3.Connection) -> list[Batch]:
    """Newest first."""
    rows = connection.execute(
        f"SELECT {BATCH_COLUMNS}, (SELECT count(*) FROM reports WHERE batch = batches.id)"
        " FROM batches ORDER BY id DESC"
    )
    return [
        Batch(id_, dt.datetime.fromisoformat(created), label, bool(undone), count)
        for id_, created, label, undone, count in rows
    ]


def _effect(report: VisitReport, earlier: list[VisitReport]) -> Effect:
    if not earlier:
        return "new"
    (counting,) = latest(earlier).values()
    if (report.outcome, report.note) == (counting.outcome, counting.note):
        return "repeated"
    if report in earlier:
        return "overruled"
    return "corrected" if report.corrects(counting) else "older"


def _new_batch(connection: sqlite3.Connection, label: str) -> int | None:
    created = dt.datetime.now(dt.UTC).isoformat(timespec="seconds")
    query = f"INSERT INTO batches ({BATCH_COLUMNS}) VALUES (NULL, ?, ?, 0)"
    return connection.execute(query, (created, _text(label))).lastrowid


def _text(text: str) -> str:
    """SQLite takes no half of an emoji, which a chat message that was cut short may end in."""
    return text.encode("utf-8", "replace").decode()
