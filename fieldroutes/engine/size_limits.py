"""The sizes past which the engine refuses at once, rather than run out of memory."""

from __future__ import annotations

from fieldroutes.engine.problem import Problem
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message

MAX_JOBS = 200_000
MAX_FLEET = 20_000  # above the limit of a team, for benchmark instances
# One search holds a matrix of its jobs, and needs at least one rep's whole cycle.
MAX_STOPS = 6_000
MAX_VISITS_SEARCHED = 40_000
MAX_SHIFTS_SEARCHED = 4_000


def fits_one_search(problem: Problem) -> bool:
    return (
        len(problem.jobs) <= MAX_STOPS
        and problem.visit_counts().sum() <= MAX_VISITS_SEARCHED
        and max(len(problem.shifts), len(problem.reps)) <= MAX_SHIFTS_SEARCHED
    )


def refuse_oversized(problem: Problem) -> None:
    jobs, visits = len(problem.jobs), int(problem.visit_counts().sum())
    indivisible = not (problem.same_rep or visits == jobs or fits_one_search(problem))
    refuse_size(jobs, visits, max(1, len(problem.reps)), indivisible)


def refuse_size(jobs: int, visits: int, reps: int, indivisible: bool = False) -> None:
    if jobs > MAX_JOBS or reps > MAX_FLEET:
        raise InputError(
            Message(
                "One plan can hold {most_shops} shops and {most_reps} reps; this one has "
                "{shops} and {reps}.",
                most_shops=MAX_JOBS,
                most_reps=MAX_FLEET,
                shops=jobs,
                reps=reps,
            ),
            Message("Split the list by region and plan each part."),
        )
    if indivisible or jobs > reps * MAX_STOPS or visits > reps * MAX_VISITS_SEARCHED:
        raise InputError(
            Message(
                "One rep can have {most_shops} shops and {most_visits} visits in a plan; "
                "this one has {shops} shops and {visits} visits for {reps} reps.",
                most_shops=MAX_STOPS,
                most_visits=MAX_VISITS_SEARCHED,
                shops=jobs,
                visits=visits,
                reps=reps,
            ),
            Message("Add reps, or split the list by region and plan each part."),
        )
