"""A list as text cells under unique headers, whatever file it came from."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from fieldroutes.intake.findings import Findings, Notice, Question
from fieldroutes.model.message import Message
from fieldroutes.text.words import says_nothing

_SAMPLE = 200
_SAMPLE_LENGTH = 600


@dataclass(frozen=True, eq=False)
class Table:
    """Rows of text. `numbers` are the rows' numbers as the user's spreadsheet shows them."""

    headers: tuple[str, ...]
    rows: list[list[str]]
    numbers: list[int]
    file: str = ""
    sheet: str = ""
    sheets: tuple[str, ...] = ()
    geometry: tuple[str, str] | None = None  # the headers of a map file's own y and x
    crs: str = ""  # as the file declares it
    stored_numbers: frozenset[str] = frozenset()  # headers under which 1.234 is surely a fraction
    overfull: frozenset[int] = frozenset()  # rows with more cells than there are headers
    notices: tuple[Notice, ...] = ()
    questions: tuple[Question, ...] = ()
    outlines: Mapping[int, Any] = field(default_factory=dict)  # of areas: polygons by row number

    def column(self, header: str) -> list[str]:
        at = self.headers.index(header)
        return [row[at] for row in self.rows]

    def sample(self, header: str) -> list[str]:
        """Some filled cells from all over a column."""
        at = self.headers.index(header)
        cells = [row[at] for row in self.rows[:: len(self.rows) // _SAMPLE + 1] if row[at]]
        if len(cells) < 10 and len(self.rows) >= _SAMPLE:
            cells = [row[at] for row in self.rows if row[at]][:_SAMPLE]
        return [cell[:_SAMPLE_LENGTH] for cell in cells if not says_nothing(cell)]

    def edited(
        self, cells: Mapping[tuple[int, str], str] | None = None, dropped: Iterable[int] = ()
    ) -> Table:
        """A copy with other text in some cells, by row number and header, and without some rows."""
        rows = dict(zip(self.numbers, self.rows, strict=True))
        touched = set()
        for (number, header), text in (cells or {}).items():
            if number in rows and header in self.headers:
                rows[number] = list(rows[number])
                rows[number][self.headers.index(header)] = text.strip()
                touched.add(number)
        for number in dropped:
            rows.pop(number, None)
            touched.add(number)
        return replace(
            self, rows=list(rows.values()), numbers=list(rows), overfull=self.overfull - touched
        )

    def findings(self, answers: Mapping[str, str] | None) -> Findings:
        """A collector that starts with what was noticed when the file was opened."""
        findings = Findings(self.file, answers)
        findings.notices += self.notices
        findings.questions += self.questions
        for row in sorted(self.overfull):
            findings.add(
                "fault",
                Message(
                    "This row has more cells than there are headers, so they may have shifted."
                ),
                Message("Put quotes round any cell that holds the separator, or correct the row."),
                row=row,
            )
        return findings
