"""The plan that a search begins from."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NONE, Problem


def given_routes(problem: Problem) -> list[Array]:
    """`Problem.start` without the jobs that it has on the wrong shifts, days or reps."""
    shifts = problem.shifts
    held: dict[int, list[int]] = {}
    for shift, route in enumerate(problem.start or ()):
        for job in route:
            held.setdefault(job, []).append(shift)
    day, rep = shifts.day.tolist(), shifts.rep.tolist()

    def may_stay(job: int) -> bool:
        own, allowed = held[job], problem.allowed
        if allowed is not None and not allowed[problem.jobs.access[job], own].all():
            return False
        if problem.patterns is None:
            return len(own) == 1
        days = {day[shift] for shift in own}
        one_rep = not problem.same_rep or len({rep[shift] for shift in own}) == 1
        masks = problem.patterns[problem.jobs.calendar[job]]
        return one_rep and len(days) == len(own) and sum(1 << d for d in days) in masks

    staying = set(filter(may_stay, held))
    routes = problem.start or [()] * len(shifts)
    return [np.array([job for job in route if job in staying], np.int64) for route in routes]


def owners_of(problem: Problem, routes: list[Array]) -> Array:
    owner = np.full(len(problem.jobs), NONE)
    owner[np.concatenate(routes)] = np.repeat(problem.shifts.rep, [len(route) for route in routes])
    return owner


def with_previous_reps(problem: Problem, owners: Array) -> Array:
    """The owners, with each job left out at its previous rep if it has one."""
    previous = problem.jobs.previous_rep
    return np.where((owners == NONE) & (previous < len(problem.reps)), previous, owners)


def needs_even_start(problem: Problem) -> bool:
    """Greedy insertion piles work on few reps, which suits only a problem that allows that."""
    if problem.objective == "vehicles":
        return False
    bounded = problem.reps.fair_min.any() or problem.shifts.min_stops.max() > 1
    return bool(
        bounded or problem.fairness or problem.compactness or problem.objective == "longest"
    )


def pull_of(problem: Problem) -> float:
    """The price of a visit for each unit of distance from its territory's middle.

    Legs shrink with the root of a rep's visits, so this weighs the same against them at any size.
    """
    pull = 4 * problem.compactness / np.sqrt(problem.visit_counts().sum() / len(problem.reps))
    if problem.measure == "time":
        places = problem.jobs.place[:50]
        distance, duration = problem.metric.legs(places[:-1], places[1:])
        pull *= (duration.sum() + 1) / (distance.sum() + 1)
    return float(pull)
