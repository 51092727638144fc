"""The layout of a project file, and the steps that lead from each version of it to the next."""

from __future__ import annotations

import sqlite3

SUFFIX = ".fieldroutes"
APPLICATION_ID = int.from_bytes(b"FRte")

# Step n turns version n into n + 1, starting from an empty file. Append; never edit a step.
STEPS: list[tuple[str, ...]] = [
    (
        """CREATE TABLE slots (
            key TEXT PRIMARY KEY,
            version INTEGER NOT NULL,
            data BLOB
        )""",
        # AUTOINCREMENT, so that a deleted plan's id never comes to mean another plan.
        """CREATE TABLE plans (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            created TEXT NOT NULL,
            label TEXT NOT NULL,
            parent INTEGER,
            first_day TEXT NOT NULL,
            last_day TEXT NOT NULL,
            reps INTEGER NOT NULL,
            visits INTEGER NOT NULL,
            left_out INTEGER NOT NULL,
            metres REAL NOT NULL,
            data BLOB NOT NULL
        )""",
    ),
    # The visit log. Restoring copies rows into these tables, so their checks guard against damage.
    (
        """CREATE TABLE known_shops (
            key INTEGER PRIMARY KEY,
            listed INTEGER NOT NULL CHECK (listed IN (0, 1)),
            id TEXT NOT NULL CHECK (typeof(id) = 'text'),
            name TEXT NOT NULL CHECK (typeof(name) = 'text'),
            address TEXT NOT NULL CHECK (typeof(address) = 'text'),
            lat REAL CHECK (typeof(lat) IN ('real', 'null')),
            lon REAL CHECK (typeof(lon) IN ('real', 'null'))
        )""",
        "CREATE INDEX known_shops_by_id ON known_shops (id)",
        """CREATE TABLE schedule (
            day TEXT NOT NULL,
            shop INTEGER NOT NULL REFERENCES known_shops,
            shop_id TEXT NOT NULL CHECK (typeof(shop_id) = 'text'),
            rep TEXT NOT NULL CHECK (typeof(rep) = 'text'),
            stop INTEGER NOT NULL CHECK (typeof(stop) = 'integer'),
            plan INTEGER NOT NULL REFERENCES plans,
            PRIMARY KEY (shop, day)
        ) WITHOUT ROWID""",
        "CREATE INDEX schedule_by_day ON schedule (day, shop_id)",
        "CREATE INDEX schedule_by_plan ON schedule (plan)",
        """CREATE TABLE batches (
            id INTEGER PRIMARY KEY,
            created TEXT NOT NULL,
            label TEXT NOT NULL CHECK (typeof(label) = 'text'),
            undone INTEGER NOT NULL CHECK (undone IN (0, 1))
        )""",
        """CREATE TABLE reports (
            id INTEGER PRIMARY KEY,
            batch INTEGER NOT NULL REFERENCES batches,
            shop INTEGER NOT NULL REFERENCES known_shops,
            day TEXT NOT NULL,
            outcome TEXT NOT NULL CHECK (outcome IN ('made', 'missed', 'closed')),
            rep TEXT NOT NULL CHECK (typeof(rep) = 'text'),
            note TEXT NOT NULL CHECK (typeof(note) = 'text'),
            recorded INTEGER CHECK (typeof(recorded) IN ('integer', 'null'))
        )""",
        "CREATE INDEX reports_by_shop ON reports (shop, day)",
        "CREATE INDEX reports_by_day ON reports (day)",
        "CREATE INDEX reports_by_batch ON reports (batch)",
        "CREATE INDEX reports_not_made ON reports (shop) WHERE outcome != 'made'",
        "CREATE INDEX reports_closed ON reports (shop) WHERE outcome = 'closed'",
    ),
]


def current_version() -> int:
    return len(STEPS)


def version_of(connection: sqlite3.Connection) -> int:
    return connection.execute("PRAGMA user_version").fetchone()[0]


def is_project(connection: sqlite3.Connection) -> bool:
    application = connection.execute("PRAGMA application_id").fetchone()[0]
    return application == APPLICATION_ID and version_of(connection) >= 1


def upgrade(connection: sqlite3.Connection) -> None:
    """Bring the file to the current version, inside the caller's transaction."""
    for step in STEPS[version_of(connection) :]:
        for statement in step:
            connection.execute(statement)
    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {current_version()}")
