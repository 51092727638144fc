"""Links that open a navigation app. They hold positions only, never users' text."""

from __future__ import annotations

from collections.abc import Sequence
from urllib.parse import urlencode

from fieldroutes.model.settings import Mode
from fieldroutes.model.team import Position

PLACES_PER_LINK = 4  # phone browsers take three waypoints and a destination

_TRAVEL_MODES = {"walk": "walking", "bike": "bicycling", "drive": "driving"}


def google_maps(places: Sequence[Position], mode: Mode, origin: Position | None = None) -> str:
    """Directions through the places in order, from the origin or else from where the phone is."""
    query = {
        "api": "1",
        "origin": _text(origin) if origin else "",
        "destination": _text(places[-1]),
        "waypoints": "|".join(map(_text, places[:-1])),
        "travelmode": _TRAVEL_MODES[mode],
    }
    given = {name: value for name, value in query.items() if value}
    return f"https://www.google.com/maps/dir/?{urlencode(given)}"


def waze(place: Position) -> str:
    return f"https://waze.com/ul?{urlencode({'ll': _text(place), 'navigate': 'yes'})}"


def _text(position: Position) -> str:
    return f"{position[0]:.6f},{position[1]:.6f}"
