"""A downloaded project file, checked and copied into a new project."""

from __future__ import annotations

import datetime as dt
import sqlite3
from collections.abc import Callable
from dataclasses import replace

from fieldroutes.model.settings import Settings
from fieldroutes.planning import plan_file
from fieldroutes.store import known_shops, reports, schedule, upgrade
from fieldroutes.store.database import Database
from fieldroutes.store.folder import adopt, workspace
from fieldroutes.store.history import COLUMNS, unpack_plan
from fieldroutes.store.project import INPUTS, STATE, Project
from fieldroutes.store.visit_log import VisitLog

Permit = Callable[[Settings], Settings]

_LOG_TABLES = {
    "known_shops": known_shops.COLUMNS,
    "schedule": schedule.COLUMNS,
    "batches": reports.BATCH_COLUMNS,
    "reports": f"id, batch, {reports.COLUMNS}",
}


def restore_project(
    data: bytes,
    file: str = "",
    *,
    keep_sources: bool = True,
    permit: Permit = lambda settings: settings,
) -> Project:
    """Always a new project: restoring replaces nothing.

    Its settings and those of each plan are stored as `permit` returns them. Without
    `keep_sources`, they lose every path and service URL instead.
    """
    permit = permit if keep_sources else _without_sources
    with workspace() as folder:
        upload = Database(folder / "upload", file)
        upload.path.write_bytes(data)
        _refuse_stored_code(upload)
        upload.prepare(upgrade.fill)
        restored = Database.create(folder / "new", file)
        with upload.reading() as source, restored.writing() as target, upload.decoding():
            _copy_slots(upload, source, target)
            _copy_plans(upload, source, target, permit)
            _copy_log(upload, source, target)
        project = _read_through(restored)
        project.save(settings=permit(project.settings))
        return adopt(restored, project.name)


def _refuse_stored_code(upload: Database) -> None:
    """We write only plain tables; a view or a trigger would run the sender's SQL."""
    with upload.reading() as connection:
        query = "SELECT 1 FROM sqlite_master WHERE type != 'index' AND rootpage = 0"
        if connection.execute(query).fetchone():
            raise upload.damaged()


def _copy_slots(upload: Database, source: sqlite3.Connection, target: sqlite3.Connection) -> None:
    for key, packed in source.execute("SELECT key, data FROM slots WHERE data IS NOT NULL"):
        upload.unpack(packed)  # for its checksum
        target.execute("INSERT INTO slots VALUES (?, 1, ?)", (str(key), packed))


def _copy_plans(
    upload: Database, source: sqlite3.Connection, target: sqlite3.Connection, permit: Permit
) -> None:
    for *summary, packed in source.execute(f"SELECT {COLUMNS}, data FROM plans"):
        plan = unpack_plan(upload, packed)
        if (allowed := permit(plan.settings)) != plan.settings:
            packed = upload.pack(plan_file.dumps(replace(plan, settings=allowed)).encode())
        target.execute(
            f"INSERT INTO plans ({COLUMNS}, data) VALUES (?{', ?' * len(summary)})",
            (*summary, packed),
        )


def _copy_log(upload: Database, source: sqlite3.Connection, target: sqlite3.Connection) -> None:
    for table, columns in _LOG_TABLES.items():
        rows = source.execute(f"SELECT {columns} FROM {table}")
        marks = ", ".join("?" * len(rows.description))
        target.executemany(f"INSERT INTO {table} ({columns}) VALUES ({marks})", rows)
    if target.execute("PRAGMA foreign_key_check").fetchone():
        raise upload.damaged()
    for (day,) in target.execute("SELECT day FROM schedule UNION SELECT day FROM reports"):
        if str(dt.date.fromisoformat(day)) != day:  # days are compared as text
            raise upload.damaged()


def _read_through(database: Database) -> Project:
    """Find any damage now, not on the day that a value is first needed."""
    project = Project(database)
    for key in INPUTS:
        getattr(project, key)
    with database.reading() as connection:
        keys = [key for (key,) in connection.execute("SELECT key FROM slots")]
    for key in keys:
        if key.startswith(STATE):
            project.state(key.removeprefix(STATE))
    project.plans()
    VisitLog(database, ()).batches()
    return project


def _without_sources(settings: Settings) -> Settings:
    return replace(settings, osm=None, osrm_url=None, matrix=None, geocoder=None, geocoder_url=None)
