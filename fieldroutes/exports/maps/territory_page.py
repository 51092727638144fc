"""The `map.html` of territories: areas, shops, and a legend with each rep's figures."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from fieldroutes.exports.content.territories import TerritoryExport
from fieldroutes.exports.drawing.backdrop import streets_round
from fieldroutes.exports.maps.base import base_map, page_bytes
from fieldroutes.exports.maps.elements import Call, escape
from fieldroutes.exports.maps.layers import areas_layer, owners_layer, unowned_layer
from fieldroutes.model.team import Position
from fieldroutes.model.territories import Territory
from fieldroutes.planning.advice import spread


def write(export: TerritoryExport) -> bytes:
    territories, t = export.territories, export.wording
    positions = _in_view(export)
    page = base_map(
        positions,
        streets=streets_round(positions, export.settings),
        tiles=export.options.tiles,
        language=t.language,
        units=t.units,
    )
    page.add_child(areas_layer(export.areas, export.looks, named=True))
    page.add_child(owners_layer(export.shops, territories.owners, export.looks))
    page.add_child(unowned_layer(export.shops, territories.unowned, language=t.language))
    page.add_child(Call("addLegend", _legend(export)))
    return page_bytes(page, t("Territories"), t.language)


def _in_view(export: TerritoryExport) -> list[Position]:
    """A stray row must not set the view."""
    owned = [place for id_, place in export.positions.items() if id_ in export.territories.owners]
    positions = owned or list(export.positions.values())
    strays = spread.strays(spread.points_of(positions), spread.points_of(()))
    return [place for at, place in enumerate(positions) if at not in strays]


def _legend(export: TerritoryExport) -> dict[str, Any]:
    t, summary = export.wording, export.territories.summary
    rows, has_value = {row.rep: row for row in summary}, any(row.value for row in summary)
    unowned = len(export.territories.unowned)

    def figures(own: Sequence[Territory]) -> list[str]:
        shops, hours = sum(row.shops for row in own), sum(row.work_hours for row in own)
        value = [t.number(sum(row.value for row in own))] * has_value
        return [t.number(shops), t.number(hours, 1), *value]

    words = {
        "title": t("Territories"),
        "everyone": t("Whole team"),
        "territories": t("Areas"),
        "hint": t("Click a name to see that rep alone."),
        "leftOut": t("Shops with no rep: {count}", count=t.number(unowned)) if unowned else "",
    }
    columns = [t("Shops"), t("Hours a week"), *[t("Value")] * has_value]
    return {
        "words": {key: escape(text) for key, text in words.items()},
        "columns": list(map(escape, columns)),
        "days": [],
        "totals": figures(summary),
        "reps": [
            {
                "name": escape(rep),
                "look": asdict(look),
                "figures": figures([rows.get(rep, Territory(rep))]),
            }
            for rep, look in export.looks.items()
        ],
    }
