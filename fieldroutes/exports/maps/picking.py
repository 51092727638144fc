"""What the user pointed at, from the dictionary that `st_folium` returns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from fieldroutes.exports.drawing.geometry import shop_positions, unwrap
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Position

MapEvents = Mapping[str, Any] | None


def clicked_shop(events: MapEvents) -> str | None:
    """The id of the shop or pin last clicked. Needs `last_active_drawing`."""
    return _properties(events).get("shop_id")


def clicked_position(events: MapEvents) -> Position | None:
    """The place last clicked. Needs `last_clicked`."""
    click = (events or {}).get("last_clicked")
    return (click["lat"], unwrap(click["lng"], 0)) if click else None


def circled_shops(events: MapEvents, shops: Iterable[Shop]) -> list[str]:
    """The ids of those shops that the last lasso went round. Needs `last_active_drawing`."""
    if not events or _properties(events).get("kind") != "lasso":
        return []
    import shapely

    ring = events["last_active_drawing"]["geometry"]["coordinates"][0]
    area = shapely.make_valid(shapely.Polygon(ring), method="structure")
    shapely.prepare(area)
    return [
        shop_id
        for shop_id, (lat, lon) in shop_positions(shops).items()
        if shapely.intersects_xy(area, unwrap(lon, ring[0][0]), lat)
    ]


def _properties(events: MapEvents) -> Mapping[str, Any]:
    return ((events or {}).get("last_active_drawing") or {}).get("properties") or {}
