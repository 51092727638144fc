"""Changes made by hand. Each gives a new plan, so to undo one is to keep the plan before it."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Pin, Plan
from fieldroutes.model.progress import Monitor
from fieldroutes.planning.calendar.patterns import days_beside
from fieldroutes.planning.case.case import Case, ShopRoutes, label, shifts_by_shop
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.masks import bits
from fieldroutes.planning.planner import plan_again
from fieldroutes.planning.replanning.changes import carried_over
from fieldroutes.planning.result.assembly import route_remarks, timed_route
from fieldroutes.planning.result.checker import check
from fieldroutes.planning.result.reasons import Explainer
from fieldroutes.planning.rules.eligibility import Eligibility
from fieldroutes.planning.rules.fair_shares import short_routes

_POSITIONS_TO_TRY = 60  # the cheapest ones, for one that keeps the rules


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
    """
    case = Case.of(plan)
    eligibility, places, before = Eligibility(case), Places(case), case.routes_in(plan)
    frozen = eligibility.frozen_by(plan.frozen)
    mover = _Mover(eligibility, places, before, frozen)
    for number, entry in enumerate([shop_ids] if isinstance(shop_ids, str) else shop_ids):
        id_, source = (entry, from_day) if isinstance(entry, str) else entry
        mover.move(id_, source, rep, day, None if position is None else position + number)
    routes = mover.routes
    touched = [(shift, route) for shift, route in enumerate(routes) if route != before[shift]]
    by_shift = {(route.rep, route.day): route for route in plan.routes}
    for (shift, shops), legs in zip(touched, places.describe(touched), strict=True):
        route = timed_route(eligibility, case.shifts[shift], shops, legs)
        by_shift[route.rep, route.day] = route
    outdated = set(route_remarks(case, before))
    edited = replace(
        plan,
        routes=tuple(by_shift.values()),
        unassigned=Explainer(eligibility, places, routes, frozen).left_out(),
        remarks=(*(r for r in plan.remarks if r not in outdated), *route_remarks(case, routes)),
        short_routes=plan.short_routes and bool(short_routes(case, routes)),
        search=replace(plan.search, proven=False, gap=None),
    )
    return replace(edited, changes=carried_over(plan, edited))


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
            raise _unknown_shop(new.shop_id)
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


def _unknown_shop(id_: str) -> InputError:
    return InputError(Message('"{id}" is not a shop that can be planned.', id=id_))


class _Mover:
    def __init__(
        self, eligibility: Eligibility, places: Places, routes: ShopRoutes, frozen: int
    ) -> None:
        self._eligibility, self._places, self._case, self._frozen = (
            eligibility,
            places,
            eligibility.case,
            frozen,
        )
        self.routes = [list(route) for route in routes]
        self._placed = shifts_by_shop(routes)

    def move(
        self,
        id_: str,
        source: dt.date | None,
        rep: str | None,
        day: dt.date | None,
        position: int | None,
    ) -> None:
        if id_ not in self._case.index:
            raise _unknown_shop(id_)
        shop = self._case.index[id_]
        placed = self._placed.setdefault(shop, [])
        chosen = self._chosen_visit(shop, source, day)
        if rep is None and placed:
            rep = self._case.shifts[placed[-1] if chosen is None else chosen].rep.name
        targets = self._shifts_of(rep, day)
        others = [shift for shift in placed if shift != chosen and not self._frozen >> shift & 1]
        if chosen is not None:
            self._take_out(shop, chosen)
        landed = self._put(shop, targets, chosen, position)
        own = self._eligibility.of_same_rep(landed)
        for shift in others:
            if not own >> shift & 1:
                self._take_out(shop, shift)
                self._put(shop, own, shift)
        while chosen is None and day is None and own & self._free_shifts(shop):
            self._put(shop, own, None)

    def _chosen_visit(self, shop: int, source: dt.date | None, day: dt.date | None) -> int | None:
        """The shift of the visit that is meant. None: one that is left out."""
        placed, shifts = self._placed[shop], self._case.shifts
        on_day = {shifts[shift].day: shift for shift in placed}
        if source is not None and source not in on_day:
            name = label(self._case.shops[shop])
            raise InputError(Message("{shop} has no visit on {day}.", shop=name, day=source))
        if (meant := source or day) in on_day:
            return on_day[meant]
        if not placed or (day and self._free_shifts(shop) & self._shifts_of(None, day)):
            return None
        near = day or self._case.cycle.start
        return min(placed, key=lambda s: (self._frozen >> s & 1, abs(shifts[s].day - near)))

    def _shifts_of(self, rep: str | None, day: dt.date | None) -> int:
        name = rep and self._case.names.find(rep)
        if rep and not name:
            raise InputError(Message('Nobody on the team is called "{name}".', name=rep))
        if day and day not in self._case.cycle.days:
            raise InputError(Message("{day} is not one of the days planned.", day=day))
        eligibility, days = self._eligibility, self._case.cycle.days
        shifts = eligibility.on_days(1 << days.index(day) if day else (1 << len(days)) - 1)
        if name:
            shifts &= eligibility.of_name.get(name, 0)
        if not shifts:
            raise InputError(
                Message("There is no such route: the rep does not work then."),
                Message("Choose another rep or another day."),
            )
        return shifts

    def _free_shifts(self, shop: int) -> int:
        eligibility = self._eligibility
        return eligibility.on_days(
            eligibility.free_days(shop, eligibility.days_of(self._placed[shop]))
        )

    def _take_out(self, shop: int, shift: int) -> None:
        self.routes[shift].remove(shop)
        self._placed[shop].remove(shift)

    def _put(
        self, shop: int, shifts: int, came_from: int | None, position: int | None = None
    ) -> int:
        """In the best of these shifts: on the same day, else on one that suits the shop."""
        eligibility = self._eligibility
        taken = eligibility.days_of(self._placed[shop])
        for preferred in (
            eligibility.on_days(
                eligibility.days_of([] if came_from is None else [came_from]) & ~taken
            ),
            self._free_shifts(shop),
            ~self._frozen,
            eligibility.allowed[shop],
            ~eligibility.on_days(days_beside(self._case.cycle, taken)),
        ):
            shifts = shifts & preferred or shifts
        _, _, shift, cheapest = min(self._cheapest(shop, shift) for shift in bits(shifts))
        self.routes[shift].insert(cheapest if position is None else max(0, position - 1), shop)
        self._placed[shop].append(shift)
        return shift

    def _cheapest(self, shop: int, shift: int) -> tuple[bool, int, int, int]:
        """Whether it breaks a rule, the detour, the shift and the position."""
        route, places = self.routes[shift], self._places
        (legs,) = places.measure([(shift, route)])
        there = self._legs(np.array([places.starts[shift], *route]), np.full(len(legs), shop))
        back = self._legs(np.full(len(legs), shop), np.array([*route, places.ends[shift]]))
        detours = sorted((there[at][0] + back[at][0] - legs[at][0], at) for at in range(len(legs)))
        for detour, at in detours[:_POSITIONS_TO_TRY]:
            trial = [*legs[:at], there[at], back[at], *legs[at + 1 :]]
            if self._eligibility.fits(
                self._case.shifts[shift], [*route[:at], shop, *route[at:]], trial
            ):
                return False, detour, shift, at
        return True, detours[0][0], shift, detours[0][1]

    def _legs(self, origins: np.ndarray, destinations: np.ndarray) -> list[tuple[int, int]]:
        return list(zip(*self._places.legs(origins, destinations).tolist(), strict=True))
