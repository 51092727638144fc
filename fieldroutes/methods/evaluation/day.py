"""A problem of one day as whole matrices and tables, which is what the papers' methods work on."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NO_LIMIT, NONE, Problem
from fieldroutes.methods.evaluation import walking
from fieldroutes.methods.evaluation.walking import Tables, walk_routes
from fieldroutes.methods.rules import Rule, UnhonouredError

_LIMITS = [walking.LATEST, walking.MAX_DURATION, walking.MAX_DISTANCE]


@dataclass(frozen=True)
class Day:
    """Jobs are renumbered from 0, without those that no shift could take even alone."""

    problem: Problem
    jobs: Array  # their numbers in the problem
    places: Array  # of each node but "nowhere"
    tables: Tables
    kind: Array  # equal for shifts that are alike

    @property
    def size(self) -> int:
        return len(self.jobs)

    @property
    def shift_count(self) -> int:
        return len(self.kind)

    @cached_property
    def share(self) -> Array:
        return self.problem.reps.share[self.problem.shifts.rep]

    @cached_property
    def tier(self) -> Array:
        return self.problem.jobs.tier[self.jobs]

    @cached_property
    def depot(self) -> int | None:
        """The node where all routes start, if they share one."""
        starts = np.unique(self.tables.shifts[:, walking.START])
        return int(starts[0]) if len(starts) == 1 and starts[0] < len(self.places) else None

    @cached_property
    def symmetric(self) -> bool:
        return np.array_equal(self.tables.distance, self.tables.distance.T)

    @cached_property
    def has_windows(self) -> bool:
        """Whether some shop opens after a shift starts, or closes before one ends."""
        first = self.tables.windows[self.tables.jobs[:, walking.TIMETABLE], 0]
        shifts = self.problem.shifts
        latest = min(shifts.latest.max(), NO_LIMIT // 2)
        return bool((first[:, 0] > shifts.earliest.min()).any() or (first[:, 1] < latest).any())

    @cached_property
    def fair_stops(self) -> tuple[Array, Array]:
        return _fair_stops(self.problem)

    @cached_property
    def stop_bounds(self) -> tuple[Array, Array]:
        """Fewest and most stops of each route: the fair ones, relaxed as little as will do."""
        shifts = self.problem.shifts
        most = np.minimum(shifts.max_stops, self.size)
        fewest = np.minimum(shifts.min_stops * (self.problem.objective != "vehicles"), most)
        fair_min, fair_max = self.fair_stops
        low, high = np.clip(fair_min, fewest, most), np.clip(fair_max, fewest, most)
        steps = 0
        while high.sum() < self.size and (high < most).any():
            steps += 1
            low, high = high, np.clip(fair_max + steps, fewest, most)
        while low.sum() > self.size and (low > fewest).any():
            steps += 1
            low, high = np.clip(fair_min - steps, fewest, most), low
        if low.sum() > self.size:
            raise UnhonouredError(Rule.STOPS)
        return low, high

    @cached_property
    def width(self) -> int:
        """No lawful route has more stops."""
        lightest = np.cumsum(np.sort(self.tables.jobs[:, walking.DEMAND]))
        carried = np.searchsorted(lightest, self.problem.shifts.capacity.max(), side="right")
        return int(min(carried, self.problem.shifts.max_stops.max()))

    @cached_property
    def evens_work(self) -> bool:
        """Whether the objective rewards routes of like length."""
        problem = self.problem
        return problem.objective == "longest" or (
            problem.objective == "total" and problem.fairness > 0
        )

    @cached_property
    def fills_routes(self) -> bool:
        """Whether routes are best filled to their limits, with the spare reps left idle."""
        if self.problem.objective == "vehicles":
            return True
        limited = (self.tables.shifts[:, _LIMITS] < NO_LIMIT).any() or self.has_windows
        limited = limited or self.width < self.size
        return bool(limited and not self.evens_work and not self.stop_bounds[0].any())

    @cached_property
    def with_loads_only(self) -> Day:
        """The day with no rules left but capacity and the bounds on stops."""
        shifts = self.tables.shifts.copy()
        shifts[:, _LIMITS], shifts[:, walking.BREAK_LENGTH] = NO_LIMIT, 0
        windows = np.tile([0, NO_LIMIT], (len(self.tables.windows), 1, 1))
        allowed = np.ones_like(self.tables.allowed)
        tables = self.tables._replace(shifts=shifts, windows=windows, allowed=allowed)
        return replace(self, tables=tables)

    @cached_property
    def with_no_rules(self) -> Day:
        tables = self.with_loads_only.tables
        shifts = tables.shifts.copy()
        shifts[:, walking.CAPACITY] = NO_LIMIT
        return replace(self, tables=tables._replace(shifts=shifts))


def lay_out(problem: Problem) -> Day:
    """Raises `UnhonouredError` for what only the engine can do."""
    _require_one_fresh_day(problem)
    everyone = np.arange(len(problem.jobs))
    day = _day_of(problem, everyone)
    possible = np.zeros(day.size, bool)
    alone, figures = everyone.reshape(-1, 1).copy(), np.zeros((3, day.size), np.int64)
    for shift in np.unique(day.kind, return_index=True)[1]:
        if problem.shifts.max_stops[shift]:
            ones = np.ones(day.size, np.int64)
            walk_routes(day.tables, alone, ones, ones * shift, figures)
            possible |= figures[0] == 0
    return day if possible.all() else _day_of(problem, everyone[possible])


def _require_one_fresh_day(problem: Problem) -> None:
    jobs = problem.jobs
    if len(np.unique(problem.shifts.day)) > 1:
        raise UnhonouredError(Rule.CYCLE)
    if jobs.locked.any() or (problem.rep_change_cost and (jobs.previous_rep != NONE).any()):
        raise UnhonouredError(Rule.PREVIOUS_PLAN)


def _fair_stops(problem: Problem) -> tuple[Array, Array]:
    shifts, reps = problem.shifts, problem.reps
    fair_min = np.maximum(shifts.fair_min, reps.fair_min[shifts.rep])
    if problem.objective == "vehicles":  # a rep may stay idle
        fair_min = np.zeros_like(fair_min)
    return fair_min, np.maximum(fair_min, np.minimum(shifts.fair_max, reps.fair_max[shifts.rep]))


def _day_of(problem: Problem, jobs: Array) -> Day:
    shifts = problem.shifts
    bases = np.setdiff1d(np.concatenate([shifts.start, shifts.end]), [NONE])
    places = np.concatenate([problem.jobs.place[jobs], bases])

    def nodes(of: Array) -> Array:
        return np.where(of == NONE, len(places), len(jobs) + np.searchsorted(bases, of))

    shift_table = np.column_stack(
        [
            *(nodes(shifts.start), nodes(shifts.end)),
            *(shifts.earliest, shifts.latest, shifts.max_duration),
            *(shifts.break_length, shifts.break_earliest, shifts.break_latest),
            *(shifts.capacity, shifts.max_distance, shifts.fixed_cost),
        ]
    )
    windows, timetable = _windows(problem)
    allowed, access = _access(problem)
    job_table = np.column_stack([problem.jobs.service, problem.jobs.demand, timetable, access])
    tables = Tables(*_matrices(problem, places), job_table[jobs], shift_table, windows, allowed)
    share = problem.reps.share[shifts.rep]
    traits = [shift_table, shifts.min_stops, shifts.max_stops, *_fair_stops(problem), share]
    kind = np.unique(np.column_stack([*traits, allowed.T]), axis=0, return_inverse=True)[1]
    return Day(problem, jobs, places, tables, kind.ravel())


def _matrices(problem: Problem, places: Array) -> tuple[Array, Array]:
    # Any place will do to make room for "nowhere".
    block = problem.metric.block(np.append(places, problem.jobs.place[0]))
    distance = np.array(block[0], np.int32, order="C")
    duration = distance if block[1] is block[0] else np.array(block[1], np.int32, order="C")
    for matrix in distance, duration:
        matrix[-1, :] = matrix[:, -1] = 0
        np.fill_diagonal(matrix, 0)
    return distance, duration


def _windows(problem: Problem) -> tuple[Array, Array]:
    if problem.windows is None:
        return np.array([[[0, NO_LIMIT]]]), np.zeros(len(problem.jobs), np.int64)
    day = problem.shifts.day[0] if problem.windows.shape[1] > 1 else 0
    return np.array(problem.windows[:, day], np.int64, order="C"), problem.jobs.timetable


def _access(problem: Problem) -> tuple[Array, Array]:
    """A last class, allowed to nobody, holds the jobs that may not be visited on this day."""
    jobs, allowed = problem.jobs, problem.allowed
    access = jobs.access
    if allowed is None:
        allowed, access = np.ones((1, len(problem.shifts)), bool), np.zeros_like(access)
    if problem.patterns is not None:
        today = 1 << int(problem.shifts.day[0])
        due = np.array([today in masks for masks in problem.patterns])[jobs.calendar]
        access = np.where(due, access, len(allowed))
    return np.ascontiguousarray(np.vstack([allowed, np.zeros_like(allowed[0])]), bool), access
