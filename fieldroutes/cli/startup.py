"""Shortcuts that suit a process which runs one command and ends. Most of a small run is imports."""

from __future__ import annotations

import atexit
import gc
import threading
from contextlib import suppress
from importlib import import_module

from fieldroutes.model.message import Message
from fieldroutes.model.progress import SEARCHING

_NEEDED_AFTER_THE_SEARCH = (
    "pyproj",
    "shapely",
    "geopandas",
    "fieldroutes.planning.territories",
    "fieldroutes.exports.maps.page",
)


def collect_garbage_seldom() -> None:
    """Imports make many objects and no garbage, and nothing needs collecting on the way out."""
    gc.set_threshold(100_000, 50, 100)
    atexit.register(gc.freeze)


class Preloader:
    """Imports what writing a plan needs while the compiled search, which frees the GIL, runs."""

    def __init__(self) -> None:
        self._thread = threading.Thread(target=_preload, name="fieldroutes-imports")

    def notice(self, stage: Message) -> None:
        if stage == SEARCHING and self._thread.ident is None:
            self._thread.start()

    def wait(self) -> None:
        if self._thread.is_alive():
            self._thread.join()


def _preload() -> None:
    with suppress(Exception):  # whoever needs the module meets the same error, and reports it
        for name in _NEEDED_AFTER_THE_SEARCH:
            import_module(name)
