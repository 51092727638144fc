"""All the files of a plan, in one folder."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from fieldroutes.exports.files.atomic import write_together
from fieldroutes.exports.formats import (
    COVERAGE_NAME,
    ZIP_NAME,
    check_formats,
    content,
    file_name,
    open_export,
    zipped,
)
from fieldroutes.exports.tables import csv_files
from fieldroutes.exports.tables.csv_text import encode
from fieldroutes.model.plan import Plan
from fieldroutes.model.progress import Monitor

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


def _when_written(make: Callable[[], bytes]) -> Iterator[bytes]:
    """So that only one file is in memory at a time, and a bad folder is found before the work."""
    yield make()
