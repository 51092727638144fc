"""Arrays kept on disk. A cache that is damaged, full or read-only only costs time."""

from __future__ import annotations

import hashlib
import os
import zipfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.folders import cache_folder, draft_of

_MOST_BYTES = 2 * 2**30  # of each kind


def cached_arrays(kind: str, key: object, make: Callable[[], list[Array]]) -> list[Array]:
    """What `make` gave for this key, by its `repr`, under this version of the code."""
    name = hashlib.sha256(f"{_code_version()}{key!r}".encode()).hexdigest()[:32]
    path = cache_folder() / kind / f"{name}.npz"
    with suppress(OSError, ValueError, EOFError, zipfile.BadZipFile), path.open("rb") as file:
        saved = np.load(file)
        arrays = [saved[entry] for entry in saved.files]
        with suppress(OSError):
            os.utime(path)
        return arrays
    arrays = make()
    with suppress(OSError), draft_of(path) as draft, draft.open("wb") as output:
        np.savez(output, *arrays)
    return arrays


def trim(kind: str) -> None:
    """Drops the files least recently used, once there are too many bytes of them."""
    with suppress(OSError):
        files = [(path.stat(), path) for path in (cache_folder() / kind).iterdir()]
        total = 0
        for facts, path in sorted(files, key=lambda file: -file[0].st_mtime):
            if total > _MOST_BYTES:
                path.unlink()
            total += facts.st_size


@cache
def _code_version() -> str:
    sources = sorted(Path(__file__).parent.rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
