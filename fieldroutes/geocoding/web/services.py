"""The requests and replies of Nominatim and Photon."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from fieldroutes.geocoding.hits import Precision
from fieldroutes.model.team import Position

RESULTS = "5"


@dataclass(frozen=True)
class Candidate:
    """One result, with the precision that the service claims for it."""

    position: Position
    precision: Precision
    label: str
    street: str = ""
    number: str = ""
    landmark: str = ""  # the name of a building or business, unless it is just its town's
    is_itemised: bool = True  # False: the label is all that is known of its address


@dataclass(frozen=True)
class Service:
    path: str
    options: dict[str, str]
    unwrap: Callable[[Any], Any]  # the list of results in a reply
    read: Callable[[Any], Candidate]

    def results_in(self, reply: Any) -> list[Any]:
        """The raw results, once each has proved readable."""
        try:
            results = self.unwrap(reply)
            if not isinstance(results, list):
                raise TypeError(results)
            for result in results:
                self.read(result)
        except (TypeError, LookupError, AttributeError, OverflowError) as error:
            raise ValueError("not a list of results") from error
        return results


def _read_nominatim(result: dict[str, Any]) -> Candidate:
    address = result.get("address") or {}
    rank = int(result.get("place_rank") or (30 if "house_number" in address else 0))
    street = address.get("road") or address.get("pedestrian") or address.get("square") or ""
    precision: Precision = "house" if rank >= 28 else "street" if rank >= 26 else "area"
    kind = (result.get("osm_type"), result.get("category"), result.get("type"))
    if precision == "house" and kind == ("way", "place", "house"):  # an interpolation line
        precision = "interpolated"
    towns = [address.get(key) for key in ("city", "town", "village", "suburb", "municipality")]
    return Candidate(
        _position(result["lat"], result["lon"]),
        precision,
        str(result.get("display_name", "")),
        str(street),
        str(address.get("house_number", "")),
        _landmark(result.get("name"), towns),
        is_itemised=bool(address),
    )


def _read_photon(feature: dict[str, Any]) -> Candidate:
    lon, lat = feature["geometry"]["coordinates"][:2]
    found = {key: str(value) for key, value in (feature.get("properties") or {}).items() if value}
    name, street, number = (found.get(key, "") for key in ("name", "street", "housenumber"))
    kind = found.get("type") or ("street" if found.get("osm_key") == "highway" else "")
    precision: Precision = "area"
    if kind == "street":
        precision, street, name = "street", street or name, ""
    elif kind == "house" or number:
        precision = "house"
    parts = (name, f"{street} {number}".strip(), found.get("city"), found.get("country"))
    label = ", ".join(dict.fromkeys(filter(None, parts)))
    landmark = _landmark(name, [found.get("city"), found.get("district")])
    return Candidate(_position(lat, lon), precision, label, street, number, landmark)


def _landmark(name: Any, towns: list[Any]) -> str:
    return str(name) if name and name not in towns else ""


def _position(lat: Any, lon: Any) -> Position:
    position = float(lat), float(lon)
    if not (abs(position[0]) <= 90 and abs(position[1]) <= 180):
        raise ValueError(f"{position} is not on Earth")
    return position


SERVICES = {
    "nominatim": Service(
        "/search",
        {"format": "jsonv2", "addressdetails": "1", "limit": RESULTS},
        lambda reply: reply,
        _read_nominatim,
    ),
    "photon": Service("/api", {"limit": RESULTS}, lambda reply: reply["features"], _read_photon),
}
