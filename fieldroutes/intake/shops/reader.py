"""From a table to shops. Every row becomes a shop; one that cannot be planned carries a fault."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Mapping
from typing import Any

from fieldroutes.columns import COLUMNS
from fieldroutes.intake.findings import Fix, Reading
from fieldroutes.intake.mapping.cells import Cells, whole_numbers
from fieldroutes.intake.mapping.guessing import guess_columns
from fieldroutes.intake.mapping.notations import read_fields
from fieldroutes.intake.mapping.remarks import ask_about_dates, report_closed, report_guesses
from fieldroutes.intake.positions import suspects
from fieldroutes.intake.positions.projections import is_plain_degrees
from fieldroutes.intake.positions.reader import read_positions
from fieldroutes.intake.shops.hours import read_shop_hours
from fieldroutes.intake.shops.identities import assign_ids
from fieldroutes.intake.table import Table
from fieldroutes.model.memory import collector_paused
from fieldroutes.model.message import Message
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.model.team import Position
from fieldroutes.text.words import shorten


@collector_paused()
def shops_from_table(
    table: Table,
    *,
    columns: Mapping[str, str] | None = None,
    crs: str | int | None = None,
    answers: Mapping[str, str] | None = None,
) -> Reading[ShopList]:
    """Raises InputError only if `columns` names a field or a header that does not exist."""
    findings = table.findings(answers)
    crs = str(crs or findings.answers.get("crs", ""))
    chosen = guess_columns(table, "shops", columns, projected=not is_plain_degrees(crs))
    cells = Cells(table, "shops", chosen, findings)
    cells = cells.with_columns(ask_about_dates(cells, columns or {}))
    report_guesses(cells, columns or {})
    fields: dict[str, Any] = _read_addresses(cells)
    points = _locate(cells, crs, fields["address"])
    names = [" ".join(name.split()) if "\n" in name else name for name in cells.text("name")]
    places = [point or address for point, address in zip(points, fields["address"], strict=True)]
    fields |= {
        "hours": read_shop_hours(cells),
        "id": assign_ids(cells, list(zip(names, places, strict=True))),
        "name": names,
        "lat": [point and point[0] for point in points],
        "lon": [point and point[1] for point in points],
        "extra": _extras(cells),
        "row": table.numbers,
    }
    fields |= read_fields(cells, fields)
    _report_two_rhythms(cells, fields["frequency"], fields["every_days"])
    report_closed(cells)
    fields["fault"] = list(map(findings.faults.get, table.numbers))
    shops = tuple(map(Shop, *(fields[field.name] for field in dataclasses.fields(Shop))))
    notices = findings.in_order()
    remarks = tuple(notice.remark for notice in notices)
    result = ShopList(shops, remarks, table.file, cells.columns)
    return Reading(result, cells.columns, notices, tuple(findings.questions), findings.obstacle)


def _locate(cells: Cells, crs: str, addresses: list[str]) -> list[Position | None]:
    findings, fields = cells.findings, cells.columns.keys()
    if not (fields & {"position", "address", "street"} or fields >= {"lat", "lon"}):
        findings.block(
            Message(
                "No columns with positions or addresses were found among: {names}.",
                names=shorten(", ".join(cells.table.headers)),
            ),
            Message(
                "Add the columns lat and lon, or address. If they are there under other names, "
                "choose them in the app or with --column lat=HEADER --column lon=HEADER."
            ),
        )
        return [None] * len(addresses)
    positions = read_positions(cells, "", crs, addresses)
    suspects.flag_whole_list(positions)
    placed = list(map(positions.points.get, range(len(addresses))))
    if not findings.obstacle:
        _report_unplaced(cells, [at for at, point in enumerate(placed) if not point], addresses)
    return placed


def _report_unplaced(cells: Cells, unplaced: list[int], addresses: list[str]) -> None:
    findings, columns = cells.findings, cells.columns
    for index in unplaced:
        row = cells.table.numbers[index]
        if not addresses[index] and row not in findings.faults:
            findings.add(
                "fault",
                Message("This row has neither a position nor an address."),
                Message("Fill in one of them, or remove the row."),
                row=row,
                column=next(
                    filter(None, map(columns.get, ("lat", "position", "address", "street")))
                ),
                fix=Fix.removing(row),
            )
    if count := sum(bool(addresses[index]) for index in unplaced):
        findings.add(
            "note", Message("Rows with an address but no position yet: {count}.", count=count)
        )


def _report_two_rhythms(cells: Cells, weekly: list[float | None], days: list[int | None]) -> None:
    rows = zip(cells.table.numbers, weekly, days, strict=True)
    if clashes := [row for row, times, gap in rows if times and gap and abs(times * gap - 7) > 1]:
        cells.findings.add(
            "warning",
            Message(
                "Rows whose frequency and days between visits disagree: {count}. The days count.",
                count=len(clashes),
            ),
            Message("Keep only one of the two."),
            row=clashes[0],
            column=cells.columns["every_days"],
        )


def _extras(cells: Cells) -> list[dict[str, str]]:
    known = COLUMNS["shops"]
    used = {header for field, header in cells.columns.items() if not known[field].also_kept}
    kept = [(at, header) for at, header in enumerate(cells.table.headers) if header not in used]
    extras: list[dict[str, str]] = [{} for _ in cells.table.rows]
    for at, header in kept:
        for extra, row in zip(extras, cells.table.rows, strict=True):
            extra[header] = row[at]
    return extras


def _read_addresses(cells: Cells) -> dict[str, list[str]]:
    """The columns of `Shop`'s address fields."""
    parts = {field: cells.filled(field) for field in ("address", "street", "city", "country")}
    parts |= {field: whole_numbers(cells.filled(field)) for field in ("number", "postcode")}
    if "street" in cells.columns:
        parts["street"] = list(map(_with_kind, cells.filled("street_type"), parts["street"]))
    elif "number" in cells.columns:
        parts["street"] = list(map(_as_street, parts["address"], parts["number"]))
        rows = zip(parts["address"], parts["street"], strict=True)
        parts["address"] = ["" if street else line for line, street in rows]
    if "street" in cells.columns or "number" in cells.columns:
        others = parts["street"], parts["number"], cells.filled("district"), parts["city"]
        parts["address"] = list(map(_one_line, parts["address"], *others))
    parts["address"] = [
        ", ".join(map(str.strip, line.split("\n"))) if "\n" in line else line
        for line in parts["address"]
    ]
    return parts


def _with_kind(kind: str, street: str) -> str:
    return f"{kind} {street}" if kind and street and not street.startswith(f"{kind} ") else street


def _as_street(address: str, number: str) -> str:
    """Beside a column of house numbers, "address" is the street, unless it has the number too."""
    return address if number and number not in re.split(r"[\s,]+", address) else ""


def _one_line(address: str, street: str, number: str, district: str, city: str) -> str:
    if address or not street:
        return address
    door = " ".join(f"{street} {number if number != '0' else ''}".split())
    return ", ".join(dict.fromkeys(filter(None, (door, district, city))))
