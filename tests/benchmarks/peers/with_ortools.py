"""OR-Tools' routing solver with guided local search. It has no seed."""

import time

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from fieldroutes.engine.problem import Solution


def solve(model, moments, seed):
    depots = [vehicle.depot for vehicle in model.vehicles]
    manager = pywrapcp.RoutingIndexManager(len(model.matrix), len(depots), depots, depots)
    routing = pywrapcp.RoutingModel(manager)
    _add_rules(routing, manager, model)
    if model.timed:
        _add_time(routing, manager, model)
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    search.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    search.time_limit.FromMilliseconds(int(moments[-1] * 1000))
    began = time.perf_counter()
    found = routing.SolveWithParameters(search)
    took = time.perf_counter() - began
    if found is None:
        return {}, took
    routes = tuple(tuple(_stops(routing, manager, found, v)) for v in range(len(depots)))
    return {moments[-1]: Solution(routes)}, took


def _padded(values, model):
    return values + [0] * (len(model.matrix) - len(values))


def _add_rules(routing, manager, model):
    routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitMatrix(model.matrix.tolist()))
    loads = routing.RegisterUnaryTransitVector(_padded(model.demand, model))
    capacities = [vehicle.capacity for vehicle in model.vehicles]
    routing.AddDimensionWithVehicleCapacity(loads, 0, capacities, True, "load")
    for number, vehicle in enumerate(model.vehicles):
        routing.SetFixedCostOfVehicle(vehicle.fixed_cost, number)
        for job in vehicle.barred:
            routing.VehicleVar(manager.NodeToIndex(job)).RemoveValue(number)
    # Leaving a customer out at a high price lets it start where its first try is not complete.
    price = 1000 * int(model.matrix.max())
    for job in range(len(model.demand)):
        routing.AddDisjunction([manager.NodeToIndex(job)], price)


def _add_time(routing, manager, model):
    transit = model.matrix + np.array(_padded(model.service, model))[:, None]
    horizon = max(vehicle.latest for vehicle in model.vehicles)
    routing.AddDimension(
        routing.RegisterTransitMatrix(transit.tolist()), horizon, horizon, False, "t"
    )
    clock = routing.GetDimensionOrDie("t")
    for job, window in enumerate(model.windows or ()):
        clock.CumulVar(manager.NodeToIndex(job)).SetRange(*window)
    for number, vehicle in enumerate(model.vehicles):
        for index in (routing.Start(number), routing.End(number)):
            clock.CumulVar(index).SetRange(vehicle.earliest, vehicle.latest)
        if vehicle.max_duration:
            clock.SetSpanUpperBoundForVehicle(vehicle.max_duration, number)


def _stops(routing, manager, found, vehicle):
    index = found.Value(routing.NextVar(routing.Start(vehicle)))
    while not routing.IsEnd(index):
        yield manager.IndexToNode(index)
        index = found.Value(routing.NextVar(index))
