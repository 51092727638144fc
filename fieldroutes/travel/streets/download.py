"""Downloads the streets round the shops once, as an extract in the cache."""

from __future__ import annotations

import json
import math
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.clock import DAY
from fieldroutes.model.errors import InputError, OutsideError
from fieldroutes.model.folders import cache_folder, draft_of
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor
from fieldroutes.model.web import server_name
from fieldroutes.travel.base import Report, reporter
from fieldroutes.travel.ground import flatten
from fieldroutes.travel.streets.area import Area

OVERPASS_URL = "https://overpass-api.de/api"
DEADLINE_SECONDS = 300.0
MOST_SQUARE_KM = 10_000
FRESH_DAYS = 90

_SUFFIX = ".osm.pbf"
_STRAY_METRES = 50e3
_one_at_a_time = threading.Lock()  # as Overpass asks


def download(positions: Array, monitor: Monitor) -> Path:
    """An earlier download that covers the places, or a new one. An old one beats none."""
    report = reporter(monitor, Message("Downloading the streets"))
    while not _one_at_a_time.acquire(timeout=0.2):
        report(0.0)
    try:
        known = downloaded(positions)
        if known and time.time() - known.stat().st_mtime < FRESH_DAYS * DAY:
            return known
        try:
            return _fetch(_area_to_fetch(positions), report)
        except OutsideError:
            if known:
                return known
            raise
    finally:
        _one_at_a_time.release()


def downloaded(positions: Array) -> Path | None:
    """The newest download that covers the places."""
    needed = Area.around(_without_strays(positions)).widened(1)
    covering = []
    for path in _folder().glob(f"*{_SUFFIX}"):
        with suppress(ValueError, TypeError, OSError):
            if Area(*map(float, path.name.removesuffix(_SUFFIX).split("_"))).covers(needed):
                covering.append((path.stat().st_mtime, path))
    return max(covering)[1] if covering else None


def _folder() -> Path:
    return cache_folder() / "downloads"


def _without_strays(positions: Array) -> Array:
    """A few mistyped positions must not stretch the download over an ocean."""
    if math.prod(Area.around(positions).widened(5).sides_km) <= MOST_SQUARE_KM / 4:
        return positions
    points = flatten(positions)
    near = np.linalg.norm(points - np.median(points, axis=0), axis=1) < _STRAY_METRES
    return positions[near] if near.mean() >= 0.95 else positions


def _area_to_fetch(positions: Array) -> Area:
    area = Area.around(_without_strays(positions)).widened(2, share=0.05, grid=0.01)
    if (size := math.prod(area.sides_km)) > MOST_SQUARE_KM:
        raise InputError(
            Message(
                "The shops spread over {size} km², and streets are downloaded for {most} km² "
                "at most.",
                size=round(size),
                most=MOST_SQUARE_KM,
            ),
            Message("Check for stray positions, or use a local extract of the region."),
        )
    return area


def _fetch(area: Area, report: Report) -> Path:
    url = os.environ.get("FIELDROUTES_OVERPASS_URL") or _url_set_in_osmnx()
    server = server_name(url)
    path = _folder() / ("_".join(map(str, area)) + _SUFFIX)
    try:
        with draft_of(path) as draft:
            if failure := _run_fetcher(url, draft, area, report):
                raise _error(*failure, server)
    except OSError as error:
        raise OutsideError(
            Message("The downloaded streets cannot be saved."),
            Message("Free some disk space, or set FIELDROUTES_CACHE to a folder you can write to."),
            file=str(_folder()),
        ) from error
    return path


def _url_set_in_osmnx() -> str:
    return getattr(sys.modules.get("osmnx.settings"), "overpass_url", OVERPASS_URL)


def _deadline() -> float:
    with suppress(ValueError):
        if 0 < (seconds := float(os.environ.get("FIELDROUTES_DOWNLOAD_SECONDS", ""))) < 1e6:
            return seconds
    return DEADLINE_SECONDS


def _run_fetcher(url: str, file: Path, area: Area, report: Report) -> tuple[str, str] | None:
    """The kind of failure and a detail, if it failed."""
    seconds, started = _deadline(), time.monotonic()
    command = [sys.executable, "-P", "-m", f"{__package__}.overpass", url, str(seconds), str(file)]
    with subprocess.Popen(
        [*command, *map(str, area)],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
    ) as fetcher:
        try:
            while fetcher.poll() is None:
                if (spent := time.monotonic() - started) > seconds:
                    return "late", ""
                report(spent / seconds)
                time.sleep(0.05)
        finally:
            fetcher.kill()
        output = fetcher.communicate()[0]
    if not fetcher.returncode:
        return None
    with suppress(ValueError):
        kind, detail = json.loads(output)
        return kind, detail
    return "refused", f"exit {fetcher.returncode}"


def _error(kind: str, detail: str, server: str) -> OutsideError | InputError:
    if kind == "empty":
        return InputError(
            Message("OpenStreetMap has no streets round the shops."),
            Message("Check the positions, or plan with straight lines."),
        )
    texts = {
        "late": Message(
            "{server} did not send the streets within {seconds} seconds.",
            server=server,
            seconds=round(_deadline()),
        ),
        "unreachable": Message(
            "{server} cannot be reached to download the streets.", server=server
        ),
        "busy": Message(
            "{server} is too busy to send the streets ({detail}).", server=server, detail=detail
        ),
        "refused": Message(
            "The download of streets from {server} failed ({detail}).", server=server, detail=detail
        ),
        "cut": Message(
            "The streets sent by {server} are incomplete ({detail}).", server=server, detail=detail
        ),
    }
    remedy = Message("Try again later, use a local extract, or plan with straight lines.")
    return OutsideError(texts[kind], remedy)
