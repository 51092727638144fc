"""A project's plans, and which of them is published for each week."""

from __future__ import annotations

import datetime as dt
import sqlite3
import threading
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan
from fieldroutes.planning import plan_file
from fieldroutes.store import schedule
from fieldroutes.store.database import Database
from fieldroutes.store.slots import Slots, read_group

PUBLISHED = "published/"  # + a week's Monday: the slot that holds the id of that week's plan
COLUMNS = "id, created, label, parent, first_day, last_day, reps, visits, left_out, metres"


@dataclass(frozen=True)
class PlanInfo:
    """What a list of plans shows, read without loading any plan."""

    id: int
    created: dt.datetime
    label: str
    parent: int | None  # the plan that it was edited or re-planned from
    first_day: dt.date
    last_day: dt.date
    reps: int
    visits: int
    left_out: int
    metres: float
    published: bool  # it is some week's plan, or the log has some day's visits from it


class History:
    """Plans are only added and deleted, never changed, so tabs cannot clash over one."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._slots = Slots(database)
        self._lock = threading.RLock()
        self._cached_plan = lru_cache(maxsize=3)(self._load_plan)

    def add_plan(self, plan: Plan, label: str = "", parent: int | None = None) -> PlanInfo:
        summary = (
            dt.datetime.now(dt.UTC).isoformat(timespec="seconds"),
            label,
            parent,
            min(plan.days).isoformat(),
            max(plan.days).isoformat(),
            len({route.rep for route in plan.routes if route.visits}),
            sum(len(route.visits) for route in plan.routes),
            len(plan.unassigned),
            plan.metres,
        )
        data = self._database.pack(plan_file.dumps(plan).encode())
        with self._database.writing() as connection:
            cursor = connection.execute(
                f"INSERT INTO plans ({COLUMNS}, data) VALUES (NULL{', ?' * 10})", (*summary, data)
            )
        return _describe((cursor.lastrowid, *summary), set())

    def plans(self) -> list[PlanInfo]:
        """Newest first."""
        with self._database.reading() as connection, self._database.decoding():
            published = self._published_ids(connection)
            rows = connection.execute(f"SELECT {COLUMNS} FROM plans ORDER BY id DESC")
            return [_describe(row, published) for row in rows]

    def plan(self, plan_id: int) -> Plan:
        return self._cached_plan(plan_id)

    def label_plan(self, plan_id: int, label: str) -> None:
        with self._database.writing() as connection:
            cursor = connection.execute("UPDATE plans SET label = ? WHERE id = ?", (label, plan_id))
            if not cursor.rowcount:
                raise _no_such_plan()

    def delete_plan(self, plan_id: int) -> None:
        """Plans that were made from it pass to its parent, so that undo still leads back."""
        with self._database.writing() as connection:
            if plan_id in self._published_ids(connection):
                raise InputError(
                    Message("A published plan cannot be deleted."),
                    Message("Withdraw it first."),
                )
            connection.execute(
                "UPDATE plans SET parent = (SELECT parent FROM plans WHERE id = :id)"
                " WHERE parent = :id",
                {"id": plan_id},
            )
            connection.execute("DELETE FROM plans WHERE id = ?", (plan_id,))
        self._cached_plan.cache_clear()

    def publish(self, plan_id: int, *, force: bool = False) -> None:
        """Make it the plan of every week that it covers. Other plans keep their other days."""
        info = self._info(plan_id)
        if info is None:
            raise _no_such_plan()
        first = monday_of(info.first_day)
        weeks = range((info.last_day - first).days // 7 + 1)
        keys = (f"{PUBLISHED}{first + dt.timedelta(weeks=week)}" for week in weeks)
        plan, values = self.plan(plan_id), dict.fromkeys(keys, b"%d" % plan_id)
        with self._lock, self._slots.writing(values, force=force) as connection:
            if not connection.execute("SELECT 1 FROM plans WHERE id = ?", (plan_id,)).fetchone():
                raise _no_such_plan()  # another tab deleted it just now
            schedule.enter(connection, plan_id, plan, schedule.days_of(plan))

    def unpublish(self, plan_id: int, *, force: bool = False) -> None:
        weeks = [week for week, published in self._publications().items() if published == plan_id]
        with self._database.reading() as connection:
            heirs = {week: schedule.last_of_week(connection, week, plan_id) for week in weeks}
        values = {f"{PUBLISHED}{w}": b"%d" % heir if heir else None for w, heir in heirs.items()}
        with self._lock, self._slots.writing(values, force=force) as connection:
            schedule.withdraw(connection, plan_id)

    def logged_visits(self, plan_id: int, before: dt.date = dt.date.max) -> int:
        """How many of the plan's visits before that day the log has."""
        with self._database.reading() as connection:
            return schedule.count(connection, plan_id, before)

    def displaced_visits(self, plan_id: int, before: dt.date) -> int:
        """How many planned visits before that day the log would lose, were this plan published."""
        plan = self.plan(plan_id)
        with self._database.reading() as connection:
            return schedule.displaced(connection, plan, before)

    def published(self, day: dt.date) -> PlanInfo | None:
        """The published plan of that day's week."""
        return self._info(self._publications().get(monday_of(day)))

    def last_published(self, before: dt.date | None = None) -> PlanInfo | None:
        """The plan of the latest published week; with `before`, of a week before that day's."""
        publications = self._publications()
        weeks = [week for week in publications if before is None or week < monday_of(before)]
        return self._info(publications[max(weeks)]) if weeks else None

    def _info(self, plan_id: int | None) -> PlanInfo | None:
        return next((info for info in self.plans() if info.id == plan_id), None)

    def _publications(self) -> dict[dt.date, int]:
        with self._database.reading() as connection:
            return publications(self._database, connection)

    def _published_ids(self, connection: sqlite3.Connection) -> set[int]:
        return {*publications(self._database, connection).values(), *schedule.plan_ids(connection)}

    def _load_plan(self, plan_id: int) -> Plan:
        with self._database.reading() as connection:
            row = connection.execute("SELECT data FROM plans WHERE id = ?", (plan_id,)).fetchone()
        if row is None:
            raise _no_such_plan()
        return unpack_plan(self._database, row[0])


def publications(database: Database, connection: sqlite3.Connection) -> dict[dt.date, int]:
    """The id of each week's plan, by its Monday."""
    with database.decoding():
        stored = read_group(database, connection, PUBLISHED)
        return {dt.date.fromisoformat(week): int(data) for week, data in stored.items()}


def unpack_plan(database: Database, packed: bytes) -> Plan:
    with database.decoding():
        text = database.unpack(packed).decode()
    return plan_file.loads(text, file=database.label)


def _describe(row: tuple[Any, ...], published: set[int]) -> PlanInfo:
    plan_id, created, label, parent, first_day, last_day, reps, visits, left_out, metres = row
    return PlanInfo(
        plan_id,
        dt.datetime.fromisoformat(created),
        str(label),
        parent,
        dt.date.fromisoformat(first_day),
        dt.date.fromisoformat(last_day),
        int(reps),
        int(visits),
        int(left_out),
        float(metres),
        plan_id in published,
    )


def monday_of(day: dt.date) -> dt.date:
    return day - dt.timedelta(days=day.weekday())


def _no_such_plan() -> InputError:
    return InputError(
        Message("This plan is no longer in the project."), Message("Choose a plan from the list.")
    )
