"""Where Fieldroutes keeps and finds its files, and how it fills a cache."""

from __future__ import annotations

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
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


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """An empty file beside `path`, which replaces it if the block ends well: none sees half."""
    draft = path.with_name(f"{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.touch()
        yield draft
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()
