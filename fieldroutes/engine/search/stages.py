"""The stages that a search goes through, whether it has the whole problem or a region of it."""

from __future__ import annotations

import math

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import Problem, needs_and_limits
from fieldroutes.engine.search.annealer import Annealer, Cooling
from fieldroutes.engine.search.pace import Pace, Portion
from fieldroutes.engine.search.reorder import polish
from fieldroutes.engine.search.tuning import POLISH_PER_VISIT

TERRITORIES_FIXED = 0.6  # how far into the search the territories' middles stop moving
_SECONDS_AFTER_STOP = 0.3


def safe_fairness(problem: Problem) -> float:
    """The largest part of the problem's weights at which no route gains by being longer."""
    reward = problem.fairness / problem.reps.share.min() * (len(problem.reps) > 1)
    reward += (
        problem.day_fairness * problem.time_per_cost * (len(problem.shifts) > len(problem.reps))
    )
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


def _fit(annealer: Annealer, pace: Pace) -> bool:
    """Prefer plans whose jobs left out have been so less often, so the awkward ones get in.

    This is the fleet minimisation of Christiaens and Vanden Berghe (2020).
    """
    annealer.jobs.times_left_out = 0
    annealer.state.fitting, annealer.state.soft_limits = True, False
    heat = 0.3 * annealer.mean_leg()
    annealer.anneal(pace, Cooling(heat, heat))
    annealer.state.fitting = False
    return annealer.state.left_out_count == 0


def fit_left_out(annealer: Annealer, pace: Pace) -> None:
    """Worth trying only when few are left out: with many, shorter routes make more room."""
    left_out = annealer.state.left_out_count
    if 0 < left_out <= max(20, annealer.state.jobs // 10):
        routes, before = annealer.routes(best=False), annealer.best
        if not _fit(annealer, pace):
            annealer.load(annealer.routes() if annealer.best.places_more(before) else routes)


def _fewest_possible(annealer: Annealer) -> int:
    problem, fewest = annealer.problem, 1
    for need, limits in needs_and_limits(problem, problem.visit_counts() * (annealer.owners >= 0)):
        room = np.sort(np.bincount(problem.shifts.rep, limits))[::-1].cumsum()
        fewest = max(fewest, int(np.searchsorted(room, need)) + 1)
    return fewest


def shrink_fleet(annealer: Annealer, pace: Pace) -> None:
    """Take reps' work away and fit it in with the others, for as long as that succeeds."""
    problem, failures = annealer.problem, 0
    fit_left_out(annealer, pace.part(0.3))
    annealer.load(annealer.routes())
    fewest = _fewest_possible(annealer)
    while (used := annealer.state.used) > fewest and pace.done < 1:
        counts = annealer.state.work.count[: len(problem.reps)].astype(np.float64)
        counts[counts == 0] = np.inf
        counts[annealer.owners[annealer.jobs.locked > 0]] = np.inf
        # After a failure, drop others, and maybe two for one: reps may differ in what they can do.
        luck = annealer.rng.uniform(0.2, 1, len(counts)) if failures else 1
        dropped = np.argsort(counts * luck, kind="stable")[: 1 + failures % 2]
        if np.isinf(counts[dropped[0]]):
            break
        routes, before = annealer.routes(), annealer.best
        gone = np.isin(problem.shifts.rep, dropped[np.isfinite(counts[dropped])])
        annealer.state.max_used = used - 1
        annealer.load([route[:0] if gone[i] else route for i, route in enumerate(routes)])
        _fit(annealer, pace.part(min(1.0, pace.done + 0.4)))
        failures = 0 if annealer.best.needs_fewer_reps(before) else failures + 1
        annealer.load(annealer.routes())
    # Jobs left out come before reps saved.
    annealer.state.max_used = (
        len(problem.reps) + 1 if len(annealer.left_out) else annealer.state.used
    )
