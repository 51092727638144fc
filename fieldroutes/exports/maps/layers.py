"""What is drawn on a map. Each layer is one GeoJSON collection, painted on a canvas."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import folium

from fieldroutes.exports.drawing.colours import ESTIMATED_DASHES, Look, looks
from fieldroutes.exports.drawing.geometry import (
    Feature,
    coordinates,
    feature,
    point,
    shop_positions,
    stretches,
)
from fieldroutes.exports.maps.elements import Call, escape
from fieldroutes.exports.wording import Wording
from fieldroutes.model.plan import Plan, Route
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Position


@dataclass(frozen=True, slots=True)
class Marker:
    """A plain pin. `id` is what a click on it gives back."""

    id: str
    position: Position
    label: str = ""
    note: str = ""
    warning: bool = False


def routes_layer(
    plan: Plan,
    *,
    reps: Collection[str] | None = None,
    days: Collection[dt.date] | None = None,
    selected: Collection[str] = (),
    language: str = "en",
    units: str = "km",
) -> folium.FeatureGroup:
    """Lines, stops and bases of the chosen reps and days (None: all); `selected` shops get a ring.

    Stops show their numbers whenever those in view have room for them.
    """
    t = Wording(language, units)
    routes = [
        route
        for route in plan.routes
        if route.visits
        and (reps is None or route.rep in reps)
        and (days is None or route.day in days)
    ]
    shops, positions = {shop.id: shop for shop in plan.shops}, shop_positions(plan.shops)
    rep_looks = looks(plan)
    order = {name: index for index, name in enumerate(rep_looks)}
    features: list[Feature] = []
    for index, route in enumerate(routes):
        features += _lines(index, route, positions)
    features += _bases(routes, t)
    for index, route in enumerate(routes):
        features += _stops(index, route, shops, positions, t)
    described = [
        {"rep": order[route.rep], "day": route.day.isoformat()}
        | _describe(route, rep_looks[route.rep], t)
        for route in routes
    ]
    return _layer(
        features,
        routes=described,
        selected=sorted(selected),
        estimatedDashes=ESTIMATED_DASHES,
        estimatedNote=escape(t("Estimated as a straight line")),
    )


def left_out_layer(
    plan: Plan, *, selected: Collection[str] = (), language: str = "en"
) -> folium.FeatureGroup:
    """A cross, with the reason, on each shop that has a visit left out and a position."""
    t = Wording(language)
    names = {shop.id: shop.name for shop in plan.shops}
    positions = shop_positions(plan.shops)
    features = [
        point(
            positions[shop_id],
            kind="left_out",
            shop_id=shop_id,
            label=escape(names[shop_id] or shop_id),
            note=escape(t("Left out: {reason}", reason=visit.reason) + "\n" + t.say(visit.remedy)),
        )
        for shop_id, visit in {visit.shop_id: visit for visit in plan.unassigned}.items()
        if shop_id in positions
    ]
    return _layer(features, selected=sorted(selected))


def territories_layer(plan: Plan, *, reps: Collection[str] | None = None) -> folium.FeatureGroup:
    """Each rep's territory, tinted, under the routes."""
    from fieldroutes.planning.result.figures import territories

    shapes = territories(plan)
    features = [
        feature(shapes[rep].__geo_interface__, kind="territory", rep=index, colour=look.colour)
        for index, (rep, look) in enumerate(looks(plan).items())
        if rep in shapes and shapes[rep].area and (reps is None or rep in reps)
    ]
    return _layer(features)


def pins_layer(markers: Iterable[Marker], *, selected: Collection[str] = ()) -> folium.FeatureGroup:
    """Pins for a list that has no plan yet. Warnings differ in shape and colour, and lie on top."""
    features = [
        point(
            marker.position,
            kind="warning" if marker.warning else "pin",
            shop_id=marker.id,
            label=escape(marker.label or marker.id),
            note=escape(marker.note),
        )
        for marker in sorted(markers, key=lambda marker: marker.warning)
    ]
    return _layer(features, selected=sorted(selected))


def _describe(route: Route, look: Look, t: Wording) -> dict[str, Any]:
    figures = (t.visits(len(route.visits)), t.length(route), t.span(route.start, route.end))
    return {
        "look": asdict(look),
        "label": escape(f"{route.rep} · {t.day(route.day)}"),
        "note": escape(" · ".join(figures)),
        "visits": len(route.visits),
        "metres": round(route.metres, 1),
    }


def _lines(index: int, route: Route, positions: Mapping[str, Position]) -> Iterator[Feature]:
    for estimated, line in stretches(route, positions):
        geometry = {"type": "LineString", "coordinates": list(map(coordinates, line))}
        yield feature(geometry, kind="line", route=index, estimated=estimated)


def _stops(
    index: int,
    route: Route,
    shops: Mapping[str, Shop],
    positions: Mapping[str, Position],
    t: Wording,
) -> Iterator[Feature]:
    for number, visit in enumerate(route.visits, 1):
        shop = shops[visit.shop_id]
        lines = shop.address, t.span(visit.start, visit.departure), t.exception(visit, route.day)
        yield point(
            positions[shop.id],
            kind="stop",
            shop_id=shop.id,
            route=index,
            number=number,
            label=escape(shop.name or shop.id),
            note=escape("\n".join(lines).strip()),
        )


def _bases(routes: Sequence[Route], t: Wording) -> Iterator[Feature]:
    users: dict[Position, list[int]] = defaultdict(list)
    for index, route in enumerate(routes):
        for place in dict.fromkeys((route.start_place, route.end_place)):
            if place:
                users[place].append(index)
    for place, indices in users.items():
        names = list(dict.fromkeys(routes[index].rep for index in indices))
        note = ", ".join(names[:8]) + "…" * (len(names) > 8)
        label = escape(t("Start or end point"))
        yield point(place, kind="base", routes=indices, label=label, note=escape(note))


def _layer(features: list[Feature], **context: Any) -> folium.FeatureGroup:
    group = folium.FeatureGroup(control=False)
    group.add_child(Call("draw", {"type": "FeatureCollection", "features": features, **context}))
    return group
