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
