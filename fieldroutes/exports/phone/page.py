"""One HTML file that needs no connection, and no scripts except to record visits."""

from __future__ import annotations

import io
from collections.abc import Iterable
from functools import cache, partial

import jinja2

from fieldroutes.exports.content import links
from fieldroutes.exports.content.sheets import Export
from fieldroutes.exports.drawing.sketch import HOUSE, Point, sketch
from fieldroutes.exports.drawing.tiles import OSM_CREDIT
from fieldroutes.exports.files.names import file_names
from fieldroutes.exports.wording import Wording

_SIZE = (720, 560)
_RADIUS = 19
_MOST_STREETS = 2500  # on one map
_STREETS_IN_FILE = 60_000


def write(export: Export) -> bytes:
    t = export.wording
    words = {
        "start": t("Start point"),
        "end": t("End point"),
        "lunch": t("Break"),
        "done": t("Done"),
        "map": t("Map of the route"),
        "estimate": t.estimate_note(),
        "nothing": t("No visits are planned."),
        "streets": OSM_CREDIT,
        "note": t("Note"),
        "clear_mark": t("Clear"),  # in Jinja, `clear` and `copy` would be methods of the dict
        "send": t("Send the report"),
        "copy_text": t("Copy as text"),
        "no_storage": t(
            "This browser cannot store what you record. Send the report before you close or "
            "reload this page."
        ),
        "no_scripts": t("To record visits and send a report, open this file in a browser."),
    }
    most_streets = min(_MOST_STREETS, 1 + _STREETS_IN_FILE // max(1, len(export.routes)))
    pieces = _template().generate(
        export=export,
        t=t,
        words=words,
        script_words=_script_words(t),
        files=file_names(export.routes_of),
        size=_SIZE,
        radius=_RADIUS,
        house=[(x * _RADIUS, y * _RADIUS) for x, y in HOUSE],
        path=_path,
        sketch=partial(
            sketch,
            positions=export.positions,
            streets=export.streets,
            t=t,
            size=_SIZE,
            radius=_RADIUS,
            most_streets=most_streets,
        ),
        google_maps=partial(links.google_maps, mode=export.plan.settings.mode),
        waze=links.waze,
    )
    file = io.BytesIO()
    file.writelines(piece.encode("utf-8", "replace") for piece in pieces)
    return file.getvalue()


def _script_words(t: Wording) -> dict[str, str]:
    """The scripts fill in the values."""
    return {
        "made": t("Visited"),
        "missed": t("Not visited"),
        "closed": t("Closed"),
        "report": t("Visit report"),
        "file": t("visits"),
        "unsent": t("Report not sent yet"),
        "empty": t("Mark the stops above, then send the report."),
        "open": t("Stops not marked: {count}. They will count as visited.", count="{count}"),
        "others": t("It also holds what was not sent from: {days}.", days="{days}"),
        "reported": t(
            'This was already reported as "{outcome}". To correct that, mark it and send again.',
            outcome="{outcome}",
        ),
        "shared": t("The report was shared."),
        "saved": t("Look for {file} in your downloads, and send it to the office.", file="{file}"),
        "copied": t("Copied. Paste it into a message to the office."),
        "byHand": t("Copy all the text below, and paste it into a message to the office."),
    }


def _path(lines: Iterable[list[Point]]) -> str:
    return "".join("M" + " ".join(f"{x:.0f},{y:.0f}" for x, y in line) for line in lines)


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("fieldroutes.exports.phone", "."),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    return environment.get_template("page.html")
