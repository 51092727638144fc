"""A region's turn in the search, as a plain value that any `Executor` can run."""

from __future__ import annotations

import threading
from dataclasses import dataclass
from typing import Literal

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import Problem
from fieldroutes.engine.search import stages
from fieldroutes.engine.search.annealer import Cooling, Search
from fieldroutes.engine.search.fleet import shrink_fleet
from fieldroutes.engine.search.matrices import measure_matrices
from fieldroutes.engine.search.pace import Pace, Portion
from fieldroutes.engine.search.reorder import reorder_long_routes
from fieldroutes.engine.search.state_setup import write

Stage = Literal["build", "shrink", "anneal", "finish"]


@dataclass(frozen=True)
class Task:
    problem: Problem
    stage: Stage
    routes: list[Array]
    suggested: Array | None  # a rep for each absent job
    portion: Portion
    cooling: Cooling
    seed: tuple[int, ...]
    outside: Array  # the levels of the other regions' reps, or of an even sample of them
    prices: tuple[Array, Array]
    territories: tuple[Array, Array, float] | None  # jobs' points, reps' middles, the pull
    tidying: bool


@dataclass(frozen=True)
class Result:
    routes: list[Array]
    levels: Array
    measures: Array  # of each shift
    standing: tuple[float, ...]  # as `Search.best`, with no fairness in the cost
    prices: tuple[Array, Array]
    openings: list[Array]  # only of finished routes
    iterations: float
    setup_seconds: float


def run_task(task: Task, stop: threading.Event | None = None) -> Result:
    pace = Pace(task.portion, stop)
    search = Search(task.problem, measure_matrices(task.problem), task.seed, task.outside)
    if task.territories:
        search.set_middles(*task.territories)
    stages.begin(search, task.routes, task.suggested)
    search.set_prices(*task.prices)
    setup_seconds = pace.elapsed
    if task.problem.objective == "vehicles" and not len(search.absent):
        write(search.s, max_used=search.s["used"])
    if task.stage == "build":
        reorder_long_routes(search, pace.part(0))
    elif task.stage == "shrink":
        shrink_fleet(search, pace)
    elif task.stage == "finish":
        stages.finish(search, pace)
    else:
        write(search.s, tidying=task.tidying)
        stages.advance(search, pace, task.cooling, forgetful=task.cooling.end < 1)
    prices, routes = search.prices, search.routes()
    search.load(routes)
    sums, shifts = search.sums, task.problem.shifts
    measures = sums["travel"] + sums["service"] + sums["wait"]
    cost = np.sum(measures + sums["price"] + shifts.fixed_cost, where=sums["count"] > 0)
    levels = search.s["level"][: len(search.reps)].copy()
    standing = (*search.best[:-1], float(cost))
    openings = search.openings() if task.stage == "finish" else []
    return Result(routes, levels, measures, standing, prices, openings, pace.spent, setup_seconds)
