"""Tiny problems on which a method runs through its compiled code."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fieldroutes.engine.metric import PlaneMetric
from fieldroutes.engine.problem import Jobs, Problem, Reps, Shifts
from fieldroutes.methods.registry import Method
from fieldroutes.methods.rules import Rule


def trial_problems(method: Method) -> Iterator[Problem]:
    problem = Problem(
        metric=PlaneMetric(np.random.default_rng(0).random((13, 2)) * 1_000),
        jobs=Jobs(place=np.arange(1, 13)),
        shifts=Shifts(rep=np.arange(2), start=np.zeros(2), end=np.array([0, -1])),
        reps=Reps(share=np.ones(2), fair_min=np.full(2, 6), fair_max=np.full(2, 6)),
        windows=np.array([[[[1, 100_000]]]]) if Rule.HOURS in method.honours else None,
        fairness=1.0,
    )
    yield problem
    if method.name == "exact":  # one long route takes its other model
        yield replace(problem, shifts=Shifts(rep=np.zeros(1)), reps=Reps(share=np.ones(1)))
