"""Real shops with a mapped address, geocoded from their text and measured against their node."""

import csv
import re
import unicodedata
from dataclasses import dataclass, replace
from functools import cache

from pyproj import Geod

from fieldroutes.geocoding.hits import Hit
from fieldroutes.geocoding.locating import find_with
from fieldroutes.geocoding.offline.geocoder import OfflineGeocoder
from fieldroutes.model.progress import Monitor

WRONG_STREET_METRES = 250  # a namesake is farther off than this
ABBREVIATIONS = {
    "RUA": "R.",
    "AVENIDA": "AV.",
    "PRACA": "PC.",
    "TRAVESSA": "TV.",
    "LARGO": "LG.",
    "CALLE": "C/",
    "DOUTOR": "DR.",
    "DOCTOR": "DR.",
    "SANTA": "STA.",
    "SAO": "S.",
    "DOM": "D.",
    "DONA": "D.",
    "CORONEL": "CEL.",
}


@dataclass(frozen=True)
class Outcome:
    shop: dict
    hit: Hit

    @property
    def metres(self):
        if not self.hit.usable:
            return float("inf")
        lat, lon = self.hit.position
        return Geod(ellps="WGS84").inv(lon, lat, self.shop["lon"], self.shop["lat"])[2]


def addressed_shops(file):
    with file.open(encoding="utf-8") as lines:
        rows = [row for row in csv.DictReader(lines) if row["street"] and row["number"]]
    return [{**row, "lat": float(row["lat"]), "lon": float(row["lon"])} for row in rows]


def as_mapped(shop):
    return f"{shop['street']} {shop['number']}"


def retyped(shop):
    """Without accents, in capitals, abbreviated, and with no "de" after the kind of street."""
    street = unicodedata.normalize("NFKD", shop["street"]).encode("ascii", "ignore").decode()
    words = re.sub(r"^(\w+) D[AEO]S? ", r"\1 ", street.upper()).split()
    return f"{' '.join(ABBREVIATIONS.get(word, word) for word in words)}, Nº {shop['number']}"


def without_nodes(features, shops):
    ids = {shop["id"] for shop in shops}
    return replace(features, houses=[h for h in features.houses if h.osm_id not in ids])


def geocode(features, shops, write=as_mapped):
    addresses = [write(shop) for shop in shops]
    hits = find_with(OfflineGeocoder(features).candidates, addresses, [], Monitor())
    return [Outcome(shop, hits[address]) for shop, address in zip(shops, addresses, strict=True)]


def share_within(outcomes, metres):
    return sum(outcome.metres <= metres for outcome in outcomes) / len(outcomes)


def without_street(features, street):
    """As if the extract had never heard of that street, under any spelling of its name."""
    return replace(
        features,
        houses=[house for house in features.houses if not same_street(house.street, street)],
        roads=[road for road in features.roads if not same_street(road.street, street)],
    )


def same_street(one, other):
    return _bare(one) == _bare(other)


def wrong_streets(outcomes):
    """The `house` results on a street that is not the shop's."""
    return [
        outcome
        for outcome in outcomes
        if outcome.hit.precision == "house"
        and (
            outcome.metres > WRONG_STREET_METRES
            or not _bare(outcome.shop["street"]) <= _bare(outcome.hit.matched)
        )
    ]


@cache
def _bare(street):
    """Its words as `retyped` writes them. It shares no code with the geocoder's own matching."""
    words = re.findall(r"\w+", retyped({"street": street, "number": ""}).split(",")[0])
    return frozenset(words) - {"DE", "DA", "DO", "DOS", "DAS", "C"}
