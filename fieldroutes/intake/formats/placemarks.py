"""KML and GPX. Links to other files are never followed."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from fieldroutes.intake.formats.features import Layer
from fieldroutes.intake.formats.grid import Grid
from fieldroutes.intake.formats.markup import html_tables
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.text.shapes import Point

_MACHINE_NAME = re.compile(r"kml_\d+|\d*")
_TAG = re.compile(r"</?(?:br|p|div|b|i|a|img|span|font|center|html|body)\b[^<>]*>", re.I)


def read_kml(root: Element) -> Grid:
    layer = Layer()
    for placemark, folder in _placemarks(root):
        cells = _data(placemark)
        own_name = next((key for key in cells if key.lower() in ("name", "nombre", "nome")), None)
        name = _text(placemark, "name")
        if not name.startswith("kml_") and not (own_name and _MACHINE_NAME.fullmatch(name)):
            cells = {"name": "", **cells} | ({"name": name} if name else {})
        if address := _text(placemark, "address"):
            cells["address"] = address
        if polygons := list(placemark.iter("Polygon")):
            layer.keep_outline(_outline(polygons))
        layer.add(cells | ({"folder": folder} if folder else {}), _point(placemark, layer))
    if not layer.rows and root.find(".//NetworkLink") is not None:
        raise InputError(
            Message("The file holds only a link to a map elsewhere, and links are not opened."),
            Message("Export the map again with its places, not as a network link."),
        )
    return layer.grid()


def read_gpx(root: Element) -> Grid:
    layer = Layer()
    for point in root.findall("wpt") or list(root.iter("rtept")):
        cells = {
            "name": _text(point, "name"),
            "notes": _text(point, "desc") or _text(point, "cmt"),
            "category": _text(point, "type"),
            "address": _text(point, ".//StreetAddress"),
            "city": _text(point, ".//City"),
        }
        position = _pair(f"{point.get('lon')},{point.get('lat')}")
        layer.add({key: text for key, text in cells.items() if text}, position)
    return layer.grid()


def _placemarks(root: Element) -> Iterator[tuple[Element, str]]:
    waiting = [(root, "")]
    while waiting:
        element, folder = waiting.pop()
        if element.tag == "Placemark":
            yield element, folder
        else:
            folder = _text(element, "name") if element.tag == "Folder" else folder
            waiting += [(child, folder) for child in reversed(element)]


def _data(placemark: Element) -> dict[str, str]:
    """The fields of ExtendedData, else those of the table that ArcGIS puts in the description."""
    cells = {data.get("name", ""): data.text or "" for data in placemark.iter("SimpleData")}
    cells |= {data.get("name", ""): _text(data, "value") for data in placemark.iter("Data")}
    description = _text(placemark, "description")
    if "<td" in description.lower():
        if not cells:
            rows = (row for table in html_tables(description) for row in table)
            cells = {row[0].strip(): row[1] for row in rows if len(row) == 2}
    elif description and not (cells and "<br>" in description):  # My Maps repeats the fields there
        cells["notes" if "notes" not in cells else "description"] = _TAG.sub(" ", description)
    return cells


def _point(placemark: Element, layer: Layer) -> Point | None:
    if point := _text(placemark, ".//Point/coordinates"):
        return _pair(point)
    outline = _text(placemark, ".//outerBoundaryIs//coordinates")
    corners = [corner for text in outline.split() if (corner := _pair(text))]
    if len(corners) >= 4:
        import shapely

        return layer.middle_of(shapely.Polygon(corners))
    layer.shapes += placemark.find(".//LineString") is not None
    return None


def _outline(polygons: list[Element]) -> Any:
    """None if a corner cannot be read: without it, the area would be another."""
    import shapely

    parts = []
    for polygon in polygons:
        rings = [
            [_pair(corner) for corner in re.sub(r",\s+", ",", ring.text or "").split()]
            for side in ("outerBoundaryIs", "innerBoundaryIs")
            for ring in polygon.findall(f"{side}//coordinates")
        ]
        if not rings or not all(len(ring) >= 3 and all(ring) for ring in rings):
            return None
        parts.append(shapely.Polygon(rings[0], rings[1:]))
    return shapely.GeometryCollection(parts)


def _pair(text: str) -> Point | None:
    try:
        x, y, *height = text.split(",")
        point = float(x), float(y)
    except ValueError:
        return None
    return point if len(height) < 2 and math.isfinite(sum(point)) else None


def _text(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()
