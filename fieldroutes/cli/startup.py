"""Shortcuts that suit a process which runs one command and ends. Most of a small run is imports."""

from __future__ import annotations

import atexit
import gc
import sys
import threading
from contextlib import suppress
from importlib import import_module

from fieldroutes.model.message import Message

_NEEDED_AFTER_THE_SEARCH = ("pyproj", "shapely", "fieldroutes.exports.maps.page")


def collect_garbage_seldom() -> None:
    """Imports make many objects and no garbage, and nothing needs collecting on the way out."""
    gc.set_threshold(100_000, 50, 100)
    atexit.register(gc.freeze)


def import_folium_without_pandas() -> None:
    """folium loads pandas if it can, only to accept data frames, which we never give it."""
    _import_without("folium", "pandas")


def import_numba_without_blas() -> None:
    """numba loads scipy.linalg only to learn whether `np.correlate` may use it."""
    _import_without("numba.np.arraymath", "scipy.linalg.cython_blas")


class Preloader:
    """Imports what writing a plan needs while the compiled search, which frees the GIL, runs."""

    def __init__(self) -> None:
        self._thread = threading.Thread(target=_preload, name="fieldroutes-imports")

    def notice(self, stage: Message) -> None:
        if stage.template.startswith("Searching") and self._thread.ident is None:
            self._thread.start()

    def wait(self) -> None:
        if self._thread.is_alive():
            self._thread.join()


def _preload() -> None:
    with suppress(Exception):  # whoever needs the module meets the same error, and reports it
        import_folium_without_pandas()
        for name in _NEEDED_AFTER_THE_SEARCH:
            import_module(name)


def _import_without(wanted: str, unwanted: str) -> None:
    if wanted in sys.modules or unwanted in sys.modules:
        return
    sys.modules[unwanted] = None  # type: ignore[assignment]
    try:
        with suppress(ImportError):  # a release that insists is imported as usual, later
            import_module(wanted)
    finally:
        del sys.modules[unwanted]
