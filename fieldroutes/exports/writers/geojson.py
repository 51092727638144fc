"""GeoJSON (RFC 7946) of territories, routes, visits and visits left out, told apart by `kind`."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from typing import Any

from fieldroutes.exports.content.sheets import Export
from fieldroutes.exports.content.territories import TerritoryExport
from fieldroutes.exports.drawing.areas import outline
from fieldroutes.exports.drawing.geometry import Feature, Line, feature, point, stretches, unwrap
from fieldroutes.exports.tables.csv_files import distinct_headers, has_cover, kept_columns
from fieldroutes.exports.tables.territory_files import SUMMARY, summary_row
from fieldroutes.model.clock import clock
from fieldroutes.model.plan import Route

_VISIT = "kind rep day sequence shop_id name address arrival start departure leg_m leg_estimated"
_JSON = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"))


def write(export: Export) -> bytes:
    routes = (_route(route, export) for route in export.routes)
    return _collection(chain(_territories(export), routes, _visits(export), _left_out(export)))


def write_territories(export: TerritoryExport) -> bytes:
    """Each rep's area with its figures, and nothing else: a GIS opens it as one layer."""
    rows = {row.rep: summary_row(row) for row in export.territories.summary}
    figures = {rep: dict(zip(SUMMARY, row, strict=True)) for rep, row in rows.items()}
    return _collection(
        area | {"properties": area["properties"] | figures.get(area["properties"]["rep"], {})}
        for area in _territories(export)
    )


def _collection(features: Iterable[Feature]) -> bytes:
    # One at a time: as dictionaries, they would take several times the size of the file.
    encoded = (_JSON.encode(feature).encode("utf-8", "replace") for feature in features)
    return b'{"type":"FeatureCollection","features":[%b]}' % b",".join(encoded)


def _territories(export: Export | TerritoryExport) -> Iterator[Feature]:
    for rep, look in export.looks.items():
        if rep in export.areas:
            yield feature(outline(export.areas[rep]), kind="territory", rep=rep, colour=look.colour)


def _route(route: Route, export: Export) -> Feature:
    pieces = [piece for _, line in stretches(route, export.positions) for piece in _cut_line(line)]
    geometry: dict[str, Any] | None = None  # a route of one shop goes nowhere
    if len(pieces) == 1:
        geometry = {"type": "LineString", "coordinates": pieces[0]}
    elif pieces:
        geometry = {"type": "MultiLineString", "coordinates": pieces}
    return feature(
        geometry,
        kind="route",
        rep=route.rep,
        day=route.day.isoformat(),
        colour=export.looks[route.rep].colour,
        stops=len(route.visits),
        distance_m=round(route.metres, 1),
        start=clock(route.start),
        end=clock(route.end),
        estimated_legs=sum(leg.estimated for leg in route.legs),
    )


def _visits(export: Export) -> Iterator[Feature]:
    ours, kept = _VISIT.split(), kept_columns(export.plan.shops)
    covered = has_cover(export.plan)
    headers = distinct_headers(kept, ours + ["cover_for"] * covered)
    renamed = dict(zip(kept, headers, strict=True))
    for route in export.routes:
        for sequence, visit in enumerate(route.visits, 1):
            shop = export.shops[visit.shop_id]
            values = (
                *("visit", route.rep, route.day.isoformat(), sequence),
                *(shop.id, shop.name, shop.address),
                *map(clock, (visit.arrival, visit.start, visit.departure)),
                *(round(visit.leg.metres, 1), visit.leg.estimated),
            )
            extra = {renamed[header]: value for header, value in shop.extra.items()}
            if covered:
                extra["cover_for"] = visit.cover_for
            yield point(export.positions[shop.id], **dict(zip(ours, values, strict=True)), **extra)


def _left_out(export: Export) -> Iterator[Feature]:
    for visit in export.plan.unassigned:
        shop, position = export.shops.get(visit.shop_id), export.positions.get(visit.shop_id)
        properties = {
            "kind": "left_out",
            "shop_id": visit.shop_id,
            "name": shop.name if shop else "",
            "reason": export.wording.say(visit.reason),
            "remedy": export.wording.say(visit.remedy),
        }
        yield point(position, **properties) if position else feature(None, **properties)


def _cut_line(line: Line) -> list[list[tuple[float, float]]]:
    """Longitude and latitude, in pieces that stop at the date line."""
    line = [(round(lat, 7), round(lon, 7)) for lat, lon in line]
    pieces = [[(line[0][1], line[0][0])]]
    for (from_lat, from_lon), (lat, lon) in pairwise(line):
        if abs(lon - from_lon) > 180:
            edge = math.copysign(180, from_lon)
            width = unwrap(lon, from_lon) - from_lon
            crossing = from_lat + (lat - from_lat) * ((edge - from_lon) / width if width else 0)
            pieces[-1].append((edge, crossing))
            pieces.append([(-edge, crossing)])
        pieces[-1].append((lon, lat))
    return pieces
