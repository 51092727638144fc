"""`map.html`: the whole plan, with a legend to choose reps and days."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from branca.element import Element

from fieldroutes.exports.content.sheets import Export
from fieldroutes.exports.drawing.backdrop import streets_of
from fieldroutes.exports.drawing.geometry import plan_positions
from fieldroutes.exports.maps.base import base_map
from fieldroutes.exports.maps.elements import Call, escape
from fieldroutes.exports.maps.layers import left_out_layer, routes_layer, territories_layer
from fieldroutes.exports.wording import UNITS


def write(export: Export) -> bytes:
    plan, t = export.plan, export.wording
    positions = plan_positions(plan)
    page = base_map(
        positions,
        # Asked for rep by rep, a large extract would be read through once for each.
        streets=streets_of(plan) if export.rep is None else export.streets.around(positions),
        tiles=export.options.tiles,
        language=t.language,
        units=t.units,
    )
    page.add_child(territories_layer(plan))
    page.add_child(routes_layer(plan, language=t.language, units=t.units))
    page.add_child(left_out_layer(plan, language=t.language))
    page.add_child(Call("addLegend", _legend(export)))
    figure: Any = page.get_root()
    figure.header.add_child(Element(f"<title>{escape(export.title)}</title>"))
    html = figure.render().replace("<html>", f'<html lang="{t.language}">', 1)
    return html.encode("utf-8", "replace")


def _legend(export: Export) -> dict[str, Any]:
    t, routes = export.wording, export.routes
    estimated = any(leg.estimated for route in routes for leg in route.legs)
    left_out = len(export.plan.unassigned)
    words = {
        "title": t("Routes"),
        "allDays": t("All days"),
        "everyone": t("Whole team"),
        "visits": t("Visits"),
        "territories": t("Territories"),
        "hint": t("Click a name to see that rep alone."),
        "leftOut": t("Visits left out: {count}", count=t.number(left_out)) if left_out else "",
        "estimated": t("Estimated as a straight line") if estimated else "",
    }
    return {
        "language": t.language,
        "unit": {"name": t.units, "metres": UNITS[t.units]},
        "words": {key: escape(text) for key, text in words.items()},
        "days": [
            {"value": day.isoformat(), "label": escape(t.day(day))}
            for day in sorted({route.day for route in routes})
        ],
        "reps": [{"name": escape(rep), "look": asdict(look)} for rep, look in export.looks.items()],
    }
