"""A plan in a few numbers: workloads, totals and overlap."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from fieldroutes.model.plan import Plan, Route
from fieldroutes.model.shop import Shop
from fieldroutes.planning.rules.owners import owners_of


@dataclass(frozen=True)
class Workload:
    rep: str
    visits: int
    shops: int
    days: int  # with a visit
    metres: float
    travel_seconds: int
    service_seconds: int
    wait_seconds: int
    working_seconds: int


@dataclass(frozen=True)
class Headline:
    """The extremes are of reps who have visits, each over all of the routes that are counted."""

    visits: int
    left_out: int
    routes: int
    reps: int
    metres: float
    travel_seconds: int
    working_seconds: int
    longest_metres: float
    shortest_metres: float
    most_visits: int
    fewest_visits: int

    @property
    def spread_metres(self) -> float:
        return self.longest_metres - self.shortest_metres


def workloads(plan: Plan, routes: Iterable[Route] | None = None) -> list[Workload]:
    """For each rep who has one of these routes, which by default are all."""
    by_rep = defaultdict(list)
    for route in plan.routes if routes is None else routes:
        by_rep[route.rep].append(route)
    return [
        Workload(
            rep,
            sum(len(route.visits) for route in own),
            len({visit.shop_id for route in own for visit in route.visits}),
            sum(bool(route.visits) for route in own),
            sum(route.metres for route in own),
            sum(route.travel_seconds for route in own),
            sum(route.service_seconds for route in own),
            sum(route.wait_seconds for route in own),
            sum(route.working_seconds for route in own),
        )
        for rep, own in by_rep.items()
    ]


def headline(plan: Plan, routes: Iterable[Route] | None = None) -> Headline:
    busy = [load for load in workloads(plan, routes) if load.visits]
    metres, visits = [load.metres for load in busy], [load.visits for load in busy]
    return Headline(
        visits=sum(visits),
        left_out=len(plan.unassigned),
        routes=sum(load.days for load in busy),
        reps=len(busy),
        metres=sum(metres),
        travel_seconds=sum(load.travel_seconds for load in busy),
        working_seconds=sum(load.working_seconds for load in busy),
        longest_metres=max(metres, default=0.0),
        shortest_metres=min(metres, default=0.0),
        most_visits=max(visits, default=0),
        fewest_visits=min(visits, default=0),
    )


def overlap(plan: Plan) -> float:
    """The part of the visited shops that lie inside the convex hull of another rep's shops."""
    owned = [(v.shop_id, v.cover_for or route.rep) for route in plan.routes for v in route.visits]
    if plan.settings.rolling:  # a territory also has the shops that are not due this week
        owned += owners_of(plan).items()
    return overlap_of(plan.shops, owned)


def overlap_of(shops: Iterable[Shop], owned: Iterable[tuple[str, str]]) -> float:
    """The same for any pairs of a shop's id and a rep."""
    import numpy as np
    import shapely

    groups = list(_points_by_rep(shops, owned).values())
    if not groups:
        return 0.0
    points = np.concatenate(groups)
    order = np.argsort(points[:, 0])
    owner = np.repeat(np.arange(len(groups)), [len(own) for own in groups])[order]
    x, y = points[order].T.copy()
    clear = np.ones(len(x), bool)  # so far: a shop is tested only until one hull has it
    for rep, own in enumerate(groups):
        hull = shapely.multipoints(own).convex_hull
        west, south, east, north = hull.bounds
        strip = slice(x.searchsorted(west), x.searchsorted(east, "right"))
        near = strip.start + np.flatnonzero(clear[strip])
        near = near[(south <= y[near]) & (y[near] <= north) & (owner[near] != rep)]
        clear[near] = ~shapely.contains_xy(hull, x[near], y[near])
    return float(np.mean(~clear))


def _points_by_rep(
    rows: Iterable[Shop], owned: Iterable[tuple[str, str]]
) -> dict[str, list[tuple[float, float]]]:
    places = {s.id: (s.lon, s.lat) for s in rows if s.lat is not None and s.lon is not None}
    own: dict[str, dict[str, tuple[float, float]]] = defaultdict(dict)
    for id_, rep in owned:
        if id_ in places:
            own[rep][id_] = places[id_]
    angles = [math.radians(lon) for shops in own.values() for lon, _ in shops.values()]
    middle = math.degrees(math.atan2(sum(map(math.sin, angles)), sum(map(math.cos, angles))))
    # Across the date line, longitudes run on from the side where most shops are.
    return {
        rep: [(lon + 360 * round((middle - lon) / 360), lat) for lon, lat in shops.values()]
        for rep, shops in own.items()
    }
