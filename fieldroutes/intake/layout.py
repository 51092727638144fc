"""Finding the list in a sheet: its header, and which rows are titles, totals and notes."""

from __future__ import annotations

import re
from collections import Counter
from itertools import zip_longest

from fieldroutes.columns import Kind
from fieldroutes.columns.headers import matches
from fieldroutes.intake.findings import Findings
from fieldroutes.intake.formats import file_limits
from fieldroutes.intake.formats.cleaning import clean, clean_row
from fieldroutes.intake.formats.grid import Grid
from fieldroutes.intake.table import Table
from fieldroutes.model.message import Message
from fieldroutes.text.coordinates import parse_coordinate, parse_pair
from fieldroutes.text.words import fold, shorten, told_apart

Row = tuple[int, list[str]]  # the user's number for it, and its cells

_HEADER_WITHIN = 50
_TOTAL = re.compile(
    r"(?:(?:grand?|sub)[- ]?)?(?:totale?s?|totais|totaux|suma?|soma|summe|gesamt\w*)\b", re.I
)
_NOTE = re.compile(r"^[*#(©]|:|\d|(?:\S+ ){4}|^(?:source|fuente|fonte|quelle|end|fi[nm]) ", re.I)
_UNIT = re.compile(
    r"[(\[]?(?:[-–=_#%°$€]+|min|minutes|minutos|km|kg|m|h|s|hh:mm|deg|degrees|grados|graus"
    r"|units?|eur|usd|texto?)[)\]]?"
)
_FIGURES = re.compile(r"[-+$€ \d.,%]*")
_DEGREES = re.compile(r"-?\d{1,3}[.,]\d{3,}")


def lay_out(grid: Grid, kind: Kind, findings: Findings) -> Table:
    features = grid.headers is not None  # of which even an empty one is a row
    body = [(n, clean_row(row)) for n, row in enumerate(grid.rows, 1) if features or any(row)]
    overfull: set[int] = set()
    if grid.headers is not None:
        headers = clean_row(grid.headers)
    else:
        headers, body = _split([row for row in body if any(row[1])], kind, findings)
        body = _without_summaries(body, headers, findings)
        if grid.delimited and headers:
            overfull = _overfull(body, headers)
    width = len(headers)
    width = max([width, *(_filled_width(cells) for _, cells in body if len(cells) > width)])
    file_limits.check_size(len(body), width, spare_rows=0)
    headers += [""] * (width - len(headers))
    cells = [row if len(row) == width else (row + [""] * width)[:width] for _, row in body]
    kept = [at for at in range(width) if headers[at] or any(row[at] for row in cells)]
    if len(kept) < width:
        cells = [[row[at] for at in kept] for row in cells]
    unique = told_apart(" ".join(clean(headers[at]).split()) or f"column {at + 1}" for at in kept)
    names = dict(zip(kept, unique, strict=True))
    return Table(
        tuple(unique),
        cells,
        [number for number, _ in body],
        file=findings.file,
        sheet=grid.name,
        geometry=(unique[-2], unique[-1]) if grid.located else None,
        crs=grid.crs,
        stored_numbers=frozenset(names[at] for at in grid.stored_numbers if at in names),
        overfull=frozenset(overfull),
    )


def known_fields(cells: list[str], kind: Kind) -> set[str]:
    return {found[0].field for cell in cells if cell and (found := matches(cell, kind))}


def top_rows(grid: Grid) -> list[list[str]]:
    """The rows among which the header must be."""
    if grid.headers is not None:
        return [grid.headers]
    filled = (row for row in grid.rows[: file_limits.ROWS_AROUND] if any(row))
    return [clean_row(row) for row, _ in zip(filled, range(_HEADER_WITHIN), strict=False)]


def _split(rows: list[Row], kind: Kind, findings: Findings) -> tuple[list[str], list[Row]]:
    top = [cells for _, cells in rows[:_HEADER_WITHIN]]
    if not top:
        return [], []
    at, is_header = _find_header(top, kind)
    headers = list(top[at]) if is_header else []
    if is_header and at and sum(map(bool, top[at - 1])) > 1 and rows[at - 1][0] + 1 == rows[at][0]:
        headers = _with_upper_line(headers, top[at - 1], kind)
    if at:
        findings.add(
            "note",
            Message(
                "The list starts at row {row}; the rows above were taken as a title.",
                row=rows[at][0],
            ),
        )
    if not is_header:
        findings.add("note", Message("No header was found, so the first row is read as data."))
    return headers, rows[at + is_header :]


def _find_header(top: list[list[str]], kind: Kind) -> tuple[int, bool]:
    """Where the list starts, and whether that row is a header."""
    filled = [sum(map(bool, cells)) for cells in top]
    usual = max(Counter(filled).items(), key=lambda item: item[0] * item[1])[0]
    located = next((at for at, cells in enumerate(top) if _has_position(cells)), len(top))
    scores = [_header_score(cells, kind) for cells in top[:located]]
    full = next(at for at, count in enumerate(filled) if count >= usual * 0.6)
    if scores and max(scores) >= 2:
        at = scores.index(max(scores))
        return at + (at + 1 < located and _is_lower_line(top[at + 1], top[at], kind)), True
    for at in range(min(full + 3, len(scores))):
        if scores[at] and (filled[at] >= usual * 0.6 or at + 1 == full):
            return at, True
    full = min(full, located)
    words_only = not any(re.match(r"[-+]?\d|.*\d\d$", cell) for cell in top[full])
    figures_below = any(re.search(r"\d", cell) for cells in top[full + 1 :] for cell in cells)
    return full, full < located and words_only and usual > 1 and figures_below


def _header_score(cells: list[str], kind: Kind) -> int:
    """How many fields a row names. One vague word, such as "Farmacia", may well be data."""
    count = len(known_fields(cells, kind))
    sure = any(not match.vague for cell in cells for match in matches(cell, kind))
    return count if count > 1 or sure or sum(map(bool, cells)) <= 4 else 0


def _is_lower_line(lower: list[str], upper: list[str], kind: Kind) -> bool:
    """Whether a row names the columns under a heading that spans them."""
    under_blank = [cell for cell, above in zip_longest(lower, upper) if cell and not above]
    return len(known_fields(lower, kind)) > 1 and bool(known_fields(under_blank, kind))


def _has_position(cells: list[str]) -> bool:
    angles = 0
    for cell in cells:
        if _DEGREES.fullmatch(cell) or ("°" in cell[2:] and parse_coordinate(cell)):
            angles += 1
        elif len(cell) > 12 and parse_pair(cell):
            return True
    return angles >= 2


def _with_upper_line(lower: list[str], upper: list[str], kind: Kind) -> list[str]:
    """A header on two lines: "Name" over nothing, or "Start" over "Lat" and "Lon"."""
    headers, group = [], ""
    for at in range(max(len(lower), len(upper))):
        below, above = (line[at] if at < len(line) else "" for line in (lower, upper))
        group = above or group
        joined = f"{group} {below}"
        if below and group != below and any(not m.padded for m in matches(joined, kind)):
            below = joined
        headers.append(below or above)
    return headers


def _without_summaries(body: list[Row], headers: list[str], findings: Findings) -> list[Row]:
    notes = _notes_at_the_end(body, headers)
    if body and headers and all(_UNIT.fullmatch(fold(cell)) for cell in body[0][1] if cell):
        notes.add(body[0][0])
    named = [header for header in headers if header]
    others = [c for _, c in body[:: len(body) // 40 + 1] if not any(map(_TOTAL.match, c))]
    kept = []
    for row in body:
        number, cells = row
        first = cells[0] or next(filter(None, cells))
        if named and first == named[0] and list(filter(None, cells)) == named:
            findings.add(
                "note", Message("This row repeats the header and was skipped."), row=number
            )
        elif number in notes or (_TOTAL.match(first) and _is_total(cells, others)):
            findings.add(
                "note",
                Message(
                    '"{value}" was taken as a total or a note and skipped.', value=shorten(first)
                ),
                row=number,
            )
        else:
            kept.append(row)
    return kept


def _is_total(cells: list[str], rows: list[list[str]]) -> bool:
    """Total is also a chain of petrol stations, and those have a position or an address."""
    label, *others = filter(None, cells)
    bare = _TOTAL.fullmatch(fold(label).rstrip(":. ")) or label.endswith(":")
    counts = all(_FIGURES.fullmatch(cell) or re.fullmatch(r"\d+ \w+", cell) for cell in others)
    if not counts or not (bare or others or re.search(r"\d", label) or " de " in label):
        return False
    return sum(_is_typical(cell, at, rows) for at, cell in enumerate(cells)) < 2


def _is_typical(cell: str, at: int, rows: list[list[str]]) -> bool:
    """Whether a cell could be a coordinate like those of other rows, and not their sum."""
    own = parse_coordinate(cell)
    if not own or not (own.value % 1 or abs(own.value) > 10_000):
        return False
    found = [angle.value for row in rows if at < len(row) and (angle := parse_coordinate(row[at]))]
    return not rows or any(abs(value - own.value) < 2 + abs(value) / 4 for value in found)


def _notes_at_the_end(body: list[Row], headers: list[str]) -> set[int]:
    """Lone cells of prose that a blank row parts from a list of several columns."""
    at = len(body)
    while at and sum(map(bool, body[at - 1][1])) == 1:
        at -= 1
    notes, parted = set(), False
    for index in range(at, len(body)) if at and len(headers) != 1 else ():
        number, cells = body[index]
        parted |= number > body[index - 1][0] + 1
        text = "".join(cells)[:200]
        if (parted and _NOTE.search(text)) or re.match(r"[*#]|\w+( \w+){0,2}: ", text):
            notes.add(number)
    return notes


def _overfull(body: list[Row], headers: list[str]) -> set[int]:
    """Rows wider than the header, unless all are: then it is the header that is short."""
    width = len(headers)
    wide = {number for number, cells in body if len(cells) > width and any(cells[width:])}
    alike = wide and len({len(cells) for _, cells in body}) == 1 and len(body) > 1
    return set() if alike else wide


def _filled_width(cells: list[str]) -> int:
    width = len(cells)
    while width and not cells[width - 1]:
        width -= 1
    return width
