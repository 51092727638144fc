"""Which visits of a plan are off their owners' usual routes, and where they would have been."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from fieldroutes.model.plan import AwayRoute, Plan, Route


class Mark(NamedTuple):
    """The fields of `Visit` that have these names."""

    cover_for: str = ""
    usual_day: dt.date | None = None


@dataclass(frozen=True)
class Cover:
    marks: Mapping[tuple[str, dt.date], Mark] = field(default_factory=dict)  # by shop id and day
    away_routes: tuple[AwayRoute, ...] = ()

    @classmethod
    def of(cls, plan: Plan) -> Cover:
        marks = {
            (visit.shop_id, route.day): Mark(visit.cover_for, visit.usual_day)
            for route in plan.routes
            for visit in route.visits
            if visit.is_moved
        }
        return cls(marks, plan.away_routes)

    def __bool__(self) -> bool:
        return bool(self.marks or self.away_routes)

    def marked(self, route: Route) -> Route:
        if not self.marks and not any(visit.is_moved for visit in route.visits):
            return route
        visits = (
            replace(visit, **self.marks.get((visit.shop_id, route.day), Mark())._asdict())
            for visit in route.visits
        )
        return replace(route, visits=tuple(visits))
