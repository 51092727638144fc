"""Reads the addresses, named streets and places of an `.osm.pbf` or `.osm` file."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any

import osmium

from fieldroutes.geocoding.offline.features import Features, House, Line, Place, Road, Span
from fieldroutes.geocoding.words import leading_digits
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor
from fieldroutes.model.team import Position

Tags = dict[str, str]

_OTHER_NAMES = ("alt_name", "official_name", "short_name", "loc_name", "old_name")
_LANGUAGES = ("name:es", "name:pt", "name:en")
_NOT_SETTLEMENTS = ("country", "continent", "square", "plot", "islet", "sea", "ocean")
_REGIONS = ("state", "province", "region", "county", "island", "archipelago")
_NOT_ROADS = ("proposed", "platform", "bus_stop", "elevator", "raceway")
_STEPS = {"odd": 2, "even": 2, "all": 1}
_OBJECTS_BETWEEN_CHECKS = 5000


def read_features(path: Path, monitor: Monitor) -> Features:
    try:
        return _Reader(path, monitor).read()
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        raise InputError(
            Message("The addresses of this map extract cannot be read."),
            Message("Use a complete .osm.pbf or .osm file from OpenStreetMap."),
            file=path.name,
        ) from error


class _Reader:
    def __init__(self, path: Path, monitor: Monitor) -> None:
        self._path = path
        self._monitor = monitor
        self._features = Features()
        self._locations: Any = osmium.index.create_map("flex_mem")
        self._street_of: dict[str, str] = {}  # from associatedStreet relations, by house
        self._outlined: list[tuple[str, Tags, list[int]]] = []  # relations, with their outer ways
        self._numbered_nodes: dict[int, tuple[int, str]] = {}

    def read(self) -> Features:
        relations = osmium.FileProcessor(self._path, osmium.osm.RELATION)
        for relation in self._watch(relations, 0.0):
            self._note_relation(relation)
        keys = ("addr:housenumber", "addr:interpolation", "highway", "place")
        for item in self._watch(self._with_locations(osmium.filter.KeyFilter(*keys)), 0.1):
            if item.is_node():
                self._add_node(item)
            else:
                self._add_way(item)
        self._add_outlined()
        return self._features

    def _with_locations(self, only: Any) -> Any:
        kinds = osmium.osm.NODE | osmium.osm.WAY
        processor = osmium.FileProcessor(self._path, kinds).with_locations(self._locations)
        return processor.with_filter(only)

    def _watch(self, items: Any, done: float) -> Iterator[Any]:
        self._monitor.report(Message("Reading the addresses of the map extract"), done)
        for count, item in enumerate(items):
            if count % _OBJECTS_BETWEEN_CHECKS == 0:
                self._monitor.raise_if_stopped()
            yield item

    def _note_relation(self, relation: Any) -> None:
        tags = relation.tags
        if tags.get("type") in ("associatedStreet", "street") and "name" in tags:
            for member in relation.members:
                if member.role in ("house", "address"):
                    self._street_of[f"{member.type}{member.ref}"] = tags["name"]
        elif "addr:housenumber" in tags or _is_district(tags) or _is_square(tags):
            ways = [member.ref for member in relation.members if member.type == "w"]
            self._outlined.append((f"r{relation.id}", dict(tags), ways))

    def _add_node(self, node: Any) -> None:
        tags = node.tags
        if not node.location.valid():
            return
        position = (node.location.lat, node.location.lon)
        if "addr:housenumber" in tags:
            self._add_house(f"n{node.id}", tags, position)
            if (number := leading_digits(tags["addr:housenumber"])) is not None:
                self._numbered_nodes[node.id] = (number, self._street(f"n{node.id}", tags))
        if _is_district(tags):
            is_region = tags.get("place") in _REGIONS  # its label says little about its extent
            self._features.places.append(Place(_names(tags), None if is_region else position, []))

    def _add_way(self, way: Any) -> None:
        tags = way.tags
        if "addr:interpolation" in tags:
            self._add_spans(way)
        is_road = "highway" in tags and "name" in tags and tags["highway"] not in _NOT_ROADS
        if is_road or "addr:housenumber" in tags or "place" in tags:
            self._add_shape(f"w{way.id}", tags, _lines(way), is_road)

    def _add_outlined(self) -> None:
        wanted = {way for _, _, ways in self._outlined for way in ways}
        if not wanted:
            return
        locations = osmium.NodeLocationsForWays(self._locations)
        locations.ignore_errors()
        ways = osmium.FileProcessor(self._path, osmium.osm.WAY)
        ways = ways.with_filter(osmium.filter.IdFilter(wanted)).with_filter(locations)
        lines = {way.id: _lines(way) for way in self._watch(ways, 0.8)}
        for osm_id, tags, members in self._outlined:
            outline = [line for way in members for line in lines.get(way, ())]
            self._add_shape(osm_id, tags, outline, is_road=False)

    def _add_shape(self, osm_id: str, tags: Any, lines: list[Line], is_road: bool) -> None:
        if is_road or _is_square(tags):
            name, *others = _names(tags)
            self._features.roads.extend(Road(name, others, line) for line in lines)
        elif _is_district(tags):
            self._features.places.append(Place(_names(tags), None, lines))
        if lines and "addr:housenumber" in tags:
            self._add_house(osm_id, tags, _middle(lines))

    def _add_house(self, osm_id: str, tags: Any, position: Position) -> None:
        if street := self._street(osm_id, tags):
            town, postcode = tags.get("addr:city", ""), tags.get("addr:postcode", "")
            house = House(street, tags["addr:housenumber"], position, town, postcode, osm_id)
            self._features.houses.append(house)

    def _add_spans(self, way: Any) -> None:
        rule = way.tags["addr:interpolation"]
        step = _STEPS.get(rule) or leading_digits(rule)
        nodes = [(node.ref, (node.lat, node.lon)) for node in way.nodes if node.location.valid()]
        numbered = [at for at, (ref, _) in enumerate(nodes) if ref in self._numbered_nodes]
        for start, end in pairwise(numbered):
            first, first_street = self._numbered_nodes[nodes[start][0]]
            last, last_street = self._numbered_nodes[nodes[end][0]]
            street = self._street(f"w{way.id}", way.tags) or first_street or last_street
            if step and street and first != last:
                line = [position for _, position in nodes[start : end + 1]]
                self._features.spans.append(Span(street, first, last, step, line))

    def _street(self, osm_id: str, tags: Any) -> str:
        return tags.get("addr:street") or self._street_of.get(osm_id) or tags.get("addr:place", "")


def _is_district(tags: Any) -> bool:
    if "name" not in tags or tags.get("admin_level") in ("1", "2"):
        return False
    is_settlement = "place" in tags and tags["place"] not in _NOT_SETTLEMENTS
    return is_settlement or tags.get("boundary") == "administrative"


def _is_square(tags: Any) -> bool:
    is_square = tags.get("place") == "square" or tags.get("highway") == "pedestrian"
    return is_square and "name" in tags


def _names(tags: Any) -> list[str]:
    others = (name for key in _OTHER_NAMES + _LANGUAGES for name in tags.get(key, "").split(";"))
    return list(dict.fromkeys([tags["name"], *filter(None, others)]))


def _lines(way: Any) -> list[Line]:
    """The stretches of a way whose nodes the extract holds: a clipped one lacks some."""
    runs = groupby((node.location for node in way.nodes), key=lambda location: location.valid())
    lines = [[(spot.lat, spot.lon) for spot in run] for is_valid, run in runs if is_valid]
    return [line for line in lines if len(line) > 1]


def _middle(lines: list[Line]) -> Position:
    lats, lons = zip(*(position for line in lines for position in line), strict=True)
    return round((min(lats) + max(lats)) / 2, 7), round((min(lons) + max(lons)) / 2, 7)
