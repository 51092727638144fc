"""Benchmark files: TSPLIB, VRPLIB, Solomon and Cordeau, told apart by their contents."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from fieldroutes.intake.instances import cordeau, solomon, tsplib
from fieldroutes.intake.instances.lines import Line, read_lines
from fieldroutes.model.errors import InputError
from fieldroutes.model.instance import Instance
from fieldroutes.model.message import Message

__all__ = ["is_instance", "read_instance"]

_OPENING_BYTES = 4096


def read_instance(path: str | Path) -> Instance:
    lines = read_lines(Path(path))
    reader = _reader(lines)
    if reader is None:
        raise InputError(
            Message("This is not a TSPLIB, VRPLIB, Solomon or Cordeau file."),
            Message("For a list of shops, use the plan command."),
            file=Path(path).name,
        )
    return reader(lines)


def is_instance(path: str | Path) -> bool:
    """Whether the file opens like a benchmark instance rather than a list of shops."""
    return _reader(read_lines(Path(path), _OPENING_BYTES)) is not None


def _reader(lines: list[Line]) -> Callable[[list[Line]], Instance] | None:
    for layout in (tsplib, solomon, cordeau):
        if lines and layout.recognises(lines):
            return layout.read
    return None
