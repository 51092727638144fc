"""`Problem`'s rules and objective in plain Python, and brute force over them."""

import itertools
import math

import numpy as np

from fieldroutes.engine.problem import NONE


class Oracle:
    def __init__(self, problem):
        self.problem, self.shifts, self.jobs = problem, problem.shifts, problem.jobs
        last = max(problem.jobs.place.max(), problem.shifts.start.max(), problem.shifts.end.max())
        self.distance, self.duration = (
            m.tolist() for m in problem.metric.block(np.arange(last + 1))
        )

    def legs(self, matrix, shift, route):
        places = [self.shifts.start[shift], *self.jobs.place[list(route)], self.shifts.end[shift]]
        return [0 if NONE in (a, b) else matrix[a][b] for a, b in itertools.pairwise(places)]

    def measure(self, shift, route):
        """Time is right only where nobody waits."""
        if not route:
            return 0
        if self.problem.measure == "time":
            return (
                sum(self.legs(self.duration, shift, route)) + self.jobs.service[list(route)].sum()
            )
        return sum(self.legs(self.distance, shift, route))

    def lawful(self, shift, route):
        shifts, jobs, allowed = self.shifts, self.jobs, self.problem.allowed
        if not route:
            return True
        # A break goes before or after one of the legs, or nowhere.
        breaks = [None, *range(2 * len(route) + 2)] if shifts.break_length[shift] else [None]
        return (
            len(route) <= shifts.max_stops[shift]
            and sum(jobs.demand[job] for job in route) <= shifts.capacity[shift]
            and (allowed is None or all(allowed[jobs.access[job], shift] for job in route))
            and sum(self.legs(self.distance, shift, route)) <= shifts.max_distance[shift]
            and any(self._on_time(shift, route, moment) for moment in breaks)
        )

    def _on_time(self, shift, route, moment):
        shifts, clock = self.shifts, self.shifts.earliest[shift]
        for number, leg in enumerate(self.legs(self.duration, shift, route)):
            for side in 0, 1:
                clock += leg * side
                if moment == 2 * number + side:
                    if clock > shifts.break_latest[shift]:
                        return False
                    clock = max(clock, shifts.break_earliest[shift]) + shifts.break_length[shift]
            if number < len(route):
                job = route[number]
                if self.problem.windows is not None:
                    windows = self.problem.windows[self.jobs.timetable[job], 0]
                    starts = [max(clock, a) for a, b in windows if max(clock, a) <= b]
                    if not starts:
                        return False
                    clock = min(starts)
                clock += self.jobs.service[job]
        if moment is None and shifts.break_length[shift] and clock > shifts.break_latest[shift]:
            return False
        return clock <= shifts.latest[shift]

    def assert_sound(self, solution):
        placed = [job for route in solution.routes for job in route]
        assert sorted([*placed, *solution.left_out]) == list(range(len(self.jobs)))
        assert len(solution.routes) == len(self.shifts)
        assert all(self.lawful(*route) for route in enumerate(solution.routes))

    def value(self, routes, measures=None):
        """Stops short, squared unfair steps, cost, and for "longest" the total."""
        problem, reps = self.problem, self.problem.reps
        measures = measures or [self.measure(*route) for route in enumerate(routes)]
        loads = [measure / share for measure, share in zip(measures, reps.share, strict=True)]
        total, short, steps = sum(measures), 0, 0
        for shift, count in enumerate(map(len, routes)):
            total += self.shifts.fixed_cost[shift] * (count > 0)
            short += max(self.shifts.min_stops[shift] - count, 0)
            steps += max(reps.fair_min[shift] - count, count - reps.fair_max[shift], 0) ** 2
        if problem.objective == "longest":
            return short, steps, max(loads), total
        apart = sum(abs(a - b) for a, b in itertools.combinations(loads, 2))
        return short, steps, round(total + problem.fairness * apart / max(len(loads) - 1, 1), 6)

    def all_plans(self):
        """Every lawful sharing of all jobs, each route in its shortest order, best first."""
        count, best = len(self.jobs), {}
        for shift, size in itertools.product(range(len(self.shifts)), range(count + 1)):
            for jobs in itertools.combinations(range(count), size):
                orders = itertools.permutations(jobs)
                order = min(orders, key=lambda route: self.measure(shift, route))
                measure = self.measure(shift, order) if self.lawful(shift, order) else math.inf
                best[shift, jobs] = order, measure
        plans = []
        for owners in itertools.product(range(len(self.shifts)), repeat=count):
            chosen = [
                best[shift, tuple(job for job in range(count) if owners[job] == shift)]
                for shift in range(len(self.shifts))
            ]
            routes, measures = zip(*chosen, strict=True)
            if math.inf not in measures:
                plans.append((self.value(routes, measures), routes))
        return sorted(plans)
