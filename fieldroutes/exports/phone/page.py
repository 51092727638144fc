"""One HTML file that needs no connection, and no scripts except to remember ticks."""

from __future__ import annotations

import io
from collections.abc import Iterable
from functools import cache, partial

import jinja2

from fieldroutes.exports.content import links
from fieldroutes.exports.content.sheets import Export
from fieldroutes.exports.drawing.sketch import HOUSE, Point, sketch
from fieldroutes.exports.drawing.tiles import OSM_CREDIT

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
    }
    most_streets = min(_MOST_STREETS, 1 + _STREETS_IN_FILE // max(1, len(export.routes)))
    pieces = _template().generate(
        export=export,
        t=t,
        words=words,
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
