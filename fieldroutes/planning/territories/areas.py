"""Territories as areas on the map, and owners from areas that the dispatcher drew."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import LeftOut
from fieldroutes.model.shop import Shop
from fieldroutes.model.sphere import METRES_PER_DEGREE, wrapped
from fieldroutes.model.territories import Territories
from fieldroutes.planning.case.remarks import some_of
from fieldroutes.planning.case.settings_and_team import is_position
from fieldroutes.planning.territories.market import Market
from fieldroutes.planning.territories.summaries import summary

_LEAST_MARGIN = 60.0  # metres round the outermost shops
_GAP = 4  # times a long way between neighbours: ground wider than that is nobody's
_GOLDEN_ANGLE = 2.4


def areas(shops: Iterable[Shop], owners: Mapping[str, str]) -> Any:
    """A GeoDataFrame in WGS 84, with `rep` and `geometry` for each rep who has a shop.

    The areas do not overlap, and each holds its rep's shops. One that crosses the date line is cut
    there. Of shops at one spot with several reps, all lie in the area of one of them.
    """
    import geopandas
    import shapely

    placed = [s for s in shops if owners.get(s.id) and is_position((s.lat, s.lon))]
    if not placed:
        return geopandas.GeoDataFrame({"rep": []}, geometry=[], crs=4326)
    degrees = np.array([(shop.lon, shop.lat) for shop in placed], float)
    angles = np.radians(degrees[:, 0])
    east = math.degrees(math.atan2(np.sin(angles).sum(), np.cos(angles).sum()))
    middle = np.array([east, degrees[:, 1].mean()])
    # Stretched degrees, not a projection: straight borders stay straight, and so shared.
    scale = METRES_PER_DEGREE * np.array([max(math.cos(math.radians(middle[1])), 0.01), 1])
    offsets = np.c_[wrapped(degrees[:, 0] - east), degrees[:, 1] - middle[1]]
    names, reps = np.unique([owners[shop.id] for shop in placed], return_inverse=True)
    sites, reps = _sites(offsets * scale, reps)
    ground = _surroundings(sites)
    cells = [ground]
    if len(sites) > 1:
        diagram = shapely.voronoi_polygons(
            shapely.multipoints(sites), extend_to=ground, ordered=True
        )
        cells = shapely.make_valid(shapely.get_parts(diagram))
    frame = geopandas.GeoDataFrame({"rep": names[reps]}, geometry=cells).dissolve("rep")
    shapes = shapely.transform(frame.intersection(ground).values, lambda xy: xy / scale + middle)
    shapes = [_cut_at_date_line(shape) for shape in shapely.make_valid(shapes)]
    return geopandas.GeoDataFrame({"rep": frame.index.tolist()}, geometry=shapes, crs=4326)


def from_areas(
    market: Market,
    shapes: Mapping[str, Any] | Iterable[tuple[str, Any]],
    even: str | Iterable[str] = "workload",
) -> Territories:
    """From shapely areas in degrees, by rep. A shop in none, or in two reps', is left unowned."""
    import shapely

    case = market.case
    degrees = np.array([(shop.lon, shop.lat) for shop in case.shops], float)
    tree = shapely.STRtree(shapely.points(degrees))
    inside: dict[str, set[str]] = defaultdict(set)
    strangers = set()
    for name, shape in shapes.items() if isinstance(shapes, Mapping) else shapes:
        rep = case.names.find(str(name))
        strangers |= set() if rep else {str(name)}
        for shop in tree.query(_cut_at_date_line(_area(name, shape)), "intersects").tolist():
            inside[case.shops[shop].id].add(rep or str(name))
    result = summary(market, {i: min(reps) for i, reps in inside.items() if len(reps) == 1}, even)
    unowned = tuple(_explained(entry, inside[entry.shop_id]) for entry in result.unowned)
    if not strangers:
        return replace(result, unowned=unowned)
    remark = Remark(
        Message('Nobody on the team is called "{name}".', name=some_of(sorted(strangers))),
        Message("Name each area after its rep."),
    )
    return replace(result, unowned=unowned, remarks=(remark, *result.remarks))


def _explained(entry: LeftOut, reps: set[str]) -> LeftOut:
    if entry.kind != "crowded_out" or len(reps) == 1:
        return entry
    reason = Message("It lies outside every area.")
    if reps:
        reason = Message("It lies in more than one area: {reps}.", reps=some_of(sorted(reps)))
    return replace(entry, reason=reason, remedy=Message("Redraw the areas, or give it to a rep."))


def _area(name: str, shape: Any) -> Any:
    import shapely

    if isinstance(shape, shapely.Geometry):
        corners = np.abs(shapely.get_coordinates(shape))
        if (corners <= (540, 90)).all() and (valid := shapely.make_valid(shape)).area:
            return valid
    raise InputError(
        Message("The area of {rep} is not a polygon in degrees.", rep=str(name)),
        Message("Draw it as a closed shape, and save it in WGS 84."),
    )


def _sites(points: Array, reps: Array) -> tuple[Array, Array]:
    """One for each spot and rep. A second rep at a spot stands a step aside, to have a cell."""
    rows = np.unique(np.c_[points.round(2), reps], axis=0)
    _, first, spot = np.unique(rows[:, :2], axis=0, return_index=True, return_inverse=True)
    rank = np.arange(len(rows)) - first[spot]
    aside = np.sqrt(rank) * np.exp(1j * _GOLDEN_ANGLE * rank)
    return rows[:, :2] + np.c_[aside.real, aside.imag], rows[:, 2].astype(np.int64)


def _surroundings(sites: Array) -> Any:
    """The ground between neighbouring shops, with a margin. Seas and wide gaps are left out."""
    import shapely

    points = shapely.multipoints(sites)
    edges = shapely.get_parts(shapely.delaunay_triangles(points, only_edges=True))
    if not len(edges):
        return points.buffer(_LEAST_MARGIN)
    # The longest edges run round the outside or to a stray shop, and say nothing of the spacing.
    lengths = shapely.length(edges)
    long = float(np.quantile(lengths, 0.95 if len(sites) > 200 else 0.7, method="lower"))
    margin = max(_LEAST_MARGIN, long / 3)
    triangles = shapely.get_parts(shapely.delaunay_triangles(points))
    land = shapely.coverage_union_all(triangles[shapely.length(triangles) <= 2 * _GAP * long])
    shapely.prepare(land)
    lone = shapely.points(sites[~shapely.intersects_xy(land, *sites.T)])
    pieces = shapely.buffer([*shapely.get_parts(land), *lone], margin, quad_segs=4)
    rings = shapely.get_exterior_ring(shapely.get_parts(shapely.union_all(pieces)))
    return shapely.union_all(shapely.polygons(rings))


def _cut_at_date_line(shape: Any) -> Any:
    """Only its polygons, with what lies past 180 degrees moved to the other side."""
    import shapely
    from shapely.affinity import translate

    pieces = [shape]
    if (np.abs(shape.bounds) > (180, 90, 180, 90)).any():
        world = shapely.box(-180, -90, 180, 90)
        pieces = [translate(shape, turn) & world for turn in (-360, 0, 360)]
    parts = shapely.get_parts(shapely.get_parts(pieces))
    return shapely.union_all(parts[shapely.area(parts) > 0])
