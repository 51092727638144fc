"""The team and the previous plan as they would be if nobody were away.

A plan is made for that usual team, and then the visits of the days of absence are moved. So an
absence changes no territory, and the next plan starts from the usual routes again.
"""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from fieldroutes.model.plan import Freeze, Leg, Plan, Route, Visit
from fieldroutes.model.team import Rep, Team
from fieldroutes.planning.calendar.cycle import Cycle, cycle_in
from fieldroutes.planning.case.bad_rows import RepNames
from fieldroutes.planning.case.case import is_frozen
from fieldroutes.planning.rules.owners import owners_of


def usual_team(
    team: Team, cycle: Cycle, previous: Plan | None, territories: Mapping[str, str] | None
) -> Team:
    """An absence stays where no territory is at stake: the routes are then simply made round it.

    That is so in a first plan of up to a week, in a re-plan of it, and for a rep with no shops.
    A firm owner who works on none of the days planned counts as away on them.
    """
    is_firm = bool(territories or cycle.is_rolling or (previous and previous.firm_owners))
    has_owners = is_firm or previous or cycle.weeks > 1
    if not has_owners or not any(rep.absent or rep.days for rep in team):
        return team
    names = RepNames(rep.name for rep in team)
    owned = territories or (owners_of(previous) if previous else {})
    owners = set(map(names.find, set(owned.values())))
    absorbed = set()
    if previous and not territories:
        covered = {(route.rep, route.day) for route in previous.away_routes}
        absences = {(rep.name, day) for rep in previous.team for day in rep.absent}
        absorbed = {
            (names.find(rep), day) for rep, day in absences - covered if day in previous.days
        }

    def usual(rep: Rep) -> Rep:
        days = {day for day in cycle.days if day.weekday() in (rep.days or range(7))}
        if (
            days.issubset(rep.absent)
            and rep.name not in owners
            and (previous or not cycle.is_rolling)
        ):
            return rep
        absent = tuple(day for day in rep.absent if (rep.name, day) in absorbed)
        return replace(rep, absent=absent, days=rep.days if days or not is_firm else ())

    return replace(team, reps=tuple(map(usual, team)))


def usual_plan(previous: Plan, cycle: Cycle, frozen: Sequence[Freeze]) -> Plan:
    """Only who visits what, when and in which order can be relied on, not the times."""
    moved = [
        (route, visit) for route in previous.routes for visit in route.visits if visit.is_moved
    ]
    if not moved and not previous.away_routes:
        return previous
    held = {
        (route.rep, route.day)
        for route in previous.routes
        if route.day in cycle.days and is_frozen(frozenset(frozen), route.rep, route.day)
    }
    routes: dict[tuple[str, dt.date], list[Visit]] = defaultdict(list)
    for route in previous.routes:
        is_held = (route.rep, route.day) in held
        routes[route.rep, route.day] = [v for v in route.visits if is_held or not v.is_moved]
    for away in previous.away_routes:
        routes[away.rep, away.day] = list(map(_untimed, away.shop_ids))
    before = cycle_in(previous)
    for route, visit in moved:
        if visit.usual_day:
            owner, untimed = visit.cover_for or route.rep, _untimed(visit.shop_id)
            usual = routes[owner, visit.usual_day]
            is_held = (route.rep, route.day) in held
            if is_held or _stays(route.day, visit.usual_day, before, cycle):
                usual[:] = [other for other in usual if other != untimed]
                if not is_held:
                    routes[owner, route.day].append(untimed)
            elif untimed not in usual:
                usual.append(untimed)
    real = {(route.rep, route.day): route for route in previous.routes}
    usual_routes = (
        replace(real.get(shift) or Route(*shift, (), 0, 0), visits=tuple(visits))
        for shift, visits in routes.items()
    )
    return replace(previous, routes=tuple(usual_routes))


def _stays(day: dt.date, usual_day: dt.date, before: Cycle, cycle: Cycle) -> bool:
    """In a cycle under way, going back to another week would lose the visit or double it."""
    if not before.start < cycle.start < before.end:
        return False
    is_across = (day < cycle.start) != (usual_day < cycle.start)
    return is_across or before.week(before.offset(day)) != before.week(before.offset(usual_day))


def _untimed(shop_id: str) -> Visit:
    return Visit(shop_id, Leg(), 0, 0, 0)
