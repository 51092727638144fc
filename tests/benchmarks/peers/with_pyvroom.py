"""VROOM on one thread. It has no seed, and ends by itself unless the time limit comes first."""

import datetime as dt
import time

import vroom

from fieldroutes.engine.problem import Solution
from tests.benchmarks.peers.model import VROOM_THOROUGH_UP_TO, UnsupportedError


def solve(model, moments, seed):
    if model.windows and any(vehicle.max_duration for vehicle in model.vehicles):
        raise UnsupportedError("it cannot bound a route's duration apart from its hours")
    problem = _input(model)
    level = 5 if len(model.demand) <= VROOM_THOROUGH_UP_TO else 1
    began = time.perf_counter()
    found = problem.solve(level, nb_threads=1, timeout=dt.timedelta(seconds=moments[-1]))
    took = time.perf_counter() - began
    routes = [()] * len(model.vehicles)
    for route in found.to_dict()["routes"]:
        routes[route["vehicle"]] = tuple(s["id"] for s in route["steps"] if s["type"] == "job")
    return {moments[-1]: Solution(tuple(routes))}, took


def _input(model):
    if any(vehicle.barred for vehicle in model.vehicles):
        raise UnsupportedError("our adapter does not bar vehicles from customers")
    problem = vroom.Input()
    problem.set_durations_matrix("car", model.matrix)
    for number, vehicle in enumerate(model.vehicles):
        hours = (vehicle.earliest, vehicle.max_duration or vehicle.latest)
        problem.add_vehicle(
            vroom.Vehicle(
                number,
                start=vehicle.depot,
                end=vehicle.depot,
                capacity=[vehicle.capacity],
                time_window=vroom.TimeWindow(*hours) if model.timed else None,
                costs=vroom.VehicleCosts(fixed=vehicle.fixed_cost),
            )
        )
    for job, demand in enumerate(model.demand):
        problem.add_job(
            vroom.Job(
                job,
                location=job,
                default_service=model.service[job],
                delivery=vroom.Amount([demand]),
                time_windows=[vroom.TimeWindow(*model.windows[job])] if model.windows else [],
            )
        )
    return problem
