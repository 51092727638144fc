"""What follows once the search has found how few reps will do."""

from __future__ import annotations

from dataclasses import replace

from fieldroutes import methods
from fieldroutes.engine.problem import Budget
from fieldroutes.model.progress import Monitor
from fieldroutes.planning.case import Routes
from fieldroutes.planning.jobs import JobMaker
from fieldroutes.planning.places import Places
from fieldroutes.planning.problem import Posed
from fieldroutes.planning.topping_up import missing_by_tier


def to_first_reps(maker: JobMaker, routes: Routes) -> Routes:
    """Where any rep is as good as another, those at the top of the team get the work."""
    case, start = maker.case, maker.start
    kinds = {replace(rep, name="", row=None) for rep in case.reps}
    is_tied = case.pins or start.frozen or start.home_rep or any(shop.reps for shop in case.shops)
    if len(kinds) > 1 or is_tied:
        return routes
    worked = [(shift, route) for shift, route in zip(case.shifts, routes, strict=True) if route]
    used = dict.fromkeys(shift.rep.name for shift, _ in worked)
    heir = {name: rep.name for name, rep in zip(used, case.team, strict=False)}
    moved: Routes = [[] for _ in routes]
    for shift, route in worked:
        moved[case.shift_at[heir[shift.rep.name], shift.day]] = route
    return moved


def evened(
    maker: JobMaker, places: Places, routes: Routes, budget: Budget, monitor: Monitor
) -> Routes:
    """The work shared fairly between the reps who turned out to be needed."""
    needed, jobs = maker.among_reps_used(routes)
    posed = Posed(needed, places, jobs, routes, objective="total")
    found = posed.routes(methods.run("best", posed.problem, budget, monitor).solution)
    return min(found, routes, key=lambda each: missing_by_tier(maker.case, each))
