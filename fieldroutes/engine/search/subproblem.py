"""Cut a smaller problem out of a larger one, and carry routes between the two."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, TypeVar

import numpy as np

from fieldroutes.engine.metric import Array, MatrixMetric
from fieldroutes.engine.problem import NONE, Problem

Table = TypeVar("Table")


def _rows(table: Table, rows: Array, **changed: Array) -> Table:
    source: Any = table
    columns = {column.name: getattr(source, column.name)[rows] for column in fields(source)}
    return type(source)(**columns | changed)


@dataclass(frozen=True)
class Subproblem:
    """A problem whose shifts are in order of rep, and what its numbers are in the whole."""

    problem: Problem
    jobs: Array
    shifts: Array
    reps: Array

    def own_reps(self, reps: Array) -> Array:
        return np.where(reps == NONE, NONE, np.searchsorted(self.reps, reps))

    def inward(self, routes: Sequence[Array]) -> list[Array]:
        order = np.argsort(self.jobs)
        return [order[np.searchsorted(self.jobs, routes[i], sorter=order)] for i in self.shifts]


def subproblem_of(problem: Problem, jobs: Array, reps: Array) -> Subproblem:
    """The problem of these jobs and reps alone, with no starting plan."""
    # Reps outside the part, and the last entry, NONE, become a rep that no shift has.
    number = np.full(len(problem.reps) + 1, len(reps))
    number[reps] = np.arange(len(reps))
    owner = number[problem.shifts.rep]
    shifts = np.flatnonzero(owner < len(reps))
    shifts = shifts[np.argsort(owner[shifts], kind="stable")]
    home = problem.jobs.previous_rep[jobs]
    timetables, timetable = np.unique(problem.jobs.timetable[jobs], return_inverse=True)
    classes, access = np.unique(problem.jobs.access[jobs], return_inverse=True)
    previous_rep = np.where(home == NONE, NONE, number[np.minimum(home, len(problem.reps))])
    smaller = replace(
        problem,
        jobs=_rows(
            problem.jobs, jobs, timetable=timetable, access=access, previous_rep=previous_rep
        ),
        shifts=_rows(problem.shifts, shifts, rep=owner[shifts]),
        reps=_rows(problem.reps, reps),
        windows=None if problem.windows is None else problem.windows[timetables],
        allowed=None if problem.allowed is None else problem.allowed[np.ix_(classes, shifts)],
        start=None,
    )
    return Subproblem(smaller, jobs, shifts, reps)


def places_of(problem: Problem) -> tuple[Array, Array, Array]:
    """The jobs' places then the bases, and each shift's start and end in that list, or NONE."""
    ends = np.stack([problem.shifts.start, problem.shifts.end])
    bases = np.unique(ends[ends != NONE])
    local = np.where(ends == NONE, NONE, len(problem.jobs) + np.searchsorted(bases, ends))
    return np.concatenate([problem.jobs.place, bases]), local[0], local[1]


def self_contained(problem: Problem) -> Problem:
    """The same problem holding its own matrices, to be sent to another process."""
    places, start, end = places_of(problem)
    distance, duration = problem.metric.block(places)
    return replace(
        problem,
        metric=MatrixMetric(distance, duration),
        jobs=replace(problem.jobs, place=np.arange(len(problem.jobs))),
        shifts=replace(problem.shifts, start=start, end=end),
    )
