"""From a table to a team. A plan without one of its reps would mislead, so a fault stops it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from fieldroutes.intake.findings import Fix, Reading
from fieldroutes.intake.mapping.cells import Cells
from fieldroutes.intake.mapping.guessing import guess_columns
from fieldroutes.intake.mapping.notations import read_fields, values_of
from fieldroutes.intake.mapping.remarks import report_guesses
from fieldroutes.intake.positions.reader import read_positions
from fieldroutes.intake.table import Table
from fieldroutes.model.clock import DAY, clock
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.team import Position, Rep, Team
from fieldroutes.text.times import ends_too_early
from fieldroutes.text.words import fold, shorten

_FAULTS_SHOWN = 10


def team_from_table(
    table: Table,
    *,
    columns: Mapping[str, str] | None = None,
    answers: Mapping[str, str] | None = None,
) -> Reading[Team]:
    """Raises InputError only if `columns` names a field or a header that does not exist."""
    findings = table.findings(answers)
    cells = Cells(table, "team", guess_columns(table, "team", columns), findings)
    report_guesses(cells, columns or {})
    fields = _fields(cells)
    reps = [
        Rep(**dict(zip(fields, row, strict=True))) for row in zip(*fields.values(), strict=True)
    ]
    if "name" not in cells.columns:
        findings.block(
            Message("No column with the reps' names was found."),
            Message(
                "Add a column called name, or choose it in the app or with "
                "--team-column name=HEADER."
            ),
        )
    elif not reps:
        findings.block(Message("The team has no reps."), Message("Add a row for each rep."))
    else:
        _check_names(cells, reps)
    for row, rep in zip(table.numbers, reps, strict=True):
        if clash := _contradiction(rep):
            field, error = clash
            findings.fault(error, row, cells.columns.get(field, ""))
    notices = findings.in_order()
    faults = [notice.remark for notice in notices if notice.severity == "fault"]
    team = Team(tuple(reps), tuple(p.remark for p in notices), table.file, cells.columns)
    obstacle = findings.obstacle or _all_in_one(faults)
    return Reading(team, cells.columns, notices, tuple(findings.questions), obstacle)


def _all_in_one(faults: list[Remark]) -> Remark | None:
    """The first fault, followed by some others, so that all can be mended in one go."""
    if not faults:
        return None
    remedy = faults[0].remedy or Message("")
    for other in faults[1:_FAULTS_SHOWN]:
        remedy = Message("{first}\n{second}", first=remedy, second=other.message)
    return replace(faults[0], remedy=remedy)


def _fields(cells: Cells) -> dict[str, list[Any]]:
    """Those that are made of several columns, and then the rest."""
    names = zip(cells.text("name"), cells.filled("surname"), strict=True)
    fields: dict[str, list[Any]] = {
        "name": [" ".join(" ".join(parts).split()) for parts in names],
        "row": cells.table.numbers,
        **_spans(cells, "shift", "shift_start", "shift_end"),
        **_spans(cells, "break", "break_from", "break_until"),
        "start": _places(cells, "start_"),
        "end": _places(cells, "end_"),
    }
    fields["break_min"] = _break_lengths(cells, fields["break_from"], fields["break_until"])
    return fields | read_fields(cells, fields)


def _spans(cells: Cells, both: str, start: str, end: str) -> dict[str, list[int | None]]:
    """The starts and the ends, each from its own column, else from the one that holds both."""
    spans = values_of(cells, both)
    return {
        field: [
            span[at] if span and time is None else time
            for span, time in zip(spans, values_of(cells, field), strict=True)
        ]
        for at, field in enumerate((start, end))
    }


def _break_lengths(cells: Cells, starts: list[int | None], ends: list[int | None]) -> list[float]:
    lengths = []
    rows = zip(cells.table.numbers, values_of(cells, "break_min"), starts, ends, strict=True)
    for row, minutes, start, end in rows:
        if minutes is None and start and end and "break" in cells.columns:
            minutes = (end - start) / 60  # "13:00-14:00" and no length: the break fills the span
        elif minutes is None and (start or end):
            cells.findings.add(
                "warning",
                Message("The break has times but no length, so none is planned."),
                Message("Write its minutes in the column break_min."),
                row=row,
                column=cells.columns.get("break_from") or cells.columns.get("break_until", ""),
            )
        lengths.append(minutes or 0.0)
    return lengths


def _places(cells: Cells, prefix: str) -> list[Position | None]:
    crs, addresses = cells.findings.answers.get("crs", ""), cells.filled(prefix + "address")
    return list(
        map(read_positions(cells, prefix, crs, addresses).points.get, range(len(addresses)))
    )


def _check_names(cells: Cells, reps: list[Rep]) -> None:
    header = cells.columns["name"]
    first_rows: dict[str, int] = {}
    for row, rep in zip(cells.table.numbers, reps, strict=True):
        if not rep.name:
            error = InputError(
                Message("This rep has no name."), Message("Write one, or remove the row.")
            )
            cells.findings.fault(error, row, header, Fix.removing(row))
        elif (other := first_rows.setdefault(fold(rep.name), row)) != row:
            error = InputError(
                Message(
                    '"{value}" is also the name in row {other}.',
                    value=shorten(rep.name),
                    other=other,
                ),
                Message("Give each rep a different name, for example by adding the surname."),
            )
            name = f"{rep.name} ({row})"
            fix = Fix(Message('Use the name "{value}"', value=shorten(name)), {(row, header): name})
            cells.findings.fault(error, row, header, fix)


def _contradiction(rep: Rep) -> tuple[str, InputError] | None:
    """The field and the error of the first two values that cannot both hold."""
    spans = {
        "shift_end": (rep.shift_start, rep.shift_end),
        "break_until": (rep.break_from, rep.break_until),
    }
    for field, (start, end) in spans.items():
        if start is not None and end is not None and end <= start:
            return field, ends_too_early(start, end)
    window = (rep.break_until or DAY) - (rep.break_from or 0)
    if rep.break_min * 60 > window:
        return "break_min", InputError(
            Message(
                "A break of {minutes} minutes does not fit between {start} and {end}.",
                minutes=f"{rep.break_min:g}",
                start=clock(rep.break_from or 0),
                end=clock(rep.break_until or DAY),
            ),
            Message("Shorten the break, or allow more time for it."),
        )
    if rep.min_stops is not None and rep.max_stops is not None and rep.min_stops > rep.max_stops:
        return "min_stops", InputError(
            Message(
                "The fewest stops, {least}, are more than the most, {most}.",
                least=rep.min_stops,
                most=rep.max_stops,
            ),
            Message("Lower the one or raise the other."),
        )
    return None
