"""The folder of projects: listing, creating, opening and deleting them."""

from __future__ import annotations

import datetime as dt
import re
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from fieldroutes.model.errors import FieldroutesError
from fieldroutes.model.folders import home_folder
from fieldroutes.model.message import Remark
from fieldroutes.store import upgrade
from fieldroutes.store.database import Database, disk_failure, no_such_project
from fieldroutes.store.project import Project
from fieldroutes.store.schema import SUFFIX

_ID = re.compile(r"\w[\w .()-]{0,99}")  # never a path; wide enough for a file copied in by hand


@dataclass(frozen=True)
class ProjectInfo:
    """What the list of projects shows."""

    id: str
    name: str
    modified: dt.datetime
    plans: int = 0
    fault: Remark | None = None  # why it cannot be opened


def list_projects() -> list[ProjectInfo]:
    """Most recently changed first. A file that cannot be opened is listed with the reason."""
    projects = []
    for path in _folder().glob(f"*{SUFFIX}"):
        if _ID.fullmatch(path.stem):
            with suppress(FileNotFoundError):  # deleted by another tab just now
                projects.append(_describe(path))
    return sorted(projects, key=lambda info: info.modified, reverse=True)


def create_project(name: str) -> Project:
    with workspace() as folder:
        return adopt(Database.create(folder / "new", name), name)


def open_project(project_id: str) -> Project:
    path = _existing(project_id)
    database = Database(path, path.name)
    database.prepare(upgrade.fill)
    return Project(database)


def delete_project(project_id: str) -> None:
    """Move it to the `trash` folder, from which it can be restored like any download."""
    path = _existing(project_id)
    with suppress(FieldroutesError), Database(path, path.name).reading():
        pass  # reading undoes a save that was cut short, whose journal would be left behind
    try:
        trash = home_folder() / "trash"
        trash.mkdir(exist_ok=True)
        path.replace(trash / f"{path.stem}-{secrets.token_hex(2)}{SUFFIX}")
    except OSError as error:
        raise disk_failure(error) from error


@contextmanager
def workspace() -> Iterator[Path]:
    """A temporary folder on the projects' disk, in which to build one out of sight."""
    try:
        _folder().mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".new-", dir=_folder()) as folder:
            yield Path(folder)
    except OSError as error:
        raise disk_failure(error) from error


def adopt(database: Database, name: str) -> Project:
    """Move a finished file in among the projects, under a name that no other has."""
    taken = {info.name for info in list_projects()}
    name = unique = " ".join(name.split())
    copy = 1
    while unique in taken:
        copy += 1
        unique = f"{name} ({copy})"
    Project(database).save(name=unique)
    project_id = secrets.token_hex(8)
    database.path.rename(_folder() / f"{project_id}{SUFFIX}")
    return open_project(project_id)


def _folder() -> Path:
    return home_folder() / "projects"


def _existing(project_id: str) -> Path:
    path = _folder() / f"{project_id}{SUFFIX}"
    if not (_ID.fullmatch(project_id) and path.is_file()):
        raise no_such_project()
    return path


def _describe(path: Path) -> ProjectInfo:
    modified = dt.datetime.fromtimestamp(path.stat().st_mtime, dt.UTC)
    database = Database(path, path.name)
    try:
        with database.reading() as connection:
            plans = connection.execute("SELECT count(*) FROM plans").fetchone()[0]
        return ProjectInfo(path.stem, Project(database).name, modified, plans)
    except FieldroutesError as error:
        return ProjectInfo(path.stem, path.stem, modified, fault=error.remark)
