"""From a table to reports. A row that cannot be read is named, and the rest are kept."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping

from fieldroutes.intake.mapping.cells import Cells, whole_numbers
from fieldroutes.intake.mapping.guessing import guess_columns
from fieldroutes.intake.mapping.notations import values_of
from fieldroutes.intake.table import Table
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.reports import VisitReport, VisitReports
from fieldroutes.text.dates import parse_date, possible_orders
from fieldroutes.text.words import shorten, words_of

_NEEDED = {
    "shop_id": Message("Write the shop's code, as in the shop list."),
    "date": Message("Write the day of the visit, like 2027-03-01."),
    "outcome": Message("Write made, missed or closed."),
}


def visits_from_table(
    table: Table,
    *,
    columns: Mapping[str, str] | None = None,
    answers: Mapping[str, str] | None = None,
) -> VisitReports:
    """Raises InputError if a needed column is missing, or if no row is a report."""
    findings = table.findings(answers)
    cells = Cells(table, "visits", guess_columns(table, "visits", columns), findings)
    _check_columns(cells)
    _report_unused_columns(cells)
    _report_empty_cells(cells)
    rows = zip(
        table.numbers,
        whole_numbers(cells.filled("shop_id")),
        _dates(cells),
        values_of(cells, "outcome"),
        cells.filled("rep"),
        cells.text("note"),
        strict=True,
    )
    reports = tuple(
        VisitReport(shop_id, date, outcome, " ".join(rep.split()), note, None, table.file, row)
        for row, shop_id, date, outcome, rep, note in rows
        if date and row not in findings.faults
    )
    if not reports:
        why = findings.faults[min(findings.faults)]
        raise InputError(why.text, why.remedy, file=why.file, row=why.row, column=why.column)
    return VisitReports(reports, tuple(notice.remark for notice in findings.in_order()))


def _check_columns(cells: Cells) -> None:
    if missing := [field for field in _NEEDED if field not in cells.columns]:
        raise InputError(
            Message(
                "This is neither a report from a phone nor a sheet of visits. Columns not found: "
                "{names}.",
                names=", ".join(missing),
            ),
            Message(
                "Use the whole report as the rep sent it, or a sheet with the columns shop_id, "
                "date and outcome."
            ),
            file=cells.table.file,
        )


def _report_unused_columns(cells: Cells) -> None:
    """A shop keeps its other columns, but a visit has no place for them."""
    table, used = cells.table, cells.columns.values()
    rows = [
        row for n, row in zip(table.numbers, table.rows, strict=True) if n not in table.overfull
    ]
    filled = (header for at, header in enumerate(table.headers) if any(row[at] for row in rows))
    if unused := [header for header in filled if header not in used]:
        cells.findings.add(
            "note",
            Message(
                "These columns are not kept with the visits: {names}.",
                names=", ".join(map(shorten, unused)),
            ),
        )


def _report_empty_cells(cells: Cells) -> None:
    text = Message("The cell is empty, so this visit is not recorded.")
    for field, remedy in _NEEDED.items():
        for row, cell in zip(cells.table.numbers, cells.filled(field), strict=True):
            if not cell:
                cells.findings.add("fault", text, remedy, row=row, column=cells.columns[field])


def _dates(cells: Cells) -> list[dt.date | None]:
    day_first = _is_day_first(cells)

    def parse(cell: str) -> dt.date:
        try:
            date = parse_date(cell, day_first)
        except InputError:
            date = None
        if date is None:  # a shop's last visit may be "never" or empty, but a visit has a day
            text = Message('"{value}" cannot be read as a date.', value=shorten(cell))
            raise InputError(text, _NEEDED["date"])
        return date

    return cells.read("date", parse, None)


def _is_day_first(cells: Cells) -> bool:
    """Only under an English header may the month come first."""
    header, answer = cells.columns["date"], cells.findings.answers.get("dates")
    if answer in ("dmy", "mdy"):
        return answer == "dmy"
    dates = list(dict.fromkeys(cells.filled("date")))
    orders = possible_orders(dates)
    is_english = not {"fecha", "data", "dia", "marca"} & set(words_of(header))
    if is_english and True not in orders:
        return False
    is_mixed = any(True not in possible_orders([date]) for date in dates)
    example = next(iter(orders.values()))
    if example and (is_mixed or (is_english and len(orders) == 2)):
        cells.findings.add(
            "warning",
            Message('Dates such as "{value}" were read with the day first.', value=example),
            Message("If the month comes first, write them like 2027-03-01 instead."),
            column=header,
        )
    return True
