"""The one door to all methods."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from fieldroutes.methods.outcome import Outcome
from fieldroutes.methods.registry import METHODS
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor

if TYPE_CHECKING:
    from fieldroutes.engine.problem import Budget, Problem, Solution


def run(
    name: str,
    problem: Problem,
    budget: Budget,
    monitor: Monitor | None = None,
    *,
    on_best: Callable[[Solution], None] | None = None,
    **options: Any,
) -> Outcome:
    """Solve the problem by the named method."""
    from fieldroutes.engine.solver import solve

    if name not in METHODS:
        raise InputError(
            Message('There is no method called "{name}".', name=name),
            Message("Choose one of: {names}.", names=", ".join(METHODS)),
        )
    began = time.perf_counter()
    return Outcome(solve(problem, budget, monitor, on_best), time.perf_counter() - began)
