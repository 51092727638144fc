"""Insert what is still left out after the rounds, in which each job met only some of the reps.

To spare measuring the way to every job, `InsertionFilter` first applies cheap tests that any job
which fits a route must pass.
"""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NO_LIMIT, NONE, Problem
from fieldroutes.engine.regions.task_runner import TaskRunner
from fieldroutes.engine.search.annealer import Cooling
from fieldroutes.engine.search.matrices import window_hulls
from fieldroutes.engine.search.pace import Portion

_PAIRS_TRIED_ANYWAY = 4_000_000  # of a job left out and a routed one
_PAIRS_AT_ONCE = 50_000  # of a leg and a job
_SAMPLE = 100
_MARGIN = 0.7  # for the faster roads that a sample misses


class InsertionFilter:
    def __init__(self, problem: Problem, points: Array, left_out: Array) -> None:
        self._problem, self._points = problem, points
        self._spots = points[problem.jobs.place]
        self._absent = left_out[np.argsort(self._spots[left_out, 0], kind="stable")]
        self._eastings = self._spots[self._absent, 0]
        self._hulls = window_hulls(problem)
        self._least_service = problem.jobs.service[left_out].min()
        self._least_demand = problem.jobs.demand[left_out].min()
        self._least_length = self._least_time = 1e-12
        many = len(left_out) * (len(problem.jobs) - len(left_out)) > _PAIRS_TRIED_ANYWAY
        if many and problem.metric.points is not None:
            self._least_length, self._least_time = _least_per_unit(problem, points)

    def candidates(self, shift: int, route: Array, openings: Array | None, waiting: Array) -> Array:
        """The `waiting` jobs that may fit. `openings` are from `Annealer.openings`, if known."""
        problem, shifts, jobs = self._problem, self._problem.shifts, self._problem.jobs
        capacity = shifts.capacity[shift] - jobs.demand[route].sum()
        if openings is None:
            openings = np.tile([0, NO_LIMIT, NO_LIMIT], (len(route) + 1, 1))
        usable = np.flatnonzero(openings[:, 2] >= self._least_service)
        full = len(route) >= shifts.max_stops[shift] or capacity < self._least_demand
        if full or len(usable) == 0:
            return self._absent[:0]
        places = np.array([shifts.start[shift], *jobs.place[route], shifts.end[shift]])
        ranges, spare = self._ranges(shift, places), openings[:, 2].max()
        reach = min(
            (spare - self._least_service) / self._least_time, ranges.max() / self._least_length
        )
        found = self._near(places[places != NONE], reach)
        found = found[waiting[found] & (jobs.demand[found] <= capacity)]
        if problem.allowed is not None:
            found = found[problem.allowed[jobs.access[found], shift]]
        fits = np.zeros(len(found), bool)
        step = max(1, _PAIRS_AT_ONCE // max(1, len(found)))
        for first in range(0, len(usable), step):
            legs, unsure = usable[first : first + step], np.flatnonzero(~fits)
            there, onward = (self._straight(places[legs + end], found[unsure]) for end in (0, 1))
            in_range = np.floor((there + onward) * self._least_length) <= ranges[legs, None]
            in_time = self._in_time(shift, found[unsure], openings[legs], there, onward)
            fits[unsure] = (in_range & in_time).any(axis=0)
        return found[fits]

    def _ranges(self, shift: int, places: Array) -> Array:
        """For each leg, how long the two that replace it may be together."""
        most, legs = self._problem.shifts.max_distance[shift], np.zeros(len(places) - 1)
        real = (places[:-1] != NONE) & (places[1:] != NONE)
        if most < NO_LIMIT and len(legs) > 1 and real.any():
            legs[real] = self._problem.metric.legs(places[:-1][real], places[1:][real])[0]
        return np.asarray(most - legs.sum() + legs)

    def _near(self, places: Array, reach: float) -> Array:
        """The jobs left out that are no further east or west of the places than this."""
        if len(places) == 0:
            return self._absent
        eastings = self._points[places, 0]
        first = np.searchsorted(self._eastings, eastings.min() - reach)
        end = np.searchsorted(self._eastings, eastings.max() + reach, side="right")
        return self._absent[first:end]

    def _straight(self, places: Array, jobs: Array) -> Array:
        """Straight lines from places to jobs; none from an open end."""
        east, north = (
            self._spots[jobs, axis] - self._points[places, axis, None] for axis in (0, 1)
        )
        return np.asarray(np.sqrt(east * east + north * north) * (places != NONE)[:, None])

    def _in_time(
        self, shift: int, jobs: Array, openings: Array, there: Array, onward: Array
    ) -> Array:
        problem, (timetables, days, _) = self._problem, self._hulls.shape
        hulls = self._hulls[
            problem.jobs.timetable[jobs] % timetables, problem.shifts.day[shift] % days
        ]
        leave, arrive_by, spare = openings.T[:, :, None]
        before = (there * self._least_time).astype(np.int64)
        after = problem.jobs.service[jobs] + (onward * self._least_time).astype(np.int64)
        start = np.maximum(hulls[:, 0], leave + before)
        in_hours = (start <= hulls[:, 1]) & (start + after <= arrive_by)
        return np.asarray(in_hours & (before + after <= spare))


def _least_per_unit(problem: Problem, points: Array) -> tuple[float, float]:
    """Lower bounds on the distance and the duration of a leg, for each unit of straight line."""
    places = np.random.default_rng(0).choice(problem.jobs.place, _SAMPLE)
    straight = np.linalg.norm(points[places, None] - points[places], axis=2)
    distance, duration = (
        float(((legs + 1.0) / (straight + 1e-9)).min()) for legs in problem.metric.block(places)
    )
    return _MARGIN * min(distance, 1.0), _MARGIN * duration


_TRIED_AT_ONCE = 500


def insert_left_out(reps: Array, screen: InsertionFilter, runner: TaskRunner) -> None:
    """Try each job that may fit these reps' routes, by tier, weight and nearness."""
    plan, waiting = runner.plan, runner.plan.owners == NONE
    shifts = changed = np.flatnonzero(np.isin(plan.problem.shifts.rep, reps)).tolist()
    found: dict[int, Array] = {}
    while not runner.pace.stop.is_set():
        for shift in changed:
            openings = plan.openings.get(shift)
            found[shift] = screen.candidates(shift, plan.routes[shift], openings, waiting)
        found = {shift: jobs[waiting[jobs]] for shift, jobs in found.items()}
        if not (shifts := [shift for shift in shifts if len(found[shift])]):
            return
        before, with_room = list(plan.routes), np.unique(plan.problem.shifts.rep[shifts])
        candidates = np.unique(np.concatenate([found[shift] for shift in shifts]))
        waiting[_try_likeliest(candidates, with_room, runner)] = False
        changed = [s for s in shifts if not np.array_equal(before[s], plan.routes[s])]


def _try_likeliest(candidates: Array, reps: Array, runner: TaskRunner) -> Array:
    """Runs the search on the most promising of them, and returns those."""
    plan, job_points = runner.plan, runner.job_points
    own = np.flatnonzero(np.isin(plan.owners, reps))
    far = np.hypot(
        *(job_points[candidates] - job_points[own if len(own) else candidates].mean(axis=0)).T
    )
    tiers, weights = plan.problem.jobs.tier[candidates], plan.problem.jobs.weight[candidates]
    tried = candidates[np.lexsort((far, -weights, tiers))[:_TRIED_AT_ONCE]]
    jobs = np.concatenate([own, tried])
    task = runner.task("finish", jobs, reps, Portion(0, 0), Cooling(1, 1), plan.levels)
    runner.run([task], stoppable=False)
    return tried
