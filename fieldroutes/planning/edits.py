"""Changes made by hand. Each gives a new plan, so to undo one is to keep the plan before it."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Pin, Plan
from fieldroutes.model.progress import Monitor
from fieldroutes.planning.advice import advise_plan, with_advice
from fieldroutes.planning.case.case import Case
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.planner import plan_again
from fieldroutes.planning.replanning.changes import carried_over
from fieldroutes.planning.replanning.moves import Mover, unknown_shop
from fieldroutes.planning.result.assembly import route_remarks, timed_route
from fieldroutes.planning.result.checker import check
from fieldroutes.planning.result.reasons import Explainer
from fieldroutes.planning.rules.cover import Cover
from fieldroutes.planning.rules.eligibility import Eligibility
from fieldroutes.planning.rules.fair_shares import short_routes


@dataclass(frozen=True)
class Review:
    """What an edit adds in distance and working time, and the rules that the result breaks."""

    metres: float
    seconds: int
    broken: list[Remark]


def move(
    plan: Plan,
    shop_ids: Sequence[str | tuple[str, dt.date | None]],
    *,
    rep: str | None = None,
    day: dt.date | None = None,
    position: int | None = None,
    from_day: dt.date | None = None,
) -> Plan:
    """Move shops, or place those left out, even against a rule: `review` then names it.

    Another rep takes all of a shop's visits. Another day or position (from 1; by default the
    cheapest) is for one visit: that of `from_day`, or of the date paired with the id.
    Cover, and a visit that needs it, moves alone and changes no owner.
    """
    entries = [shop_ids] if isinstance(shop_ids, str) else shop_ids
    case = _taking_up(
        Case.of(plan), [each if isinstance(each, str) else each[0] for each in entries]
    )
    eligibility, places, before = Eligibility(case), Places(case), case.routes_in(plan)
    frozen = eligibility.frozen_by(plan.frozen)
    mover = Mover(eligibility, places, plan, frozen)
    for number, entry in enumerate(entries):
        id_, source = (entry, from_day) if isinstance(entry, str) else entry
        mover.move(id_, source, rep, day, None if position is None else position + number)
    routes, cover = mover.routes, mover.cover
    touched = [(shift, route) for shift, route in enumerate(routes) if route != before[shift]]
    by_shift = {(route.rep, route.day): route for route in plan.routes}
    for (shift, shops), legs in zip(touched, places.describe(touched), strict=True):
        route = timed_route(eligibility, case.shifts[shift], shops, legs)
        by_shift[route.rep, route.day] = route
    outdated = set(route_remarks(case, before, Cover.of(plan), plan.unassigned))
    # By its words alone, since a stored plan no longer knows the file that a remark names.
    advised = {advice.remark.text for advice in advise_plan(plan)}
    kept = (r for r in plan.remarks if r not in outdated and r.text not in advised)
    unassigned = Explainer(eligibility, places, routes, frozen, cover.away_routes).left_out()
    remarks = route_remarks(case, routes, cover, unassigned)
    edited = replace(
        plan,
        routes=tuple(map(cover.marked, by_shift.values())),
        unassigned=unassigned,
        history=dict(case.history),
        away_routes=cover.away_routes,
        remarks=(*kept, *remarks),
        short_routes=plan.short_routes and bool(short_routes(case, routes)),
        search=replace(plan.search, proven=False, gap=None),
    )
    return replace(with_advice(edited, case), changes=carried_over(plan, edited))


def review(before: Plan, after: Plan) -> Review:
    def working(plan: Plan) -> int:
        return sum(route.working_seconds for route in plan.routes)

    added = round(after.metres - before.metres, 1)
    return Review(added, working(after) - working(before), check(after, remeasure=False))


def pin(plan: Plan, *pins: Pin) -> Plan:
    """Record pins in place of their shops' others, except those to other days of a repeat visit."""
    case = Case.of(plan)
    pins_of = defaultdict(tuple, case.pins_of)
    for new in pins:
        if new.shop_id not in case.index:
            raise unknown_shop(new.shop_id)
        if new.rep is not None and case.names.find(new.rep) != new.rep:
            raise InputError(Message('Nobody on the team is called "{name}".', name=new.rep))
        if new.day is not None and new.day not in plan.days:
            raise InputError(Message("{day} is not one of the days planned.", day=new.day))
        room = case.due[case.index[new.shop_id]] - 1 if new.day else 0
        own = [old for old in pins_of.pop(new.shop_id, ()) if old.day not in (None, new.day)]
        latest = own[max(0, len(own) - room) :]
        kept = (replace(old, rep=old.rep and (new.rep or old.rep)) for old in latest)
        pins_of[new.shop_id] = (*kept, new)
    return replace(plan, pins=tuple(each for own in pins_of.values() for each in own))


def unpin(plan: Plan, *shop_ids: str) -> Plan:
    freed = set(shop_ids)
    return replace(plan, pins=tuple(old for old in plan.pins if old.shop_id not in freed))


def reoptimise(
    plan: Plan,
    shop_ids: Sequence[str] = (),
    *,
    seconds: float | None = None,
    monitor: Monitor | None = None,
    on_best: Callable[[Plan], None] | None = None,
) -> Plan:
    """Mend and improve a plan around these shops, which keep their rep, days and mutual order."""
    monitor = monitor or Monitor()
    return plan_again(plan, plan.team, plan.settings, "reps", seconds, monitor, shop_ids, on_best)


def _taking_up(case: Case, ids: Sequence[str]) -> Case:
    """In a rolling plan, a shop that is placed by hand is visited though it is not yet due."""
    added = {
        id_: replace(past, is_planned=True, is_asked=True, due=past.due or case.cycle.start)
        for id_ in ids
        if case.cycle.is_rolling and (past := case.history.get(id_)) and not past.is_planned
    }
    return case.with_history({**case.history, **added}) if added else case
