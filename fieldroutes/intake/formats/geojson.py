"""GeoJSON, and the plain JSON lists that portals, ArcGIS and Overpass give out."""

from __future__ import annotations

import json
import re
import warnings
from typing import Any

from fieldroutes.intake.formats import file_limits
from fieldroutes.intake.formats.features import Layer
from fieldroutes.intake.formats.grid import Grid, damaged, text_of
from fieldroutes.text.shapes import Point, shape_from

_DEEPEST = 3
_NESTED = frozenset([dict, list])


def read_json(text: str) -> Grid:
    file_limits.check_size(text.count('"Feature"'))
    document = _load(text)
    layer = Layer(crs=_crs(document))
    for record in _records(document):
        if "geometry" in record and (
            "properties" in record or "attributes" in record or record.get("type") == "Feature"
        ):
            cells = _flatten(record.get("properties") or record.get("attributes") or {})
            if "id" in record and not any(key.lower() == "id" for key in cells):
                cells = {"id": record["id"], **cells}
            layer.add(cells, _point(record["geometry"], layer))
        elif "coordinates" in record and record.get("type") == "Point":
            layer.add({}, _point(record, layer))
        else:
            layer.add(_flatten(record))
    return layer.grid()


def _load(text: str) -> Any:
    try:
        try:
            return json.loads(text, strict=False)
        except json.JSONDecodeError:  # one feature on each line
            return [json.loads(line.strip("\x1e\r,")) for line in text.split("\n") if line.strip()]
    except (ValueError, RecursionError):
        raise damaged() from None


def _records(document: Any, depth: int = 0) -> list[dict[str, Any]]:
    if isinstance(document, list):
        return [record for record in document if isinstance(record, dict)]
    if not isinstance(document, dict) or depth > _DEEPEST:
        return []
    if document.get("type") in ("Feature", "Point"):
        return [document]
    if "features" in document:
        return _records(document["features"], depth + 1)
    return max((_records(part, depth + 1) for part in document.values()), key=len, default=[])


def _crs(document: Any) -> str:
    if not isinstance(document, dict):
        return ""
    declared = json.dumps(document.get("crs") or document.get("spatialReference") or "")
    found = re.search(
        r'(?:EPSG\W+(?:[\d.]+[:/])?|"latestWkid": |"code": )(\d{4,6})', declared, re.I
    )
    found = found or re.search(r'"wkid": (\d+)', declared)
    return f"EPSG:{found[1].replace('102100', '3857')}" if found else ""


def _flatten(record: Any, depth: int = 0) -> dict[str, Any]:
    if not isinstance(record, dict):
        return {}
    if _NESTED.isdisjoint(map(type, record.values())):
        return record
    cells: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict) and "coordinates" not in value and depth < _DEEPEST:
            for inner, cell in _flatten(value, depth=depth + 1).items():
                cells[f"{key}.{inner}" if inner in record or inner in cells else inner] = cell
        elif isinstance(value, list) and not any(isinstance(v, dict | list) for v in value):
            cells[key] = "; ".join(map(text_of, value))
        elif isinstance(value, dict | list):
            cells[key] = json.dumps(value, ensure_ascii=False)
        else:
            cells[key] = value
    return cells


def _point(geometry: Any, layer: Layer) -> Point | None:
    """None for a geometry that is missing or malformed: its row is kept, and reported."""
    if not isinstance(geometry, dict):
        return None
    try:
        if "x" in geometry:
            return float(geometry["x"]), float(geometry["y"])
        if geometry.get("type") == "Point":
            x, y = geometry["coordinates"][:2]
            return float(x), float(y)
    except (TypeError, ValueError, KeyError, OverflowError):
        return None
    import shapely

    shape = shape_from(shapely.from_geojson, json.dumps(geometry))
    layer.keep_outline(shape or _closed(geometry))
    return layer.middle_of(shape)


def _closed(geometry: dict[str, Any]) -> Any:
    """A polygon whose rings were left open, as they often are in a file written by hand."""
    from shapely.errors import ShapelyError
    from shapely.geometry import shape

    try:
        with warnings.catch_warnings(action="ignore"):
            return shape(geometry)
    except (ShapelyError, AttributeError, LookupError, OverflowError, TypeError, ValueError):
        return None
