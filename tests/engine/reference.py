"""The engine's problem in plain Python, by enumeration: what the tests believe."""

import itertools
import math
from dataclasses import replace

import numpy as np

from fieldroutes.engine.metric import MatrixMetric, PlaneMetric
from fieldroutes.engine.problem import NO_LIMIT, NONE, Jobs, Problem, Reps, Shifts

HORIZON = 200


def _legs(problem, shift, route, matrix):
    places = [
        problem.shifts.start[shift],
        *problem.jobs.place[list(route)],
        problem.shifts.end[shift],
    ]
    return [0 if NONE in (a, b) else int(matrix[a, b]) for a, b in itertools.pairwise(places)]


def _end(problem, shift, route, travel, time, break_start):
    """Its end, with the break at half-leg `break_start`; None if something is missed."""
    shifts = problem.shifts
    for leg, seconds in enumerate(travel):
        for half in (2 * leg, 2 * leg + 1):
            if half == break_start:
                if time > shifts.break_latest[shift]:
                    return None
                time = max(time, shifts.break_earliest[shift]) + shifts.break_length[shift]
            time += seconds * (half == 2 * leg)
        if leg < len(route):
            if problem.windows is not None:
                days = problem.windows[problem.jobs.timetable[route[leg]]]
                today = days[shifts.day[shift] % len(days)]
                starts = [max(time, a) for a, b in today if max(time, a) <= b]
                if not starts:
                    return None
                time = starts[0]
            time += problem.jobs.service[route[leg]]
    before_break = (
        break_start is None and shifts.break_length[shift] and time > shifts.break_latest[shift]
    )
    return None if before_break or time > shifts.latest[shift] else time


def measure(problem, shift, route):
    """A route's measure, or None if it breaks a hard limit. Time is only for no break."""
    shifts, jobs, metric = problem.shifts, problem.jobs, problem.metric
    if not route:
        return 0
    distance = sum(_legs(problem, shift, route, metric.distance))
    allowed = problem.allowed is None or problem.allowed[jobs.access[list(route)], shift].all()
    if not allowed or len(route) > shifts.max_stops[shift]:
        return None
    if (
        distance > shifts.max_distance[shift]
        or jobs.demand[list(route)].sum() > shifts.capacity[shift]
    ):
        return None
    matrix = metric.distance if metric.duration is None else metric.duration
    travel, earliest = _legs(problem, shift, route, matrix), shifts.earliest[shift]
    has_break = [None, *range(2 * len(travel) if shifts.break_length[shift] else 0)]
    ends = [_end(problem, shift, route, travel, earliest, break_start) for break_start in has_break]
    if all(end is None for end in ends):
        return None
    if problem.measure == "distance" and shifts.max_duration[shift] == NO_LIMIT:
        return distance
    start = earliest
    while _end(problem, shift, route, travel, start + 1, None) == ends[0]:
        start += 1
    if ends[0] - start > shifts.max_duration[shift]:
        return None
    return distance if problem.measure == "distance" else int(ends[0] - start)


def _spread(values, slack=0):
    pairs = sum(max(0, abs(a - b) - slack) for a, b in itertools.combinations(values, 2))
    return pairs / max(1, len(values) - 1)


def standing(problem, routes, measures=None):
    """The tuple by which `Problem` orders plans. Asserts that the plan is sound."""
    shifts, reps = problem.shifts, problem.reps
    if measures is None:
        measures = [measure(problem, shift, route) for shift, route in enumerate(routes)]
        assert None not in measures
        _check_days(problem, routes)
    placed = set(itertools.chain(*routes))
    left_out = [0, 0, 0]
    for job in set(range(len(problem.jobs))) - placed:
        left_out[problem.jobs.tier[job]] += 1
    own = [np.flatnonzero(shifts.rep == rep) for rep in range(len(reps))]
    counts = [sum(len(routes[shift]) for shift in days) for days in own]
    fewest = problem.objective == "vehicles"
    binding = [(shift, len(route)) for shift, route in enumerate(routes) if route or not fewest]
    short = sum(max(0, shifts.min_stops[shift] - count) for shift, count in binding)
    bounds = [(shifts.fair_min[shift], count, shifts.fair_max[shift]) for shift, count in binding]
    bounds += [
        b for b in zip(reps.fair_min, counts, reps.fair_max, strict=True) if b[1] or not fewest
    ]
    uneven = sum(max(0, low - count, count - high) ** 2 for low, count, high in bounds)
    levels = [
        sum(measures[shift] for shift in days) / s for days, s in zip(own, reps.share, strict=True)
    ]
    cost = sum(measures) + sum(shifts.fixed_cost[shift] for shift, r in enumerate(routes) if r)
    lengths = [  # right only where the measure is distance
        problem.jobs.workload[list(route)].sum() + problem.time_per_cost * length
        for route, length in zip(routes, measures, strict=True)
    ]
    cost += problem.overtime_cost * np.maximum(0, lengths - shifts.usual_length).sum()
    if problem.objective == "total":
        cost += problem.fairness * _spread(levels)
        cost += problem.day_fairness * sum(
            _spread([lengths[shift] for shift in days], problem.day_slack) for days in own
        )
    longest = max(levels) if problem.objective == "longest" else 0
    return (*left_out, short, fewest * np.count_nonzero(counts), uneven, longest, round(cost, 6))


def _check_days(problem, routes):
    for job in set(itertools.chain(*routes)):
        held = [shift for shift, route in enumerate(routes) for other in route if other == job]
        if problem.patterns is None:
            assert len(held) == 1
            continue
        days = problem.shifts.day[held]
        assert len(set(days)) == len(days)
        assert sum(1 << days) in problem.patterns[problem.jobs.calendar[job]]
        assert not problem.same_rep or len(set(problem.shifts.rep[held])) == 1


def _choices(problem, job):
    shifts = problem.shifts
    if problem.patterns is None:
        return [(shift,) for shift in range(len(shifts))]
    choices = []
    for mask in problem.patterns[problem.jobs.calendar[job]]:
        days = [np.flatnonzero(shifts.day == day) for day in range(8) if mask >> day & 1]
        for held in itertools.product(*days):
            if not problem.same_rep or len(set(shifts.rep[list(held)])) == 1:
                choices.append(tuple(sorted(held)))
    return choices


def optimum(problem):
    """The best standing over every assignment, each route in its shortest order."""
    shortest = {}

    def least(shift, jobs):
        if (shift, jobs) not in shortest:
            found = (measure(problem, shift, order) for order in itertools.permutations(jobs))
            shortest[shift, jobs] = min((m for m in found if m is not None), default=None)
        return shortest[shift, jobs]

    best, shifts = (math.inf,), range(len(problem.shifts))
    options = [[*_choices(problem, job), ()] for job in range(len(problem.jobs))]
    for held in itertools.product(*options):
        if held.count(()) and best[:3] == (0, 0, 0):
            continue
        routes = [tuple(job for job, own in enumerate(held) if shift in own) for shift in shifts]
        measures = [least(shift, routes[shift]) for shift in shifts]
        if None not in measures:
            best = min(best, standing(problem, routes, measures))
    return best


def random_problem(seed, jobs, reps, rules=(), **settings):
    """Made-up places, with each of the named rules drawn at random."""
    rng = np.random.default_rng(seed)
    points = rng.integers(0, 30, (jobs + 2, 2))
    distance = np.ceil(np.hypot(*(points[:, None] - points).transpose(2, 0, 1))).astype(np.int32)
    duration = None
    if "asymmetric" in rules:
        distance, duration = rng.integers(1, 30, (2, jobs + 2, jobs + 2)) * (
            1 - np.eye(jobs + 2, dtype=int)
        )
    days = 3 if "week" in rules else 1
    count, each = reps * days, math.ceil(jobs / reps)
    of_jobs = {"place": np.arange(jobs), "service": rng.integers(0, 10, jobs)}
    of_shifts = {"rep": np.tile(np.arange(reps), days), "day": np.repeat(np.arange(days), reps)}
    of_reps = {"share": rng.choice([0.5, 1], reps) if "shares" in rules else np.ones(reps)}
    for side in ("start", "end"):
        if "bases" in rules:
            of_shifts[side] = rng.choice([NONE, jobs, jobs + 1], count)
        elif "depot" in rules:
            of_shifts[side] = jobs
    if "even" in rules:
        of_reps |= {"fair_min": jobs // reps, "fair_max": each}
    if "stops" in rules:
        of_shifts |= {"min_stops": rng.integers(0, each, count), "max_stops": each + 1}
    if "load" in rules:
        of_jobs["demand"] = rng.integers(0, 10, jobs)
        of_shifts["capacity"] = rng.integers(3 * each, 8 * each, count)
    if "range" in rules:
        of_shifts["max_distance"] = rng.integers(30, 90, count)
    if "fixed" in rules:
        of_shifts["fixed_cost"] = rng.integers(0, 40, count)
    if "workload" in rules:
        of_jobs["workload"], of_shifts["usual_length"] = rng.integers(0, 40, jobs), 45
    if "tiers" in rules:
        of_jobs["tier"] = rng.integers(0, 3, jobs)
    if "shifts" in rules:
        of_shifts |= {
            "earliest": rng.integers(0, 40, count),
            "latest": rng.integers(90, HORIZON, count),
        }
    if "duration" in rules:
        of_shifts["max_duration"] = rng.integers(50, 110, count)
    if "break" in rules:
        of_shifts |= {
            "break_length": 25,
            "break_earliest": 50,
            "break_latest": rng.integers(50, 80, count),
        }
    if "windows" in rules or "closures" in rules:
        intervals = 2 if "closures" in rules else 1
        edges = np.sort(rng.integers(0, HORIZON, (jobs, days, 2 * intervals)))
        of_jobs["timetable"], settings["windows"] = (
            np.arange(jobs),
            edges.reshape(jobs, days, -1, 2),
        )
    if "skills" in rules:
        of_jobs["access"], settings["allowed"] = np.arange(jobs), rng.random((jobs, count)) < 0.75
    if "week" in rules:
        of_jobs["calendar"] = rng.integers(0, 4, jobs)
        settings["patterns"] = ((1, 2, 4), (1, 4), (0b011, 0b101), (0b111,))
    return Problem(
        metric=MatrixMetric(distance, duration, points * 1.0 if "points" in rules else None),
        jobs=Jobs(**of_jobs),
        shifts=Shifts(**of_shifts),
        reps=Reps(**of_reps),
        **settings,
    )


def scattered(jobs, reps, **settings):
    """Open routes with equal counts, over made-up places in a square."""
    points = np.random.default_rng(1).integers(0, 10_000, (jobs, 2)).astype(float)
    return Problem(
        metric=PlaneMetric(points),
        jobs=Jobs(place=np.arange(jobs)),
        shifts=Shifts(rep=np.arange(reps)),
        reps=Reps(share=np.ones(reps), fair_min=jobs // reps, fair_max=-(-jobs // reps)),
        **settings,
    )


def watched(problem):
    """The problem, and a list that gets the size of each block asked of its metric."""
    sizes = []

    class Watched(PlaneMetric):
        def block(self, places):
            sizes.append(len(places))
            return super().block(places)

    return replace(problem, metric=Watched(problem.metric.points)), sizes
