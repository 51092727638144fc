"""From a table to shops. Every row becomes a shop; one that cannot be planned carries a fault."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Mapping
from typing import Any

from fieldroutes.intake import suspects, values
from fieldroutes.intake.cells import Cells
from fieldroutes.intake.columns import guess_columns
from fieldroutes.intake.findings import Fix, Reading
from fieldroutes.intake.guesses import report_guesses
from fieldroutes.intake.identities import assign_ids, whole_numbers
from fieldroutes.intake.positions import Positions
from fieldroutes.intake.shop_hours import read_shop_hours
from fieldroutes.intake.table import Table
from fieldroutes.intake.words import shorten
from fieldroutes.model.message import Message
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.model.team import Position


def shops_from_table(
    table: Table,
    *,
    columns: Mapping[str, str] | None = None,
    crs: str | int | None = None,
    answers: Mapping[str, str] | None = None,
) -> Reading[ShopList]:
    """Raises InputError only if `columns` names a field or a header that does not exist."""
    findings = table.findings(answers)
    cells = Cells(table, guess_columns(table, "shops", columns), findings)
    report_guesses(cells, "shops", columns or {})
    fields: dict[str, Any] = _address_fields(cells)
    points = _locate(cells, str(crs or findings.answers.get("crs", "")), fields["address"])
    names = [" ".join(name.split()) if "\n" in name else name for name in cells.text("name")]
    places = [
        f"{point[0]:.6f},{point[1]:.6f}" if point else address
        for point, address in zip(points, fields["address"], strict=True)
    ]
    fields |= _rule_fields(cells) | {
        "id": assign_ids(cells, list(zip(names, places, strict=True))),
        "name": names,
        "lat": [point and point[0] for point in points],
        "lon": [point and point[1] for point in points],
        "extra": _extras(cells),
        "row": table.numbers,
        **{field: cells.text(field) for field in ("category", "notes", "precision", "matched")},
    }
    fields["fault"] = [findings.faults.get(row) for row in table.numbers]
    shops = tuple(map(Shop, *(fields[each.name] for each in dataclasses.fields(Shop))))
    problems = findings.in_order()
    remarks = tuple(problem.remark for problem in problems)
    result = ShopList(shops, remarks, table.file, cells.columns)
    return Reading(result, cells.columns, problems, tuple(findings.questions), findings.obstacle)


def _address_fields(cells: Cells) -> dict[str, list[str]]:
    parts = {field: cells.filled(field) for field in ("address", "street", "city", "country")}
    parts |= {field: whole_numbers(cells.filled(field)) for field in ("number", "postcode")}
    if "street" not in cells.columns and "number" in cells.columns:
        # Beside a column of house numbers, "address" is the street, unless it has the number too.
        rows = list(zip(parts["address"], parts["number"], strict=True))
        apart = [bool(number) and number not in re.split(r"[\s,]+", line) for line, number in rows]
        parts["street"] = [line if own else "" for (line, _), own in zip(rows, apart, strict=True)]
        parts["address"] = [line * (not own) for (line, _), own in zip(rows, apart, strict=True)]
    lines = zip(
        parts["address"],
        parts["street"],
        parts["number"],
        cells.filled("district"),
        parts["city"],
        strict=True,
    )
    parts["address"] = [
        re.sub(r"\s*\n\s*", ", ", line) if "\n" in line else line or _one_line(*others)
        for line, *others in lines
    ]
    return parts


def _one_line(street: str, number: str, district: str, city: str) -> str:
    if not street:
        return ""
    door = " ".join(f"{street} {number if number != '0' else ''}".split())
    return ", ".join(dict.fromkeys(filter(None, (door, district, city))))


def _locate(cells: Cells, crs: str, addresses: list[str]) -> list[Position | None]:
    findings, columns = cells.findings, cells.columns
    if not columns.keys() & {"position", "address", "street"} and not columns.keys() >= {
        "lat",
        "lon",
    }:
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
    positions = Positions(cells)
    points = positions.read(crs)
    suspects.drop_zeros(positions, list(map(bool, addresses)))
    suspects.flag_strays(positions)
    if not findings.obstacle:
        _report_unplaced(
            cells, [index for index in range(len(addresses)) if index not in points], addresses
        )
    return [points.get(index) for index in range(len(addresses))]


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
                fix=Fix(Message("Remove the row"), dropped=(row,)),
            )
    if count := sum(bool(addresses[index]) for index in unplaced):
        findings.add(
            "note", Message("Rows with an address but no position yet: {count}.", count=count)
        )


def _rule_fields(cells: Cells) -> dict[str, list[Any]]:
    return {
        "service_min": cells.minutes("service_min"),
        "hours": read_shop_hours(cells),
        "demand": [demand or 0.0 for demand in cells.amounts("demand")],
        "priority": cells.read("priority", values.parse_priority, 2),
        "skills": cells.read("skills", values.parse_skills, ()),
        "reps": cells.read("rep", values.parse_list, ()),
        "frequency": cells.read("frequency", values.parse_frequency, None),
        "days": cells.weekdays("days"),
    }


def _extras(cells: Cells) -> list[dict[str, str]]:
    used = {header for field, header in cells.columns.items() if field != "district"}
    kept = [(at, header) for at, header in enumerate(cells.table.headers) if header not in used]
    return [{header: row[at] for at, header in kept} for row in cells.table.rows]
