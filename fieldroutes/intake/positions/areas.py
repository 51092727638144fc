"""From a map file's polygons to each rep's area in degrees. What is not used is named."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from fieldroutes.intake.findings import Findings
from fieldroutes.intake.mapping.guessing import guess_columns
from fieldroutes.intake.positions import projections
from fieldroutes.intake.table import Table
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message, Remark
from fieldroutes.text.words import fold, says_nothing, shorten

_PIECES = 100  # of an outline at least: a side that is straight in a grid curves in degrees


@dataclass(frozen=True, eq=False)
class Areas:
    """`shapes` are valid shapely polygons in WGS 84, by the name of their rep."""

    shapes: dict[str, Any]
    attribute: str  # that the names came from
    attributes: tuple[str, ...]  # all that the file has
    remarks: tuple[Remark, ...] = ()


def areas_from_table(
    table: Table,
    *,
    attribute: str | None = None,
    reps: Iterable[str] = (),
    crs: str | int | None = None,
    answers: Mapping[str, str] | None = None,
) -> Areas:
    """Raises InputError if there is no usable area, or no telling whose or where they are."""
    import shapely

    findings = table.findings(answers)
    if not table.outlines:
        raise no_areas(table.file)
    headers = tuple(header for header in table.headers if header not in (table.geometry or ()))
    header = _attribute(table, headers, attribute, set(map(fold, reps)), findings)
    system = _system(table, str(crs or findings.answers.get("crs", "")))
    parts, spellings = defaultdict(list), dict[str, str]()
    for row, cell in zip(table.numbers, table.column(header), strict=True):
        name = " ".join(cell.split())
        if row not in table.outlines:
            continue
        if says_nothing(name):
            text = Message("This area names no rep, so it is not used.")
            findings.add("fault", text, Message("Write its rep's name."), row=row, column=header)
        elif shape := _usable(table.outlines[row], system, name, row, findings):
            parts[spellings.setdefault(fold(name), name)].append(shape)
    if not parts:
        why = findings.faults[min(findings.faults)]
        raise InputError(why.text, why.remedy, file=why.file, row=why.row, column=why.column)
    _report_other_features(table, header, findings)
    shapes = {name: shapely.union_all(own) for name, own in parts.items()}
    return Areas(shapes, header, headers, tuple(notice.remark for notice in findings.in_order()))


def no_areas(file: str = "") -> InputError:
    return InputError(
        Message("The file holds no areas."),
        Message("Draw each rep's area as a polygon, and save as GeoJSON, KML or a shapefile."),
        file=file,
    )


def _attribute(
    table: Table, headers: tuple[str, ...], given: str | None, reps: set[str], findings: Findings
) -> str:
    """The one that was named, else that with most of the team's names, else by its header."""
    by_header = guess_columns(table, "areas", {"rep": given} if given else None).get("rep")
    if given and by_header:
        return by_header
    cells = {
        header: {
            fold(cell)
            for row, cell in zip(table.numbers, table.column(header), strict=True)
            if cell and row in table.outlines
        }
        for header in headers
    }
    filled = [header for header in headers if cells[header]]
    merits = {header: (len(cells[header] & reps), header == by_header) for header in filled}
    best = max(filled, key=merits.__getitem__, default="")
    choose = Message("If it is another, choose it in the app or with --areas-column HEADER.")
    if not best:
        raise InputError(
            Message("The areas have no names."),
            Message("Name each area after its rep."),
            file=table.file,
        )
    if not any(merits[best]) and len(filled) > 1:
        raise InputError(
            Message("No attribute seems to name the reps: {names}.", names=", ".join(filled)),
            Message("Choose one in the app or with --areas-column HEADER."),
            file=table.file,
        )
    if len(filled) > 1 and fold(best) != "rep":
        findings.add("note", Message('The reps were read from "{name}".', name=best), choose)
    return best


def _system(table: Table, given: str) -> Any:
    """None for plain degrees."""
    code = given or table.crs
    if not projections.is_plain_degrees(code):
        try:
            return projections.system_of(code)
        except InputError as error:
            raise InputError(error.remark.text, _name_a_system(), file=table.file) from None
    if not any(map(_is_on_earth, table.outlines.values())):
        text = Message("The areas are not in degrees, and their coordinate system is not known.")
        raise InputError(text, _name_a_system(), file=table.file)
    return None


def _name_a_system() -> Message:
    return Message("Give its code, such as EPSG:25830, in the app or with --areas-crs.")


def _usable(outline: Any, system: Any, name: str, row: int, findings: Findings) -> Any:
    import shapely

    shape = _in_degrees(shapely.force_2d(outline), system)
    if not _is_on_earth(shape):
        text = Message("The area of {rep} is off the map, so it is not used.", rep=shorten(name))
        findings.add("fault", text, _name_a_system(), row=row)
        return None
    mended = shapely.make_valid(shape, method="structure", keep_collapsed=False)
    parts = shapely.get_parts(shapely.get_parts(mended))
    mended = shapely.union_all(parts[shapely.area(parts) > 0])
    if not mended.area:
        text = Message("The area of {rep} encloses nothing, so it is not used.", rep=shorten(name))
        findings.add("fault", text, Message("Draw it again as a closed shape."), row=row)
        return None
    if not outline.is_valid:
        text = Message("The outline of {rep} crosses itself, and was mended.", rep=shorten(name))
        findings.add("warning", text, Message("Check it on the map."), row=row)
    return mended


def _in_degrees(shape: Any, system: Any) -> Any:
    import numpy as np
    import shapely
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    if system is None or not 0 < shape.length < math.inf:
        return shape
    try:
        transformer = Transformer.from_crs(system, "EPSG:4326", always_xy=True)
    except ProjError:
        return shapely.Polygon()

    def moved(corners: Any) -> Any:
        lons, lats = transformer.transform(*corners.T)
        if system.is_projected and np.isfinite(lons).all():
            lons = np.unwrap(lons, period=360)  # so that the date line tears nothing
        return np.c_[lons, lats]

    if system.is_projected and shape.is_valid:
        shape = shape.segmentize(shape.length / _PIECES)
    return shapely.transform(shape, moved)


def _is_on_earth(shape: Any) -> bool:
    west, south, east, north = shape.bounds
    return -360 <= west <= east <= 360 and -90 <= south <= north <= 90


def _report_other_features(table: Table, header: str, findings: Findings) -> None:
    cells = zip(table.numbers, table.column(header), strict=True)
    if others := {row: name for row, name in cells if row not in table.outlines}:
        names = ", ".join(dict.fromkeys(filter(None, others.values())))
        findings.add(
            "warning",
            Message(
                "Points, lines and damaged shapes are not used ({count}): {names}.",
                count=len(others),
                names=shorten(names) or "-",
            ),
            Message("If one is meant as an area, draw it again as a polygon."),
            row=min(others),
        )
