"""Spend a budget of seconds or iterations in portions."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fieldroutes.engine.problem import Budget

_BATCH_SECONDS = 0.02
_FIXED_BATCH = 1000
# (visits, seconds): the budget when none is given, interpolated on logarithmic scales.
_USUAL = ((2, 0.02), (30, 0.4), (300, 3.0), (2_000, 15.0), (20_000, 45.0), (100_000, 220.0))


def usual_seconds(visits: int) -> float:
    sizes, seconds = np.log(_USUAL).T
    return float(np.exp(np.interp(math.log(max(1, visits)), sizes, seconds)))


@dataclass(frozen=True)
class Portion:
    """Ends when either is used up. With endless seconds, nothing in it depends on the clock."""

    seconds: float = math.inf
    iterations: float = math.inf

    def __mul__(self, part: float) -> Portion:
        return Portion(self.seconds * part, self.iterations * part) if part > 0 else Portion(0, 0)


class Pace:
    """A portion being spent, from the moment that this is made."""

    def __init__(
        self, portion: Portion, stop: threading.Event | None = None, whole: Pace | None = None
    ) -> None:
        self.portion, self.stop, self._whole = portion, stop or threading.Event(), whole
        self.began, self.spent = time.perf_counter(), 0.0

    @classmethod
    def of(cls, budget: Budget, visits: int, stop: threading.Event) -> Pace:
        seconds, iterations = budget.seconds, budget.iterations
        if seconds is None:
            seconds = usual_seconds(visits) if iterations is None else math.inf
        return cls(Portion(seconds, math.inf if iterations is None else iterations), stop)

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.began

    @property
    def done(self) -> float:
        if self.stop.is_set() or self.portion.seconds <= 0 or self.portion.iterations <= 0:
            return 1.0
        by_time = self.elapsed / self.portion.seconds
        return min(1.0, max(by_time, self.spent / self.portion.iterations))

    def until(self, done: float) -> Portion:
        """What is left before this much is done."""
        goal = self.portion * done
        return Portion(max(0, goal.seconds - self.elapsed), max(0, goal.iterations - self.spent))

    def part(self, done: float) -> Pace:
        """A pace of its own for `until(done)`, whose iterations count here too."""
        return Pace(self.until(done), self.stop, self)

    def spend(self, iterations: float) -> None:
        self.spent += iterations
        if self._whole:
            self._whole.spend(iterations)

    def batches(self) -> Iterator[tuple[int, float, float]]:
        """Iterations to run between looks at the clock, and how much is done before and after."""
        timed = self.portion.iterations == math.inf
        size, rate = 50.0, 0.0
        while (done := self.done) < 1:
            if timed:
                seconds = min(_BATCH_SECONDS, self.portion.seconds * min(0.05, 1 - done))
                size = max(10.0, min(4 * size, rate * seconds)) if rate else size
                after = done + (size / rate / self.portion.seconds if rate else 0)
            else:
                size = min(_FIXED_BATCH, math.ceil(self.portion.iterations - self.spent))
                after = done + size / self.portion.iterations
            began = time.perf_counter()
            yield int(size), done, min(1.0, after)
            self.spend(int(size))
            rate = size / max(time.perf_counter() - began, 1e-6)
