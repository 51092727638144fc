"""The stages that a search goes through, whether it has the whole problem or a region of it."""

from __future__ import annotations

import math

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import Problem
from fieldroutes.engine.search.annealer import Annealer, Cooling
from fieldroutes.engine.search.fleet import fit_left_out
from fieldroutes.engine.search.pace import Pace, Portion
from fieldroutes.engine.search.reorder import polish
from fieldroutes.engine.search.tuning import POLISH_PER_VISIT

TERRITORIES_FIXED = 0.6  # how far into the search the territories' middles stop moving
_SECONDS_AFTER_STOP = 0.3


def safe_fairness(problem: Problem) -> float:
    """The largest part of the problem's weights at which no route gains by being longer."""
    reward = problem.fairness / problem.reps.share.min() * (len(problem.reps) > 1)
    reward += problem.day_fairness * (len(problem.shifts) > len(problem.reps))
    return 1.0 if problem.objective != "total" or reward <= 1 else float(1 / reward)


def begin(annealer: Annealer, routes: list[Array], suggested: Array | None) -> None:
    annealer.load(routes)
    annealer.lock()
    annealer.fill(suggested)
    annealer.set_scale(annealer.mean_leg())


def advance(annealer: Annealer, pace: Pace, cooling: Cooling, prefer_recent: bool = False) -> None:
    """One round of annealing that ends with no bound crossed; `cooling` is in mean legs.

    With `prefer_recent`, the best plan after it is a late one, even if an earlier one cost less.
    """
    if cooling.begin < 0.8 and annealer.state.left_out_count > 0:
        fit_left_out(annealer, pace.part(0.5))
    cooling, loose = cooling.times(annealer.mean_leg()), 0.9
    annealer.anneal(pace.part(loose), cooling.between(0, loose))
    if prefer_recent:
        annealer.state.best.cost = math.inf
    prices = annealer.prices
    annealer.anneal(pace.part(1), cooling.between(loose, 1), strict=True)
    annealer.set_prices(*prices)


def finish(annealer: Annealer, pace: Pace) -> None:
    """Polish the best plan, briefly even after a stop, and fill the room that this makes."""
    if pace.stop.is_set():
        pace = Pace(Portion(_SECONDS_AFTER_STOP, POLISH_PER_VISIT * annealer.state.visits))
    polish(annealer, pace)
    if len(annealer.left_out):
        annealer.state.max_used = annealer.state.reps + 1
        annealer.fill()
