"""Reading a table's columns as values, with a fault for each cell that cannot be read."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

from fieldroutes.columns import Kind
from fieldroutes.intake.findings import Findings, Fix, Severity
from fieldroutes.intake.table import Table
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message, Remark
from fieldroutes.text.words import NOTHING

Value = TypeVar("Value")


def whole_numbers(cells: list[str]) -> list[str]:
    """Undo what passing through a float does to codes and house numbers: `1397.0`."""
    return [
        re.sub(r"^(\d+)[.,](?:00?|0{4,})$", r"\1", cell) if "." in cell or "," in cell else cell
        for cell in cells
    ]


class Cells:
    """A table with its columns chosen. Each method gives one value for each row."""

    def __init__(
        self, table: Table, kind: Kind, columns: dict[str, str], findings: Findings
    ) -> None:
        self.table, self.kind, self.columns, self.findings = table, kind, columns, findings
        self._filled: dict[str, list[str]] = {}

    def with_columns(self, columns: dict[str, str]) -> Cells:
        return Cells(self.table, self.kind, self.columns | columns, self.findings)

    def text(self, field: str) -> list[str]:
        if field not in self.columns:
            return [""] * len(self.table.rows)
        return self.table.column(self.columns[field])

    def filled(self, field: str) -> list[str]:
        """The text, with stand-ins such as `-` and `NULL` made empty."""
        if field not in self._filled:
            cells = self.text(field)
            if field in self.columns and NOTHING.intersection(cells) - {""}:
                cells = ["" if cell in NOTHING else cell for cell in cells]
            self._filled[field] = cells
        return self._filled[field]

    def read(
        self,
        field: str,
        parse: Callable[[str], Value],
        default: Value,
        severity: Severity = "fault",
    ) -> list[Value]:
        """Each distinct cell is parsed once."""
        if field not in self.columns:
            return [default] * len(self.table.rows)
        cells = self.filled(field)
        read: dict[str, Value] = {"": default}
        errors: dict[str, InputError] = {}
        for cell in set(cells) - {""}:
            try:
                read[cell] = parse(cell)
            except InputError as error:
                read[cell], errors[cell] = default, error.with_traceback(None)
        if errors:
            for row, cell in zip(self.table.numbers, cells, strict=True):
                if cell in errors:
                    self._report(severity, errors[cell].remark, row, self.columns[field])
        return list(map(read.__getitem__, cells))

    def _report(self, severity: Severity, why: Remark, row: int, header: str) -> None:
        fix = Fix(Message("Empty the cell"), {(row, header): ""})
        self.findings.add(severity, why.text, why.remedy, row=row, column=header, fix=fix)
