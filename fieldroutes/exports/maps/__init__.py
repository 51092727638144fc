"""Folium maps that draw with no internet. Importing this loads folium."""

from fieldroutes.exports.drawing.backdrop import streets_of
from fieldroutes.exports.drawing.geometry import plan_positions
from fieldroutes.exports.drawing.tiles import OPENSTREETMAP, Tiles, configured_tiles
from fieldroutes.exports.maps.base import base_map
from fieldroutes.exports.maps.layers import (
    Marker,
    left_out_layer,
    pins_layer,
    routes_layer,
    territories_layer,
)
from fieldroutes.exports.maps.picking import circled_shops, clicked_position, clicked_shop
from fieldroutes.exports.maps.text import escape

__all__ = [
    "OPENSTREETMAP",
    "Marker",
    "Tiles",
    "base_map",
    "circled_shops",
    "clicked_position",
    "clicked_shop",
    "configured_tiles",
    "escape",
    "left_out_layer",
    "pins_layer",
    "plan_positions",
    "routes_layer",
    "streets_of",
    "territories_layer",
]
