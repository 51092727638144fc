"""The stages that a search goes through, whether it has the whole problem or a region of it."""

from __future__ import annotations

from fieldroutes.engine.kernel.state import FORBIDDEN
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import Problem
from fieldroutes.engine.search.annealer import Cooling, Search
from fieldroutes.engine.search.fleet import fit_absent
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


def begin(search: Search, routes: list[Array], suggested: Array | None) -> None:
    search.load(routes)
    search.lock()
    search.fill(suggested)
    search.set_scale(search.mean_leg())


def advance(search: Search, pace: Pace, cooling: Cooling, forgetful: bool = False) -> None:
    """One round of annealing that ends inside the bounds; `cooling` is in mean legs.

    If `forgetful`, the best plan after it is a recent one, even where an earlier one cost less.
    """
    if cooling.begin < 0.8 and search.s["absent_count"] > 0:
        fit_absent(search, pace.part(0.5))
    cooling, loose = cooling.times(search.mean_leg()), 0.9
    search.anneal(pace.part(loose), cooling.between(0, loose))
    if forgetful:
        search.s["best"]["cost"] = FORBIDDEN
    prices = search.prices
    search.anneal(pace.part(1), cooling.between(loose, 1), strict=True)
    search.set_prices(*prices)


def finish(search: Search, pace: Pace) -> None:
    """Polish the best plan, briefly even after a stop, and fill the room that this makes."""
    if pace.stop.is_set():
        pace = Pace(Portion(_SECONDS_AFTER_STOP, POLISH_PER_VISIT * int(search.s["visits"])))
    polish(search, pace)
    if len(search.absent):
        search.s["max_used"] = len(search.reps) + 1
        search.fill()
