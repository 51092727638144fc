"""A downloaded project file, checked and copied into a new project."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable
from dataclasses import replace

from fieldroutes.model.settings import Settings
from fieldroutes.planning import plan_file
from fieldroutes.store.database import Database
from fieldroutes.store.folder import adopt, workspace
from fieldroutes.store.history import COLUMNS, unpack_plan
from fieldroutes.store.project import INPUTS, STATE, Project

Permit = Callable[[Settings], Settings]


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
        upload.prepare()
        restored = Database.create(folder / "new", file)
        with upload.reading() as source, restored.writing() as target, upload.decoding():
            _copy_slots(upload, source, target)
            _copy_plans(upload, source, target, permit)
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
    return project


def _without_sources(settings: Settings) -> Settings:
    return replace(settings, osm=None, osrm_url=None, matrix=None, geocoder=None, geocoder_url=None)
