"""Where Fieldroutes keeps and finds its files."""

from __future__ import annotations

import os
from pathlib import Path

import platformdirs


def home_folder() -> Path:
    """Projects and corrections: what the user would miss."""
    return Path(os.environ.get("FIELDROUTES_HOME") or platformdirs.user_data_dir("fieldroutes"))


def cache_folder() -> Path:
    """Compiled code, streets and geocoder answers: what can be made again."""
    return Path(os.environ.get("FIELDROUTES_CACHE") or platformdirs.user_cache_dir("fieldroutes"))


def typed_path(text: str) -> Path:
    """A path as a user gave it. `Path.expanduser` would raise on a name such as `~old.osm`."""
    return Path(os.path.expanduser(text))  # noqa: PTH111


def bundled(name: str) -> Path:
    """A file of `data/` or `.streamlit/`, in an installed package or in a checkout."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "_bundled" / name
    return installed if installed.exists() else package.parent / name
