"""The OpenStreetMap file to read, and how much of it."""

from __future__ import annotations

import hashlib
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from fieldroutes.engine.metric import Array
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.travel.streets.area import Area

# A smaller extract is read whole, so that a leg does not depend on what other shops there are.
WHOLE_BYTES = 20 * 2**20


class StreetFile(NamedTuple):
    path: Path
    digest: str
    area: Area | None = None  # None: all of it

    @property
    def key(self) -> tuple[str, Area | None]:
        return self.digest, self.area


def street_file(path: Path, positions: Array | None = None) -> StreetFile:
    """With positions, a large file is cut down to a wide area round them."""
    try:
        if not path.is_file():
            raise FileNotFoundError(path)
        facts = path.stat()
        digest = _digest(path.resolve(), facts.st_size, facts.st_ctime_ns)
    except (OSError, ValueError) as error:
        raise InputError(
            Message("The street extract cannot be opened."),
            Message("Check the file's name and folder."),
            file=str(path),
        ) from error
    if positions is None or facts.st_size <= WHOLE_BYTES:
        return StreetFile(path, digest)
    return StreetFile(path, digest, Area.around(positions).widened(10, share=0.2, grid=0.1))


@lru_cache(16)
def _digest(path: Path, _size: int, _changed: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
