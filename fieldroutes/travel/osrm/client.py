"""Requests to an OSRM server, kept within its limits."""

from __future__ import annotations

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import parse_qsl, quote, urlsplit

import numpy as np
import requests

from fieldroutes.engine.metric import Array
from fieldroutes.model.errors import OutsideError
from fieldroutes.model.message import Message
from fieldroutes.model.settings import Mode
from fieldroutes.model.web import BUSY, USER_AGENT, retry_after, server_name

TIMEOUT_SECONDS = 60.0

_PROFILES = {"walk": "foot", "bike": "bike", "drive": "driving"}
_TRIES = 4
_TOO_BIG = "TooBig"
# The demonstration servers allow one request a second, from all our threads together.
_PUBLIC = {"router.project-osrm.org", "routing.openstreetmap.de"}
_public_turn = threading.Lock()


class OsrmClient:
    def __init__(self, url: str, mode: Mode) -> None:
        self.name = server_name(url)
        parts = urlsplit(url)
        self._base = parts._replace(query="", fragment="").geturl().rstrip("/")
        self._options = dict(parse_qsl(parts.query))
        self._profile = _PROFILES[mode]
        self._public = parts.hostname in _PUBLIC
        self._most_cells = 100**2  # OSRM's default; lowered when the server refuses

    def table(self, origins: Array, destinations: Array) -> tuple[Array, Array]:
        """Decimetres and seconds (2 x origins x destinations; -1: no route), and each origin's
        metres from its street."""
        rows, columns = len(origins), len(destinations)
        if rows * columns <= self._most_cells:
            reply = self._get(
                "table",
                np.vstack([origins, destinations]),
                sources=";".join(map(str, range(rows))),
                destinations=";".join(map(str, range(rows, rows + columns))),
                annotations="distance,duration",
            )
            if reply["code"] != _TOO_BIG or rows * columns == 1:
                return self._read_table(reply, rows, columns)
            self._most_cells = min(self._most_cells, rows * columns - 1)
        if rows > columns:
            cells, gaps = zip(
                *(self.table(half, destinations) for half in np.array_split(origins, 2)),
                strict=True,
            )
            return np.concatenate(cells, axis=1), np.concatenate(gaps)
        cells, gaps = zip(
            *(self.table(origins, half) for half in np.array_split(destinations, 2)), strict=True
        )
        return np.concatenate(cells, axis=2), gaps[0]

    def lines(self, stops: Array) -> list[Array]:
        """The positions along each leg between these stops; none where the server has no route."""
        reply = self._get(
            "route",
            stops,
            steps="true",
            overview="false",
            geometries="geojson",
            continue_straight="false",
        )
        if reply["code"] != "Ok":
            middle = len(stops) // 2
            if len(stops) == 2:
                return [np.zeros((0, 2))]
            return self.lines(stops[: middle + 1]) + self.lines(stops[middle:])
        with self._expecting_osrm():
            legs = reply["routes"][0]["legs"]
            return [
                np.vstack([step["geometry"]["coordinates"] for step in leg["steps"]])[:, ::-1]
                for leg, _ in zip(legs, stops[1:], strict=True)
            ]

    def _read_table(self, reply: dict[str, Any], rows: int, columns: int) -> tuple[Array, Array]:
        if reply["code"] != "Ok":
            raise self._refused(str(reply["code"])[:40])
        with self._expecting_osrm():
            cells = np.array([reply["distances"], reply["durations"]], np.float64)
            cells = cells.reshape(2, rows, columns) * np.array([10, 1])[:, None, None]
            # Between two places on one segment, OSRM can answer a little below zero.
            whole = np.where(np.isfinite(cells).all(axis=0), cells.clip(0, 1e9) + 0.5, -1)
            sources = reply.get("sources") or [{}] * rows
            gaps = np.array([float(source.get("distance", 0)) for source in sources])
            return whole.astype(np.int32), gaps.reshape(rows)

    def _get(self, service: str, positions: Array, **options: str) -> dict[str, Any]:
        path = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in positions.tolist())
        url = f"{self._base}/{service}/v1/{self._profile}/{path}"
        for attempt in range(1, _TRIES + 1):
            response = self._send(url, self._options | options | {"generate_hints": "false"})
            if response.status_code not in BUSY or attempt == _TRIES:
                break
            time.sleep(retry_after(response.headers, most=10, default=attempt))
        if response.status_code in (413, 414):
            return {"code": _TOO_BIG}
        if response.status_code not in (200, 400):
            raise self._refused(f"HTTP {response.status_code}")
        with self._expecting_osrm():
            reply = response.json()
            return {**reply, "code": reply["code"]}

    def _send(self, url: str, options: dict[str, str]) -> requests.Response:
        if self._public:
            with _public_turn:
                time.sleep(1)
        # Written out, since OSRM's own syntax uses the marks that requests would escape.
        query = "&".join(f"{key}={quote(text, ';,')}" for key, text in options.items())
        try:
            return requests.get(
                f"{url}?{query}", headers={"User-Agent": USER_AGENT}, timeout=TIMEOUT_SECONDS
            )
        except requests.RequestException as error:
            text = Message("The OSRM server {server} does not answer.", server=self.name)
            raise _failure(text) from error

    @contextmanager
    def _expecting_osrm(self) -> Iterator[None]:
        try:
            yield
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            text = Message("The answer from {server} is not what OSRM sends.", server=self.name)
            raise _failure(text) from error

    def _refused(self, detail: str) -> OutsideError:
        return _failure(
            Message(
                "The OSRM server {server} refused the request ({detail}).",
                server=self.name,
                detail=detail,
            )
        )


def _failure(text: Message) -> OutsideError:
    return OutsideError(text, Message("Check the server's address, and that it is running."))
