"""The one problem that the engine solves: give jobs' visits to shifts.

A job is one shop's visits in the cycle, at most one a day; it is placed whole or left out whole.
Plans are compared, in this order, by: the weight of jobs left out (tier by tier); stops short of
`min_stops`; reps used (only for the "vehicles" objective); the sum of squared steps outside the
`fair_*` bounds; and cost. Every other limit is hard. All numbers are whole except shares and the
weights of fairness.

Timing: a visit starts inside one of its windows, after any wait. A break is never split and never
interrupts a visit or a leg: it is taken before setting off on a leg or on arriving from one,
starting between `break_earliest` and `break_latest`. It may lie before the route; a route that has
ended by `break_latest` needs none. A route ends as early as it can, and starts as late as it then
can. Its duration runs from that start to that end. A shift with no visits costs nothing.
"""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Literal

import numpy as np

from fieldroutes.engine.metric import Array, Metric

NO_LIMIT = 2**60  # a bound that never binds
INFINITY = 2 * NO_LIMIT  # a time or a cost that no bound allows: what cannot be done
NONE = -1  # no place, no rep
MAX_WEIGHT = 255  # so that three tiers of one search's jobs add up within 64 bits

JobRoutes = tuple[tuple[int, ...], ...]  # jobs in order for each shift


def _column(default: float, dtype: Any = np.int64) -> Any:
    """A field given as one value for all or as one for each, and held as an array."""
    return field(default=default, metadata={"dtype": dtype})


@dataclass(frozen=True)
class _Table:
    """Columns as long as the first."""

    def __post_init__(self) -> None:
        for column in fields(self):
            values = np.asarray(getattr(self, column.name), column.metadata["dtype"])
            object.__setattr__(self, column.name, np.broadcast_to(values, len(self)).copy())

    def __len__(self) -> int:
        return len(getattr(self, fields(self)[0].name))


@dataclass(frozen=True, kw_only=True)
class Jobs(_Table):
    """One entry for each job."""

    place: Array = field(metadata={"dtype": np.int64})
    service: Array = _column(0)
    workload: Array = _column(0)  # the time that each visit counts for in the length of a day
    demand: Array = _column(0)  # of each visit
    tier: Array = _column(0)  # 0, 1 or 2; a lower number is never left out to fit a higher one
    weight: Array = _column(1)  # 1 to MAX_WEIGHT: what leaving it out counts for, within its tier
    timetable: Array = _column(0)  # row of Problem.windows
    calendar: Array = _column(0)  # entry of Problem.patterns
    access: Array = _column(0)  # row of Problem.allowed
    locked: Array = _column(False, np.bool_)  # keeps its shifts and order of Problem.start
    previous_rep: Array = _column(NONE)  # another rep costs Problem.rep_change_cost, once
    loyalty: Array = _column(1, np.float64)  # the factor on that cost for this job
    previous_days: Array = _column(0)  # bit mask; other days share Problem.day_change_cost by visit


@dataclass(frozen=True, kw_only=True)
class Shifts(_Table):
    """One entry for each shift. A rep has at most one shift a day."""

    rep: Array = field(metadata={"dtype": np.int64})
    day: Array = _column(0)  # 0 to 61
    start: Array = _column(NONE)  # place; NONE: the route begins at its first visit
    end: Array = _column(NONE)
    earliest: Array = _column(0)
    latest: Array = _column(NO_LIMIT)
    max_duration: Array = _column(NO_LIMIT)  # only with single windows and no break
    break_length: Array = _column(0)
    break_earliest: Array = _column(0)
    break_latest: Array = _column(NO_LIMIT)
    capacity: Array = _column(NO_LIMIT)
    max_distance: Array = _column(NO_LIMIT)
    min_stops: Array = _column(0)  # binds an empty route too, unless the objective is "vehicles"
    max_stops: Array = _column(NO_LIMIT)
    fair_min: Array = _column(0)  # stops, to even a rep's days
    fair_max: Array = _column(NO_LIMIT)
    fixed_cost: Array = _column(0)  # in the unit of the measure
    usual_length: Array = _column(NO_LIMIT)  # a longer day costs Problem.overtime_cost


@dataclass(frozen=True, kw_only=True)
class Reps(_Table):
    """One entry for each rep."""

    share: Array = field(metadata={"dtype": np.float64})  # above 0; a full-timer has 1
    fair_min: Array = _column(0)  # visits over the whole cycle
    fair_max: Array = _column(NO_LIMIT)


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Jobs, shifts and what makes one plan better than another.

    A route's measure is its distance, or with `measure="time"` its duration less its break. With
    M the sum of a rep's routes and V reps, cost is the sum of M, fixed costs and change costs, plus
    `fairness / (V - 1)` times the sum over pairs of reps of the difference in `M / share`.
    "longest" puts the largest `M / share` first and the sum second; it and "vehicles" ignore
    `fairness` and `day_fairness`.

    A day's length is the `workload` of its visits plus `time_per_cost` times its travel. With D
    days, `day_fairness / (D - 1)` is the cost of each second by which two days of one rep differ
    beyond `day_slack`. The other `*_cost` are also for each second.
    """

    metric: Metric
    jobs: Jobs
    shifts: Shifts
    reps: Reps
    # Timetables x days x intervals x (earliest, latest start of the visit), in rising order and
    # padded with (0, -1). The day axis has length 1 if all days are alike. None: always open.
    windows: Array | None = None
    # For each calendar, the day masks to choose from, all with the same number of days.
    # None: one visit on any day.
    patterns: tuple[tuple[int, ...], ...] | None = None
    allowed: Array | None = None  # access classes x shifts, bool. None: any shift
    same_rep: bool = True  # for all visits of a job
    objective: Literal["total", "longest", "vehicles"] = "total"
    measure: Literal["distance", "time"] = "distance"
    fairness: float = 0.0
    day_fairness: float = 0.0
    day_slack: int = 0
    time_per_cost: float = 1.0
    overtime_cost: float = 0.0
    wait_cost: float = 0.0  # on top of what waiting adds to a measure of time
    late_start_cost: float = 0.0  # from the start of a shift to that of its route
    compactness: float = 0.0  # 0 to 1: a pull of each job to the middle of its rep's territory
    rep_change_cost: int = 0
    day_change_cost: int = 0
    # A plan to begin from. Whatever in it breaks a hard limit is taken out first.
    start: JobRoutes | None = None

    def visit_counts(self) -> Array:
        """How many visits each job has."""
        if self.patterns is None:
            return np.ones(len(self.jobs), np.int64)
        counts = [int(masks[0]).bit_count() if masks else 1 for masks in self.patterns]
        return np.array(counts, np.int64)[self.jobs.calendar]

    def may_take(self, reps: Array | int, jobs: Array) -> Array:
        """Whether each rep has a shift that the job is allowed."""
        return self._allowed_reps[self.jobs.access[jobs] % len(self._allowed_reps), reps]

    @cached_property
    def _allowed_reps(self) -> Array:
        allowed = np.ones((1, len(self.shifts)), bool) if self.allowed is None else self.allowed
        by_rep = np.zeros((len(self.reps), len(allowed)), bool)
        for rep, classes in zip(self.shifts.rep, allowed.T, strict=True):
            by_rep[rep] |= classes
        return by_rep.T


def spread(values: Array) -> float:
    """The sum of the differences over all pairs."""
    return float(np.sort(values) @ np.arange(1.0 - len(values), len(values), 2))


@dataclass(frozen=True)
class Budget:
    """With neither limit, one is chosen from the size. Iterations alone give a repeatable plan."""

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    threads: int | None = None  # None: the machine's cores, 8 at most


@dataclass(frozen=True)
class Solution:
    """Jobs in order for each shift, and the jobs that are in none."""

    routes: JobRoutes
    left_out: tuple[int, ...] = ()
    iterations: int = 0


def needs_and_limits(problem: Problem, visits: Array) -> list[tuple[float, Array]]:
    """For load, stops and time: what these visits need in all, and what each shift has."""
    jobs, shifts = problem.jobs, problem.shifts
    return [
        (np.sum(visits * jobs.demand, dtype=float), shifts.capacity * 1.0),
        (visits.sum(), shifts.max_stops * 1.0),
        (np.sum(visits * jobs.service, dtype=float), (shifts.latest - shifts.earliest) * 1.0),
    ]


def is_crowded(problem: Problem) -> bool:
    """Whether the team could not do it all even with no travel."""
    needs = needs_and_limits(problem, problem.visit_counts())
    return any(need > limits.sum() for need, limits in needs)
