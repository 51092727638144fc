"""Runs the search, and then finds room for what is left of shops that did not fit whole."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from fieldroutes import methods
from fieldroutes.engine.problem import Budget, Solution
from fieldroutes.methods import Outcome
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor
from fieldroutes.planning.access import Access
from fieldroutes.planning.case import Case, Routes
from fieldroutes.planning.jobs import JobMaker, Start
from fieldroutes.planning.places import Places, is_straight
from fieldroutes.planning.problem import Posed
from fieldroutes.planning.reach import possible_alone

_LAST_TIER = 2
_INSERTION_ITERATIONS = 100
_EVICTION_ITERATIONS = 2000
_MOST_SHOPS_TO_TRY_ALONE = 3000  # on streets, where each try is a search for a path


def job_maker(access: Access, places: Places, start: Start) -> JobMaker:
    """Shops that nobody can reach are kept out, so that fair shares count only the others."""
    case = access.case
    hopeless: set[int] = set()
    # In a user's matrix, the way through another shop can be shorter than the direct one.
    is_cheap = is_straight(case.settings) or len(case.shops) <= _MOST_SHOPS_TO_TRY_ALONE
    if is_cheap and not case.settings.matrix:
        placed = {shop for route in start.routes for shop in route}
        others = (shop for shop in range(len(case.shops)) if shop not in placed)
        possible = possible_alone(access, places, others, one_is_enough=True)
        hopeless = {shop for shop, shifts in possible.items() if not shifts}
    return JobMaker(access, start, hopeless)


def search(
    maker: JobMaker,
    places: Places,
    monitor: Monitor,
    on_best: Callable[[Routes], None] | None = None,
    method_options: Mapping[str, Any] | None = None,
) -> tuple[Routes, Outcome]:
    settings, routes = maker.case.settings, maker.start.routes
    jobs = maker.first()
    outcome = Outcome(Solution(()))
    if not all(job.locked for job in jobs):
        posed = Posed(maker, places, jobs, routes)
        budget = Budget(settings.seconds, settings.iterations, abs(settings.seed), settings.threads)
        method = settings.method
        if maker.start.settled:
            method, budget = "best", _brief(maker.case, _INSERTION_ITERATIONS)
        outcome = methods.run(
            method,
            posed.problem,
            budget,
            monitor,
            on_best=(lambda best: on_best(posed.routes(best))) if on_best else None,
            **(method_options or {}),
        )
        routes = posed.routes(outcome.solution)
    return _top_up(maker, places, routes, monitor), outcome


def _top_up(maker: JobMaker, places: Places, routes: Routes, monitor: Monitor) -> Routes:
    """Adds single visits: on well-spaced days first, and in the place of lower tiers last."""
    case, start = maker.case, maker.start
    lacking = [shop for shop, count in enumerate(_missing(case, routes)) if count]
    if all(maker.is_plain(shop) for shop in lacking) and not (lacking and start.locked):
        return routes
    tiers = (_LAST_TIER,) if start.settled else (_LAST_TIER, 0, 1)
    monitor.report(Message("Finding room for the visits left out"), 1)
    attempts = [(spaced, tier) for tier in tiers for spaced in (True, False)]
    failed: list[object] = []
    turn = idle = 0
    while idle < len(attempts):
        if better := _retry(maker, places, routes, *attempts[turn % len(attempts)], failed):
            routes, idle, failed = better, 0, []
        else:
            turn, idle = turn + 1, idle + 1
    return routes


def _retry(
    maker: JobMaker, places: Places, routes: Routes, spaced: bool, tier: int, failed: list[object]
) -> Routes | None:
    """Routes with fewer visits missing in this tier or above, moving only those below it."""
    case = maker.case
    jobs = maker.again(routes, spaced, tier)
    wanted = any(not job.placed and case.tier(case.shops[job.shop]) <= tier for job in jobs)
    if not wanted or jobs in failed:
        return None
    evicts = any(job.placed and not job.locked for job in jobs)
    posed = Posed(maker, places, jobs, routes)
    budget = _brief(case, _EVICTION_ITERATIONS if evicts else _INSERTION_ITERATIONS)
    found = posed.routes(methods.run("best", posed.problem, budget).solution)
    if _missing_by_tier(case, found)[: tier + 1] < _missing_by_tier(case, routes)[: tier + 1]:
        return found
    failed.append(jobs)
    return None


def _brief(case: Case, iterations: int) -> Budget:
    return Budget(iterations=iterations, seed=abs(case.settings.seed), threads=1)


def _missing(case: Case, routes: Routes) -> list[int]:
    missing = list(case.due)
    for route in routes:
        for shop in route:
            missing[shop] -= 1
    return missing


def _missing_by_tier(case: Case, routes: Routes) -> list[int]:
    counts = [0] * (_LAST_TIER + 1)
    for shop, count in zip(case.shops, _missing(case, routes), strict=True):
        counts[case.tier(shop)] += count
    return counts
