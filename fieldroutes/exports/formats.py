"""A plan or territories as one file of any format, or a plan as a zip with files for each rep."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

from fieldroutes.exports.content.options import Options
from fieldroutes.exports.content.territories import TerritoryExport
from fieldroutes.exports.files.names import file_names
from fieldroutes.exports.tables import csv_files, territory_files
from fieldroutes.exports.tables.csv_text import encode
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop
from fieldroutes.model.territories import Territories

if TYPE_CHECKING:
    from fieldroutes.exports.content.sheets import Export


@dataclass(frozen=True)
class Format:
    """`module` has `write(export) -> bytes`, and is imported only when it is needed."""

    label: Message
    media_type: str
    module: str


FORMATS = {
    "pdf": Format(Message("Sheets to print (PDF)"), "application/pdf", "pdf.document"),
    "html": Format(Message("Page for the phone (HTML)"), "text/html", "phone.page"),
    "xlsx": Format(
        Message("Excel workbook (XLSX)"),
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        "writers.workbook",
    ),
    "csv": Format(Message("Table of visits (CSV)"), "text/csv", ""),
    "gpx": Format(Message("Routes for a GPS (GPX)"), "application/gpx+xml", "writers.gpx"),
    "ics": Format(Message("Calendar (iCalendar)"), "text/calendar", "writers.ical"),
    "geojson": Format(
        Message("Routes and territories for a GIS (GeoJSON)"),
        "application/geo+json",
        "writers.geojson",
    ),
    "map": Format(Message("Interactive map (HTML)"), "text/html", "maps.page"),
}
ZIP_NAME = "sheets.zip"
COVERAGE_NAME = "coverage.csv"
TERRITORY_FILES = {  # and their media types
    "territories.csv": "text/csv",
    "territory_summary.csv": "text/csv",
    "territories.geojson": FORMATS["geojson"].media_type,
    "map.html": FORMATS["map"].media_type,
}


def render(plan: Plan, format: str, *, rep: str | None = None, **options: Any) -> tuple[str, bytes]:
    """The name and content of one file, for the team or one rep. See `Options` for the rest."""
    format = _known(format)
    export = open_export(plan, **options)
    if rep is None:
        return file_name(format), content(export, format)
    own = export.of(rep)
    return file_name(format, file_names(export.routes_of)[rep]), content(own, format)


def team_zip(
    plan: Plan, formats: Iterable[str] = ("pdf",), *, monitor: Monitor | None = None, **options: Any
) -> tuple[str, bytes]:
    """The name and content of a zip with each format for each rep who has a visit."""
    return ZIP_NAME, zipped(open_export(plan, **options), check_formats(formats), monitor)


def render_territories(
    territories: Territories,
    shops: Iterable[Shop],
    name: str,
    *,
    settings: Settings | None = None,
    slots: Mapping[str, int] | None = None,
    **options: Any,
) -> bytes:
    """One of `TERRITORY_FILES`. `shops` are all the list's rows, located."""
    export = TerritoryExport(territories, shops, Options(**options), settings, slots)
    return territory_content(export, name)


def territory_content(export: TerritoryExport, name: str) -> bytes:
    territories, style = export.territories, export.options.csv_style
    if name == "territories.csv":
        return encode(territory_files.territories_csv(territories, export.shops, style))
    if name == "territory_summary.csv":
        return encode(territory_files.territory_summary_csv(territories, style))
    if name == "territories.geojson":
        from fieldroutes.exports.writers.geojson import write_territories

        return write_territories(export)
    if name != "map.html":
        raise KeyError(name)
    from fieldroutes.exports.maps.territory_page import write

    return write(export)


def check_formats(formats: str | Iterable[str]) -> list[str]:
    """The formats, each once, from a list or from text such as `pdf,xlsx`."""
    given = formats.split(",") if isinstance(formats, str) else formats
    return list(dict.fromkeys(_known(name) for name in given if name.strip()))


def _known(name: str) -> str:
    format = name.strip().lower()
    if format not in FORMATS:
        raise InputError(
            Message('There is no export format "{name}".', name=name),
            Message("Choose from: {choices}.", choices=", ".join(FORMATS)),
        )
    return format


def open_export(plan: Plan, **options: Any) -> Export:
    from fieldroutes.exports.content.sheets import Export

    return Export(plan, Options(**options))


def file_name(format: str, stem: str | None = None) -> str:
    if format == "map":
        return f"{stem}.map.html" if stem else "map.html"
    return f"{stem or 'routes'}.{format}"


def content(export: Export, format: str) -> bytes:
    if format == "csv":
        return encode(csv_files.routes_csv(export.plan, export.options.csv_style))
    return import_module(f"fieldroutes.exports.{FORMATS[format].module}").write(export)


def zipped(export: Export, formats: list[str], monitor: Monitor | None = None) -> bytes:
    monitor = monitor or Monitor()
    with_coverage = "csv" in formats and export.plan.settings.rolling
    stems = file_names(export.routes_of, taken=["coverage"] * with_coverage)
    reps = [rep for rep, routes in export.routes_of.items() if routes]
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for done, rep in enumerate(reps):
            monitor.raise_if_stopped()
            monitor.report(Message("Writing the reps' sheets"), done / len(reps))
            own = export.of(rep)
            for format in formats:
                archive.writestr(file_name(format, stems[rep]), content(own, format))
        if with_coverage:
            table = csv_files.coverage_csv(export.plan, export.options.csv_style)
            archive.writestr(COVERAGE_NAME, encode(table))
    return buffer.getvalue()
