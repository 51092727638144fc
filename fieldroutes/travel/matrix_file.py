"""Reads one matrix in the form that `fieldroutes matrix` writes: `id,<ids>`, a row an origin."""

from __future__ import annotations

import codecs
import csv
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message

MOST = 100_000_000  # metres or seconds, so that a cell fits 32 bits

_NO_ROUTE = {"", "null", "none", "nan", "inf", "n/a", "na", "-"}


def read_matrix(
    path: Path, ids: Sequence[str], scale: int, pulse: Callable[[], None]
) -> tuple[Array, Array]:
    """The cells between these distinct ids times `scale` (-1: none), and which ids the file has."""
    try:
        return _read(path, ids, scale, pulse)
    except (OSError, ValueError, csv.Error) as error:
        raise InputError(
            Message("The matrix cannot be read."),
            Message("Give a folder with metres.csv and, if you have it, seconds.csv."),
            file=str(path),
        ) from error


def _read(
    path: Path, ids: Sequence[str], scale: int, pulse: Callable[[], None]
) -> tuple[Array, Array]:
    # On export, an id that a spreadsheet would take for a formula gets an apostrophe.
    index = {f"'{id_}": i for i, id_ in enumerate(ids)} | {id_: i for i, id_ in enumerate(ids)}
    rows = _rows(path)
    _, header, _ = next(rows, (1, [], False))
    columns: dict[int, int] = {}
    for column, name in enumerate(header[1:], 1):
        if name.strip() in index and columns.setdefault(index[name.strip()], column) != column:
            raise _twice(name, path, 1)
    targets = np.array(list(columns), np.int64)
    cells = np.full((len(ids), len(ids)), -1, np.int32)
    has_row = np.zeros(len(ids), bool)
    for line, row, decimal_comma in rows:
        pulse()
        if (origin := index.get(row[0].strip())) is None:
            continue
        if has_row[origin]:
            raise _twice(row[0], path, line)
        if len(row) != len(header):
            raise InputError(
                Message(
                    "It has {cells} cells, and the header has {wanted}.",
                    cells=len(row),
                    wanted=len(header),
                ),
                Message("Give every row one number for each id."),
                file=path.name,
                row=line,
            )
        texts = [row[column] for column in columns.values()]
        values = _numbers([text.replace(",", ".") for text in texts] if decimal_comma else texts)
        if len(bad := np.flatnonzero((values < 0) | (values > MOST))):
            raise _not_a_number(texts[bad[0]], path, line, ids[targets[bad[0]]])
        cells[origin, targets] = np.where(np.isnan(values), -1, values * scale + 0.5)
        has_row[origin] = True
    return cells, has_row & np.isin(np.arange(len(ids)), targets)


def _rows(path: Path) -> Iterator[tuple[int, list[str], bool]]:
    """Each row that is not blank, with its number and whether a comma is the decimal mark."""
    with path.open(encoding=_encoding(path), newline="") as file:
        first = file.readline()
        separator = next((mark for mark in first if mark in ",;\t"), ",")
        for line, row in enumerate(csv.reader(chain([first], file), delimiter=separator), 1):
            if any(row):
                yield line, row, separator != ","


def _encoding(path: Path) -> str:
    with path.open("rb") as file:
        header = file.readline()
    if header.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    try:
        header.decode()
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8-sig"


def _numbers(texts: list[str]) -> Array:
    """NaN for no route, and -1 for what is not a number."""
    with suppress(ValueError):
        if np.isfinite(values := np.array(texts, np.float64)).all():
            return values
    values = np.full(len(texts), -1.0)
    for i, text in enumerate(texts):
        with suppress(ValueError):
            values[i] = np.nan if text.strip().lower() in _NO_ROUTE else float(text)
    return values


def _twice(name: str, path: Path, line: int) -> InputError:
    return InputError(
        Message('The id "{id}" is in the matrix twice.', id=name),
        Message("Keep one row and one column for each id."),
        file=path.name,
        row=line,
    )


def _not_a_number(text: str, path: Path, line: int, column: str) -> InputError:
    return InputError(
        Message('"{text}" is not a number from 0 to {most}.', text=text[:40], most=MOST),
        Message("Correct it, or leave the cell empty if there is no route."),
        file=path.name,
        row=line,
        column=column,
    )
