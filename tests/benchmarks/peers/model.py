"""A problem as the plain arrays that every peer is given."""

from dataclasses import dataclass

import numpy as np

from fieldroutes.engine.problem import NONE

VROOM_THOROUGH_UP_TO = 200  # customers; beyond, its thorough level takes minutes
_FINEST_SCALE = 1000  # VROOM's sums must fit in 32 bits
_UNLIMITED = 2 * 10**9


class UnsupportedError(Exception):
    """The peer cannot express this problem."""


@dataclass(frozen=True)
class PeerVehicle:
    depot: int
    capacity: int
    earliest: int
    latest: int
    max_duration: int | None
    fixed_cost: int
    barred: tuple  # jobs


@dataclass(frozen=True)
class PeerModel:
    """Job j is at place j; the depots follow. A leg's duration is its length."""

    matrix: np.ndarray
    points: np.ndarray
    demand: list
    service: list
    windows: list | None
    vehicles: list
    scale: int

    @property
    def timed(self):
        return self.windows is not None or any(v.max_duration for v in self.vehicles)


def peer_model(formulation):
    problem = formulation.problem
    if problem.patterns or problem.objective == "longest":
        raise UnsupportedError("not a problem that it solves")
    jobs, shifts = problem.jobs, problem.shifts
    coarser = max(formulation.scale // _FINEST_SCALE, 1)

    def up(values):
        return -(-values // coarser)

    def down(value):
        return min(int(value) // coarser, _UNLIMITED)

    depots = sorted(set(shifts.start.tolist()))
    places = np.array([*jobs.place, *depots])
    matrix = up(problem.metric.block(places)[0]).astype(np.int64)
    demand, capacity = jobs.demand, shifts.capacity
    if depots == [NONE]:  # open routes of equal counts: a depot that is next to everything
        matrix[-1, :] = matrix[:, -1] = 0
        demand, capacity = np.ones(len(jobs), int), problem.reps.fair_max
    # Fewest vehicles first: one costs more than any saving in distance is likely to.
    price = 20 * int(matrix.max()) if problem.objective == "vehicles" else 0
    allowed = None if problem.allowed is None else problem.allowed[jobs.access]
    durations = [down(limit) for limit in shifts.max_duration]
    vehicles = [
        PeerVehicle(
            len(jobs) + depots.index(shifts.start[shift]),
            min(int(capacity[shift]), int(demand.sum())),
            int(up(shifts.earliest[shift])),
            down(shifts.latest[shift]),
            durations[shift] if durations[shift] < _UNLIMITED else None,
            price,
            () if allowed is None else tuple(np.flatnonzero(~allowed[:, shift]).tolist()),
        )
        for shift in range(len(shifts))
    ]
    windows = None
    if problem.windows is not None:
        windows = [(int(up(a)), down(b)) for a, b in problem.windows[jobs.timetable, 0, 0]]
    return PeerModel(
        matrix,
        problem.metric.points[places] / coarser,
        demand.tolist(),
        up(jobs.service).tolist(),
        windows,
        vehicles,
        formulation.scale // coarser,
    )
