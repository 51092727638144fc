"""Reads the ways, obstacles and turn restrictions of an OpenStreetMap file.

osmium picks them out and writes them as OPL text, which is several times quicker to read than its
Python objects are. A line is such as `w7 Thighway=path,name=Rua%20%Nova Nn1x-8.6y41.1,n2xy`.
"""

from __future__ import annotations

import re
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import osmium

from fieldroutes.engine.metric import Array
from fieldroutes.model.errors import InputError, OutsideError
from fieldroutes.model.message import Message
from fieldroutes.travel.streets.area import Area
from fieldroutes.travel.streets.rules import TURN_KEYS, Tags, turn_rule

_POINT = re.compile(r"x([-.\d]+) ?y([-.\d]+)")
_MARKS = str.maketrans("Nnxy,", "     ")
_NAMES = re.compile(r",name[^,]*")
_ESCAPE = re.compile(r"%([0-9a-f]+)%")
_FORMATS = {b"\x1f\x8b": "osm.gz", b"BZ": "osm.bz2"}
_JUDGEMENTS_KEPT = 50_000


class Restriction(NamedTuple):
    rule: str
    from_ways: list[int]
    via_node: int | None
    via_ways: list[int]
    to_ways: list[int]


@dataclass
class Extract:
    """The ways that were wanted. Their points are in one array; those clipped off are NaN."""

    way_ids: list[int] = field(default_factory=list)
    way_values: list[Any] = field(default_factory=list)
    way_starts: list[int] = field(default_factory=lambda: [0])
    node_ids: Array = field(default_factory=lambda: np.zeros(0, np.int64))
    positions: Array = field(default_factory=lambda: np.zeros((0, 2)))
    node_tags: dict[int, Tags] = field(default_factory=dict)
    restrictions: list[Restriction] = field(default_factory=list)

    def segments(self) -> tuple[Array, Array]:
        """The first point and the way of each step between two known points."""
        way = np.repeat(np.arange(len(self.way_ids)), np.diff(self.way_starts))
        known = ~np.isnan(self.positions[:, 0])
        firsts = np.flatnonzero((way[:-1] == way[1:]) & known[:-1] & known[1:])
        return firsts, way[firsts]


def read_extract(
    path: Path,
    judge: Callable[[Tags], Any],
    area: Area | None = None,
    pulse: Callable[[], None] = lambda: None,
) -> Extract:
    """`pulse` is called now and then.

    `judge` gives a highway's value from its tags other than names, or None to leave it out.
    """
    try:
        form = _format(path)
        # An absolute path, because osmium would fetch a name that looks like a URL.
        file = osmium.io.File(str(path.resolve()), form)
        with tempfile.TemporaryDirectory(prefix="fieldroutes-") as folder:
            text = Path(folder) / "streets.opl"
            _write_text(file, text, pulse)
            with text.open(encoding="utf-8", errors="replace") as lines:
                extract = _parse(lines, judge, area, pulse)
        if form != "pbf":
            _find_late_nodes(file, extract)
    except (OSError, RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        if isinstance(error, OSError) or str(error).startswith("Write failed"):
            raise OutsideError(
                Message("The disk failed or filled up while the streets were being read."),
                Message("Free some disk space, or use a smaller extract."),
                file=path.name,
            ) from error
        raise InputError(
            Message("This is not an OpenStreetMap extract, or it is damaged."),
            Message("Download the .osm.pbf or .osm file again."),
            file=path.name,
        ) from error
    return extract


def _format(path: Path) -> str:
    with path.open("rb") as file:
        head = file.read(32)
    return "pbf" if b"OSMHeader" in head else _FORMATS.get(head[:2], "osm")


def _write_text(file: Any, text: Path, pulse: Callable[[], None]) -> None:
    only: Any = osmium.filter.KeyFilter
    output = osmium.io.File(str(text), "opl,add_metadata=false,locations_on_ways=true")
    with osmium.SimpleWriter(output) as writer:
        objects: Any = osmium.FileProcessor(file).with_locations()
        objects.with_filter(only("highway", "barrier").enable_for(osmium.osm.NODE))
        objects.with_filter(only("highway").enable_for(osmium.osm.WAY))
        objects.with_filter(only(*TURN_KEYS).enable_for(osmium.osm.RELATION))
        # Just enough objects come on to Python for other threads to run and a stop to be heard.
        for count, _ in enumerate(
            objects.with_filter(writer).with_filter(only("barrier", "bridge"))
        ):
            if count % 100 == 0:
                pulse()


def _parse(
    lines: Iterable[str], judge: Callable[[Tags], Any], area: Area | None, pulse: Callable[[], None]
) -> Extract:
    extract, points = Extract(), []
    # But for their names, most ways have the very same tags as some other.
    value_of = lru_cache(_JUDGEMENTS_KEPT)(lambda tags: judge(_tags(tags)))
    for count, line in enumerate(lines):
        if count % 10_000 == 0:
            pulse()
        name, tags, rest = line.rstrip().split(" ", 2)
        if name[0] == "r":
            if rule := turn_rule(_tags(tags)):
                extract.restrictions.append(_restriction(rule, rest))
        elif area and not _touches(rest, area):
            continue
        elif name[0] == "n":
            extract.node_tags[int(name[1:])] = _tags(tags)
        elif (value := value_of(_NAMES.sub("", tags))) is not None:
            points.append(rest)
            extract.way_ids.append(int(name[1:]))
            extract.way_values.append(value)
            extract.way_starts.append(extract.way_starts[-1] + rest.count("n"))
    numbers = "".join(points).replace("xy", " 999 999").translate(_MARKS).strip()
    table = np.fromstring(numbers, sep=" ").reshape(-1, 3)
    extract.node_ids, extract.positions = table[:, 0].astype(np.int64), table[:, [2, 1]]
    extract.positions[(np.abs(extract.positions) > (90, 180)).any(axis=1)] = np.nan
    return extract


@lru_cache(4_096)
def _tags(text: str) -> Tags:
    tags = {}
    for pair in text[1:].split(","):
        key, _, value = pair.partition("=")
        tags[key] = _unescaped(value) if "%" in value else value
    return tags


@lru_cache(4_096)
def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)


def _touches(text: str, area: Area) -> bool:
    points = _POINT.findall(text)
    return any(area.holds(float(lat), float(lon)) for lon, lat in points[::10] + points[-1:])


def _restriction(rule: str, members: str) -> Restriction:
    roles: dict[str, list[int]] = {}
    for kind, member, role in re.findall(r"([nw])(-?\d+)@(\w+)", members):
        roles.setdefault(f"{role} {kind}", []).append(int(member))
    sources, vias, targets = (roles.get(f"{role} w", []) for role in ("from", "via", "to"))
    return Restriction(rule, sources, next(iter(roles.get("via n", [])), None), vias, targets)


def _find_late_nodes(file: Any, extract: Extract) -> None:
    """XML from Overpass may list nodes after their ways, and from editors with negative ids."""
    lost = np.flatnonzero(np.isnan(extract.positions[:, 0]))
    ids = extract.node_ids[lost].tolist()
    if not ids:
        return
    found = dict.fromkeys(ids, (np.nan, np.nan))
    nodes: Any = osmium.FileProcessor(file, osmium.osm.NODE)
    for node in nodes:
        if node.id in found and node.location.valid():
            found[node.id] = node.lat, node.lon
    extract.positions[lost] = [found[node] for node in ids]
