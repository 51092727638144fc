"""From an instance and the options of `solve` to the engine's problem, and back."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.engine.problem import NO_LIMIT, NONE, Jobs, Problem, Reps, Shifts, Solution
from fieldroutes.model.instance import Instance, Variant, Vehicle
from fieldroutes.planning.instances.fleet import choose_fleet, refuse_impossible
from fieldroutes.planning.instances.lengths import build_metric
from fieldroutes.planning.instances.scoring import InstanceScore, score_routes

_FRACTIONAL_LOAD_SCALE = 10**6


@dataclass(frozen=True)
class InstanceFormulation:
    """A problem, with what is needed to read its solutions in the instance's own terms."""

    instance: Instance
    variant: Variant
    problem: Problem
    scale: float  # the problem's units of length and time in one of the file's

    def routes(self, solution: Solution) -> list[list[int]]:
        """Nodes for each vehicle. Empty routes stay only where they tell vehicles apart."""
        nodes = self.problem.jobs.place.tolist()
        keep_empty = self.instance.vehicles_differ and not self.variant.visitors
        return [[nodes[job] for job in route] for route in solution.routes if route or keep_empty]

    def score(self, solution: Solution) -> InstanceScore:
        return score_routes(self.instance, self.variant, self.routes(solution))


def build_problem(instance: Instance, **options: Any) -> InstanceFormulation:
    """The options are the fields of `Variant`."""
    variant = Variant(**options)
    asked = _nodes_only(instance) if variant.visitors else instance
    nodes = np.array(asked.customers, dtype=np.int64)
    visits = sum(masks[0].bit_count() for masks in asked.patterns or () if masks) or len(nodes)
    refuse_impossible(asked, variant, visits)

    limited = asked.windows is not None or any(
        min(vehicle.max_duration, vehicle.max_distance) < np.inf for vehicle in asked.vehicles
    )
    metric, scale = build_metric(asked, variant.rounding, limited)
    fleet = choose_fleet(asked, variant, metric, scale)
    load_scale = _FRACTIONAL_LOAD_SCALE if (asked.demand % 1).any() else 1
    calendar, patterns = _calendars(asked, nodes)
    access, allowed = _access(fleet, nodes)
    shifts = _shifts(asked, variant, fleet, scale, load_scale)
    reps = Reps(share=np.ones(shifts.rep.max() + 1))
    if variant.visitors:
        fewest, most = visits // len(fleet), -(-visits // len(fleet))
        reps = replace(reps, fair_min=np.array(fewest), fair_max=np.array(most))
    fixed_count = variant.salesmen or variant.visitors
    problem = Problem(
        metric=metric,
        jobs=Jobs(
            place=nodes,
            service=_up(asked.service[nodes], scale),
            demand=_up(asked.demand[nodes], load_scale),
            timetable=np.array(0) if asked.windows is None else np.arange(len(nodes)),
            calendar=calendar,
            access=access,
        ),
        shifts=shifts,
        reps=reps,
        windows=None if asked.windows is None else _windows(asked.windows[nodes], scale),
        patterns=patterns,
        allowed=allowed,
        same_rep=patterns is None,
        objective="total" if fixed_count and variant.objective == "vehicles" else variant.objective,
        fairness=variant.fairness,
    )
    return InstanceFormulation(instance, variant, problem, scale)


def _nodes_only(instance: Instance) -> Instance:
    nothing = np.zeros(len(instance))
    return Instance(
        file=instance.file,
        weight_type=instance.weight_type,
        coordinates=instance.coordinates,
        weights=instance.weights,
        depots=(),
        demand=nothing,
        service=nothing,
    )


def _shifts(
    instance: Instance, variant: Variant, fleet: tuple[Vehicle, ...], scale: float, load_scale: int
) -> Shifts:
    def column(name: str) -> Array:
        return np.array([getattr(vehicle, name) for vehicle in fleet])

    day, depot, nowhere = column("day"), column("depot"), np.array(NONE)
    hours = np.array([[0, np.inf]]) if instance.windows is None else instance.windows[depot]
    return Shifts(
        rep=np.arange(len(fleet)) % np.count_nonzero(day == 0),
        day=day,
        start=nowhere if variant.visitors else depot,
        end=nowhere if variant.visitors or variant.no_return else depot,
        earliest=_up(hours[:, 0], scale),
        latest=_down(hours[:, 1], scale),
        max_duration=_down(column("max_duration"), scale),
        max_distance=_down(column("max_distance"), scale),
        capacity=_down(column("capacity"), load_scale),
        fixed_cost=np.rint(column("fixed_cost") * scale),
        min_stops=np.array(max(variant.min_stops or 0, 1 if variant.salesmen else 0)),
        max_stops=np.array(variant.max_stops or NO_LIMIT),
    )


def _windows(windows: Array, scale: float) -> Array:
    return np.column_stack([_up(windows[:, 0], scale), _down(windows[:, 1], scale)])[:, None, None]


def _calendars(instance: Instance, nodes: Array) -> tuple[Array, Any]:
    if instance.patterns is None:
        return np.array(0), None
    known: dict[tuple[int, ...], int] = {}
    calendar = [known.setdefault(instance.patterns[node], len(known)) for node in nodes]
    return np.array(calendar), tuple(known)


def _access(fleet: tuple[Vehicle, ...], nodes: Array) -> tuple[Array, Array | None]:
    if all(vehicle.allowed is None for vehicle in fleet):
        return np.array(0), None
    table = [[v.allowed is None or node in v.allowed for v in fleet] for node in nodes.tolist()]
    allowed, access = np.unique(table, axis=0, return_inverse=True)
    return access.ravel(), allowed


# Needs round up and limits down, so that nothing fits only through rounding.
def _up(values: Array, scale: float) -> Array:
    return np.ceil(np.minimum(values * scale - 1e-6, NO_LIMIT)).astype(np.int64)


def _down(values: Array, scale: float) -> Array:
    return np.floor(np.minimum(values * scale + 1e-6, NO_LIMIT)).astype(np.int64)
