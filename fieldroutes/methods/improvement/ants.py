"""Ant Colony System (Dorigo and Gambardella 1997) and, with windows, MACS-VRPTW.

MACS-VRPTW (Gambardella, Taillard and Agazzi 1999) has one colony that shortens the best plan and
another that tries to do without one of its routes. Here they take turns on one thread.
"""

from __future__ import annotations

import itertools

import numpy as np

from fieldroutes.engine.jit.decorators import lean_kernel, step
from fieldroutes.engine.metric import Array
from fieldroutes.methods.construction.completing import complete, insert
from fieldroutes.methods.construction.cutting import is_full, quotas
from fieldroutes.methods.construction.neighbours import horizon, nearest_nodes, routes_in_time
from fieldroutes.methods.evaluation.attempt import Attempt
from fieldroutes.methods.evaluation.routes import RouteArrays, RoutesScore, score, walked
from fieldroutes.methods.evaluation.walking import (
    DEMAND,
    SERVICE,
    START,
    Tables,
    Walk,
    can_end,
    set_off,
    visit,
)
from fieldroutes.methods.improvement.moves import descend
from fieldroutes.methods.options import MOVES

# The papers' values.
ANTS = 10
GREED = 0.9  # the chance of taking the most attractive stop, not a weighted draw
EVAPORATION = 0.1
CANDIDATES = 15


class Colony:
    """Trails of pheromone, and ants that may use only the given shifts."""

    def __init__(self, attempt: Attempt, guide: RouteArrays, shifts: Array, near: Array) -> None:
        self.attempt, self.day, self.near = attempt, attempt.day, near
        self.most = self.day.stop_bounds[1] * shifts
        self.quota = quotas(self.day)
        self.shifts = np.flatnonzero(shifts)
        self.faint = 1 / (self.day.size * self._length(guide))
        self.trails = np.full(self.day.tables.distance.shape, self.faint, np.float32)
        self.misses = np.zeros(self.day.size)  # how often each job was left out lately
        self.horizon = horizon(self.day) if self.day.has_windows else -1

    def _length(self, routes: RouteArrays) -> int:
        return max(int(walked(self.day, routes)[1].sum()), 1)

    def ant(self) -> RouteArrays:
        day, routes = self.day, RouteArrays.empty(self.day)
        chance = self.attempt.random.random((day.size + 1, 2))
        lures = (self.trails, self.misses, self.horizon)
        met = np.zeros(day.size, bool)
        _run_ant(
            day.tables, *routes, self.shifts, self.quota, self.near, lures, self.faint, chance, met
        )
        missing = np.flatnonzero(~met)
        heaviest_first = np.argsort(-day.tables.jobs[missing, DEMAND], kind="stable")
        insert(day, routes, missing[heaviest_first], self.most)
        return routes

    def reinforce(self, routes: RouteArrays) -> None:
        both_ways = self.day.symmetric and not self.day.has_windows
        _reinforce(self.day.tables, *routes, self.trails, 1 / self._length(routes), both_ways)


def ant_colony(attempt: Attempt) -> None:
    day = attempt.day
    everyone = np.ones(day.shift_count, bool)
    near = nearest_nodes(day, np.arange(day.size), CANDIDATES)
    if day.has_windows:
        near = np.ascontiguousarray(near[:, :0])  # closeness in time decides, so all are looked at
    guide = complete(day, routes_in_time(day))
    attempt.offer(guide)
    shortening = Colony(attempt, guide, everyone, near)
    sparing = _Sparing(attempt, guide, near) if day.has_windows and day.fills_routes else None
    generations = _generations(attempt)
    for generation in itertools.count() if generations is None else range(generations):
        if generation and not attempt.seconds_left:
            break
        _shorten(attempt, shortening)
        if sparing and sparing.generation() and day.problem.objective == "vehicles":
            shortening = Colony(attempt, attempt.best, attempt.best.sizes > 0, near)
        attempt.report(generation / generations if generations else 0.0)
    attempt.offer(complete(day, attempt.best))


def _generations(attempt: Attempt) -> int | None:
    """An iteration is one ant. With only seconds given, the ants run until they are up."""
    budget, size = attempt.budget, attempt.day.size
    if budget.iterations is not None:
        return max(budget.iterations // ANTS, 1)
    if budget.seconds is not None:
        return None
    if attempt.day.has_windows:
        return min(max(2_000_000 // size**2, 2), 100)
    return min(max(100_000 // size, 10), 10 * size, 1_000)


def _shorten(attempt: Attempt, colony: Colony) -> None:
    ants: list[tuple[RoutesScore, RouteArrays]] = []
    while not ants or (len(ants) < ANTS and attempt.seconds_left):
        routes = colony.ant()
        ants.append((attempt.offer(routes), routes))
    if attempt.day.has_windows:
        routes = min(ants, key=lambda ant: ant[0])[1]
        descend(attempt, routes, MOVES)
        attempt.offer(routes)
    colony.reinforce(attempt.best)


class _Sparing:
    """The colony that visits as many jobs as it can with one route fewer than has been enough."""

    def __init__(self, attempt: Attempt, guide: RouteArrays, near: Array) -> None:
        self.attempt, self.near = attempt, near
        self._restart(guide)

    def _restart(self, enough: RouteArrays) -> None:
        shifts = enough.sizes > 0
        if shifts.any() and not len(enough.missing(self.attempt.day)):
            shifts[np.flatnonzero(shifts)[-1]] = False
        self.enough, self.colony = enough, Colony(self.attempt, enough, shifts, self.near)
        self.fullest = RouteArrays.empty(self.attempt.day)

    def generation(self) -> bool:
        """Whether it did without a route."""
        day, colony = self.attempt.day, self.colony
        for _ in range(ANTS):
            if not self.attempt.seconds_left:
                break
            routes = colony.ant()
            colony.misses[routes.missing(day)] += 1
            if routes.sizes.sum() == day.size and not score(day, routes).short:
                descend(self.attempt, routes, MOVES)
                self.attempt.offer(routes)
                self._restart(routes)
                return True
            if routes.sizes.sum() > self.fullest.sizes.sum():
                self.fullest, colony.misses[:] = routes, 0
        colony.reinforce(self.fullest)
        colony.reinforce(self.enough)
        return False


Lures = tuple[Array, Array, int]  # trails, misses, and the horizon or -1 for no windows


@step
def _attraction(
    tables: Tables, shift: int, walk: Walk, origin: int, job: int, lures: Lures
) -> float:
    trails, misses, last_closing = lures
    trial = visit(tables, shift, walk, job)
    if not can_end(tables, shift, trial):
        return 0.0
    if last_closing < 0:
        gap = max(tables.distance[origin, job], 0.5)
        return trails[origin, job] / (gap * gap)
    # The paper's times run to about 1,000, which sets how much a miss counts.
    unit = max(last_closing, 1) / 1_000
    until_start = (trial.free - tables.jobs[job, SERVICE] - walk.free) / unit
    until_closing = max(min(trial.closes, last_closing) - walk.free, unit) / unit
    return trails[origin, job] / max(until_start * until_closing - misses[job], 1.0)


@step
def _choose(
    tables: Tables,
    shift: int,
    walk: Walk,
    origin: int,
    near: Array,
    lures: Lures,
    chance: Array,
    met: Array,
) -> int:
    """The next stop: from the nearest few if any is possible, else from all; -1 if none is."""
    for size in near.shape[1], len(met):
        best, most, total, draw = -1, 0.0, 0.0, chance[1]
        for rank in range(size):
            job = rank if size == len(met) else near[origin, rank]
            weight = 0.0 if met[job] else _attraction(tables, shift, walk, origin, job, lures)
            if weight <= 0:
                continue
            total += weight
            if chance[0] < GREED:
                if weight > most:
                    best, most = job, weight
            elif draw * total < weight:  # a weighted draw in one pass, reusing the one number
                best, draw = job, draw * total / weight
            else:
                draw = (draw * total - weight) / (total - weight)
        if best >= 0:
            return best
    return -1


@lean_kernel
def _run_ant(
    tables: Tables,
    stops: Array,
    count: Array,
    shifts: Array,
    quota: Array,
    near: Array,
    lures: Lures,
    faint: float,
    chance: Array,
    met: Array,
) -> None:
    trails, nowhere = lures[0], len(tables.distance) - 1
    placed, last = 0, int(chance[len(met), 1] * len(met))
    for shift in shifts:
        walk = set_off(tables, shift)
        while placed < len(met) and not is_full(quota, shift, count[shift], placed):
            # A route with no base begins near where the last one ended.
            origin = last if walk.node == nowhere else walk.node
            job = _choose(tables, shift, walk, origin, near, lures, chance[placed], met)
            if job < 0:
                break
            trails[origin, job] += EVAPORATION * (faint - trails[origin, job])
            walk = visit(tables, shift, walk, job)
            stops[shift, count[shift]], met[job], last = job, True, job
            count[shift] += 1
            placed += 1


@lean_kernel
def _reinforce(
    tables: Tables, stops: Array, count: Array, trails: Array, amount: float, both_ways: bool
) -> None:
    nowhere = len(trails) - 1
    last = nowhere
    for shift in range(len(count)):
        if count[shift] and tables.shifts[shift, START] != nowhere:
            last = tables.shifts[shift, START]
        for position in range(count[shift]):
            job = stops[shift, position]
            trails[last, job] += EVAPORATION * (amount - trails[last, job])
            if both_ways:
                trails[job, last] = trails[last, job]
            last = job
