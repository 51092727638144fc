"""All the files of a plan, in one folder."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from fieldroutes.exports import tables
from fieldroutes.exports.files import write_together
from fieldroutes.exports.formats import (
    ZIP_NAME,
    check_formats,
    content,
    file_name,
    open_binder,
    zipped,
)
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
    binder = open_binder(plan, **options)
    style, language = binder.options.csv_style, binder.options.language
    files = {
        "routes.csv": content(binder, "csv"),
        "summary.csv": tables.encode(tables.summary_csv(plan, style)),
        "unassigned.csv": tables.encode(tables.unassigned_csv(plan, style, language=language)),
    }
    if plan.changes is not None:
        files["changes.csv"] = tables.encode(tables.changes_csv(plan, style))
    files["plan.json"] = dumps(plan).encode("utf-8", "replace")
    for format in ("map", *formats):
        if file_name(format) not in files:
            files[file_name(format)] = content(binder, format)
    if handed := [format for format in formats if format in _HANDED_TO_REPS]:
        files[ZIP_NAME] = zipped(binder, handed, monitor)

    folder = Path(folder)
    stale = [] if "changes.csv" in files else [folder / "changes.csv"]
    return write_together({folder / name: data for name, data in files.items()}, stale=stale)
