"""An open project, as one tab sees it."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from typing import Any

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Freeze, Pin
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import ShopList
from fieldroutes.model.team import Position, Team
from fieldroutes.planning import codec
from fieldroutes.store.database import Database
from fieldroutes.store.history import History
from fieldroutes.store.schema import SUFFIX
from fieldroutes.store.territories import SavedTerritories
from fieldroutes.store.visit_log import VisitLog

# Each input's type, and its value until one is saved.
INPUTS: dict[str, tuple[Any, Any]] = {
    "name": (str, ""),
    "shops": (ShopList, None),
    "team": (Team, None),
    "settings": (Settings, Settings()),
    "corrections": (dict[str, Position], {}),
    "pins": (tuple[Pin, ...], ()),
    "frozen": (tuple[Freeze, ...], ()),
    "territories": (SavedTerritories, SavedTerritories()),
}
STATE = "state/"
BLOB = "blob/"


class Project(History):
    """Shops, team, settings, territories, the history of plans and the visit log.

    What was read stays as it was until `refresh`. Saving over something that another tab has
    changed since raises `ConflictError`, unless `force` is set.
    """

    def __init__(self, database: Database) -> None:
        super().__init__(database)
        self.id = database.path.stem
        self._inputs: dict[str, Any] = {}
        self._raw: dict[str, bytes | None] = {}
        self._log: tuple[ShopList | None, VisitLog] | None = None
        self._followed: tuple[SavedTerritories, ShopList | None, SavedTerritories] | None = None

    @property
    def name(self) -> str:
        return self._input("name")

    @property
    def shops(self) -> ShopList | None:
        return self._input("shops")

    @property
    def team(self) -> Team | None:
        return self._input("team")

    @property
    def settings(self) -> Settings:
        return self._input("settings")

    @property
    def corrections(self) -> dict[str, Position]:
        return dict(self._input("corrections"))

    @property
    def pins(self) -> tuple[Pin, ...]:
        return self._input("pins")

    @property
    def frozen(self) -> tuple[Freeze, ...]:
        return self._input("frozen")

    @property
    def territories(self) -> SavedTerritories:
        """By the ids of the present list."""
        with self._lock:
            saved, shops, last = self._input("territories"), self.shops, self._followed
            if last is None or last[0] is not saved or last[1] is not shops:
                last = self._followed = saved, shops, saved.following(shops or ())
            return last[2]

    @property
    def log(self) -> VisitLog:
        """By the ids of the present list."""
        with self._lock:
            shops = self.shops
            if self._log is None or self._log[0] is not shops:
                self._log = shops, VisitLog(self._database, shops.shops if shops else ())
            return self._log[1]

    def save(
        self,
        *,
        states: Mapping[str, Any] | None = None,
        blobs: Mapping[str, bytes | None] | None = None,
        force: bool = False,
        **inputs: Any,
    ) -> None:
        """Save any of the properties above, states and blobs: all together, or none of them."""
        values = {key: _owned(key, value) for key, value in inputs.items()}
        raw = {STATE + key: _to_json(value) for key, value in (states or {}).items()}
        raw |= {BLOB + key: data for key, data in (blobs or {}).items()}
        with self._lock:
            if not force:
                values, raw = _changed(values, self._inputs), _changed(raw, self._raw)
            encoded = {key: _to_json(codec.encode(value)) for key, value in values.items()}
            if encoded or raw:
                self._slots.write(encoded | raw, force=force)
            self._inputs.update(values)
            self._raw.update(raw)

    def state(self, key: str, default: Any = None) -> Any:
        """A JSON value of the dashboard's own."""
        data = self._read(STATE + key)
        with self._database.decoding():
            return default if data is None else json.loads(data)

    def blob(self, key: str) -> bytes | None:
        """Bytes of the dashboard's own, such as the uploaded file."""
        return self._read(BLOB + key)

    def is_stale(self) -> bool:
        """Has another tab saved something that this one has not seen?"""
        with self._lock:
            return bool(self._slots.changed_elsewhere())

    def refresh(self) -> None:
        """Take up what other tabs have saved."""
        with self._lock:
            for key in self._slots.catch_up():
                self._inputs.pop(key, None)
                self._raw.pop(key, None)

    def download(self) -> tuple[str, bytes]:
        """A file name, and the whole project as `restore_project` takes it."""
        return download_name(self.name), self._database.snapshot()

    def _input(self, key: str) -> Any:
        with self._lock:
            if key not in self._inputs:
                self._inputs[key] = _decode_input(self._database, key, self._slots.read(key))
            return self._inputs[key]

    def _read(self, key: str) -> bytes | None:
        with self._lock:
            if key not in self._raw:
                self._raw[key] = self._slots.read(key)
            return self._raw[key]


def download_name(project_name: str) -> str:
    return (re.sub(r"\W+", "-", project_name).strip("-")[:50] or "project") + SUFFIX


def _decode_input(database: Database, key: str, data: bytes | None) -> Any:
    kind, default = INPUTS[key]
    with database.decoding():
        return default if data is None else codec.decode(kind, json.loads(data))


def _owned(key: str, value: Any) -> Any:
    """The value as it will read back, and safe from the caller's later changes to it."""
    if key not in INPUTS:
        raise TypeError(f"A project has no {key!r}")
    if key == "name":
        return _tidy_name(value)
    if value is None:
        return INPUTS[key][1]
    if isinstance(value, Mapping):
        return {address: (float(lat), float(lon)) for address, (lat, lon) in value.items()}
    return tuple(value) if key in ("pins", "frozen") else value


def _tidy_name(name: str) -> str:
    if not name.strip():
        raise InputError(Message("A project needs a name."))
    return " ".join(name.split())


def _changed(values: dict[str, Any], held: dict[str, Any]) -> dict[str, Any]:
    return {
        key: value
        for key, value in values.items()
        if key not in held or not (held[key] is value or held[key] == value)
    }


def _to_json(value: Any) -> bytes | None:
    return None if value is None else json.dumps(value, separators=(",", ":")).encode()
