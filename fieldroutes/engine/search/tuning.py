"""The search's settings, as they follow from a problem's shape and budget."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.kernel.state import State
from fieldroutes.engine.problem import Problem
from fieldroutes.engine.search.matrices import Matrices, has_time_limits
from fieldroutes.engine.search.pace import Portion

LONG_ROUTE = 30  # stops
POLISH_PER_VISIT = 15  # iterations
_NEAR = 20
_CACHED_VISITS = 250  # about as many as have their matrix in a core's own cache
_STRETCH = 20  # visits among which seeds are drawn for a while
_USUAL_RATE = 80_000  # iterations a second on one thread


def tune(s: State, problem: Problem, matrices: Matrices) -> None:
    rules, tuning, demand = s.rules, s.tuning, problem.jobs.demand.mean()
    long_routes = s.visits / s.shifts > LONG_ROUTE
    tuning.near = min(matrices.neighbours.shape[1], _NEAR * s.visits / s.jobs)
    # Windows often leave room only between visits that are not near, so all places are tried.
    tuning.short_route = 12 if long_routes and problem.windows is None else s.visits
    tuning.max_string = 15 if long_routes else 10
    tuning.mean_removed = 15 if rules.limited_duration else 12 if long_routes else 10
    # A count is mended by passing visits from route to route, which needs seeds everywhere.
    counted = rules.limited_stops or rules.fair_reps or rules.fair_days
    tuning.stretch_visits = _STRETCH if s.visits > _CACHED_VISITS and not counted else s.visits
    tuning.stretch_iterations = 8 * _STRETCH
    tuning.blink = 0.01
    tuning.clear_rate = 0.01 if rules.fewest_reps or problem.shifts.fixed_cost.any() else 0.003
    tuning.load_unit = 1 / demand if demand > 0 else 0.0


def tune_prices(s: State, progress: float, strict: bool) -> None:
    """Aim at one bound being crossed at a time, and less as it cools; if `strict`, at none."""
    tuning = s.tuning
    if strict:
        tuning.price_rise, tuning.price_fall = 1.3, 1
        tuning.repair_rate, tuning.price_interval = 0.5, max(10, s.shifts // 4)
        return
    busy = max(1, int(np.count_nonzero(s.route.count[: s.shifts])))
    crossed, rise = min(0.3, (1 - 0.7 * progress) / busy), 1.07
    tuning.price_rise, tuning.price_fall = rise, rise ** (-crossed / (1 - crossed))
    tuning.repair_rate, tuning.price_interval = 0.02, max(50, s.shifts)


def expected_iterations(portion: Portion, threads: int) -> float:
    """A guess that is made before the search, from the budget alone."""
    return min(portion.iterations, portion.seconds * _USUAL_RATE * threads)


def cooling_range(problem: Problem, iterations: float) -> tuple[float, float]:
    """First and last temperature in mean legs. A longer search can start hotter."""
    effort = iterations / problem.visit_counts().sum() / 1000
    hot = np.clip(0.8 * effort**0.35, 0.05, 1.5)
    cold = np.clip(0.02 * effort**0.25, 0.004, 0.04)
    return float(hot * (0.4 if problem.start else 1)), float(cold)


def restarts(problem: Problem, iterations: float) -> int:
    """Several short anneals beat one long one, provided that each has time to converge."""
    visits = problem.visit_counts().sum()
    few_routes = len(problem.shifts) <= 8 and problem.windows is None
    count = int(np.clip(iterations / visits // (700 if few_routes else 1200), 1, 12))
    # The smallest problems converge at once, but seldom to their best plan.
    return 5 * count if few_routes and count >= 6 and visits <= 120 else count


def polishing_share(problem: Problem, iterations: float) -> float:
    """The part of the budget kept for the order within routes."""
    visits = problem.visit_counts().sum()
    long_routes = visits / len(problem.shifts) > LONG_ROUTE and problem.windows is None
    if long_routes and len(problem.shifts) == 1 and not has_time_limits(problem):
        return 0.9
    least, most = (0.04, 0.1) if long_routes else (0.01, 0.03)
    return float(np.clip(POLISH_PER_VISIT * visits / max(1, iterations), least, most))
