"""`map.html`: the whole plan, with a legend to choose reps and days."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from fieldroutes.exports.content.sheets import Export
from fieldroutes.exports.drawing.backdrop import streets_of
from fieldroutes.exports.drawing.geometry import plan_positions
from fieldroutes.exports.maps.base import base_map, page_bytes
from fieldroutes.exports.maps.elements import Call, escape
from fieldroutes.exports.maps.layers import areas_layer, left_out_layer, routes_layer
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
    page.add_child(areas_layer(export.areas, export.looks))
    page.add_child(routes_layer(plan, language=t.language, units=t.units))
    page.add_child(left_out_layer(plan, language=t.language))
    page.add_child(Call("addLegend", _legend(export)))
    return page_bytes(page, export.title, t.language)


def _legend(export: Export) -> dict[str, Any]:
    t, routes = export.wording, export.routes
    estimated = any(leg.estimated for route in routes for leg in route.legs)
    left_out = len(export.plan.unassigned)
    words = {
        "title": t("Routes"),
        "allDays": t("All days"),
        "everyone": t("Whole team"),
        "territories": t("Territories"),
        "hint": t("Click a name to see that rep alone."),
        "leftOut": t("Visits left out: {count}", count=t.number(left_out)) if left_out else "",
        "estimated": t("Estimated as a straight line") if estimated else "",
    }
    return {
        "language": t.language,
        "unitMetres": UNITS[t.units],
        "columns": [escape(t("Visits")), t.units],
        "words": {key: escape(text) for key, text in words.items()},
        "days": [
            {"value": day.isoformat(), "label": escape(t.day(day))}
            for day in sorted({route.day for route in routes})
        ],
        "reps": [{"name": escape(rep), "look": asdict(look)} for rep, look in export.looks.items()],
    }
