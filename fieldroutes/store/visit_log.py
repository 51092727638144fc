"""What really happened: the visits of the published plans, corrected by the reports."""

from __future__ import annotations

import datetime as dt
import heapq
import sqlite3
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from operator import itemgetter

from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Plan
from fieldroutes.model.reports import VisitOutcome, VisitReport, latest
from fieldroutes.model.shop import Shop
from fieldroutes.store import known_shops, reports
from fieldroutes.store.database import Database

_MADE_VISITS_READ = 2  # of each shop for a new plan: its last, and the one before


@dataclass(frozen=True, slots=True)
class Entry:
    """One shop on one day: planned, reported, or both."""

    key: int  # the shop's, for good
    shop: Shop  # as the list has it now, or as it was last seen
    day: dt.date
    report: VisitReport | None = None
    planned_rep: str | None = None  # None: it was in no published plan
    planned_id: str = ""  # the shop's id on that plan's sheets
    stop: int = 0

    @property
    def rep(self) -> str:
        """Whose visit it was meant to be, or else who reported it."""
        return self.planned_rep or (self.report.rep if self.report else "")

    def outcome(self, today: dt.date) -> VisitOutcome | None:
        """None while it is still to come."""
        if self.report:
            return self.report.outcome
        return "made" if self.day < today else None


@dataclass(frozen=True)
class Receipt:
    """What became of the reports that were handed in."""

    batch: int | None
    new: int
    corrected: int
    repeated: int
    remarks: tuple[Remark, ...]  # one for each of the others


class VisitLog:
    """The log in the terms of one list of shops. Reports are only added, so tabs cannot clash."""

    def __init__(self, database: Database, shops: Sequence[Shop]) -> None:
        self._database = database
        self._keys: dict[str, int] = {}
        if shops:
            with database.writing() as connection, database.decoding():
                self._keys = known_shops.register(connection, shops)
        self._listed = {self._keys[shop.id]: shop for shop in shops}

    def take_in(self, given: Iterable[VisitReport], label: str, today: dt.date) -> Receipt:
        """Keep every report that can be kept, and name the rest."""
        keyed, remarks = [], []
        with self._database.writing() as connection:
            for report in given:
                if report.date > today:
                    remarks.append(_in_the_future(report))
                elif key := self._find(connection, report):
                    keyed.append((key, report))
                else:
                    remarks.append(_unknown(report))
            batch, effects = reports.add(connection, label, keyed)
        remarks += [
            _outdated(report)
            for (_, report), effect in zip(keyed, effects, strict=True)
            if effect in ("older", "overruled")
        ]
        count = Counter(effects)
        return Receipt(batch, count["new"], count["corrected"], count["repeated"], tuple(remarks))

    def mark(self, entries: Iterable[Entry], outcome: VisitOutcome, note: str, label: str) -> None:
        """The dispatcher's own word, which corrects whatever the log says so far."""
        with self._database.writing() as connection:
            keyed = []
            for entry in entries:
                same = reports.select(connection, "shop = ? AND day = ?", entry.key, str(entry.day))
                # Later than any of them, even if a phone's clock runs ahead.
                recorded = max([int(time.time()), *((r.recorded or 0) + 1 for _, r in same)])
                report = VisitReport("", entry.day, outcome, entry.rep, note, recorded)
                keyed.append((entry.key, report))
            reports.add(connection, label, keyed)

    def unplanned(self, shop_id: str, day: dt.date, rep: str) -> Entry:
        """An entry to `mark`, for a visit to a shop of the list that no plan has."""
        key = self._keys[shop_id]
        return Entry(key, self._listed[key], day, VisitReport(shop_id, day, rep=rep))

    def batches(self) -> list[reports.Batch]:
        with self._database.reading() as connection, self._database.decoding():
            return reports.batches(connection)

    def undo(self, batch: int, undone: bool = True) -> None:
        """The batch is kept, so that it can be made to count again."""
        with self._database.writing() as connection:
            connection.execute("UPDATE batches SET undone = ? WHERE id = ?", (undone, batch))

    def days(self) -> list[dt.date]:
        """Those with an entry, in order."""
        query = (
            "SELECT day FROM schedule UNION SELECT day FROM reports"
            " WHERE NOT (SELECT undone FROM batches WHERE id = batch) ORDER BY day"
        )
        with self._database.reading() as connection, self._database.decoding():
            return [dt.date.fromisoformat(day) for (day,) in connection.execute(query)]

    def entries(self, first: dt.date = dt.date.min, last: dt.date = dt.date.max) -> list[Entry]:
        """By day and rep, in the order of the route."""
        span = str(first), str(last)
        query = "SELECT shop, day, rep, shop_id, stop FROM schedule WHERE day BETWEEN ? AND ?"
        with self._database.reading() as connection, self._database.decoding():
            shops = known_shops.stored(connection) | self._listed
            reported = reports.in_force(connection, "day BETWEEN ? AND ?", *span)
            found = [
                Entry(key, shops[key], day, reported.pop((key, day), None), rep, shop_id, stop)
                for key, text, rep, shop_id, stop in connection.execute(query, span)
                for day in [dt.date.fromisoformat(text)]
            ]
            found += [Entry(key, shops[key], day, r) for (key, day), r in reported.items()]
            return sorted(
                found, key=lambda entry: (entry.day, entry.rep, not entry.stop, entry.stop)
            )

    def recent(self, start: dt.date) -> list[VisitReport]:
        """For a plan that starts on that day: the latest entries of each shop of the list.

        A published visit before the start counts as made unless it is reported otherwise.
        """
        found = []
        with self._database.reading() as connection, self._database.decoding():
            for key, shop in self._listed.items():
                made = 0
                for report in _backwards(connection, key, start):
                    found.append(replace(report, shop_id=shop.id))
                    made += report.outcome == "made" and report.date < start
                    if made == _MADE_VISITS_READ:
                        break
        return sorted(found, key=lambda report: report.date)

    def owed(self, start: dt.date) -> list[Entry]:
        """Shops of the list whose last entry, for a plan from that day, is a visit not made."""
        query = "SELECT DISTINCT shop FROM reports WHERE outcome != 'made'"
        with self._database.reading() as connection, self._database.decoding():
            return [
                Entry(key, self._listed[key], last.date, last)
                for (key,) in connection.execute(query).fetchall()
                if key in self._listed
                and (last := next(_backwards(connection, key, start), None))
                and last.outcome != "made"
            ]

    def as_missed(self, owed: Iterable[Entry], previous: Plan) -> list[tuple[str, dt.date | None]]:
        """Those visits as `planning.plan` takes them: by the ids of the previous plan.

        Each keeps its day. Without one, the visit that makes up for it would be taken as missed.
        """
        with self._database.reading() as connection, self._database.decoding():
            ids = {key: id_ for id_, key in known_shops.find(connection, previous.shops).items()}
        return [(ids[entry.key], entry.day) for entry in owed if entry.key in ids]

    def found_closed(self) -> list[Entry]:
        """Shops reported closed, unless someone has reported a visit to them since."""
        condition = "shop IN (SELECT shop FROM reports WHERE outcome = 'closed')"
        with self._database.reading() as connection, self._database.decoding():
            reported = sorted(reports.in_force(connection, condition).items(), key=itemgetter(0))
            last = {key: report for (key, _), report in reported if report.outcome != "missed"}
            shops = known_shops.stored(connection) | self._listed if last else {}
            return [Entry(k, shops[k], r.date, r) for k, r in last.items() if r.outcome == "closed"]

    def is_listed(self, entry: Entry) -> bool:
        return entry.key in self._listed

    def _find(self, connection: sqlite3.Connection, report: VisitReport) -> int | None:
        """Reps read ids off that day's sheets, and the list may have been renumbered since."""
        query = "SELECT shop FROM schedule WHERE day = ? AND shop_id = ?"
        id_ = report.shop_id.encode("utf-8", "replace").decode()
        if row := connection.execute(query, (str(report.date), id_)).fetchone():
            return row[0]
        if id_ in self._keys:
            return self._keys[id_]
        return connection.execute(
            "SELECT max(key) FROM known_shops WHERE id = ?", (id_,)
        ).fetchone()[0]


def _backwards(connection: sqlite3.Connection, key: int, start: dt.date) -> Iterator[VisitReport]:
    """A shop's entries from the latest. Both indexes are read only as far as the caller goes."""
    query = "SELECT day, rep FROM schedule WHERE shop = ? AND day < ? ORDER BY day DESC"
    planned = (
        VisitReport(str(key), dt.date.fromisoformat(day), "made", rep)
        for day, rep in connection.execute(query, (key, str(start)))
    )
    reported = (
        r for _, r in reports.select(connection, "shop = ? ORDER BY day DESC, id DESC", key)
    )
    merged = heapq.merge(reported, planned, key=lambda report: report.date, reverse=True)
    for _, of_day in groupby(merged, lambda report: report.date):
        # In the order in which they came: the plan's word first.
        yield from latest(reversed(list(of_day))).values()


def _in_the_future(report: VisitReport) -> Remark:
    text = Message(
        'The report of "{id}" is dated {day}, which is still to come.',
        id=report.shop_id,
        day=report.date,
    )
    return Remark(text, Message("Correct its date and hand it in again."), report.file, report.row)


def _unknown(report: VisitReport) -> Remark:
    text = Message('This project has no shop with the id "{id}".', id=report.shop_id)
    remedy = Message("Check the id, and that the report belongs to this project.")
    return Remark(text, remedy, report.file, report.row)


def _outdated(report: VisitReport) -> Remark:
    text = Message(
        'The log has a later word on "{id}" for {day}, and keeps it.',
        id=report.shop_id,
        day=report.date,
    )
    return Remark(
        text, Message("To change it, tick the visit off by hand."), report.file, report.row
    )
