"""Runs solvers on cases, each in a worker process that is ended if it overstays."""

import multiprocessing
import queue
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module, metadata

from fieldroutes.engine.problem import Budget
from tests.benchmarks.cases import Case, case
from tests.benchmarks.peers.model import UnsupportedError, peer_model

OURS = "Fieldroutes"
PEERS = {"PyVRP": "pyvrp", "VROOM": "pyvroom", "OR-Tools": "ortools"}


@dataclass(frozen=True)
class Run:
    case: Case
    solver: str
    seconds: float
    threads: int = 1
    marks: tuple = ()  # earlier moments at which PyVRP's best so far is scored too


@dataclass
class Result:
    run: Run
    took: float = 0.0
    scores: dict = field(default_factory=dict)  # by moment; only solutions that break no rule
    failure: str = ""

    def score(self, moment=None):
        return self.scores.get(moment or self.run.seconds)

    def gap(self, moment=None):
        score = self.score(moment)
        return score and self.run.case.gap(score.cost)


def version(solver):
    """None if the peer is not installed."""
    try:
        return metadata.version(PEERS[solver])
    except metadata.PackageNotFoundError:
        return None


def run_all(runs, setup):
    """Results in the order of the runs. Only single-threaded runs share the machine."""
    if any(run.solver == OURS for run in runs):
        from fieldroutes.engine.solver import warm_up

        warm_up()
    count = setup.lanes if all(run.threads == 1 for run in runs) else 1
    lanes = [_Lane() for _ in range(min(count, len(runs)))]
    free = queue.SimpleQueue()
    for lane in lanes:
        free.put(lane)

    def on_a_free_lane(run):
        lane = free.get()
        try:
            return _logged(lane.perform(run, setup.seed))
        finally:
            free.put(lane)

    threads = ThreadPoolExecutor(count)
    try:
        longest_first = sorted(range(len(runs)), key=lambda index: -runs[index].seconds)
        futures = {index: threads.submit(on_a_free_lane, runs[index]) for index in longest_first}
        return [futures[index].result() for index in range(len(runs))]
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for lane in lanes:
            lane.close()


class _Lane:
    def __init__(self):
        self._open()

    def perform(self, run, seed):
        if run.solver != OURS and not version(run.solver):
            return Result(run, failure="not installed")
        patience = 1.5 * run.seconds + 30
        try:
            took, scores, failure = self._pool.apply_async(_perform, (run, seed)).get(patience)
        except multiprocessing.TimeoutError:
            self.close()
            self._open()
            return Result(run, patience, failure=f"no answer in {patience:g} s")
        except Exception as error:  # one failed run must not cost the whole topic
            return Result(run, failure=f"{type(error).__name__}: {error}")
        return Result(run, took, scores, failure)

    def close(self):
        self._pool.terminate()
        self._pool.join()

    def _open(self):
        self._pool = multiprocessing.get_context("spawn").Pool(1)


def _perform(run, seed):
    try:
        solutions, took = (_ours if run.solver == OURS else _theirs)(run, seed)
    except UnsupportedError as error:
        return 0.0, {}, str(error)
    scores = {moment: run.case.score(solution) for moment, solution in solutions.items()}
    valid = {moment: score for moment, score in scores.items() if not score.broken}
    if run.seconds in valid:
        return took, valid, ""
    return took, valid, scores[run.seconds].broken[0] if run.seconds in scores else "no solution"


@cache
def _warm_solve():
    """The engine, with everything loaded that it loads on first use."""
    from fieldroutes.engine.solver import solve

    solve(case("tsp", "eil51").problem, Budget(iterations=100, threads=1))
    return solve


def _ours(run, seed):
    solve = _warm_solve()
    problem = run.case.problem
    began = time.perf_counter()
    solution = solve(problem, Budget(seconds=run.seconds, seed=seed, threads=run.threads))
    return {run.seconds: solution}, time.perf_counter() - began


def _theirs(run, seed):
    adapter = import_module(f"tests.benchmarks.peers.with_{PEERS[run.solver]}")
    return adapter.solve(peer_model(run.case.formulation), (*run.marks, run.seconds), seed)


def _logged(result):
    run, score = result.run, result.score()
    outcome = result.failure or f"{score.cost:,.2f} on {score.vehicles} routes"
    if score and run.case.best:
        outcome += f", {result.gap():+.2f}%"
    print(f"  {run.case.name}, {run.solver}, {result.took:.1f} s: {outcome}", file=sys.stderr)
    return result
