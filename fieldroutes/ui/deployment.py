"""What a browser user may name: on a shared server, no file path and no service URL."""

from __future__ import annotations

import hashlib
import ipaddress
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import streamlit as st

from fieldroutes.exports.files.atomic import write_atomically
from fieldroutes.model.folders import home_folder
from fieldroutes.model.settings import Settings
from fieldroutes.travel import source_of

# The sources that whoever runs the server offers to its users.
_OFFERS = {
    "osm": "FIELDROUTES_OSM",
    "osrm_url": "FIELDROUTES_OSRM_URL",
    "geocoder_url": "FIELDROUTES_GEOCODER_URL",
}
_TRAVEL_SOURCES = ("osm", "matrix", "osrm_url")


def is_shared() -> bool:
    if os.environ.get("FIELDROUTES_SHARED", "").strip().lower() not in ("", "0", "no", "false"):
        return True
    return not _is_loopback(st.get_option("server.address")) or _came_from_elsewhere()


def offered(setting: str) -> str | None:
    if setting not in _OFFERS:
        return None
    return os.environ.get(_OFFERS[setting], "").strip() or None


def permitted(settings: Settings) -> Settings:
    """The settings without the sources that this server's users may not name."""
    if not is_shared():
        return settings
    if (settings.geocoder_url or None) != offered("geocoder_url"):
        # Without its URL the geocoder would be the public one, which nobody chose.
        settings = replace(settings, geocoder=None, geocoder_url=None)
    changes: dict[str, Any] = {
        name: None for name in _TRAVEL_SOURCES if not _is_allowed(name, getattr(settings, name))
    }
    if changes:
        # Naming a source chooses it, so dropping the name alone would mean straight lines unasked.
        changes["travel"] = source_of(settings)
    return replace(settings, **changes)


def keep_upload(files: Mapping[str, bytes]) -> Path:
    """A folder, named by its content, that holds these files. The names must be ours."""
    digest = hashlib.sha256()
    for name, data in sorted(files.items()):
        digest.update(name.encode())
        digest.update(data)
    folder = _uploads() / digest.hexdigest()[:24]
    for name, data in files.items():
        write_atomically(folder / name, data)
    return folder


def is_upload(path: str | None) -> bool:
    """Judged by the name alone: even asking the disk about a path can reach another machine."""
    named = Path(path or "")
    return _uploads() in named.parents and ".." not in named.parts


def _came_from_elsewhere() -> bool:
    """A proxy in front of a loopback server shares it too, even if nobody said so."""
    headers = st.context.headers
    host = headers.get("Host", "localhost").rsplit(":", 1)[0].strip("[]")
    return not _is_loopback(host) or "X-Forwarded-For" in headers or "Forwarded" in headers


def _is_loopback(address: str | None) -> bool:
    try:
        return ipaddress.ip_address(address or "").is_loopback
    except ValueError:
        return address == "localhost"


def _is_allowed(setting: str, value: str | None) -> bool:
    uploaded = setting in ("osm", "matrix") and is_upload(value)
    return not value or uploaded or value == offered(setting)


def _uploads() -> Path:
    return home_folder().resolve() / "uploads"
