"""What is drawn on a map. Each layer is one GeoJSON collection, painted on a canvas."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import folium

from fieldroutes.exports.drawing.areas import Areas, outline, plan_areas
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
from fieldroutes.model.plan import LeftOut, Plan, Route
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Position

_MOST_NAMES = 40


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
    notes = {
        visit.shop_id: t("Left out: {reason}", reason=visit.reason) + "\n" + t.say(visit.remedy)
        for visit in plan.unassigned
    }
    return _crosses(plan.shops, notes, selected)


def unowned_layer(
    shops: Iterable[Shop],
    unowned: Iterable[LeftOut],
    *,
    selected: Collection[str] = (),
    language: str = "en",
) -> folium.FeatureGroup:
    """A cross, with the reason, on each shop that has no rep."""
    t = Wording(language)
    notes = {each.shop_id: f"{t.say(each.reason)}\n{t.say(each.remedy)}" for each in unowned}
    return _crosses(shops, notes, selected)


def territories_layer(plan: Plan, *, reps: Collection[str] | None = None) -> folium.FeatureGroup:
    """The territories of the chosen reps (None: all), tinted, under the routes."""
    areas = {rep: area for rep, area in plan_areas(plan).items() if reps is None or rep in reps}
    return areas_layer(areas, looks(plan))


def areas_layer(
    areas: Areas, rep_looks: Mapping[str, Look], *, named: bool = False
) -> folium.FeatureGroup:
    """Each rep's area, tinted. With `named`, it bears the rep's name unless there are too many."""
    features = []
    for index, (rep, look) in enumerate(rep_looks.items()):
        if (shape := areas.get(rep)) is None:
            continue
        properties = {"kind": "territory", "rep": index, "colour": look.colour}
        if named and len(areas) <= _MOST_NAMES:
            largest = max(getattr(shape, "geoms", [shape]), key=lambda part: part.area)
            middle = largest.centroid
            middle = middle if largest.contains(middle) else largest.representative_point()
            properties |= {
                "label": escape(rep),
                "middle": middle.coords[0],
                "width": largest.area**0.5,
            }
        features.append(feature(outline(shape), **properties))
    return _layer(features)


def owners_layer(
    shops: Iterable[Shop],
    owners: Mapping[str, str],
    rep_looks: Mapping[str, Look],
    *,
    selected: Collection[str] = (),
) -> folium.FeatureGroup:
    """A mark in its rep's look on each shop that has one of these reps and a position."""
    order = {rep: index for index, rep in enumerate(rep_looks)}
    features = [
        point(
            (shop.lat, shop.lon),
            kind="owned",
            shop_id=shop.id,
            rep=order[owners[shop.id]],
            label=escape(shop.name or shop.id),
            note=escape(f"{shop.address}\n{owners[shop.id]}".strip()),
        )
        for shop in shops
        if owners.get(shop.id) in order and shop.lat is not None and shop.lon is not None
    ]
    return _layer(features, looks=list(map(asdict, rep_looks.values())), selected=sorted(selected))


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


def _crosses(
    shops: Iterable[Shop], notes: Mapping[str, str], selected: Collection[str]
) -> folium.FeatureGroup:
    crossed = {shop.id: shop for shop in shops if shop.id in notes}
    features = [
        point(
            position,
            kind="left_out",
            shop_id=shop_id,
            label=escape(crossed[shop_id].name or shop_id),
            note=escape(notes[shop_id]),
        )
        for shop_id, position in shop_positions(crossed.values()).items()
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
