"""Where a route runs, and longitudes that stay together across the date line."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from fieldroutes.model.plan import Leg, Plan, Route
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Position

Line = Sequence[Position]
Feature = dict[str, Any]  # of GeoJSON


def shop_positions(shops: Iterable[Shop]) -> dict[str, Position]:
    return {s.id: (s.lat, s.lon) for s in shops if s.lat is not None and s.lon is not None}


def plan_positions(plan: Plan) -> list[Position]:
    """The routes' places and the shops near them. A stray row must not set a map's view."""
    positions = shop_positions(plan.shops)
    routes = (route for route in plan.routes if route.visits)
    routed = [place for route in routes for place in places(route, positions)]
    if not routed:
        return list(positions.values())
    (south, west), (north, east) = bounds(routed)
    margin = max(north - south, east - west, 0.01) / 2
    return routed + [
        (lat, lon)
        for lat, lon in (positions.get(visit.shop_id, routed[0]) for visit in plan.unassigned)
        if south - margin <= lat <= north + margin
        and west - margin <= unwrap(lon, (west + east) / 2) <= east + margin
    ]


def places(route: Route, positions: Mapping[str, Position]) -> list[Position]:
    """Start, shops and end, in order."""
    shops = (positions[visit.shop_id] for visit in route.visits)
    return [place for place in (route.start_place, *shops, route.end_place) if place]


def leg_lines(route: Route, positions: Mapping[str, Position]) -> Iterator[tuple[Leg, Line]]:
    """Each leg that is travelled, with its line along the streets or else straight."""
    stops = [(visit.leg, positions[visit.shop_id]) for visit in route.visits]
    if route.last_leg and route.end_place:
        stops.append((route.last_leg, route.end_place))
    origin = route.start_place
    for leg, destination in stops:
        if origin:
            yield leg, (origin, *leg.line, destination)
        origin = destination


def stretches(route: Route, positions: Mapping[str, Position]) -> list[tuple[bool, list[Position]]]:
    """The route's line, cut where it changes between estimated (True) and measured legs."""
    found: list[tuple[bool, list[Position]]] = []
    for leg, line in leg_lines(route, positions):
        if not found or found[-1][0] != leg.estimated:
            found.append((leg.estimated, []))
        points = found[-1][1]
        for place in line:
            if not points or points[-1] != place:
                points.append(place)
    return [(estimated, points) for estimated, points in found if len(points) > 1]


def middle_longitude(positions: Iterable[Position]) -> float:
    """The mean direction, which is 180 and not 0 for points on both sides of the date line."""
    angles = [math.radians(lon) for _, lon in positions]
    return math.degrees(math.atan2(sum(map(math.sin, angles)), sum(map(math.cos, angles))))


def unwrap(lon: float, near: float) -> float:
    """The same meridian, written within 180 degrees of `near`."""
    return lon - 360 * round((lon - near) / 360)


def bounds(positions: Sequence[Position]) -> tuple[Position, Position]:
    """South-west and north-east corners. One longitude passes 180 if they span the date line."""
    middle = middle_longitude(positions)
    lats = [lat for lat, _ in positions]
    lons = [unwrap(lon, middle) for _, lon in positions]
    return (min(lats), min(lons)), (max(lats), max(lons))


def feature(geometry: Mapping[str, Any] | None, /, **properties: Any) -> Feature:
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def point(position: Position, /, **properties: Any) -> Feature:
    return feature({"type": "Point", "coordinates": coordinates(position)}, **properties)


def coordinates(position: Position) -> tuple[float, float]:
    return round(position[1], 7), round(position[0], 7)
