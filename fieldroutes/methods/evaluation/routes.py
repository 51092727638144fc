"""A day's routes as arrays: how good they are, and which rep should walk which."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import Solution, spread
from fieldroutes.methods.evaluation.day import Day
from fieldroutes.methods.evaluation.walking import walk_routes


class RouteArrays(NamedTuple):
    """Route r is `stops[r, :sizes[r]]`."""

    stops: Array
    sizes: Array

    @classmethod
    def empty(cls, day: Day) -> RouteArrays:
        shape = day.shift_count, day.width + 1
        return cls(np.zeros(shape, np.int64), np.zeros(day.shift_count, np.int64))

    @classmethod
    def of(cls, lists: Sequence[Sequence[int] | Array], width: int = 0) -> RouteArrays:
        count = np.array([len(route) for route in lists], np.int64)
        stops = np.zeros((len(lists), max(width, count.max()) + 1), np.int64)
        for row, route in zip(stops, lists, strict=True):
            row[: len(route)] = route
        return cls(stops, count)

    def lists(self) -> list[Array]:
        return [row[:count] for row, count in zip(self.stops, self.sizes, strict=True)]

    def copied(self) -> RouteArrays:
        return RouteArrays(self.stops.copy(), self.sizes.copy())

    def missing(self, day: Day) -> Array:
        """The jobs that are in no route."""
        left_out = np.ones(day.size, bool)
        if self.sizes.sum() == day.size:
            return np.zeros(0, np.int64)
        left_out[np.concatenate(self.lists())] = False
        return np.flatnonzero(left_out)


class RoutesScore(NamedTuple):
    """The order in which `Problem` compares plans, with any broken rule first. Less is better."""

    broken: int
    left_out: tuple[int, ...]
    short: int
    reps: int
    unfair_steps: int
    cost: float
    total: int


def walked(day: Day, routes: RouteArrays, shifts: Array | None = None) -> Array:
    """Rows of the rule broken, the distance and the duration of each route."""
    figures = np.empty((3, len(routes.sizes)), np.int64)
    shifts = np.arange(day.shift_count) if shifts is None else shifts
    walk_routes(day.tables, *routes, shifts, figures)
    return figures


def score(day: Day, routes: RouteArrays) -> RoutesScore:
    problem, count = day.problem, routes.sizes
    broken, distance, duration = walked(day, routes)
    measure = duration if problem.measure == "time" else distance
    used = count > 0
    total = int(measure.sum() + problem.shifts.fixed_cost @ used)
    short = np.maximum(problem.shifts.min_stops - count, 0)
    cost, reps = float(total), 0
    if problem.objective == "vehicles":
        short, reps = short * used, int(used.sum())
    elif problem.objective == "longest":
        cost = float((measure / day.share).max())
    elif problem.fairness and len(count) > 1:
        cost += problem.fairness / (len(count) - 1) * spread(measure / day.share)
    fair_min, fair_max = day.fair_stops
    steps = np.maximum(np.maximum(fair_min - count, count - fair_max), 0)
    left_out = tuple(np.bincount(day.tier[routes.missing(day)], minlength=3).tolist())
    rule = int(broken[broken > 0].min()) if broken.any() else 0
    return RoutesScore(rule, left_out, int(short.sum()), reps, int(steps @ steps), cost, total)


def handed_out(day: Day, routes: RouteArrays, *, full: bool) -> RouteArrays:
    """Give routes to the shifts that suit them: most visits kept, then least distance.

    A route that suits none is dropped. With `full`, so is one with too few stops for its shift.
    """
    from scipy.optimize import linear_sum_assignment

    low, high = day.stop_bounds
    count = routes.sizes
    costs = []
    for shift in np.unique(day.kind, return_index=True)[1]:
        broken, distance, _ = walked(day, routes, np.full(len(count), shift))
        suits = (broken == 0) & (count <= high[shift]) & (count >= low[shift] * full)
        cost = distance + day.problem.shifts.fixed_cost[shift] * (count > 0)
        costs.append(np.where(suits, cost, np.inf))
    cost = np.array(costs)[day.kind]
    suits = np.isfinite(cost)
    prize = (cost[suits].max(initial=0) + 1) * day.shift_count * (count + full)
    shifts, chosen = linear_sum_assignment(np.where(suits, cost - prize, 0))
    lists, given = [routes.stops[0, :0]] * day.shift_count, routes.lists()
    for shift, route in zip(shifts, chosen, strict=True):
        if suits[shift, route]:
            lists[shift] = given[route]
    return RouteArrays.of(lists, day.width)


def as_solution(day: Day, routes: RouteArrays, iterations: int = 0) -> Solution:
    lists = tuple(tuple(day.jobs[route].tolist()) for route in routes.lists())
    left_out = set(range(len(day.problem.jobs))).difference(*lists)
    return Solution(lists, tuple(sorted(left_out)), iterations)
