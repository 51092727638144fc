"""A benchmark instance from the literature, and the question asked of it."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from numpy.typing import NDArray

Rounding = Literal["nearest", "none", "dimacs", "thousandths"]


@dataclass(frozen=True, slots=True)
class Vehicle:
    """One vehicle on one day."""

    depot: int = 0
    day: int = 0
    capacity: float = inf
    max_duration: float = inf
    max_distance: float = inf
    fixed_cost: float = 0.0
    allowed: frozenset[int] | None = None  # the nodes that it may visit; None: all


@dataclass(frozen=True, kw_only=True, eq=False)
class Instance:
    """Nodes count from 0 in the file's order, and every array has a row for each."""

    file: str = ""
    weight_type: str = "EUC_2D"  # as TSPLIB names it
    coordinates: NDArray[Any] | None = None  # with explicit weights, only for drawing
    weights: NDArray[Any] | None = None
    depots: tuple[int, ...] = (0,)
    demand: NDArray[Any]
    service: NDArray[Any]
    windows: NDArray[Any] | None = None  # earliest and latest start
    patterns: tuple[tuple[int, ...], ...] | None = None  # day masks to choose from; day 0 is bit 0
    vehicles: tuple[Vehicle, ...] = (Vehicle(),)
    # "tour": one salesman unless more are asked for. "free": any number like the one listed.
    fleet: Literal["tour", "free", "listed"] = "tour"

    def __len__(self) -> int:
        return len(self.demand)

    @property
    def customers(self) -> list[int]:
        depots = set(self.depots)
        return [node for node in range(len(self)) if node not in depots]

    @property
    def vehicles_differ(self) -> bool:
        return len(set(self.vehicles)) > 1


@dataclass(frozen=True, kw_only=True)
class Variant:
    """What to solve on an instance. Each field is the `solve` option of the same name."""

    salesmen: int | None = None
    rounding: Rounding = "nearest"
    visitors: bool = False
    no_return: bool = False
    objective: Literal["total", "longest", "vehicles"] = "total"
    min_stops: int | None = None
    max_stops: int | None = None
    fairness: float = 0.0
