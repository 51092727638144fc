"""What the user pointed at, from the dictionary that `st_folium` returns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from fieldroutes.exports.drawing.geometry import shop_positions, unwrap
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Position

Result = Mapping[str, Any] | None


def clicked_shop(result: Result) -> str | None:
    """The id of the shop or pin last clicked. Needs `last_active_drawing`."""
    return _properties(result).get("shop_id")


def clicked_position(result: Result) -> Position | None:
    """The place last clicked. Needs `last_clicked`."""
    click = (result or {}).get("last_clicked")
    return (click["lat"], unwrap(click["lng"], 0)) if click else None


def circled_shops(result: Result, shops: Iterable[Shop]) -> list[str]:
    """The ids of those shops that the last lasso went round. Needs `last_active_drawing`."""
    if not result or _properties(result).get("kind") != "lasso":
        return []
    import shapely

    ring = result["last_active_drawing"]["geometry"]["coordinates"][0]
    area = shapely.make_valid(shapely.Polygon(ring), method="structure")
    shapely.prepare(area)
    return [
        shop_id
        for shop_id, (lat, lon) in shop_positions(shops).items()
        if shapely.intersects_xy(area, unwrap(lon, ring[0][0]), lat)
    ]


def _properties(result: Result) -> Mapping[str, Any]:
    return ((result or {}).get("last_active_drawing") or {}).get("properties") or {}
