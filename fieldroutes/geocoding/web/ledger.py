"""What all tabs and processes share about web geocoders: the answers, and whose turn it is."""

from __future__ import annotations

import json
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from fieldroutes.model.errors import OutsideError
from fieldroutes.model.folders import cache_folder
from fieldroutes.model.message import Message

EMPTY_ANSWER_SECONDS = 30 * 24 * 3600  # after this the map may have learnt the address

_TABLES = (
    """CREATE TABLE IF NOT EXISTS answers (
        url TEXT, address TEXT, received REAL, answer TEXT, PRIMARY KEY (url, address))""",
    "CREATE TABLE IF NOT EXISTS turns (host TEXT PRIMARY KEY, since REAL, until REAL)",
)


class Ledger:
    def __init__(self, url: str, host: str) -> None:
        self._url = url
        self._host = host
        self._path = cache_folder() / "geocoder-1.sqlite"

    def answer(self, address: str) -> list[Any] | None:
        with self._transaction() as connection:
            row = connection.execute(
                "SELECT answer FROM answers WHERE url = ? AND address = ?"
                " AND (answer != '[]' OR received > ?)",
                (self._url, address, time.time() - EMPTY_ANSWER_SECONDS),
            ).fetchone()
        return json.loads(row[0]) if row else None

    def keep(self, address: str, answer: list[Any]) -> None:
        with self._transaction() as connection:
            row = (self._url, address, time.time(), json.dumps(answer))
            connection.execute("REPLACE INTO answers VALUES (?, ?, ?, ?)", row)

    def take_turn(self, seconds: float) -> float:
        """0 if the caller may send now, which holds everyone off for `seconds`; else the wait."""
        with self._transaction() as connection:
            wait = self._wait(connection)
            self._hold(connection, wait or seconds)
        return wait

    def hold_off(self, seconds: float) -> None:
        """Let nobody send for that long."""
        with self._transaction() as connection:
            self._hold(connection, max(seconds, self._wait(connection)))

    def _wait(self, connection: sqlite3.Connection) -> float:
        query = "SELECT since, until FROM turns WHERE host = ?"
        since, until = connection.execute(query, (self._host,)).fetchone() or (0.0, 0.0)
        return max(0.0, until - max(since, time.time()))  # `since`: the clock may be set back

    def _hold(self, connection: sqlite3.Connection, seconds: float) -> None:
        now = time.time()
        connection.execute("REPLACE INTO turns VALUES (?, ?, ?)", (self._host, now, now + seconds))

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self._path, timeout=30, isolation_level=None)) as database:
                database.execute("BEGIN IMMEDIATE")
                for table in _TABLES:
                    database.execute(table)
                yield database
                database.execute("COMMIT")
        except (sqlite3.Error, OSError) as error:
            raise OutsideError(
                Message("The geocoder's answers cannot be kept ({reason}).", reason=str(error)),
                Message("Check that you may write to this file. If it is damaged, delete it."),
                file=str(self._path),
            ) from error
