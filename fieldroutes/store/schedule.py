"""The visits of the published plans, copied out so that the log never has to load a plan."""

from __future__ import annotations

import datetime as dt
import sqlite3
from collections.abc import Collection

from fieldroutes.model.plan import Plan
from fieldroutes.planning.calendar.cycle import cycle_in
from fieldroutes.store import known_shops

COLUMNS = "day, shop, shop_id, rep, stop, plan"
_IS_REPORTED = (
    "EXISTS (SELECT 1 FROM reports JOIN batches ON batches.id = batch"
    " WHERE reports.shop = schedule.shop AND reports.day = schedule.day AND NOT undone)"
)


def days_of(plan: Plan) -> list[dt.date]:
    """The days on which it takes the place of other plans, its days off among them."""
    first = plan.start_date or min(plan.days)
    length = max(7 * cycle_in(plan).weeks, (max(plan.days) - first).days + 1)
    return [first + dt.timedelta(offset) for offset in range(length)]


def enter(
    connection: sqlite3.Connection, plan_id: int, plan: Plan, days: Collection[dt.date]
) -> None:
    """On those days, the plan's visits replace any others that nobody has reported on.

    A mended week no longer has the visit that was missed, yet it was planned, and so it stays.
    """
    keys = known_shops.register(connection, plan.shops)
    for day in map(str, days):
        connection.execute(f"DELETE FROM schedule WHERE day = ? AND NOT {_IS_REPORTED}", (day,))
        connection.execute("UPDATE schedule SET plan = ? WHERE day = ?", (plan_id, day))
    rows = (
        (str(route.day), keys[visit.shop_id], visit.shop_id, route.rep, stop, plan_id)
        for route in plan.routes
        if route.day in days
        for stop, visit in enumerate(route.visits, 1)
    )
    connection.executemany(f"REPLACE INTO schedule ({COLUMNS}) VALUES (?, ?, ?, ?, ?, ?)", rows)


def withdraw(connection: sqlite3.Connection, plan_id: int) -> None:
    connection.execute("DELETE FROM schedule WHERE plan = ?", (plan_id,))


def plan_ids(connection: sqlite3.Connection) -> set[int]:
    query = "SELECT id FROM plans WHERE EXISTS (SELECT 1 FROM schedule WHERE plan = plans.id)"
    return {plan_id for (plan_id,) in connection.execute(query)}


def last_of_week(connection: sqlite3.Connection, monday: dt.date, but: int) -> int | None:
    """The plan with the week's last visit, leaving one plan aside."""
    row = connection.execute(
        "SELECT plan FROM schedule WHERE day BETWEEN ? AND ? AND plan != ? ORDER BY day DESC",
        (str(monday), str(monday + dt.timedelta(6)), but),
    ).fetchone()
    return row[0] if row else None


def count(connection: sqlite3.Connection, plan_id: int, before: dt.date) -> int:
    query = "SELECT count(*) FROM schedule WHERE plan = ? AND day < ?"
    return connection.execute(query, (plan_id, str(before))).fetchone()[0]


def displaced(connection: sqlite3.Connection, plan: Plan, before: dt.date) -> int:
    """How many visits before that day would go, were the plan entered."""
    days = days_of(plan)
    query = (
        "SELECT day, shop FROM schedule"
        f" WHERE day BETWEEN ? AND ? AND day < ? AND NOT {_IS_REPORTED}"
    )
    there = set(connection.execute(query, (str(days[0]), str(days[-1]), str(before))))
    keys = known_shops.find(connection, plan.shops) if there else {}
    own = {(str(r.day), keys.get(visit.shop_id)) for r in plan.routes for visit in r.visits}
    return len(there - own)
