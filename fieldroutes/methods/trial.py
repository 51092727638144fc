"""A tiny problem on which a method runs through all its compiled code."""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.metric import PlaneMetric
from fieldroutes.engine.problem import Jobs, Problem, Reps, Shifts
from fieldroutes.methods.registry import Method
from fieldroutes.methods.rules import Rule


def trial_problem(method: Method) -> Problem:
    """With windows for a method that has code for them, and shifts that differ."""
    timed = Rule.HOURS in method.honours
    return Problem(
        metric=PlaneMetric(np.random.default_rng(0).random((9, 2)) * 100),
        jobs=Jobs(place=np.arange(1, 9)),
        shifts=Shifts(rep=np.arange(2), start=np.zeros(2), end=np.array([0, -1])),
        reps=Reps(share=np.ones(2), fair_min=np.full(2, 4), fair_max=np.full(2, 4)),
        windows=np.array([[[[1, 10_000]]]]) if timed else None,
    )
