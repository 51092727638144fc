"""Small random problems."""

import numpy as np

from fieldroutes.engine.metric import MatrixMetric, PlaneMetric
from fieldroutes.engine.problem import NO_LIMIT, NONE, Jobs, Problem, Reps, Shifts

RULES = (
    "counts",
    "shares",
    "homes",
    "depot",
    "ties",
    "loads",
    "stops",
    "range",
    "costs",
    "asymmetric",
)
TIME_RULES = ("hours", "shift", "break", "tiers")


def visitors(reps, shops, seed, fairness=0.0):
    """Santucho and Sturla's problem: a square of side 20, measured to a thousandth."""
    points = np.random.default_rng([reps, shops, seed]).random((shops, 2)) * 20_000
    return Problem(
        metric=PlaneMetric(points),
        jobs=Jobs(place=np.arange(shops), service=900),
        shifts=Shifts(rep=np.arange(reps), earliest=9 * 3600),
        reps=Reps(share=np.ones(reps), fair_min=shops // reps, fair_max=-(-shops // reps)),
        fairness=fairness,
    )


def mixed(seed, shops, reps, rules, **more):
    """A problem with the named rules, set so that they usually bind."""
    random = np.random.default_rng(seed)
    points = random.random((shops + reps, 2)) * 100
    metric = PlaneMetric(points)
    if "asymmetric" in rules:
        metric = MatrixMetric(*random.integers(1, 100, (2, shops + reps, shops + reps)))
    share = random.choice([0.5, 1.0], reps) if "shares" in rules else np.ones(reps)
    part = shops * share / share.sum()
    jobs, shifts, fair = {"service": random.integers(0, 20, shops)}, {}, {}
    if "counts" in rules:
        fair = {"fair_min": np.floor(part), "fair_max": np.ceil(part)}
    if "depot" in rules:
        shifts |= {"start": shops, "end": random.choice([shops, shops, NONE])}
    if "homes" in rules:
        homes = shops + np.arange(reps)
        shifts |= {"start": homes, "end": np.where(random.random(reps) < 0.5, homes, NONE)}
    if "ties" in rules:
        more["allowed"] = np.vstack([np.ones(reps, bool), np.eye(reps, dtype=bool)])
        jobs["access"] = random.choice([0, 0, 1, 1, reps], shops)
    if "loads" in rules:
        jobs["demand"] = random.integers(1, 10, shops)
        shifts["capacity"] = jobs["demand"].sum() // reps + random.integers(5, 9, reps)
    if "stops" in rules:
        shifts |= {"min_stops": min(2, shops // reps), "max_stops": shops // reps + 2}
    if "range" in rules:
        shifts["max_distance"] = 120 + 40 * shops // reps
    if "costs" in rules:
        shifts["fixed_cost"] = random.integers(0, 60, reps)
    if "tiers" in rules:
        jobs["tier"] = random.integers(0, 3, shops)
    if "hours" in rules:
        more["windows"] = np.sort(random.choice(600, (shops, 4)), axis=1).reshape(shops, 1, 2, 2)
        more["windows"][:, :, 1] += 1
        jobs["timetable"] = np.arange(shops)
    if "break" in rules:
        shifts |= {"break_length": 40, "break_earliest": 120, "break_latest": 170}
    shifts["latest"] = 60 + 40 * shops // reps if "shift" in rules else NO_LIMIT
    return Problem(
        metric=metric,
        jobs=Jobs(place=np.arange(shops), **jobs),
        shifts=Shifts(rep=np.arange(reps), **shifts),
        reps=Reps(share=share, **fair),
        **more,
    )


def some_of(rules, seed, chance=0.35):
    random = np.random.default_rng([seed, 1])
    return [rule for rule in rules if random.random() < chance]
