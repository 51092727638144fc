"""What a newer format holds that SQL alone cannot work out from an older file."""

from __future__ import annotations

import datetime as dt
import sqlite3
from contextlib import suppress

from fieldroutes.model.errors import InputError
from fieldroutes.model.plan import Plan
from fieldroutes.store import schedule
from fieldroutes.store.database import Database
from fieldroutes.store.history import monday_of, publications, unpack_plan


def fill(database: Database, connection: sqlite3.Connection, version: int) -> None:
    """`version` is the one that the file had."""
    if version < 2:
        _schedule_published_plans(database, connection)


def _schedule_published_plans(database: Database, connection: sqlite3.Connection) -> None:
    """Version 1 knows each week's plan. Days that it does not reach fall to one that does."""
    weeks = publications(database, connection)
    ids = sorted(set(weeks.values()))

    def load(plan_id: int) -> Plan | None:
        row = connection.execute("SELECT data FROM plans WHERE id = ?", (plan_id,)).fetchone()
        with suppress(InputError):  # one damaged plan must not lock the user out of the rest
            return unpack_plan(database, row[0]) if row else None
        return None

    settled: set[dt.date] = set()
    for plan_id in ids:
        if plan := load(plan_id):
            days = [
                day
                for day in schedule.days_of(plan)
                if day not in settled and monday_of(day) in weeks
            ]
            schedule.enter(connection, plan_id, plan, days)
            settled.update(day for day in days if weeks[monday_of(day)] == plan_id)
