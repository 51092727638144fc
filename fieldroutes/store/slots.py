"""Named values with version numbers, so that two tabs never overwrite each other silently."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.store.database import Database


class ConflictError(InputError):
    """Another tab saved first. Nothing was written: refresh, or save again with `force`."""

    def __init__(self) -> None:
        super().__init__(
            Message("This project was changed in another tab, so your last change was not saved."),
            Message("Load the newer version, or save yours over it."),
        )


def read_group(database: Database, connection: sqlite3.Connection, prefix: str) -> dict[str, bytes]:
    """The filled slots whose keys have that prefix, by the rest of the key."""
    rows = connection.execute(
        "SELECT key, data FROM slots WHERE instr(key, ?) = 1 AND data IS NOT NULL", (prefix,)
    )
    return {key.removeprefix(prefix): database.unpack(data) for key, data in rows}


class Slots:
    """One tab's view. An emptied slot keeps its row, so that its version only ever grows."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._seen = self._versions()

    def changed_elsewhere(self) -> set[str]:
        return self._unseen(self._versions())

    def catch_up(self) -> set[str]:
        """Count every stored version as seen, and say which were not."""
        versions = self._versions()
        changed = self._unseen(versions)
        self._seen = versions
        return changed

    def read(self, key: str) -> bytes | None:
        """The stored value, which this tab has from now on seen."""
        with self._database.reading() as connection:
            self._seen[key], data = self._stored(connection, key)
        return data

    def write(self, values: Mapping[str, bytes | None], *, force: bool = False) -> None:
        """Save all the values or none."""
        with self.writing(values, force=force):
            pass

    @contextmanager
    def writing(
        self, values: Mapping[str, bytes | None], *, force: bool = False
    ) -> Iterator[sqlite3.Connection]:
        """Save the values and the block's changes, or none of them."""
        with self._database.writing() as connection:
            versions = {key: self._put(connection, key, values[key], force) for key in values}
            yield connection
        self._seen.update(versions)

    def _put(
        self, connection: sqlite3.Connection, key: str, data: bytes | None, force: bool
    ) -> int:
        version, stored = self._stored(connection, key)
        if stored == data:
            return version
        if version != self._seen.get(key, 0) and not force:
            raise ConflictError
        packed = None if data is None else self._database.pack(data)
        connection.execute("REPLACE INTO slots VALUES (?, ?, ?)", (key, version + 1, packed))
        return version + 1

    def _stored(self, connection: sqlite3.Connection, key: str) -> tuple[int, bytes | None]:
        row = connection.execute("SELECT version, data FROM slots WHERE key = ?", (key,)).fetchone()
        version, packed = row or (0, None)
        return version, None if packed is None else self._database.unpack(packed)

    def _unseen(self, versions: dict[str, int]) -> set[str]:
        return {key for key, version in versions.items() if self._seen.get(key) != version}

    def _versions(self) -> dict[str, int]:
        with self._database.reading() as connection:
            return dict(connection.execute("SELECT key, version FROM slots"))
