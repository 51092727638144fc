"""Shortcuts that suit a process which runs one command and ends. Most of a small run is imports."""

from __future__ import annotations

import atexit
import gc
import sys
from importlib import import_module


def collect_garbage_seldom() -> None:
    """Imports make many objects and no garbage, and nothing needs collecting on the way out."""
    gc.set_threshold(100_000, 50, 100)
    atexit.register(gc.freeze)


def import_folium_without_pandas() -> None:
    """folium loads pandas if it can, only to accept data frames, which we never give it."""
    if "pandas" in sys.modules:
        return
    sys.modules["pandas"] = None  # type: ignore[assignment]
    try:
        import_module("folium")
    except ImportError:
        pass  # a folium that needs pandas is imported as usual by whoever draws the map
    finally:
        del sys.modules["pandas"]
