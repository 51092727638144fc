"""PyVRP with its default parameters."""

import time
import warnings
from collections import Counter

import pyvrp
from pyvrp.constants import MAX_VALUE
from pyvrp.IteratedLocalSearch import IteratedLocalSearchCallbacks, IteratedLocalSearchParams

from fieldroutes.engine.problem import Solution


class _Recorder(IteratedLocalSearchCallbacks):
    """Keeps the best feasible solution that was known at each moment."""

    def __init__(self, moments):
        self.began, self.moments, self.best = time.perf_counter(), moments, {}

    def elapsed(self):
        return time.perf_counter() - self.began

    def on_best(self, best):
        if best.is_feasible():
            now = self.elapsed()
            self.best.update({moment: best for moment in self.moments if now <= moment})


def solve(model, moments, seed):
    kinds = Counter(model.vehicles)
    data = _data(model, kinds)
    recorder = _Recorder(moments)
    params = pyvrp.SolveParams(ils=IteratedLocalSearchParams(callbacks=recorder))
    with warnings.catch_warnings(action="ignore"):
        result = pyvrp.solve(
            data, lambda _: recorder.elapsed() >= moments[-1], seed, False, params=params
        )
    took = recorder.elapsed()
    if result.is_feasible():
        recorder.best[moments[-1]] = result.best
    return {at: _solution(best, model, list(kinds)) for at, best in recorder.best.items()}, took


def _data(model, kinds):
    jobs = len(model.demand)
    profiles = list(dict.fromkeys(vehicle.barred for vehicle in kinds))
    # Loads are scaled with lengths, and barred clients made far, as PyVRP's own reader does.
    clients = [
        pyvrp.Client(
            job,
            [model.demand[job] * model.scale],
            [],
            model.service[job],
            *(model.windows[job] if model.windows else ()),
        )
        for job in range(jobs)
    ]
    vehicle_types = [
        pyvrp.VehicleType(
            count,
            [vehicle.capacity * model.scale],
            vehicle.depot - jobs,
            vehicle.depot - jobs,
            vehicle.fixed_cost,
            profile=profiles.index(vehicle.barred),
            **({"tw_early": vehicle.earliest, "tw_late": vehicle.latest} if model.windows else {}),
            **({"shift_duration": vehicle.max_duration} if vehicle.max_duration else {}),
        )
        for vehicle, count in kinds.items()
    ]
    matrices = [_barring(model.matrix, list(barred), MAX_VALUE) for barred in profiles]
    return pyvrp.ProblemData(
        [pyvrp.Location(x, y) for x, y in model.points],
        clients,
        [pyvrp.Depot(place) for place in range(jobs, len(model.matrix))],
        vehicle_types,
        matrices,
        [model.matrix] * len(profiles),  # far in time too overflows its penalties, and it hangs
    )


def _barring(matrix, barred, far):
    if barred:
        matrix = matrix.copy()
        matrix[barred, :] = matrix[:, barred] = far
        matrix[barred, barred] = 0
    return matrix


def _solution(best, model, kinds):
    by_kind = {kind: [] for kind in kinds}
    for route in best.routes():
        stops = tuple(activity.idx for activity in route if activity.is_client())
        by_kind[kinds[route.vehicle_type()]].append(stops)
    return Solution(tuple((by_kind[vehicle] or [()]).pop() for vehicle in model.vehicles))
