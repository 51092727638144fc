"""The search of one region in one round, as a plain value that any `Executor` can run."""

from __future__ import annotations

import threading
from dataclasses import dataclass
from typing import Literal

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import Problem
from fieldroutes.engine.search import stages
from fieldroutes.engine.search.annealer import Annealer, Cooling, Rank
from fieldroutes.engine.search.matrices import measure_matrices
from fieldroutes.engine.search.pace import Pace, Portion
from fieldroutes.engine.search.reorder import reorder_long_routes
from fieldroutes.engine.search.stages import shrink_fleet

Stage = Literal["build", "shrink", "anneal", "finish"]


@dataclass(frozen=True)
class Task:
    problem: Problem
    stage: Stage
    routes: list[Array]
    suggested: Array | None  # a rep for each job left out
    portion: Portion
    cooling: Cooling
    seed: tuple[int, ...]
    outside: Array  # the levels of the other regions' reps, or of an even sample of them
    prices: tuple[Array, Array]
    territories: tuple[Array, Array, float] | None  # jobs' points, reps' middles, the pull
    unpadding: bool


@dataclass(frozen=True)
class TaskResult:
    routes: list[Array]
    levels: Array
    rank: Rank  # with no fairness between reps in the cost
    prices: tuple[Array, Array]
    openings: list[Array]  # only of finished routes
    iterations: float
    setup_seconds: float


def run_task(task: Task, stop: threading.Event | None = None) -> TaskResult:
    pace = Pace(task.portion, stop)
    annealer = Annealer(task.problem, measure_matrices(task.problem), task.seed, task.outside)
    if task.territories:
        annealer.set_middles(*task.territories)
    stages.begin(annealer, task.routes, task.suggested)
    annealer.set_prices(*task.prices)
    setup_seconds = pace.elapsed
    if task.problem.objective == "vehicles" and not len(annealer.left_out):
        annealer.state.max_used = annealer.state.used
    if task.stage == "build":
        reorder_long_routes(annealer, pace.part(0))
    elif task.stage == "shrink":
        shrink_fleet(annealer, pace)
    elif task.stage == "finish":
        stages.finish(annealer, pace)
    else:
        annealer.state.unpadding = task.unpadding
        stages.advance(annealer, pace, task.cooling, prefer_recent=task.cooling.end < 1)
    prices, routes = annealer.prices, annealer.routes()
    annealer.load(routes)
    levels, rank = annealer.state.level[: annealer.state.reps].copy(), annealer.best
    openings = annealer.openings() if task.stage == "finish" else []
    rank = rank._replace(cost=annealer.own_cost())
    return TaskResult(routes, levels, rank, prices, openings, pace.spent, setup_seconds)
