"""Shares the budget between the search, evening out a smallest team, topping up, and cover."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from fieldroutes import methods
from fieldroutes.engine.problem import Budget, Solution
from fieldroutes.engine.search.pace import usual_seconds
from fieldroutes.methods import Outcome
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor
from fieldroutes.planning.case.case import Case, ShopRoutes
from fieldroutes.planning.solving import top_up
from fieldroutes.planning.solving.absences import Absences
from fieldroutes.planning.solving.cover import cover
from fieldroutes.planning.solving.formulation import Formulation
from fieldroutes.planning.solving.jobs import JobMaker

_EVENING_PART = 0.3  # of the seconds and iterations
_COVER_PART = 0.2


def search(
    absences: Absences,
    monitor: Monitor,
    on_best: Callable[[ShopRoutes], None] | None = None,
    method_options: Mapping[str, Any] | None = None,
) -> tuple[ShopRoutes, ShopRoutes, Outcome]:
    """The routes of the usual team, and the real ones."""
    whole, part = _whole_budget(absences.case), _COVER_PART if absences.away else 0
    budget = replace(whole, seconds=whole.seconds and whole.seconds * (1 - part))
    usual, outcome = _search_usual(absences.usual, budget, monitor, on_best, method_options)
    if not absences.away and not absences.case.firm_owners:
        return usual, usual, outcome
    began = time.perf_counter()
    routes = cover(absences, usual, _part(whole, _COVER_PART), monitor)
    seconds = outcome.seconds + time.perf_counter() - began
    return usual, routes, replace(outcome, seconds=seconds, proven=False, gap=None)


def _search_usual(
    maker: JobMaker,
    whole: Budget,
    monitor: Monitor,
    on_best: Callable[[ShopRoutes], None] | None,
    method_options: Mapping[str, Any] | None,
) -> tuple[ShopRoutes, Outcome]:
    case, settings, routes = maker.case, maker.case.settings, maker.start.routes
    jobs, budget = maker.first(), whole
    if whole.seconds:
        held_back = top_up.seconds_to_hold_back(maker, whole.seconds)
        budget = replace(whole, seconds=whole.seconds - held_back)
    outcome, evens = Outcome(Solution(())), False
    if not all(job.locked for job in jobs):
        formulation, method = Formulation(maker, jobs, routes), settings.method
        if maker.start.unchanged:
            method, budget = "best", top_up.brief_budget(case, top_up.INSERTION_ITERATIONS)
        elif settings.objective == "vehicles":
            evens = method == "best" and settings.balance != "none" and len(case.reps) > 1
        outcome = methods.run(
            method,
            formulation.problem,
            _part(budget, 1 - _EVENING_PART) if evens else budget,
            monitor,
            on_best=(lambda best: on_best(formulation.routes(best))) if on_best else None,
            **(method_options or {}),
        )
        routes = formulation.routes(outcome.solution)
    began = time.perf_counter() - outcome.seconds  # compiling does not count
    if settings.objective == "vehicles":
        routes = _to_first_reps(maker, routes)
    if evens and any(routes) and not monitor.stop.is_set():
        routes = _evened(maker, routes, _part(budget, _EVENING_PART), monitor)
    if top_up.is_needed(maker, routes):
        deadline = began + (math.inf if whole.seconds is None else whole.seconds)
        routes = top_up.top_up(maker, routes, monitor, deadline)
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
    iterations = budget.iterations and math.ceil(budget.iterations * part)
    return replace(budget, seconds=budget.seconds and budget.seconds * part, iterations=iterations)


def _to_first_reps(maker: JobMaker, routes: ShopRoutes) -> ShopRoutes:
    """Where any rep is as good as another, those at the top of the team get the work."""
    case, start = maker.case, maker.start
    kinds = {replace(rep, name="", row=None) for rep in case.reps}
    is_held = case.pins or start.frozen or start.previous_rep
    if len(kinds) > 1 or is_held or any(shop.reps for shop in case.shops):
        return routes
    worked = [(shift, route) for shift, route in zip(case.shifts, routes, strict=True) if route]
    used = dict.fromkeys(shift.rep.name for shift, _ in worked)
    successor = {name: rep.name for name, rep in zip(used, case.team, strict=False)}
    moved: ShopRoutes = [[] for _ in routes]
    for shift, route in worked:
        moved[case.shift_at[successor[shift.rep.name], shift.day]] = route
    return moved


def _evened(maker: JobMaker, routes: ShopRoutes, budget: Budget, monitor: Monitor) -> ShopRoutes:
    """The work shared fairly between the reps who turned out to be needed."""
    needed, jobs = maker.among_reps_used(routes)
    formulation = Formulation(needed, jobs, routes, objective="total")
    found = formulation.routes(methods.run("best", formulation.problem, budget, monitor).solution)
    return min(found, routes, key=lambda each: top_up.missing_by_tier(maker.case, each))
