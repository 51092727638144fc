"""XLSX, XLS and ODS, through calamine. Formulas give their saved values and never run."""

from __future__ import annotations

import io
import subprocess
import sys
from collections.abc import Mapping
from typing import Any

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from fieldroutes.intake.formats import file_limits, xls_trial
from fieldroutes.intake.formats.delimited import split_again
from fieldroutes.intake.formats.grid import Grid, damaged
from fieldroutes.intake.formats.sheet_survey import Survey
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message

_TRIAL_SECONDS = 30
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def read_workbook(data: bytes, surveys: Mapping[str, Survey] | None = None) -> list[Grid]:
    grids, cells = [], 0
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                last_row, last_column = sheet.end or (0, 0)
                cells += (last_row + 1) * (last_column + 1)
                file_limits.check_size(sheet.height, last_column + 1)
                file_limits.check_cells(cells)
                grid = _grid(sheet, (surveys or {}).get(about.name, Survey()))
                grid.secondary = about.visible != SheetVisibleEnum.Visible
                grids.append(grid)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is not an Exception
        if isinstance(error, PasswordError) or _ENCRYPTED in data:
            raise password_protected() from None
        raise damaged() from None
    return grids


def read_xls(data: bytes) -> list[Grid]:
    try:
        subprocess.run(
            [sys.executable, "-P", xls_trial.__file__],
            input=data,
            capture_output=True,
            timeout=_TRIAL_SECONDS,
            check=True,
        )
    except subprocess.SubprocessError:
        raise damaged() from None
    return read_workbook(data)


def password_protected() -> InputError:
    return InputError(
        Message("The file is protected by a password."), Message("Save a copy without one.")
    )


def _grid(sheet: CalamineSheet, survey: Survey) -> Grid:
    grid = Grid([], sheet.name, warnings=survey.warnings)
    grid.fill(sheet.to_python(skip_empty_area=False))
    rows = grid.rows
    for (row, at), text in survey.cells.items():
        if row < len(rows) and at < len(rows[row]):
            rows[row][at] = text
    _fill_merged(rows, sheet.merged_cell_ranges or [])
    return split_again(grid)


def _fill_merged(rows: list[list[str]], ranges: list[Any]) -> None:
    """A cell merged down a column speaks for each of its rows that holds anything else."""
    budget = file_limits.MAX_CELLS // 10
    for (top, left), (bottom, right) in ranges:
        below = rows[top + 1 : bottom + 1] if left == right and budget > 0 else []
        budget -= len(below)
        for row in below:
            if left < len(row) and any(row):
                row[left] = rows[top][left]
