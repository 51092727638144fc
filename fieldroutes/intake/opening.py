"""From a path or an upload to a table: the first of the two steps of reading a list."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from fieldroutes.columns import Kind
from fieldroutes.intake.findings import Findings
from fieldroutes.intake.formats import file_limits, shapefiles
from fieldroutes.intake.formats.features import NOT_POINTS
from fieldroutes.intake.formats.grid import Grid
from fieldroutes.intake.formats.recognition import read_grids
from fieldroutes.intake.layout import known_fields, lay_out, top_rows
from fieldroutes.intake.positions.areas import no_areas
from fieldroutes.intake.table import Table
from fieldroutes.model.errors import InputError
from fieldroutes.model.memory import collector_paused
from fieldroutes.model.message import Message
from fieldroutes.text.words import fold, told_apart

Source = str | Path | bytes

_PLACES = {"lat", "lon", "position", "address", "street"}
_TEAM_SHEETS = {"team", "reps", "equipo", "equipe", "vendedores"}


@collector_paused()
def open_table(
    source: Source,
    *,
    name: str = "",
    kind: Kind = "shops",
    sheet: str | None = None,
    answers: Mapping[str, str] | None = None,
) -> Table:
    """Read a path, or the bytes of a file or of pasted text. `name` is for messages."""
    findings = Findings(file_name(source, name), answers)
    try:
        data = _contents(_with_other_parts(source) if kind == "areas" else source)
        grids = read_grids(data, findings)
        grids = [grid for grid in grids if grid.outlines or any(map(any, grid.rows))]
        for grid, unique in zip(grids, told_apart(grid.name for grid in grids), strict=True):
            grid.name = unique  # the folders of a zip file may hold namesakes
        grid = _choose(grids, kind, sheet or findings.answers.get("sheet"), findings)
        for warning in grid.warnings:
            if kind != "areas" or warning.template != NOT_POINTS.template:
                findings.add("warning", warning)
        table = lay_out(grid, kind, findings)
        if findings.obstacle:
            raise InputError(findings.obstacle.text, findings.obstacle.remedy)
        if not table.rows:
            raise _no_rows(kind)
    except InputError as error:
        raise InputError(error.remark.text, error.remark.remedy, file=findings.file) from None
    return replace(
        table,
        sheets=tuple(grid.name for grid in grids if grid.name),
        notices=tuple(findings.notices),
        questions=tuple(findings.questions),
        outlines=grid.outlines if kind == "areas" else {},
    )


def file_name(source: Source, name: str = "") -> str:
    return name or ("" if isinstance(source, bytes) else Path(source).name)


def read_bytes(source: Source, name: str = "") -> bytes:
    """For a reader that must look into a file before it knows that it is a table."""
    try:
        return _contents(source)
    except InputError as error:
        why = error.remark
        raise InputError(why.text, why.remedy, file=file_name(source, name)) from None


def _with_other_parts(source: Source) -> Source:
    """The path of a `.shp` becomes a zip of the shapefile's parts that lie beside it."""
    if isinstance(source, bytes) or Path(source).suffix.lower() != ".shp":
        return source
    path, packed = Path(source), io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("layer.shp", _contents(path))
        for suffix in shapefiles.PARTS[1:]:
            beside = (path.with_suffix(suffix), path.with_suffix(suffix.upper()))
            if part := next(filter(Path.is_file, beside), None):
                archive.writestr(f"layer{suffix}", _contents(part))
    return packed.getvalue()


def _contents(source: Source) -> bytes:
    if not isinstance(source, bytes):
        try:
            file_limits.check_bytes(Path(source).stat().st_size)
            with Path(source).open("rb") as file:
                source = file.read(file_limits.MAX_BYTES + 1)  # a pipe states no size
        except FileNotFoundError:
            raise InputError(
                Message("There is no such file."), Message("Check its name and its folder.")
            ) from None
        except (OSError, ValueError):
            raise InputError(
                Message("The file cannot be opened."),
                Message("Check that it is a file, not a folder, and that you may read it."),
            ) from None
    file_limits.check_bytes(len(source))
    return source


def _choose(grids: list[Grid], kind: Kind, wanted: str | None, findings: Findings) -> Grid:
    if not grids:
        raise _no_rows(kind)
    if wanted and any(grid.name for grid in grids):
        findings.answers["sheet"] = _named(grids, wanted).name
    if len(grids) == 1:
        return grids[0]
    merits = [_merit(grid, kind) for grid in grids]
    best = grids[merits.index(max(merits))]
    question = Message(
        "The file has several sheets or layers ({names}), and one is read. Which holds the list?",
        names=", ".join(grid.name for grid in grids),
    )
    options = {grid.name: Message("{text}", text=grid.name) for grid in grids}
    rivals = sum(merit[0] and merit[1] >= max(merits)[1] for merit in merits)
    choose = findings.offer if rivals == 1 else findings.ask
    return _named(grids, choose("sheet", question, options, best.name) or best.name)


def _named(grids: list[Grid], wanted: str) -> Grid:
    found = [grid for grid in grids if grid.name == wanted]
    found += [grid for grid in grids if fold(grid.name) == fold(wanted)]
    if not found:
        raise InputError(
            Message('There is no sheet or layer "{name}" with rows in it.', name=wanted),
            Message("Choose one of: {names}.", names=", ".join(grid.name for grid in grids)),
        )
    return found[0]


def _merit(grid: Grid, kind: Kind) -> tuple[bool, ...]:
    """Whether a sheet looks like the list, is on show, and then how much it looks like it."""
    top = top_rows(grid)
    if kind == "areas":
        return bool(grid.outlines), 2 * len(grid.outlines) > len(grid.rows)
    named = max((known_fields(cells, kind) for cells in top), key=len, default=set())
    if kind == "territories":
        return named >= {"shop_id", "rep"}, not grid.secondary
    if kind == "visits":
        return named >= {"shop_id", "date", "outcome"}, not grid.secondary, "outcome" in named
    as_shops = max((known_fields(cells, "shops") for cells in top), key=len, default=set())
    as_team = max((known_fields(cells, "team") for cells in top), key=len, default=set())
    team = fold(grid.name) in _TEAM_SHEETS or len(as_team) > len(as_shops)
    if kind == "team":
        return team or "name" in as_team, not grid.secondary, team, not as_shops & _PLACES
    placed = grid.located or bool(as_shops & _PLACES)
    return placed and not team, not grid.secondary, placed, len(grid.rows) > 3


def _no_rows(kind: Kind) -> InputError:
    if kind == "areas":
        return no_areas()
    return InputError(
        Message("The file has no rows to read."),
        Message("Give it a header row and then one row for each visit.")
        if kind == "visits"
        else Message("Give it a header row and then one row for each shop or rep."),
    )
