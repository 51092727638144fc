"""The one door to all methods. Light: numpy and numba load when a method runs."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, Any

from fieldroutes.methods.options import read_options
from fieldroutes.methods.registry import METHODS, Method, Outcome
from fieldroutes.methods.rules import RULE_NAMES, Rule, UnhonouredError
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor

if TYPE_CHECKING:
    from fieldroutes.engine.problem import Budget, Problem, Solution

_warm: set[str] = set()


def run(
    name: str,
    problem: Problem,
    budget: Budget,
    monitor: Monitor | None = None,
    *,
    on_best: Callable[[Solution], None] | None = None,
    **options: Any,
) -> Outcome:
    """Solve the problem by the named method. Its seconds leave out the one-time compile."""
    method, options = choose(name, options)
    monitor = monitor or Monitor()
    if name == "best":
        from fieldroutes.engine import size_limits, solver

        size_limits.refuse_oversized(problem)  # before the compile, which the first run waits for
        solver.warm_up(monitor)
        began = time.perf_counter()
        outcome = Outcome(solver.solve(problem, budget, monitor, on_best))
    else:
        with refusals(method, problem):
            warm_up(method, monitor)
            began = time.perf_counter()
            outcome = _attempt(method, problem, budget, monitor, on_best, options)
    return replace(outcome, seconds=time.perf_counter() - began)


def choose(name: str, options: Mapping[str, Any] | None = None) -> tuple[Method, dict[str, Any]]:
    """The named method, and its options in their proper types."""
    if name not in METHODS:
        raise InputError(
            Message('There is no method called "{name}".', name=name),
            Message("Choose from: {names}.", names=", ".join(METHODS)),
        )
    return METHODS[name], read_options(METHODS[name], options or {})


def refuse_beyond(name: str, shops: int, days: int = 1) -> None:
    """Refuse what a published method cannot do, as far as its size alone shows."""
    method, _ = choose(name)
    if name != "best" and shops > method.max_jobs:
        raise InputError(
            Message(
                "The method {method} takes at most {most} shops, and there are {count}.",
                method=method.name,
                most=method.max_jobs,
                count=shops,
            ),
            Message("Use the default method, best."),
        )
    if days > 1 and Rule.CYCLE not in method.honours:
        raise _unhonoured(method, Rule.CYCLE)


@contextmanager
def refusals(method: Method, problem: Problem) -> Iterator[None]:
    """Refuse a problem that is too large, and put into words any rule that the method breaks."""
    refuse_beyond(method.name, len(problem.jobs), len(set(problem.shifts.day.tolist())))
    try:
        yield
    except UnhonouredError as error:
        raise _unhonoured(method, error.rule) from None


def _unhonoured(method: Method, rule: Rule) -> InputError:
    able = [
        other.name for other in METHODS.values() if rule in other.honours and other is not method
    ]
    return InputError(
        Message(
            "The method {method} cannot honour this rule here: {rule}.",
            method=method.name,
            rule=RULE_NAMES[rule],
        ),
        Message("These methods can: {names}.", names=", ".join(able)),
    )


def warm_up(method: Method, monitor: Monitor) -> None:
    """Compile the method, or load it, by a trial that no clock is running for."""
    if method.name in _warm:
        return
    from fieldroutes.engine.problem import Budget
    from fieldroutes.methods.warm_up_problems import trial_problems

    if method.name == "exact":
        from fieldroutes.engine import solver

        solver.warm_up(monitor)
    monitor.report(Message("Preparing the method, which is slow only the first time"), 0.0)
    options = {"starts": 1} if "starts" in method.options else {}
    budget = Budget(iterations=1, threads=1)
    for problem in trial_problems(method):
        _attempt(method, problem, budget, Monitor(), None, options)
    _warm.add(method.name)


def _attempt(
    method: Method,
    problem: Problem,
    budget: Budget,
    monitor: Monitor,
    on_best: Callable[[Solution], None] | None,
    options: dict[str, Any],
) -> Outcome:
    from fieldroutes.engine.problem import Solution
    from fieldroutes.methods.evaluation.attempt import Attempt
    from fieldroutes.methods.evaluation.day import lay_out

    began = time.perf_counter()
    if not len(problem.jobs) or not len(problem.shifts) or not (day := lay_out(problem)).size:
        return Outcome(Solution(((),) * len(problem.shifts), tuple(range(len(problem.jobs)))))
    attempt = Attempt(day, budget, monitor, on_best, began)
    module, function = method.function.split(":")
    own = getattr(import_module(f"{__package__}.{module}"), function)(attempt, **options)
    return own or attempt.outcome()
