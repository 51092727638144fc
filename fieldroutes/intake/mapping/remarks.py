"""Telling the user which columns were guessed, and which seem to matter but are not used."""

from __future__ import annotations

from collections.abc import Mapping

from fieldroutes.columns import stored
from fieldroutes.columns.evidence import is_dates, share_passing
from fieldroutes.columns.headers import matches
from fieldroutes.intake.findings import Fix
from fieldroutes.intake.mapping.cells import Cells
from fieldroutes.intake.mapping.weekday_columns import day_columns, ticked_days
from fieldroutes.model.message import Message
from fieldroutes.text.words import fold, word_set, words_of

_DATE = word_set("date fecha data datum")
_STATUS = word_set("status estado estatus situacion situacao statut etat")
_CLOSED = word_set(
    "closed inactive cerrado cerrada baja inactivo inactiva fechado fechada inativo inativa"
    " baixada ferme geschlossen inaktiv"
)
# Without `demand` and `weeks`: too many headers name some quantity, or a span of weeks.
_RULES = {column.name for column in stored("shops") if column.is_rule} - {"demand", "weeks"}
_RULES.add("last_visit")


def report_guesses(cells: Cells, given: Mapping[str, str]) -> None:
    table, kind, findings = cells.table, cells.kind, cells.findings
    guessed = [
        f"{field} = {header}"
        for field, header in cells.columns.items()
        if fold(header) != field and field not in given and header not in (table.geometry or ())
    ]
    if guessed:
        findings.add("note", Message("Columns were read as: {names}.", names="; ".join(guessed)))
    unused = [h for h in table.headers if h not in cells.columns.values() and table.sample(h)]
    if kind == "shops":
        unused = [
            h
            for h in unused
            if _hints(h) - cells.columns.keys() - given.keys() or _is_twin(h, cells)
        ]
    if kind == "team" and "days" not in cells.columns and ticked_days(table):
        unused = [header for header in unused if header not in day_columns(table)]
    if unused:
        findings.add(
            "warning",
            Message("These columns are not used in planning: {names}.", names=", ".join(unused)),
            Message(
                "If one should be, choose it in the app or with {option} FIELD=HEADER.",
                option="--column" if kind == "shops" else "--team-column",
            ),
        )


def ask_about_dates(cells: Cells, given: Mapping[str, str]) -> dict[str, str]:
    """A column headed only "Date" may be the last visit, the next, or neither. Field -> header."""
    table, taken = cells.table, cells.columns
    options = {
        "visit_date": Message("the date of the visit"),
        "last_visit": Message("the date of the last visit"),
    }
    options = {field: text for field, text in options.items() if field not in {*taken, *given}}
    for header in (h for h in table.headers if fold(h) in _DATE and h not in taken.values()):
        if options and share_passing(is_dates, table.sample(header)) >= 0.5:
            question = Message('What are the dates under "{name}"?', name=header)
            options["other"] = Message("nothing that is used in planning")
            answer = cells.findings.ask("date", question, options, "other", header) or "other"
            return {} if answer == "other" else {answer: header}
    return {}


def report_closed(cells: Cells) -> None:
    """Registers keep the shops that have closed, marked in a column of their own."""
    table = cells.table
    for header in filter(lambda header: _STATUS & set(words_of(header)), table.headers):
        column = table.column(header)
        marks = {cell for cell in set(column) if fold(cell) in _CLOSED}
        if rows := [row for row, cell in zip(table.numbers, column, strict=True) if cell in marks]:
            cells.findings.add(
                "warning",
                Message(
                    'Rows marked "{value}" are read too ({count}).',
                    value=min(marks),
                    count=len(rows),
                ),
                Message("Remove them if they should not be visited."),
                column=header,
                fix=Fix(Message("Remove these rows"), dropped=tuple(rows)),
            )


def _hints(header: str) -> set[str]:
    """The rules that any word of a header names."""
    found = [*matches(header, "shops")]
    if found and found[0].field == "value" and not (found[0].vague or found[0].padded):
        return {"value"}
    for word in words_of(header):
        found += [match for match in matches(word, "shops") if not match.vague]
    return {match.field for match in found} & _RULES


def _is_twin(header: str, cells: Cells) -> bool:
    """A second column for a rule or a position, which says something else than the first."""
    found = matches(header, "shops")
    if not found and "hours" in _hints(header) and "hours" in cells.columns:
        return True
    if not found or found[0].vague or found[0].field not in _RULES | {"lat", "lon", "demand"}:
        return False
    first = cells.columns.get(found[0].field)
    if not first or first in (cells.table.geometry or ()):
        return False
    return [*map(fold, cells.table.sample(header))] != [*map(fold, cells.table.sample(first))]
