"""Shares the budget between the search, evening out a smallest team, and topping up."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from fieldroutes import methods
from fieldroutes.engine.pace import usual_seconds
from fieldroutes.engine.problem import Budget, Solution
from fieldroutes.methods import Outcome
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor
from fieldroutes.planning import fleet, topping_up
from fieldroutes.planning.access import Access
from fieldroutes.planning.case import Case, Routes
from fieldroutes.planning.jobs import JobMaker, Start
from fieldroutes.planning.places import Places, is_straight
from fieldroutes.planning.problem import Posed
from fieldroutes.planning.reach import Reach

_EVENING_PART = 0.3  # of the seconds and iterations
_MOST_SHOPS_TO_TRY_ALONE = 3000  # on streets, where each try is a search for a path


def job_maker(access: Access, places: Places, start: Start) -> JobMaker:
    """Shops that nobody can reach are kept out, so that fair shares count only the others."""
    case = access.case
    hopeless: set[int] = set()
    # In a user's matrix, the way through another shop can be shorter than the direct one.
    is_cheap = is_straight(case.settings) or len(case.shops) <= _MOST_SHOPS_TO_TRY_ALONE
    if is_cheap and not case.settings.matrix:
        placed = {shop for route in start.routes for shop in route}
        others = [shop for shop in range(len(case.shops)) if shop not in placed]
        hopeless = {visit.shop for visit in Reach(access, places).alone(others) if not visit.fits()}
    return JobMaker(access, start, hopeless)


def search(
    maker: JobMaker,
    places: Places,
    monitor: Monitor,
    on_best: Callable[[Routes], None] | None = None,
    method_options: Mapping[str, Any] | None = None,
) -> tuple[Routes, Outcome]:
    case, settings, routes = maker.case, maker.case.settings, maker.start.routes
    jobs = maker.first()
    whole = _whole_budget(case)
    budget = whole
    if whole.seconds:
        held_back = topping_up.seconds_to_hold_back(maker, whole.seconds)
        budget = replace(whole, seconds=whole.seconds - held_back)
    outcome, evens = Outcome(Solution(())), False
    if not all(job.locked for job in jobs):
        posed, method = Posed(maker, places, jobs, routes), settings.method
        if maker.start.settled:
            method, budget = "best", topping_up.brief_budget(case, topping_up.INSERTION_ITERATIONS)
        elif settings.objective == "vehicles":
            evens = method == "best" and settings.balance != "none" and len(case.reps) > 1
        outcome = methods.run(
            method,
            posed.problem,
            _part(budget, 1 - _EVENING_PART) if evens else budget,
            monitor,
            on_best=(lambda best: on_best(posed.routes(best))) if on_best else None,
            **(method_options or {}),
        )
        routes = posed.routes(outcome.solution)
    began = time.perf_counter() - outcome.seconds  # compiling does not count
    if settings.objective == "vehicles":
        routes = fleet.to_first_reps(maker, routes)
    if evens and any(routes) and not monitor.stop.is_set():
        routes = fleet.evened(maker, places, routes, _part(budget, _EVENING_PART), monitor)
    if topping_up.is_needed(maker, routes):
        deadline = began + (math.inf if whole.seconds is None else whole.seconds)
        routes = topping_up.top_up(maker, places, routes, monitor, deadline)
        if monitor.stop.is_set():
            note = Message("The search was stopped early, so some visits left out may still fit.")
            outcome = replace(outcome, notes=(*outcome.notes, note))
    return routes, replace(outcome, seconds=time.perf_counter() - began)


def _whole_budget(case: Case) -> Budget:
    settings, seconds = case.settings, case.settings.seconds
    if seconds is None and settings.iterations is None and settings.method == "best":
        seconds = usual_seconds(sum(case.due))
    return Budget(seconds, settings.iterations, abs(settings.seed), settings.threads)


def _part(budget: Budget, part: float) -> Budget:
    return replace(
        budget,
        seconds=budget.seconds and budget.seconds * part,
        iterations=budget.iterations and math.ceil(budget.iterations * part),
    )
