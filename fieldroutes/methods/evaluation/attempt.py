"""One run of one method: its clock, its chance, and the best routes that it has offered."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import Budget, Solution
from fieldroutes.methods.evaluation.day import Day
from fieldroutes.methods.evaluation.routes import (
    RouteArrays,
    RoutesScore,
    as_solution,
    handed_out,
    score,
)
from fieldroutes.methods.registry import Outcome
from fieldroutes.methods.rules import Rule, UnhonouredError
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor

_REPORT_SECONDS = 0.25


class Attempt:
    """A method offers routes; the best by the problem's own objective is kept."""

    def __init__(
        self,
        day: Day,
        budget: Budget,
        monitor: Monitor,
        on_best: Callable[[Solution], None] | None = None,
        began: float | None = None,
    ) -> None:
        self.day, self.budget, self.monitor, self._on_best = day, budget, monitor, on_best
        self.random = np.random.default_rng(budget.seed % 2**64)
        self.began = time.perf_counter() if began is None else began
        self.seconds = math.inf if budget.seconds is None else budget.seconds
        self.best = RouteArrays.empty(day)
        self.best_score: RoutesScore | None = None
        self.notes: list[Message] = []
        self.offers = 0
        self._reported = self.began
        self._shown: RoutesScore | None = None

    @property
    def seconds_left(self) -> float:
        """None are left once the user has stopped the run."""
        if self.monitor.stop.is_set():
            return 0.0
        return max(self.began + self.seconds - time.perf_counter(), 0.0)

    def report(self, done: float = 0.0) -> None:
        now = time.perf_counter()
        if now - self._reported < _REPORT_SECONDS:
            return
        self._reported = now
        done = max(done, (now - self.began) / max(self.seconds, 1e-9))
        self.monitor.report(Message("Building routes"), min(done, 1.0))
        best = self.best_score
        if self._on_best and best and best != self._shown and not best.broken and not best.short:
            self._shown = best
            self._on_best(as_solution(self.day, self.best, self.offers))

    def rounds(self, count: int) -> Iterator[int]:
        """Count from 0 while time lasts. The first round always runs."""
        for number in range(count):
            if number and not self.seconds_left:
                self.notes.append(
                    Message("Stopped after {done} of {count} starts.", done=number, count=count)
                )
                return
            yield number
            self.report((number + 1) / count)

    def spread_starts(self, count: int) -> Array:
        """That many different positions among the jobs, evenly apart; at most all of them."""
        count = min(count, self.day.size)
        return np.arange(count) * self.day.size // count

    def offer(self, routes: RouteArrays) -> RoutesScore:
        self.offers += 1
        value = score(self.day, routes)
        if self.best_score is None or value < self.best_score:
            self.best, self.best_score = routes.copied(), value
        return value

    def offer_to_any_reps(self, routes: RouteArrays) -> None:
        """Offer routes that were made with no eye to who walks them."""
        self.offer(matched(self.day, routes))

    def outcome(self) -> Outcome:
        """Raises `UnhonouredError` if even the best routes break a rule."""
        assert self.best_score is not None
        if self.best_score.broken or self.best_score.short:
            raise UnhonouredError(self.best_score.broken or Rule.STOPS)
        return Outcome(as_solution(self.day, self.best, self.offers), notes=tuple(self.notes))


def matched(day: Day, routes: RouteArrays) -> RouteArrays:
    """The same routes with the reps they suit best, if every one of them finds a rep."""
    if not day.kind.any():
        return routes
    better = handed_out(day, routes, full=True)
    whole = better.sizes.sum() == routes.sizes.sum() and (better.sizes >= day.stop_bounds[0]).all()
    return better if whole else routes
