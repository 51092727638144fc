"""Recomputes a solution from the instance alone. It shares no code with the formulation."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from fieldroutes.model.instance import Instance, Variant, Vehicle

_TOLERANCE = 1e-6


@dataclass(frozen=True)
class InstanceScore:
    """In the file's units. `cost` is the longest route if that is the objective."""

    cost: float
    lengths: tuple[float, ...]  # of the routes that are not empty
    broken: tuple[str, ...]

    @property
    def vehicles(self) -> int:
        return len(self.lengths)

    @property
    def total(self) -> float:
        return math.fsum(self.lengths)

    @property
    def longest(self) -> float:
        return max(self.lengths, default=0.0)


def score_routes(
    instance: Instance, variant: Variant, routes: Sequence[Sequence[int]]
) -> InstanceScore:
    """Route k is driven by the file's vehicle k, if vehicles differ."""
    broken = list(_fleet_faults(instance, variant, routes))
    lengths, fixed = [], 0.0
    days: dict[int, list[int]] = defaultdict(list)
    by_rep: dict[int, float] = defaultdict(float)
    reps = sum(vehicle.day == 0 for vehicle in instance.vehicles) if instance.patterns else math.inf
    for index, route in enumerate(routes):
        vehicle = instance.vehicles[min(index, len(instance.vehicles) - 1)]
        vehicle = Vehicle() if variant.visitors else vehicle
        start = [] if variant.visitors or not route else [vehicle.depot]
        path = [*start, *route, *([] if variant.no_return else start)]
        legs = [edge_length(instance, variant.rounding, a, b) for a, b in pairwise(path)]
        by_rep[int(index % reps)] += sum(legs)
        if not route:
            continue
        lengths.append(math.fsum(legs))
        fixed += vehicle.fixed_cost
        for node in route:
            days[node].append(vehicle.day)
        faults = list(_stop_faults(variant, len(route)))
        if not variant.visitors:
            faults += _route_faults(instance, vehicle, route, legs)
        broken += [f"Route {index + 1} {fault}." for fault in faults]
    broken += _visit_faults(instance, variant, days)
    return InstanceScore(
        objective_value(variant, list(by_rep.values()), fixed), tuple(lengths), tuple(broken)
    )


def edge_length(instance: Instance, rounding: str, origin: int, destination: int) -> float:
    length = _exact_length(instance, origin, destination)
    if rounding == "none":
        return length
    if rounding == "dimacs":
        return math.floor(length * 10 + 1e-9) / 10
    if rounding == "thousandths":
        return math.floor(length * 1000 + 0.5) / 1000
    if instance.weight_type in ("ATT", "CEIL_2D"):
        return math.ceil(length - 1e-9)
    offset = {"GEO": 1.0, "FLOOR_2D": 1e-9}.get(instance.weight_type, 0.5)
    return math.floor(length + offset)


def _exact_length(instance: Instance, origin: int, destination: int) -> float:
    if instance.weights is not None:
        return float(instance.weights[origin, destination])
    assert instance.coordinates is not None
    a, b = instance.coordinates[origin].tolist(), instance.coordinates[destination].tolist()
    kind = instance.weight_type
    if kind == "GEO":
        lat_a, lon_a, lat_b, lon_b = (
            3.141592 * (int(value) + 5 * (value - int(value)) / 3) / 180 for value in (*a, *b)
        )
        across = math.cos(lon_a - lon_b)
        cosine = (1 + across) * math.cos(lat_a - lat_b) - (1 - across) * math.cos(lat_a + lat_b)
        return 6378.388 * math.acos(max(-1.0, min(cosine / 2, 1.0)))
    if kind[:3] in ("MAN", "MAX"):
        steps = [abs(p - q) for p, q in zip(a, b, strict=True)]
        return sum(steps) if kind[:3] == "MAN" else max(steps)
    return math.dist(a, b) / (math.sqrt(10) if kind == "ATT" else 1)


def objective_value(variant: Variant, by_rep: Sequence[float], fixed: float = 0.0) -> float:
    if variant.objective == "longest":
        return max(by_rep, default=0.0)
    cost = math.fsum(by_rep) + fixed
    if variant.objective == "total" and variant.fairness and len(by_rep) > 1:
        spread = math.fsum(
            (2 * rank + 1 - len(by_rep)) * a for rank, a in enumerate(sorted(by_rep))
        )
        cost += variant.fairness / (len(by_rep) - 1) * spread
    return cost


def _fleet_faults(
    instance: Instance, variant: Variant, routes: Sequence[Sequence[int]]
) -> Iterator[str]:
    sizes = [len(route) for route in routes if route]
    one_tour = variant.visitors or (instance.fleet == "tour" and variant.objective != "vehicles")
    if wanted := variant.salesmen or int(one_tour):
        if len(sizes) != wanted:
            yield f"There are {len(sizes)} routes instead of {wanted}."
    elif instance.fleet == "listed":
        listed = len(instance.vehicles)
        if len(sizes) > listed or (instance.vehicles_differ and any(routes[listed:])):
            yield f"There are more routes than the {listed} vehicles."
    if variant.visitors and sizes and max(sizes) - min(sizes) > 1:
        yield f"Routes have from {min(sizes)} to {max(sizes)} stops, more than one apart."


def _stop_faults(variant: Variant, stops: int) -> Iterator[str]:
    if not (variant.min_stops or 0) <= stops <= (variant.max_stops or stops):
        yield f"has {stops} stops, outside the bounds"


def _route_faults(
    instance: Instance, vehicle: Vehicle, route: Sequence[int], legs: list[float]
) -> Iterator[str]:
    if (load := sum(instance.demand[node] for node in route)) > vehicle.capacity + _TOLERANCE:
        yield f"carries {load:g}, above its capacity of {vehicle.capacity:g}"
    if sum(legs) > vehicle.max_distance + _TOLERANCE:
        yield f"is longer than {vehicle.max_distance:g}"
    if vehicle.allowed is not None:
        yield from (f"may not visit node {node}" for node in route if node not in vehicle.allowed)
    yield from _time_faults(instance, vehicle, route, legs)


def _time_faults(
    instance: Instance, vehicle: Vehicle, route: Sequence[int], legs: list[float]
) -> Iterator[str]:
    def window(node: int) -> Sequence[float]:
        return (0.0, math.inf) if instance.windows is None else instance.windows[node].tolist()

    departure, closing = window(vehicle.depot)
    clock, waited, may_delay = departure, 0.0, math.inf
    for node, leg in zip(route, legs, strict=False):
        earliest, latest = window(node)
        waited += max(earliest - clock - leg, 0)
        clock = max(clock + leg, earliest)
        if clock > latest + _TOLERANCE:
            yield f"reaches node {node} at {clock:g}, after {latest:g}"
        may_delay = min(may_delay, waited + max(latest - clock, 0))
        clock += instance.service[node]
    clock += sum(legs[len(route) :])
    if clock > closing + _TOLERANCE:
        yield f"ends at {clock:g}, after {closing:g}"
    duration = clock - departure - min(waited, may_delay)
    if duration > vehicle.max_duration + _TOLERANCE:
        yield f"lasts {duration:g}, more than {vehicle.max_duration:g}"


def _visit_faults(
    instance: Instance, variant: Variant, days: dict[int, list[int]]
) -> Iterator[str]:
    customers = range(len(instance)) if variant.visitors else instance.customers
    for node in sorted(set(days) - set(customers)):
        yield f"Node {node} is not a customer."
    for node in customers:
        visited = days.get(node, [])
        masks = instance.patterns[node] if instance.patterns and not variant.visitors else (1,)
        if not visited:
            yield f"Node {node} is not visited."
        elif len(visited) != len(set(visited)):
            yield f"Node {node} is visited more than once in a day."
        elif sum(1 << day for day in visited) not in masks:
            yield f"Node {node} is visited on days that are not one of its patterns."
