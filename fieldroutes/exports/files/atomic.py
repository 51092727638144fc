"""Files are replaced whole or not at all."""

from __future__ import annotations

import contextlib
import os
import secrets
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from fieldroutes.model.errors import InputError, OutsideError
from fieldroutes.model.message import Message

Content = bytes | str | Iterable[bytes]


def write_atomically(path: str | Path, data: Content) -> Path:
    """Replaces one file, making its folder if need be. Text is written as UTF-8."""
    return write_together({Path(path): data})[0]


def write_together(files: Mapping[Path, Content], *, stale: Iterable[Path] = ()) -> list[Path]:
    """Replaces the files, and removes the stale ones, only once all new ones are on disk."""
    for path in files:
        _check_target(path)
    drafts = {path: path.with_name(f".{secrets.token_hex(8)}.part") for path in files}
    try:
        for path, data in files.items():
            with _explained(path):
                _write(drafts[path], data)
        for path in stale:
            with _explained(path):
                path.unlink(missing_ok=True)
        for path, draft in drafts.items():
            with _explained(path):
                draft.replace(path)
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()
    return list(files)


def _check_target(path: Path) -> None:
    remedy = Message("Choose another name.")
    with _explained(path):
        if path.exists() and not path.is_file():
            raise InputError(Message("This is not an ordinary file."), remedy, file=str(path))
        for parent in path.parents:
            if parent.exists() and not parent.is_dir():
                raise InputError(Message("This is not a folder."), remedy, file=str(parent))
        # On Windows, Excel locks what it has open. Find out before anything is replaced.
        if os.name == "nt" and path.exists():
            path.open("ab").close()


def _write(path: Path, data: Content) -> None:
    if isinstance(data, str):
        data = data.encode("utf-8", "replace")
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as file:
        file.writelines([data] if isinstance(data, bytes) else data)
        file.flush()
        os.fsync(file.fileno())


@contextlib.contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutsideError(
            Message("The file could not be written ({cause}).", cause=error.strerror or str(error)),
            Message("Close it if it is open in another program, or choose another folder."),
            file=str(path),
        ) from error
