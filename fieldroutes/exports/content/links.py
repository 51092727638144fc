"""Links that open a navigation app. They hold positions only, never users' text."""

from __future__ import annotations

from collections.abc import Sequence

from fieldroutes.model.settings import Mode
from fieldroutes.model.team import Position

PLACES_PER_LINK = 4  # phone browsers take three waypoints and a destination

_TRAVEL_MODES = {"walk": "walking", "bike": "bicycling", "drive": "driving"}


def google_maps(places: Sequence[Position], mode: Mode, origin: Position | None = None) -> str:
    """Directions through the places in order, from the origin or else from where the phone is."""
    query = ["api=1"]
    if origin:
        query.append(f"origin={_encoded(origin)}")
    query.append(f"destination={_encoded(places[-1])}")
    if len(places) > 1:
        query.append("waypoints=" + "%7C".join(map(_encoded, places[:-1])))
    query.append(f"travelmode={_TRAVEL_MODES[mode]}")
    return "https://www.google.com/maps/dir/?" + "&".join(query)


def waze(place: Position) -> str:
    return f"https://waze.com/ul?ll={_encoded(place)}&navigate=yes"


def _encoded(position: Position) -> str:
    return f"{position[0]:.6f}%2C{position[1]:.6f}"
