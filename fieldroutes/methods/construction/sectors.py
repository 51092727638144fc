"""Cluster first, route second: three ways to share the shops out by their angle from the depot.

A sector is a run of `DepotView.by_angle`, so bounds on stops and load are met by moving its edges.
"""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.jit.decorators import inlined, kernel
from fieldroutes.engine.metric import Array
from fieldroutes.methods.construction.cutting import cut, quotas
from fieldroutes.methods.construction.plane import TURN, DepotView
from fieldroutes.methods.evaluation.attempt import Attempt, matched
from fieldroutes.methods.evaluation.day import Day
from fieldroutes.methods.evaluation.routes import RouteArrays
from fieldroutes.methods.evaluation.walking import DEMAND


def sweep(attempt: Attempt, starts: int | None = None) -> None:
    """Fill the routes in the order in which a turning ray meets the shops."""
    day, plane = attempt.day, DepotView(attempt)
    quota = quotas(day)
    firsts = attempt.spread_starts(starts or _affordable(day, 100))
    for start in attempt.rounds(len(firsts)):
        sequence = np.roll(plane.by_angle, -firsts[start])
        _offer_routed(attempt, plane, cut(day.with_loads_only, sequence, quota))


def two_phase(attempt: Attempt, starts: int | None = None) -> None:
    """Pacheco Valencia's method: rays settle in their groups, then each group is routed."""
    day, plane = attempt.day, DepotView(attempt)
    count, angles = _sector_count(day), plane.angle[plane.by_angle]
    seen = set()
    for _ in attempt.rounds(starts or _affordable(day, 500)):
        rays = (attempt.random.random() + np.arange(count)) * TURN / count
        group = _settle(angles, rays)
        edges = np.flatnonzero(group != np.roll(group, 1))
        if len(edges) == 0:
            edges = np.zeros(1, np.int64)
        edges = np.roll(edges, attempt.random.integers(len(edges)))
        if edges.tobytes() not in seen:
            seen.add(edges.tobytes())
            _offer_routed(attempt, plane, _sectors(plane, edges))


def hull_sectors(attempt: Attempt, starts: int | None = None) -> None:
    """Vakhania's method. Each start draws the two values that the paper says to tune."""
    day, plane = attempt.day, DepotView(attempt)
    corners = plane.hull(np.arange(day.size))
    for _ in attempt.rounds(starts or _affordable(day, 100)):
        band = plane.radius.max() * attempt.random.uniform(0.03, 0.3)
        stride = band * attempt.random.uniform(0.1, 1.0)
        edges = _densest_edges(plane, corners, band, _sector_count(day))
        groups = _sectors(plane, np.roll(edges, attempt.random.integers(len(edges))))
        for route in groups.lists():
            if len(route) > 1:
                route[:] = _out_and_back(plane, route, stride)
        attempt.offer_to_any_reps(groups)


def _affordable(day: Day, starts: int) -> int:
    """Fewer starts where routes are so long, or so many, that each start is dear."""
    count = _sector_count(day)
    return min(starts, max(125_000_000 * count // day.size**2, 1), max(20_000 // count, 1))


def _sector_count(day: Day) -> int:
    """One for each rep or, where routes are filled, for as few as can carry the load."""
    count = day.shift_count
    if day.fills_routes:
        capacity = np.cumsum(day.problem.shifts.capacity, dtype=float)
        for_load = np.searchsorted(capacity, day.tables.jobs[:, DEMAND].sum())
        for_stops = np.searchsorted(np.cumsum(day.stop_bounds[1]), day.size)
        count = min(count, int(max(for_load, for_stops)) + 1)
    return min(count, day.size)


def _sectors(plane: DepotView, edges: Array) -> RouteArrays:
    """The groups that begin at these positions of `by_angle`, as far as the bounds allow."""
    day = plane.day
    sizes = np.diff((edges - edges[0]) % day.size, append=day.size)
    sequence = np.roll(plane.by_angle, -edges[0])
    return cut(day.with_loads_only, sequence, quotas(day, sizes))


def _offer_routed(attempt: Attempt, plane: DepotView, groups: RouteArrays) -> None:
    def put_in_order(routes: RouteArrays) -> RouteArrays:
        for shift in np.flatnonzero(routes.sizes).tolist():
            route = routes.stops[shift, : routes.sizes[shift]]
            route[:] = plane.route(shift, route)
        return routes

    attempt.offer(put_in_order(groups))
    if attempt.day.kind.any():  # another rep may enter and leave the tour elsewhere
        attempt.offer(put_in_order(matched(attempt.day, groups)))


@kernel
def _settle(angles: Array, rays: Array) -> Array:
    """Each angle's ray, once every ray lies at the circular mean of its group."""
    group, sines, cosines = np.full(len(angles), -1), np.sin(angles), np.cos(angles)
    for _ in range(200):
        moved, sums = False, np.zeros((len(rays), 3))
        ray_sines, ray_cosines = np.sin(rays), np.cos(rays)
        for job in range(len(angles)):
            nearest, most = 0, -2.0
            for ray in range(len(rays)):
                closeness = sines[job] * ray_sines[ray] + cosines[job] * ray_cosines[ray]
                if closeness > most:
                    nearest, most = ray, closeness
            moved, group[job] = moved or group[job] != nearest, nearest
            sums[nearest, 0] += 1
            sums[nearest, 1] += sines[job]
            sums[nearest, 2] += cosines[job]
        empty, fullest = -1, 0
        for ray in range(len(rays)):
            if sums[ray, 0] == 0:
                empty = ray
            elif sums[ray, 0] > sums[fullest, 0]:
                fullest = ray
        if empty >= 0:
            _share_group(angles, rays, group, fullest, empty)
        elif not moved:
            break
        else:
            for ray in range(len(rays)):
                rays[ray] = np.arctan2(sums[ray, 1], sums[ray, 2])
    return group


@inlined
def _turned(ray: float, angle: float) -> float:
    """From the ray to the angle, the short way round."""
    turned = angle - ray
    return turned - TURN * np.floor(turned / TURN + 0.5)


@inlined
def _share_group(angles: Array, rays: Array, group: Array, fullest: int, empty: int) -> None:
    """Put the two rays at one and at three quarters of the fullest group's span."""
    least, most, ray = TURN, -TURN, rays[fullest]
    for job in range(len(angles)):
        if group[job] == fullest:
            turned = _turned(ray, angles[job])
            least, most = min(least, turned), max(most, turned)
    rays[fullest], rays[empty] = ray + (3 * least + most) / 4, ray + (least + 3 * most) / 4


def _densest_edges(plane: DepotView, corners: Array, band: float, count: int) -> Array:
    """Where sectors begin: the spokes to the hull with most shops beside them per length."""
    size, length = plane.day.size, np.maximum(plane.radius[corners], 1e-9)
    density = np.empty(len(corners))
    for number, corner in enumerate(corners):
        turned = plane.angle - plane.angle[corner]
        along, across = plane.radius * np.cos(turned), plane.radius * np.sin(turned)
        beside = (along >= 0) & (along <= length[number]) & (np.abs(across) <= band)
        density[number] = beside.sum() / length[number]
    spokes = corners[np.argsort(-density, kind="stable")[:count]]
    edges = np.sort(np.argsort(plane.by_angle)[spokes])
    while len(edges) < count:  # too few corners: halve the most crowded sector
        sizes = np.diff(edges, append=edges[0] + size)
        edges = np.sort(np.append(edges, (edges[sizes.argmax()] + sizes.max() // 2) % size))
    return edges


def _out_and_back(plane: DepotView, jobs: Array, stride: float) -> Array:
    """Out along a sector's first side and back along its last, a stride at a time."""
    turned = (plane.angle[jobs] - plane.angle[jobs[0]]) % TURN
    back = turned > turned[-1] / 2
    along = plane.radius[jobs]
    if turned[-1] < TURN / 2:  # a wider sector is no triangle, and has no sides to follow
        along = along * np.cos(np.where(back, turned[-1] - turned, turned))
    strides = (along // max(stride, 1e-9)).astype(np.int64)
    stage = np.where(back, 2 * strides.max() + 1 - strides, strides)
    order = np.argsort(stage, kind="stable")
    return _nearest_within_stages(plane.day.tables.distance, jobs[order], stage[order])


@kernel
def _nearest_within_stages(distance: Array, jobs: Array, stage: Array) -> Array:
    for position in range(1, len(jobs)):
        last, other = jobs[position - 1], position + 1
        while other < len(jobs) and stage[other] == stage[position]:
            if distance[last, jobs[other]] < distance[last, jobs[position]]:
                jobs[position], jobs[other] = jobs[other], jobs[position]
            other += 1
    return jobs
