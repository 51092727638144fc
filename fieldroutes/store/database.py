"""A project's SQLite file: transactions, packed values, and plain words for its failures."""

from __future__ import annotations

import sqlite3
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from fieldroutes.model.errors import FieldroutesError, InputError, OutsideError
from fieldroutes.model.message import Message
from fieldroutes.store import schema

LOCK_WAIT_SECONDS = 30.0
MAX_VALUE_BYTES = 900 * 2**20  # SQLite refuses a row of 1 GB

_DISK_FAILURES = (
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_PERM,
    sqlite3.SQLITE_READONLY,
)


@dataclass(frozen=True)
class Database:
    """Each use opens its own connection, so any thread or process may use the same file."""

    path: Path
    label: str  # what messages call the file

    @classmethod
    def create(cls, path: Path, label: str) -> Database:
        database = cls(path, label)
        with database._transaction("IMMEDIATE", mode="rwc") as connection:
            schema.upgrade(connection)
        return database

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with self._transaction("DEFERRED") as connection:
            self._refuse_unknown(connection)
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """All of the block's changes reach the disk, or none do."""
        with self._transaction("IMMEDIATE") as connection:
            self._refuse_unknown(connection)
            yield connection

    def prepare(self, fill: Callable[[Database, sqlite3.Connection, int], None]) -> None:
        """Refuse a damaged or newer file before anything is written; upgrade an older one.

        `fill` completes the upgrade in the same transaction, given the version that the file had.
        """
        with self.reading() as connection:
            if connection.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
                raise self.damaged()
            connection.execute("SELECT 1 FROM slots, plans LIMIT 0")
            version = schema.version_of(connection)
        if version < schema.current_version():
            with self.writing() as connection:
                backup = self.path.with_suffix(f".v{version}.backup")
                if schema.version_of(connection) == version:  # no other tab got there first
                    backup.write_bytes(connection.serialize())
                    schema.upgrade(connection)
                    fill(self, connection, version)

    def snapshot(self) -> bytes:
        """A whole copy, without the free pages in which deleted content lingers."""
        with self.reading() as connection, closing(sqlite3.connect(":memory:")) as copy:
            connection.backup(copy)
            copy.execute("VACUUM")
            return copy.serialize()

    def pack(self, data: bytes) -> bytes:
        """Compressed, which also gives each value a checksum."""
        if len(data) > MAX_VALUE_BYTES:
            raise InputError(
                Message(
                    "A project cannot hold a single item of more than {megabytes} MB.",
                    megabytes=MAX_VALUE_BYTES // 2**20,
                )
            )
        return zlib.compress(data, 1)

    def unpack(self, packed: bytes) -> bytes:
        with self.decoding():
            unpacker = zlib.decompressobj()
            data = unpacker.decompress(packed, MAX_VALUE_BYTES + 1)
        if not unpacker.eof:
            raise self.damaged()
        return data

    @contextmanager
    def decoding(self) -> Iterator[None]:
        """Stored content that cannot be understood means a damaged file."""
        try:
            yield
        except (zlib.error, ValueError, TypeError, LookupError, RecursionError) as error:
            raise self.damaged() from error

    def damaged(self) -> InputError:
        return InputError(
            Message("This is not a Fieldroutes project, or it is damaged. It was left untouched."),
            Message("Restore the project from a copy that you downloaded earlier."),
            file=self.label,
        )

    def _refuse_unknown(self, connection: sqlite3.Connection) -> None:
        if not schema.is_project(connection):
            raise self.damaged()
        if schema.version_of(connection) > schema.current_version():
            raise InputError(
                Message("This project was saved by a newer Fieldroutes. It was left untouched."),
                Message("Update Fieldroutes to open it."),
                file=self.label,
            )

    @contextmanager
    def _transaction(self, kind: str, mode: str = "rw") -> Iterator[sqlite3.Connection]:
        uri = f"{self.path.absolute().as_uri()}?mode={mode}"
        try:
            with closing(
                sqlite3.connect(uri, uri=True, timeout=LOCK_WAIT_SECONDS, isolation_level=None)
            ) as connection:
                connection.execute("PRAGMA trusted_schema = OFF")
                connection.execute("PRAGMA synchronous = FULL")
                connection.execute(f"BEGIN {kind}")
                yield connection
                connection.execute("COMMIT")  # closing without it rolls back
        except sqlite3.Error as error:
            raise self._explain(error) from error
        except UnicodeDecodeError as error:  # SQLite quoting a garbled schema
            raise self.damaged() from error
        except OSError as error:
            raise disk_failure(error) from error

    def _explain(self, error: sqlite3.Error) -> FieldroutesError:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            return OutsideError(
                Message("Another program is holding this project."),
                Message("Wait a moment and try again."),
                file=self.label,
            )
        if code in _DISK_FAILURES:
            is_gone = self.path.parent.is_dir() and not self.path.exists()
            return no_such_project() if is_gone else disk_failure(error)
        return self.damaged()


def no_such_project() -> InputError:
    return InputError(
        Message("This project does not exist, or it was deleted."),
        Message("Choose a project from the list."),
    )


def disk_failure(error: Exception) -> OutsideError:
    return OutsideError(
        Message(
            "The projects folder cannot be used ({reason}). What was saved before is unchanged.",
            reason=getattr(error, "strerror", None) or str(error),
        ),
        Message("Check that the disk has free space and that you may write to that folder."),
    )
