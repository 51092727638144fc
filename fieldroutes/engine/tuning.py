"""The search's settings, as they follow from a problem's shape."""

from __future__ import annotations

import os
from typing import Any

import numpy as np

from fieldroutes.engine.matrices import Matrices
from fieldroutes.engine.problem import Problem
from fieldroutes.engine.state import write

K = {k: float(v) for k, v in (kv.split("=") for kv in os.environ.get("K", "").split())}


def knob(name: str, default: float) -> float:
    return K.get(name, default)


def tune(s: Any, problem: Problem, matrices: Matrices) -> None:
    rules = s["rules"]
    visits, jobs = int(s["visits"]), int(s["jobs"])
    demand = problem.jobs.demand.mean()
    write(
        s["tuning"],
        near=min(matrices.neighbours.shape[1], knob("near", 16) * visits / jobs),
        short_route=knob("short", 100 if problem.windows is not None else 30),
        max_string=knob("string", 10),
        mean_removed=knob("removed", 10),
        tick=max(knob("tick", 50), len(problem.shifts)),
        blink=knob("blink", 0.01),
        move_rate=knob("move", 0.1),
        open_rate=knob("open", 0.02),
        clear_rate=knob(
            "clear", 0.01 if rules["fewest"] or problem.shifts.fixed_cost.any() else 0.001
        ),
        split_rate=knob("split", 0.5),
        split_growth=knob("growth", 0.9),
        part_rate=knob("part", 0.5),
        load_unit=1 / demand if demand > 0 else 0.0,
        total_weight=knob("total", 0.1),
        knob=[knob(f"k{i}", d) for i, d in enumerate([0.5, 0.0, 0.0, 1.0, 1.5, 0.5, 0.2, 0.5])],
    )
    spacing = matrices.spacing + 0.2 * matrices.spacing.mean() + 1e-9
    heat = spacing ** knob("local", 0.0)
    s["job"]["heat"][:jobs] = heat / heat.mean()


def cooling_range(problem: Problem) -> tuple[float, float]:
    """First and last temperature, in mean legs."""
    return knob("hot", 0.5) * (0.4 if problem.start else 1), knob("cold", 0.02)
