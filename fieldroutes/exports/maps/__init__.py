"""Folium maps that draw with no internet. Importing this loads folium."""

from fieldroutes.exports.drawing.geometry import plan_positions
from fieldroutes.exports.drawing.tiles import Tiles, configured_tiles
from fieldroutes.exports.maps.base import base_map
from fieldroutes.exports.maps.elements import escape
from fieldroutes.exports.maps.layers import (
    Marker,
    areas_layer,
    left_out_layer,
    owners_layer,
    pins_layer,
    routes_layer,
    territories_layer,
    unowned_layer,
)
from fieldroutes.exports.maps.picking import circled_shops, clicked_position, clicked_shop

__all__ = [
    "Marker",
    "Tiles",
    "areas_layer",
    "base_map",
    "circled_shops",
    "clicked_position",
    "clicked_shop",
    "configured_tiles",
    "escape",
    "left_out_layer",
    "owners_layer",
    "pins_layer",
    "plan_positions",
    "routes_layer",
    "territories_layer",
    "unowned_layer",
]
