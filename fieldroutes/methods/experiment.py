"""The experiment of Toro, Bolaños and Granada: what each local-search move gains alone."""

from __future__ import annotations

import time
from dataclasses import dataclass

import numpy as np

from fieldroutes.engine.problem import Budget, Problem
from fieldroutes.methods.evaluation.attempt import Attempt
from fieldroutes.methods.evaluation.day import lay_out
from fieldroutes.methods.evaluation.routes import RouteArrays, score, walked
from fieldroutes.methods.improvement.moves import descend
from fieldroutes.methods.improvement.route_first import cut_sequences
from fieldroutes.methods.options import BETWEEN_ROUTES, MOVES, read_options
from fieldroutes.methods.registry import METHODS
from fieldroutes.methods.rules import UnhonouredError
from fieldroutes.methods.running import refusals, warm_up
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor


@dataclass(frozen=True)
class MoveResult:
    """Total distances over the starts, in the problem's unit."""

    move: str  # "all" for all of them in turn
    between_routes: bool
    before: float  # the mean with no local search
    mean: float
    best: float
    worst: float
    seconds: float  # for one start


def local_search_experiment(
    problem: Problem, *, starts: int | None = None, seed: int = 0, monitor: Monitor | None = None
) -> tuple[MoveResult, ...]:
    """Improve the same `route-first` starts with one move at a time, and last with all."""
    method, monitor = METHODS["route-first"], monitor or Monitor()
    starts = read_options(method, {"starts": starts}).get("starts")
    with refusals(method, problem):
        warm_up(method, monitor)
        if not len(problem.jobs) or not len(problem.shifts) or not (day := lay_out(problem)).size:
            raise InputError(Message("There are no visits to experiment with."))
        attempt = Attempt(day, Budget(seed=seed), Monitor(stop=monitor.stop))
        sequences = list(cut_sequences(attempt, starts))
        lawful = [routes for routes in sequences if not score(day, routes).broken]
        if not lawful:
            raise UnhonouredError(score(day, sequences[0]).broken)
    results = []
    for number, move in enumerate((*MOVES, "all")):
        monitor.report(Message("Trying one move at a time"), number / (len(MOVES) + 1))
        results.append(_try_move(attempt, lawful, move))
        monitor.raise_if_stopped()
    return tuple(results)


def _try_move(attempt: Attempt, sequences: list[RouteArrays], move: str) -> MoveResult:
    def totals(plans: list[RouteArrays]) -> list[float]:
        return [float(walked(attempt.day, routes)[1].sum()) for routes in plans]

    improved = [routes.copied() for routes in sequences]
    began = time.perf_counter()
    for routes in improved:
        descend(attempt, routes, MOVES if move == "all" else (move,))
    seconds = (time.perf_counter() - began) / len(improved)
    before, after = float(np.mean(totals(sequences))), totals(improved)
    between = move in (*BETWEEN_ROUTES, "all")
    return MoveResult(move, between, before, float(np.mean(after)), min(after), max(after), seconds)
