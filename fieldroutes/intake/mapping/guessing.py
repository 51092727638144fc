"""Which column fills which field: by the user's word, else by its header, else by its cells."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from fieldroutes.columns import COLUMNS, Kind
from fieldroutes.columns.column import Column
from fieldroutes.columns.evidence import (
    is_degrees,
    is_pair,
    is_words,
    looks_like_addresses,
    looks_like_degrees,
    share_passing,
)
from fieldroutes.columns.headers import NAME_WORDS, Match, matches
from fieldroutes.intake.table import Table
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.text.words import fold, word_set, words_of

_ALIASES = {"x": "lon", "y": "lat", "wkt": "position", "reps": "rep"}
_MEANINGLESS = re.compile(r"(?:column|col|field|campo|columna|coluna|unnamed:?|f|v)? ?_?\d+|[a-z]")
_ABOUT_SOMETHING_ELSE = word_set(
    "state estado status province provincia region regiao county departamento distrito zona zone"
    " area owner titular propietario contact contacto contato email mail phone telefono telefone"
    " date fecha data referencia"
)


class _Candidate(NamedTuple):
    """A column that may fill a field. Sorts best first."""

    handicap: int
    inexact: bool  # the header is not the field's own name
    match: Match
    at: int
    header: str


def guess_columns(
    table: Table,
    kind: Kind = "shops",
    given: Mapping[str, str] | None = None,
    *,
    projected: bool = False,
) -> dict[str, str]:
    """Field -> header. `given` overrules the guess, and its "" leaves a field unused.

    Where a list has both, degrees are preferred to a grid's metres, unless `projected`.
    """
    fields = COLUMNS[kind]
    chosen = _as_given(table, fields, given or {})
    _settle_position(chosen, table, kind)
    for each in sorted(_candidates(table, kind, projected)):
        free = each.match.field not in chosen and each.header not in chosen.values()
        if free and _fits(table, each, fields[each.match.field], chosen):
            chosen[each.match.field] = each.header
    _drop_mismatched(chosen, set(given or ()), kind)
    if kind == "shops":
        _prefer_degrees(table, chosen, set(given or ()), projected)
        _guess_place_by_cells(table, chosen)
    _guess_name_by_cells(table, chosen, kind)
    return {field: chosen[field] for field in fields if chosen.get(field)}


def _as_given(table: Table, fields: Collection[str], given: Mapping[str, str]) -> dict[str, str]:
    chosen = {}
    for field, header in given.items():
        field = _ALIASES.get(fold(field), fold(field))
        if field not in fields:
            raise InputError(
                Message('There is no field called "{name}".', name=field),
                Message("Choose one of: {names}.", names=", ".join(fields)),
            )
        alike = [known for known in table.headers if fold(known) == fold(header or "")]
        if header and not alike:
            raise InputError(
                Message('There is no column "{name}".', name=header),
                Message("Choose one of: {names}.", names=", ".join(table.headers)),
                file=table.file,
            )
        chosen[field] = header if header in alike else alike[0] if alike else ""
    return chosen


def _settle_position(chosen: dict[str, str], table: Table, kind: Kind) -> None:
    """A position that the user chose has no rival; after that comes a map file's geometry."""
    prefix = "" if kind == "shops" else "start_"
    lat, lon, position = (prefix + field for field in ("lat", "lon", "position"))
    if chosen.get(position):
        chosen.setdefault(lat, "")
        chosen.setdefault(lon, "")
    elif table.geometry and lat not in chosen and lon not in chosen:
        chosen[lat], chosen[lon] = table.geometry


def _candidates(table: Table, kind: Kind, projected: bool) -> Iterator[_Candidate]:
    for at, header in enumerate(table.headers):
        for match in matches(header, kind):
            handicap = _handicap(table, header, match, projected)
            yield _Candidate(handicap, fold(header) != match.field, match, at, header)


def _handicap(table: Table, header: str, match: Match, projected: bool) -> int:
    """Of two columns for a coordinate, an empty one loses, and then one of the wrong sort."""
    if match.field not in ("lat", "lon"):
        return 0
    cells = table.sample(header)
    if not cells:
        return 2
    return int((share_passing(is_degrees, cells) < 0.5) != projected)


def _prefer_degrees(table: Table, chosen: dict[str, str], given: set[str], projected: bool) -> None:
    """A column of positions beats X and Y columns whose system is unknown."""
    if chosen.get("position") and chosen.get("lat") and not projected and not given & {"lat", "y"}:
        in_metres = share_passing(is_degrees, table.sample(chosen["lat"])) < 0.5
        if in_metres and not table.geometry and table.sample(chosen["position"]):
            chosen["lat"] = chosen["lon"] = ""


def _fits(table: Table, candidate: _Candidate, column: Column, chosen: dict[str, str]) -> bool:
    header, match, inexact = candidate.header, candidate.match, candidate.inexact
    field, cells = match.field, table.sample(header)
    if field == "id" and inexact:
        names = any(other.field == "name" for other in matches(header, "shops"))
        if names and not all(re.fullmatch(r"\S*\d\S*", cell) for cell in cells):
            return False  # "Cliente" holds either codes or names
        return bool(cells) and len(set(cells)) >= 0.9 * len(cells)
    if field == "number" and (match.vague or not inexact):
        street = chosen.get("street") or chosen.get("address")
        beside = street and -1 <= table.headers.index(header) - table.headers.index(street) <= 3
        if inexact and not beside:
            return False
    if field == "matched":
        return "precision" in table.headers
    if field == "name" and inexact and not cells:
        return False
    doubtful = match.vague or (match.padded and field in ("lat", "lon", "hours"))
    # A whole column of prose under "Horario" is reported once, and does not cost every row.
    doubtful |= inexact and field in ("hours", "priority", "frequency") and len(cells) >= 10
    doubtful |= column.also_kept and bool(cells)  # if its cells do not fit, it is only kept
    if doubtful and column.fits:
        return (
            share_passing(column.fits, cells) >= 0.5
            if cells
            else not inexact or field in ("lat", "lon")
        )
    return True


def _drop_mismatched(chosen: dict[str, str], given: set[str], kind: Kind) -> None:
    """Half of a pair is no use, and "Longitud" alone is a length."""
    if kind == "team":
        return
    found = {field: matches(chosen.get(field, ""), kind) for field in ("lat", "lon")}
    halves = [field for field in ("lat", "lon") if chosen.get(field)]
    if len(halves) == 1 and not given & {"lat", "lon", "x", "y"}:
        vague = all(match.vague for match in found[halves[0]])
        if vague or chosen.get("position") or chosen.get("address") or chosen.get("street"):
            del chosen[halves[0]]
    for field, other in (("window_start", "window_end"), ("window_end", "window_start")):
        alone = chosen.get(field) and not chosen.get(other) and field not in given
        if alone and all(match.vague for match in matches(chosen[field], kind)):
            del chosen[field]


def _guess_place_by_cells(table: Table, chosen: dict[str, str]) -> None:
    free = [header for header in table.headers if header not in chosen.values()]
    if not (chosen.get("lat") and chosen.get("lon")) and "position" not in chosen:
        pairs = [header for header in free if share_passing(is_pair, table.sample(header)) >= 0.5]
        unnamed = [header for header in free if _MEANINGLESS.fullmatch(fold(header))]
        angles = [header for header in free if looks_like_degrees(table.sample(header), 4)]
        if len(angles) < 2:
            angles = [
                header for header in unnamed if looks_like_degrees(table.sample(header), 1)
            ] or angles
        missing = [field for field in ("lat", "lon") if field not in chosen]
        if pairs:
            chosen["position"] = pairs[0]
        elif len(angles) >= len(missing):
            chosen.update(zip(missing, angles, strict=False))
    if "address" not in chosen and "street" not in chosen:
        placed = chosen.get("lat") or chosen.get("position")
        for header in free:
            words = set(words_of(header))
            hinted = any(m.field == "address" for word in words for m in matches(word, "shops"))
            eligible = hinted or not placed or _MEANINGLESS.fullmatch(fold(header))
            sure = hinted or len(table.headers) == 1
            if (
                eligible
                and not words & _ABOUT_SOMETHING_ELSE
                and looks_like_addresses(table.sample(header), sure)
            ):
                chosen["address"] = header
                break


def _guess_name_by_cells(table: Table, chosen: dict[str, str], kind: Kind) -> None:
    """Of the columns of varied words: one called some name, the first, or one with no header."""
    if "name" in chosen or "name" not in COLUMNS[kind]:
        return
    placed = {chosen.get(field) for field in ("id", "lat", "lon", "position")}
    wordy = [
        h
        for h in table.headers
        if h not in placed and share_passing(is_words, table.sample(h)) > 0.7
    ]
    named = [header for header in wordy if NAME_WORDS & set(words_of(header))]
    unnamed = [header for header in wordy if _MEANINGLESS.fullmatch(fold(header))]
    for header in named + wordy[:1] + unnamed:
        cells, words = table.sample(header), words_of(header)
        other = any(
            word in _ABOUT_SOMETHING_ELSE
            or any(match.field not in ("name", "value") for match in matches(word, kind))
            for word in words
        )
        varied = len(set(cells)) > 0.3 * len(cells) or kind == "team"
        if varied and (header in unnamed or not other) and header not in chosen.values():
            chosen["name"] = header
            return
