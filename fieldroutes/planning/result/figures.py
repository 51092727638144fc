"""A plan in a few numbers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from fieldroutes.model.plan import Plan, Route
from fieldroutes.planning.result.territory import overlap, territories

__all__ = ["Headline", "Workload", "headline", "overlap", "territories", "workloads"]


@dataclass(frozen=True)
class Workload:
    rep: str
    visits: int
    shops: int
    days: int  # with a visit
    metres: float
    travel_seconds: int
    service_seconds: int
    wait_seconds: int
    working_seconds: int


@dataclass(frozen=True)
class Headline:
    """The extremes are of reps who have visits, each over all of the routes that are counted."""

    visits: int
    left_out: int
    routes: int
    reps: int
    metres: float
    travel_seconds: int
    working_seconds: int
    longest_metres: float
    shortest_metres: float
    most_visits: int
    fewest_visits: int

    @property
    def spread_metres(self) -> float:
        return self.longest_metres - self.shortest_metres


def workloads(plan: Plan, routes: Iterable[Route] | None = None) -> list[Workload]:
    """For each rep who has one of these routes, which by default are all."""
    by_rep = defaultdict(list)
    for route in plan.routes if routes is None else routes:
        by_rep[route.rep].append(route)
    return [
        Workload(
            rep,
            sum(len(route.visits) for route in own),
            len({visit.shop_id for route in own for visit in route.visits}),
            sum(bool(route.visits) for route in own),
            sum(route.metres for route in own),
            sum(route.travel_seconds for route in own),
            sum(route.service_seconds for route in own),
            sum(route.wait_seconds for route in own),
            sum(route.working_seconds for route in own),
        )
        for rep, own in by_rep.items()
    ]


def headline(plan: Plan, routes: Iterable[Route] | None = None) -> Headline:
    busy = [load for load in workloads(plan, routes) if load.visits]
    metres, visits = [load.metres for load in busy], [load.visits for load in busy]
    return Headline(
        visits=sum(visits),
        left_out=len(plan.unassigned),
        routes=sum(load.days for load in busy),
        reps=len(busy),
        metres=sum(metres),
        travel_seconds=sum(load.travel_seconds for load in busy),
        working_seconds=sum(load.working_seconds for load in busy),
        longest_metres=max(metres, default=0.0),
        shortest_metres=min(metres, default=0.0),
        most_visits=max(visits, default=0),
        fewest_visits=min(visits, default=0),
    )
