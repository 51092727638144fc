"""CSV, TSV and pasted text."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from fieldroutes.columns import COLUMNS
from fieldroutes.columns.headers import matches
from fieldroutes.intake.formats import file_limits
from fieldroutes.intake.formats.cleaning import ENTITY, unescape
from fieldroutes.intake.formats.grid import Grid
from fieldroutes.model.message import Message

_SPACES = "  "  # columns lined up with runs of spaces
_NONE = "\x1f"
_HIDDEN = "\uffff"
_SEPARATORS = ("\t", ";", "|", ",", _SPACES, " ")
_DECLARED = re.compile(r'\s*"?sep=(.)"?[,;\t]*\r?\n', re.IGNORECASE)
_FENCE = re.compile(r"```\w*\s*")
_STREET_FIRST = re.compile(r"[^,]*[^\W\d][^,]*,? \d+\w?(?:,|$)|\d+ [^\W\d]")
_RULE = re.compile(r"[-=+|: ]{5,}")
_SAMPLE_LINES = 120

csv.field_size_limit(max(csv.field_size_limit(), 4 * file_limits.MEGABYTE))  # WKT outlines are long


def read_delimited(text: str) -> Grid:
    text = text.rstrip("\x1a\0")
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
    # Ten lines to a row leaves room for cells with line breaks, and stops a flood at once.
    file_limits.check_size(max(text.count("\n"), text.count("\r")) // 10)
    # An entity's own semicolon is not a separator.
    text, entities = ENTITY.subn(_hide_semicolon, text)
    lines = io.StringIO(text.replace("\r\r\n", "\n"), newline=None).readlines()
    if "```" in text:
        lines = ["\n" if _FENCE.fullmatch(line) else line for line in lines]
    separator = declared[1] if declared and declared[1] not in "\"'\r" else _find_separator(lines)
    rows: list[list[str]] = []
    filled = cells = 0
    for row in _records(lines, separator):
        rows.append([cell.replace(_HIDDEN, ";") for cell in row] if entities else row)
        filled += any(row)
        cells += len(row)
        if len(rows) % 1024 == 0 or len(row) > file_limits.MAX_COLUMNS:
            while len(row) > file_limits.MAX_COLUMNS and not row[-1]:
                row.pop()
            file_limits.check_size(filled, max(len(row), cells // len(rows)))
    _unwrap(rows, separator)
    warnings = _swallowed_rows(rows, separator) if len(rows) < len(lines) else []
    return split_again(Grid(rows, delimited=True, warnings=warnings))


def _swallowed_rows(rows: list[list[str]], separator: str) -> list[Message]:
    """Two stray quotes on different lines are valid CSV for one cell that holds all between."""
    width = max(map(len, rows[:_SAMPLE_LINES]), default=0)
    warnings = []
    for number, row in enumerate(rows, 1):
        broken = "".join(cell for cell in row if "\n" in cell)
        lines, separators = broken.count("\n") + 1, broken.count(separator) + len(row) - 1
        if separator in broken and separators == lines * (width - 1):
            warnings.append(
                Message(
                    "Row {row} seems to be {count} rows, joined by stray quotation marks. If so, "
                    "delete the marks in the file.",
                    row=number,
                    count=lines,
                )
            )
    return warnings


def _unwrap(rows: list[list[str]], separator: str) -> None:
    """Excel puts quotes round a whole line that had quotes of its own."""
    width = max(map(len, rows[:_SAMPLE_LINES]), default=0)
    for row in rows:
        if len(row) == 1 < width and '"' in row[0]:
            cells = next(_records(row[:], separator))
            row[:] = cells if len(cells) == width else row


def split_again(grid: Grid) -> Grid:
    """A CSV that a spreadsheet opened with the wrong separator has each line in one cell."""
    if any(any(row[1:]) for row in grid.rows):
        return grid
    lines = [f"{row[0]}\n" if row else "\n" for row in grid.rows]
    separator = _find_separator(lines)
    if _fit(lines, separator)[0] >= 2:
        grid.rows, grid.delimited = list(_records(lines, separator)), True
    return grid


def _hide_semicolon(entity: re.Match[str]) -> str:
    return entity[0] if unescape(entity) == entity[0] else entity[0][:-1] + _HIDDEN


def _find_separator(lines: list[str]) -> str:
    sample = [line[:20_000] for line in lines[:2000] if line.strip()][:_SAMPLE_LINES]
    fits = {separator: _fit(sample, separator) for separator in _SEPARATORS}
    if fits[" "][0] < 3 or fits[" "][1] < 1:
        del fits[" "]
    best = max(fits, key=fits.__getitem__)
    named, regular = fits[best]
    first = sample[0].strip() if sample else ""
    one_header = best not in first and (matches(first, "shops") or matches(first, "team"))
    if one_header and named < 2:
        return _NONE
    if best == "," and not named and _are_addresses(sample):
        return _NONE
    return best if named or regular >= 0.5 else _NONE


def _are_addresses(lines: list[str]) -> bool:
    """Pasted addresses have commas of their own: "Mayor 5, Lugo"."""
    starts = sum(bool(_STREET_FIRST.match(line[:120].strip())) for line in lines)
    return starts * 2 > len(lines) and not any(re.search(r"\d\.\d|\S,\S", line) for line in lines)


def _fit(lines: list[str], separator: str) -> tuple[int, float]:
    """How many known headers a separator brings out, and how alike it makes the rows."""
    rows = list(_records(lines[:_SAMPLE_LINES], separator))
    split = [row for row in rows if len(row) > 1]
    if not split:
        return 0, 0.0
    named = max(
        sum(bool(matches(cell, kind)) for cell in row[:100])
        for row in split[:25]
        for kind in COLUMNS
    )
    _, count = Counter(map(len, split)).most_common(1)[0]
    return named if named >= 2 else 0, round(count / len(rows), 1)


def _records(lines: list[str], separator: str) -> Iterator[list[str]]:
    """Rows by the rules of CSV; a line that breaks them is read alone, so it swallows no other."""
    if separator == _SPACES:
        yield from (re.split(" {2,}", line.strip()) for line in lines)
        return
    if separator == "|":
        lines = ["\n" if _RULE.fullmatch(line.strip()) else line for line in lines]
    single = lines and re.fullmatch(rf"'.*'{re.escape(separator)}'.*'\s*", lines[0][:2000])
    style: dict[str, Any] = {"delimiter": separator, "quotechar": "'" if single else '"'}
    at = 0
    while at < len(lines):
        start = at
        rest = (lines[index] for index in range(start, len(lines)))
        reader = csv.reader(rest, skipinitialspace=True, strict=True, **style)
        try:
            for row in reader:
                at = start + reader.line_num
                yield row
        except csv.Error:
            yield _loose_record(lines[at].rstrip("\n"), separator)
            at += 1


def _loose_record(line: str, separator: str) -> list[str]:
    mark = re.escape(separator)
    cell = rf'{mark} *(?:"((?:(?!{mark}").){{0,2000}}?)" *(?={mark}|$)|([^{mark}]*))'
    cells = re.findall(cell, separator + line)
    return [quoted.replace('""', '"').replace('\\"', '"') or bare for quoted, bare in cells]
