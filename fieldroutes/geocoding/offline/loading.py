"""Opens an extract for geocoding. What was read from it is kept on disk and in memory."""

from __future__ import annotations

import gzip
import hashlib
import json
import threading
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

from fieldroutes.geocoding.offline.extract import read_features
from fieldroutes.geocoding.offline.features import Features, House, Line, Place, Road, Span
from fieldroutes.geocoding.offline.geocoder import OfflineGeocoder
from fieldroutes.model.errors import InputError
from fieldroutes.model.folders import cache_folder, draft_of
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor

CACHE_VERSION = 1  # raise it when `read_features` changes what it returns

_last_opened: dict[str, OfflineGeocoder] = {}
_opening = threading.Lock()


def open_extract(path: Path, monitor: Monitor) -> OfflineGeocoder:
    if not path.is_file():
        raise InputError(
            Message("There is no map extract with this name."),
            Message("Use a complete .osm.pbf or .osm file from OpenStreetMap."),
            file=str(path),
        )
    status = path.stat()
    identity = (CACHE_VERSION, str(path.resolve()), status.st_size, status.st_mtime_ns)
    key = hashlib.sha256(repr(identity).encode()).hexdigest()[:24]
    with _opening:
        if key not in _last_opened:
            _last_opened.clear()
            _last_opened[key] = OfflineGeocoder(_features(path, key, monitor))
        return _last_opened[key]


def _features(path: Path, key: str, monitor: Monitor) -> Features:
    cached = cache_folder() / "addresses" / f"{key}.json.gz"
    with suppress(OSError, EOFError, zlib.error, ValueError, TypeError, KeyError):
        return _from_json(json.loads(gzip.decompress(cached.read_bytes())))
    features = read_features(path.absolute(), monitor)
    # A cache that cannot be written only costs time.
    with suppress(OSError), draft_of(cached) as draft:
        draft.write_bytes(gzip.compress(json.dumps(vars(features)).encode(), 1))
    return features


def _from_json(stored: dict[str, Any]) -> Features:
    return Features(
        [House(street, number, tuple(at), *rest) for street, number, at, *rest in stored["houses"]],
        [Span(*span)._replace(line=_line(span[-1])) for span in stored["spans"]],
        [Road(street, others, _line(line)) for street, others, line in stored["roads"]],
        [
            Place(names, tuple(at) if at else None, [_line(line) for line in boundary])
            for names, at, boundary in stored["places"]
        ],
    )


def _line(points: list[list[float]]) -> Line:
    return [(lat, lon) for lat, lon in points]
