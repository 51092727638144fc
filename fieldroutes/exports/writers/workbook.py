"""XLSX: a summary, a sheet for each rep, and sheets of visits left out, changes and coverage."""

from __future__ import annotations

import datetime as dt
import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range

from fieldroutes.exports.content.sheets import Export, Sheet, printable
from fieldroutes.exports.files.names import sheet_names
from fieldroutes.exports.tables.csv_files import distinct_headers, kept_columns
from fieldroutes.model.clock import DAY
from fieldroutes.planning.replanning.changes import LABELS
from fieldroutes.planning.result.coverage import LABELS as STATUSES

_TIME, _TENTHS, _HUNDREDTHS = "[hh]:mm", "#,##0.0", "#,##0.00"
_DATE = "ddd dd/mm/yyyy"


@dataclass(frozen=True)
class _Column:
    header: str
    width: float
    number_format: str = "@"  # text
    summed: bool = False


def write(export: Export) -> bytes:
    t, plan = export.wording, export.plan
    summary, left_out, changes = t("Summary"), t("Visits left out"), t("Changes")
    coverage = [t("Coverage")] if plan.settings.rolling else []
    names = sheet_names(export.routes_of, taken=(summary, left_out, changes, *coverage))
    kept = kept_columns(plan.shops) if export.options.columns is None else export.columns
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        book = _Book(workbook, "ddd yyyy-mm-dd" if t.language == "en" else _DATE)
        book.add(summary, _summary_columns(export), _summary_rows(export), total=t("Total"))
        exceptions = _exception_columns(export)
        columns = _visit_columns(export, kept, list(exceptions.values()))
        for rep, look in export.looks.items():
            rows = (
                row
                for sheet in export.sheets(rep)
                for row in _visit_rows(sheet, export, kept, list(exceptions))
            )
            book.add(names[rep], columns, rows).set_tab_color(look.colour)
        if plan.unassigned:
            book.add(left_out, *_left_out(export))
        if plan.changes:
            book.add(changes, *_changes(export))
        for name in coverage:
            book.add(name, *_coverage(export))
    return buffer.getvalue()


class _Book:
    """Writes tables. Text is always a string cell, never a formula, number or link."""

    def __init__(self, workbook: Any, date_format: str) -> None:
        self._workbook, self._date_format = workbook, date_format
        self._styles: dict[tuple[str, bool], Any] = {}
        self._header = workbook.add_format(
            {"bold": True, "font_color": "white", "bg_color": "#2f3b47", "text_wrap": True}
        )

    def add(
        self, name: str, columns: Sequence[_Column], rows: Iterable[Sequence[Any]], total: str = ""
    ) -> Any:
        sheet = self._workbook.add_worksheet(name)
        styles = [self._style(column) for column in columns]
        for index, column in enumerate(columns):
            sheet.set_column(index, index, max(column.width, min(len(column.header), 30) + 4))
            _write(sheet, 0, index, column.header, self._header)
        rows = list(rows)
        for number, row in enumerate(rows, 1):
            for index, value in enumerate(row):
                _write(sheet, number, index, value, styles[index])
        if total and rows:
            self._add_total(sheet, columns, rows, total)
        sheet.autofilter(0, 0, len(rows), len(columns) - 1)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def _add_total(
        self, sheet: Any, columns: Sequence[_Column], rows: Sequence[Sequence[Any]], label: str
    ) -> None:
        below = len(rows) + 2  # a blank row keeps it out of sorting
        sheet.write_string(below, 0, label, self._style(columns[0], bold=True))
        for index, column in enumerate(columns):
            if column.summed:
                formula = f"=SUBTOTAL(9,{xl_range(1, index, len(rows), index)})"
                value = sum(row[index] for row in rows if len(row) > index and row[index])
                sheet.write_formula(below, index, formula, self._style(column, bold=True), value)

    def _style(self, column: _Column, bold: bool = False) -> Any:
        key = column.number_format, bold
        if key not in self._styles:
            style = {"num_format": column.number_format, "bold": bold}
            if column.number_format == _DATE:
                style |= {"num_format": self._date_format, "align": "left"}
            self._styles[key] = self._workbook.add_format(style)
        return self._styles[key]


def _write(sheet: Any, row: int, column: int, value: Any, style: Any) -> None:
    if value is None or value == "":
        return
    if isinstance(value, dt.date):
        sheet.write_datetime(row, column, value, style)
    elif not isinstance(value, str):
        sheet.write_number(row, column, value, style)
    elif value.startswith("<r>"):  # XlsxWriter would take it for its own XML
        sheet.write_rich_string(row, column, "<", "r", printable(value[2:]), style)
    else:
        sheet.write_string(row, column, printable(value), style)


def _summary_columns(export: Export) -> list[_Column]:
    t = export.wording
    return [
        _Column(t("Rep"), 24),
        _Column(t("Day"), 16, _DATE),
        _Column(t("Visits"), 8, "0", summed=True),
        _Column(t("Distance ({unit})", unit=t.units), 12, _HUNDREDTHS, summed=True),
        _Column(t("Travel (min)"), 10, _TENTHS, summed=True),
        _Column(t("Visits (min)"), 10, _TENTHS, summed=True),
        _Column(t("Waiting (min)"), 10, _TENTHS, summed=True),
        _Column(t("Starts"), 8, _TIME),
        _Column(t("Ends"), 8, _TIME),
        _Column(t("Load"), 8, "General", summed=True),
        _Column(t("Estimated legs"), 8, "0", summed=True),
    ]


def _summary_rows(export: Export) -> Iterator[list[Any]]:
    for rep, routes in export.routes_of.items():
        if not routes:
            yield [rep, None, 0]
        for route in routes:
            seconds = (route.travel_seconds, route.service_seconds, route.wait_seconds)
            yield [
                *(rep, route.day, len(route.visits), export.wording.in_units(route.metres)),
                *(part / 60 for part in seconds),
                *(route.start / DAY, route.end / DAY, route.load),
                sum(leg.estimated for leg in route.legs),
            ]


def _exception_columns(export: Export) -> dict[str, _Column]:
    """By field of `Visit`, and only those that some visit fills."""
    t = export.wording
    columns = {
        "cover_for": _Column(t("Cover for"), 20),
        "usual_day": _Column(t("Usual day"), 16, _DATE),
    }
    visits = [visit for route in export.routes for visit in route.visits]
    return {name: c for name, c in columns.items() if any(getattr(v, name) for v in visits)}


def _visit_columns(export: Export, kept: Sequence[str], last: list[_Column]) -> list[_Column]:
    t = export.wording
    ours = [
        _Column(t("Day"), 16, _DATE),
        _Column(t("No."), 5, "0"),
        _Column(t("Shop id"), 12),
        _Column(t("Shop"), 32),
        _Column(t("Address"), 36),
        _Column(t("Arrives"), 8, _TIME),
        _Column(t("Starts"), 8, _TIME),
        _Column(t("Ends"), 8, _TIME),
        _Column(t("Distance ({unit})", unit=t.units), 10, _HUNDREDTHS),
        _Column(t("Travel (min)"), 10, _TENTHS),
        _Column(t("Opening hours"), 24),
        _Column(t("Notes"), 30),
        _Column(t("Category"), 14),
        _Column(t("Load"), 8, "General"),
        _Column(t("Latitude"), 12, "0.000000"),
        _Column(t("Longitude"), 12, "0.000000"),
        _Column(t("Estimated leg"), 8),
    ]
    headers = distinct_headers(kept, [column.header for column in ours + last])
    return ours + [_Column(header, 16) for header in headers] + last


def _visit_rows(
    sheet: Sheet, export: Export, kept: Sequence[str], last: Sequence[str]
) -> Iterator[list[Any]]:
    t, route = export.wording, sheet.route
    for stop in sheet.stops:
        shop, visit = stop.shop, stop.visit
        yield [
            *(route.day, stop.number, shop.id, shop.name, shop.address),
            *(visit.arrival / DAY, visit.start / DAY, visit.departure / DAY),
            *(t.in_units(visit.leg.metres), visit.leg.seconds / 60),
            *(stop.hours, shop.notes, shop.category, shop.demand or None, *stop.position),
            t("yes") * visit.leg.estimated,
            *map(shop.extra.get, kept),
            *(getattr(visit, name) for name in last),
        ]


def _left_out(export: Export) -> tuple[list[_Column], list[list[Any]]]:
    t = export.wording
    headers = {t("Shop id"): 12, t("Shop"): 32, t("Reason"): 70, t("Remedy"): 70}
    rows = [
        [visit.shop_id, export.shop_name(visit.shop_id), t.say(visit.reason), t.say(visit.remedy)]
        for visit in export.plan.unassigned
    ]
    return [_Column(*header) for header in headers.items()], rows


def _coverage(export: Export) -> tuple[list[_Column], list[list[Any]]]:
    t = export.wording
    columns = [
        _Column(t("Shop id"), 12),
        _Column(t("Shop"), 32),
        _Column(t("Rep"), 20),
        _Column(t("Last visit"), 16, _DATE),
        _Column(t("Due date"), 16, _DATE),
        _Column(t("Next visit"), 16, _DATE),
        _Column(t("Days overdue"), 8, "0"),
        _Column(t("Status"), 18),
    ]
    rows: list[list[Any]] = [
        [
            *(row.shop.id, row.shop.name, row.rep, row.last_visit, row.due, row.next_visit),
            *(row.days_overdue, t.say(STATUSES[row.status])),
        ]
        for row in export.coverage()
    ]
    return columns, rows


def _changes(export: Export) -> tuple[list[_Column], list[list[Any]]]:
    t = export.wording
    columns = [
        _Column(t("Shop id"), 12),
        _Column(t("Shop"), 32),
        _Column(t("What changed"), 22),
        _Column(t("Previous rep"), 20),
        _Column(t("New rep"), 20),
        _Column(t("Previous day"), 16, _DATE),
        _Column(t("New day"), 16, _DATE),
    ]
    rows: list[list[Any]] = [
        [c.shop_id, c.name, t.say(LABELS[c.change]), c.from_rep, c.to_rep, c.from_day, c.to_day]
        for c in export.plan.changes or ()
    ]
    return columns, rows
