"""GPX 1.1: a waypoint for each visit, a route for each day, and a track where there are streets."""

from __future__ import annotations

from typing import Any

from gpxpy import gpx

from fieldroutes.exports.content.sheets import Export, Sheet, printable
from fieldroutes.exports.drawing.geometry import stretches
from fieldroutes.model.team import Position


def write(export: Export) -> bytes:
    document = gpx.GPX()
    document.creator, document.name = "Fieldroutes", printable(export.title)
    for sheet in export.sheets():
        _add(document, sheet, export)
    return document.to_xml(version="1.1").encode()


def _add(document: gpx.GPX, sheet: Sheet, export: Export) -> None:
    t, route = export.wording, sheet.route
    title = printable(f"{route.rep} · {t.day(route.day)}")
    notes = [" · ".join(sheet.figures), t.estimate_note() * sheet.estimated]
    way = gpx.GPXRoute(title, "\n".join(filter(None, notes)))
    if route.start_place:
        way.points.append(gpx.GPXRoutePoint(**_at(route.start_place), name=t("Start point")))
    for stop in sheet.stops:
        # GPX times are UTC and a plan has no time zone, so times go into the description.
        lines = (title, t.span(stop.visit.start, stop.visit.departure), stop.shop.address)
        details = (stop.exception, *stop.facts, stop.shop.notes)
        name = printable(f"{stop.number}. {stop.name}")
        about = printable("\n".join(filter(None, (*lines, *details))))
        way.points.append(gpx.GPXRoutePoint(**_at(stop.position), name=name))
        document.waypoints.append(
            gpx.GPXWaypoint(**_at(stop.position), name=name, description=about)
        )
    if route.end_place:
        way.points.append(gpx.GPXRoutePoint(**_at(route.end_place), name=t("End point")))
    document.routes.append(way)

    if any(leg.line for leg in route.legs):
        track = gpx.GPXTrack(title, way.description)
        for _, line in stretches(route, export.positions):
            points = [gpx.GPXTrackPoint(**_at(point)) for point in line]
            track.segments.append(gpx.GPXTrackSegment(points))
        document.tracks.append(track)


def _at(position: Position) -> dict[str, Any]:
    lat, lon = round(position[0], 7), round(position[1], 7)
    return {"latitude": lat, "longitude": -180.0 if lon == 180 else lon}
