"""Solve a problem within a budget."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor

import numpy as np

from fieldroutes.engine.jit.decorators import is_cached
from fieldroutes.engine.kernel import anneal
from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import Budget, Problem, Solution
from fieldroutes.engine.regions.rounds import RegionSearch
from fieldroutes.engine.search.annealer import NO_PAIRS
from fieldroutes.engine.search.multistart import MultiStart
from fieldroutes.engine.search.pace import Pace, Portion
from fieldroutes.engine.search.reorder import shortest_path
from fieldroutes.engine.size_limits import fits_one_search, refuse_oversized
from fieldroutes.engine.start.borders import hand_over
from fieldroutes.engine.start.geometry import place_points
from fieldroutes.engine.tours import three_opt
from fieldroutes.model.memory import collector_paused
from fieldroutes.model.progress import COMPILING, SEARCHING, Monitor

_MOST_THREADS_UNASKED = 8
_warm = threading.Event()


def is_compiled() -> bool:
    return _warm.is_set() or (is_cached(anneal.run) and is_cached(three_opt.shorten))


def warm_up(monitor: Monitor | None = None) -> None:
    """Load the compiled search, compiling it first if this machine never has."""
    if _warm.is_set():
        return
    if monitor and not is_compiled():
        monitor.report(COMPILING, 0)
    with collector_paused():
        anneal.run(0, anneal.NOTHING, 0, NO_PAIRS)
        shortest_path(np.zeros((3, 3), np.int32), Pace(Portion(0, 0)), np.random.default_rng(0))
    _warm.set()


def _usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_THREADS_UNASKED)


def _is_worth_dividing(problem: Problem, threads: int) -> bool:
    if not fits_one_search(problem):
        return True
    jobs, reps = len(problem.jobs), len(problem.reps)
    if not problem.same_rep and problem.visit_counts().max() > 1:
        return False
    # A re-plan must pass visits along from rep to rep, which a region's borders would cut short.
    if problem.start:
        return False
    return reps >= 8 and jobs >= (600 if threads > 1 else 2_500)


def solve(
    problem: Problem,
    budget: Budget | None = None,
    monitor: Monitor | None = None,
    on_best: Callable[[Solution], None] | None = None,
    executor: Executor | None = None,
) -> Solution:
    """The best plan found. Stopping through the monitor gives the best so far.

    Compiling does not count against the budget. An `executor` runs a large problem's regions in
    place of this process's threads; `budget.threads` then says how many workers it has.
    """
    budget, monitor = budget or Budget(), monitor or Monitor()
    refuse_oversized(problem)
    if len(problem.jobs) == 0 or len(problem.shifts) == 0:
        return Solution(((),) * len(problem.shifts), tuple(range(len(problem.jobs))))
    warm_up(monitor)
    pace = Pace.of(budget, int(problem.visit_counts().sum()), monitor.stop)
    threads, seed = budget.threads or _usable_cores(), budget.seed % 2**63
    monitor.report(SEARCHING, 0)

    def solution(routes: list[Array]) -> Solution:
        left_out = np.setdiff1d(np.arange(len(problem.jobs)), np.concatenate(routes))
        ordered = tuple(tuple(route.tolist()) for route in routes)
        return Solution(ordered, tuple(left_out.tolist()), int(pace.spent))

    with ThreadPoolExecutor(threads, "fieldroutes-search") as pool:
        points, next_report = place_points(problem), 0.0
        by_regions = _is_worth_dividing(problem, threads)
        problem = hand_over(problem, points, by_regions)
        search: MultiStart | RegionSearch
        if by_regions:
            search = RegionSearch(problem, points, pace, seed, threads, executor or pool)
        else:
            search = MultiStart(problem, points, pace, seed, threads, pool)
        for best_routes in search.plans():
            monitor.report(SEARCHING, pace.done)
            if on_best and next_report <= (began := time.perf_counter()) and pace.done < 0.95:
                on_best(solution(best_routes()))
                # However slow the listener is, it gets a small part of the time.
                next_report = began + max(0.5, 15 * (time.perf_counter() - began))
        return solution(best_routes())
