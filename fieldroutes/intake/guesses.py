"""Telling the user which columns were guessed, and which look like rules but are not used."""

from __future__ import annotations

from collections.abc import Mapping

from fieldroutes.intake.cells import Cells
from fieldroutes.intake.header_names import matches
from fieldroutes.intake.table import Kind
from fieldroutes.intake.words import fold, words_of
from fieldroutes.model.message import Message

_RULES = {"hours", "service_min", "priority", "frequency", "days", "rep", "skills"}


def report_guesses(cells: Cells, kind: Kind, given: Mapping[str, str]) -> None:
    table, findings = cells.table, cells.findings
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
    if unused:
        findings.add(
            "warning",
            Message("These columns are not used in planning: {names}.", names=", ".join(unused)),
            Message("If one should be, choose it in the app or with --column FIELD=HEADER."),
        )


def _hints(header: str) -> set[str]:
    """The rules that any word of a header names."""
    found = [*matches(header, "shops")]
    for word in words_of(header):
        found += [match for match in matches(word, "shops") if not match.vague]
    return {match.field for match in found} & _RULES


def _is_twin(header: str, cells: Cells) -> bool:
    """A second column for a rule or a position, which says something else than the first."""
    found = matches(header, "shops")
    if not found or found[0].vague or found[0].field not in _RULES | {"lat", "lon", "demand"}:
        return False
    first = cells.columns.get(found[0].field)
    if not first or first in (cells.table.geometry or ()):
        return False
    return [*map(fold, cells.table.sample(header))] != [*map(fold, cells.table.sample(first))]
