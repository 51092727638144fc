"""Made-up street maps, in units of about 100 m east and north of a point on the equator."""

from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np

from fieldroutes.model.settings import Settings
from fieldroutes.travel import open_travel


def at(east, north, lon=10.0):
    return north * 100 / 110_574.3, (lon + east * 100 / 111_319.5 + 180) % 360 - 180


class Town:
    """Holds its elements as Overpass gives them."""

    def __init__(self, lon=10.0):
        self.lon, self.nodes, self.ways, self.relations = lon, {}, [], []

    def node(self, point, **tags):
        lat, lon = at(*point, self.lon)
        new = {"type": "node", "id": len(self.nodes) + 1, "lat": lat, "lon": lon, "tags": {}}
        node = self.nodes.setdefault(point, new)
        node["tags"] |= tags
        return node["id"]

    def way(self, *points, **tags):
        way = {"type": "way", "id": len(self.ways) + 1, "nodes": [self.node(p) for p in points]}
        self.ways.append(way | {"tags": {"highway": "residential", **tags}})
        return way["id"]

    def restrict(self, rule, source, via, target, **tags):
        """`via` is a point, or a list of ways."""
        vias = (
            [("way", way) for way in via] if isinstance(via, list) else [("node", self.node(via))]
        )
        members = [("way", source, "from"), *((*v, "via") for v in vias), ("way", target, "to")]
        self.relations.append(
            {
                "type": "relation",
                "id": len(self.relations) + 1,
                "members": [dict(zip(("type", "ref", "role"), m, strict=True)) for m in members],
                "tags": {"type": "restriction", "restriction": rule, **tags},
            }
        )

    @property
    def elements(self):
        return [*self.nodes.values(), *self.ways, *self.relations]

    def write(self, path, elements=None):
        body = "\n".join(map(_xml, self.elements if elements is None else elements))
        Path(path).write_text(f'<osm version="0.6">\n{body}\n</osm>', encoding="utf-8")
        return str(path)

    def travel(self, folder, points, mode="walk", monitor=None):
        settings = Settings(osm=self.write(folder / "town.osm"), mode=mode)
        return open_travel([at(*point, self.lon) for point in points], settings, monitor)


def _xml(element):
    kind = element["type"]
    place = f' lat="{element["lat"]:.7f}" lon="{element["lon"]:.7f}"' if kind == "node" else ""
    parts = [f'<nd ref="{node}"/>' for node in element.get("nodes", ())]
    for member in element.get("members", ()):
        parts.append('<member type="{type}" ref="{ref}" role="{role}"/>'.format(**member))
    parts += [f'<tag k="{key}" v={quoteattr(value)}/>' for key, value in element["tags"].items()]
    return f'<{kind} id="{element["id"]}" version="1"{place}>{"".join(parts)}</{kind}>'


def grid(size=5, lon=10.0):
    town = Town(lon)
    for line in range(size):
        town.way(*((line, step) for step in range(size)), note=f"Calle {line}, 50% = ñ")
        town.way(*((step, line) for step in range(size)))
    return town


def grid_town(path, size=5):
    """Writes a square of two-way streets; `at(east, north)` gives positions in it."""
    return grid(size).write(path)


def every_pair(count):
    return np.indices((count, count)).reshape(2, -1)


def metres(travel):
    """The whole matrix, after checking that every way of asking gives the same."""
    count = len(travel.positions)
    decimetres, seconds = travel.block(np.arange(count))
    assert decimetres.dtype == seconds.dtype == np.int32
    assert np.array_equal(travel.legs(*every_pair(count)), [decimetres.ravel(), seconds.ravel()])
    assert not decimetres.diagonal().any() and seconds.min() == 0
    return decimetres / 10
