"""The stages that a search goes through, whether it has the whole problem or a region of it."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.fleet import fit_absent
from fieldroutes.engine.metric import Array
from fieldroutes.engine.pace import Pace
from fieldroutes.engine.problem import Problem
from fieldroutes.engine.reorder import polish
from fieldroutes.engine.search import Cooling, Search
from fieldroutes.engine.tuning import knob

TERRITORIES_FIXED = 0.6  # how far into the search the territories' middles stop moving


def safe_fairness(problem: Problem) -> float:
    """The largest part of the problem's weights at which no route gains by being longer."""
    reward = problem.fairness / problem.reps.share.min() * (len(problem.reps) > 1)
    reward += problem.day_fairness * (len(problem.shifts) > len(problem.reps))
    return 1.0 if problem.objective != "total" or reward <= 1 else float(1 / reward)


def begin(search: Search, routes: list[Array], suggested: Array | None) -> None:
    search.load(routes)
    search.lock()
    search.fill(suggested)
    search.set_scale(search.mean_leg())


def advance(search: Search, pace: Pace, cooling: Cooling) -> None:
    """One round of annealing; `cooling` is in mean legs."""
    if cooling.begin < 0.8 and search.s["absent_count"] > 0:
        fit_absent(search, pace.part(0.5))
    search.anneal(pace.part(1), cooling.times(search.mean_leg()))


def settle(search: Search, pace: Pace, cooling: Cooling) -> None:
    """End inside the bounds. The best plan is then a recent one, or an earlier that is better in
    what comes before cost."""
    search.anneal(pace.part(1), cooling.times(search.mean_leg()), strict=True)


def finish(search: Search, pace: Pace) -> None:
    polish(search, pace)
    if len(search.absent):
        search.s["max_used"] = len(search.reps) + 1
        search.fill()
