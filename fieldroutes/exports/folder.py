"""All the files of a plan, or of territories, in one folder."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from fieldroutes.exports.content.options import Options
from fieldroutes.exports.content.territories import TerritoryExport
from fieldroutes.exports.files.atomic import write_together
from fieldroutes.exports.formats import (
    COVERAGE_NAME,
    TERRITORY_FILES,
    ZIP_NAME,
    check_formats,
    content,
    file_name,
    open_export,
    territory_content,
    zipped,
)
from fieldroutes.exports.tables import csv_files
from fieldroutes.exports.tables.csv_text import encode
from fieldroutes.model.plan import Plan
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop
from fieldroutes.model.territories import Territories

_HANDED_TO_REPS = ("pdf", "html", "gpx", "ics")


def write_plan(
    plan: Plan,
    folder: str | Path,
    *,
    formats: str | Iterable[str] = (),
    monitor: Monitor | None = None,
    **options: Any,
) -> list[Path]:
    """Writes the CSV files, `plan.json`, `map.html` and `routes.<format>` for each format.

    Formats that reps carry also go, rep by rep, into `sheets.zip`. Nothing is replaced until
    every file is ready. The options are those of `Options`.
    """
    from fieldroutes.planning.plan_file import dumps

    formats = check_formats(formats)
    export = open_export(plan, **options)
    style, language = export.options.csv_style, export.options.language
    makers: dict[str, Callable[[], bytes]] = {
        "routes.csv": partial(content, export, "csv"),
        "summary.csv": lambda: encode(csv_files.summary_csv(plan, style)),
        "unassigned.csv": lambda: encode(csv_files.unassigned_csv(plan, style, language=language)),
    }
    if plan.changes is not None:
        makers["changes.csv"] = lambda: encode(csv_files.changes_csv(plan, style))
    if plan.settings.rolling:
        makers[COVERAGE_NAME] = lambda: encode(csv_files.coverage_csv(plan, style))
    makers["plan.json"] = lambda: dumps(plan).encode("utf-8", "replace")
    for format in ("map", *formats):
        makers[file_name(format)] = partial(content, export, format)
    if handed := [format for format in formats if format in _HANDED_TO_REPS]:
        makers[ZIP_NAME] = partial(zipped, export, handed, monitor)

    folder = Path(folder)
    stale = [folder / name for name in ("changes.csv", COVERAGE_NAME) if name not in makers]
    files = {folder / name: _when_written(make) for name, make in makers.items()}
    return write_together(files, stale=stale)


def write_territories(
    territories: Territories,
    shops: Iterable[Shop],
    folder: str | Path,
    *,
    settings: Settings | None = None,
    slots: Mapping[str, int] | None = None,
    **options: Any,
) -> list[Path]:
    """Writes `territories.csv`, `territory_summary.csv`, `territories.geojson` and `map.html`.

    `settings` give the map its streets, and a plan's `slots` keep its reps' colours. The options
    are those of `Options`.
    """
    export = TerritoryExport(territories, shops, Options(**options), settings, slots)
    return write_together(
        {
            Path(folder, name): _when_written(partial(territory_content, export, name))
            for name in TERRITORY_FILES
        }
    )


def _when_written(make: Callable[[], bytes]) -> Iterator[bytes]:
    """So that only one file is in memory at a time, and a bad folder is found before the work."""
    yield make()
