"""Takes a visit out of its route and puts it in the best place that the dispatcher allows."""

from __future__ import annotations

import datetime as dt
from dataclasses import replace

import numpy as np

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan
from fieldroutes.planning.calendar.patterns import days_beside
from fieldroutes.planning.case.case import label, shifts_by_shop
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.masks import bits
from fieldroutes.planning.rules.cover import Cover, Mark
from fieldroutes.planning.rules.eligibility import Eligibility
from fieldroutes.planning.rules.owners import owners_of

_POSITIONS_TO_TRY = 60  # the cheapest ones, for one that keeps the rules


def unknown_shop(id_: str) -> InputError:
    return InputError(Message('"{id}" is not a shop that can be planned.', id=id_))


class Mover:
    def __init__(self, eligibility: Eligibility, places: Places, plan: Plan, frozen: int) -> None:
        self._eligibility, self._places, self._frozen = eligibility, places, frozen
        self._case, self._owners = eligibility.case, owners_of(plan)
        self.routes = self._case.routes_in(plan)
        self._placed = shifts_by_shop(self.routes)
        self._marks, self._away_routes = dict(Cover.of(plan).marks), plan.away_routes

    @property
    def cover(self) -> Cover:
        return Cover(self._marks, self._away_routes)

    def move(
        self,
        id_: str,
        source: dt.date | None,
        rep: str | None,
        day: dt.date | None,
        position: int | None,
    ) -> None:
        if id_ not in self._case.index:
            raise unknown_shop(id_)
        shop = self._case.index[id_]
        placed = self._placed.setdefault(shop, [])
        chosen = self._chosen_visit(shop, source, day)
        shifts, owner = self._case.shifts, self._owners.get(id_)
        mark = self._mark_of(shop, chosen)
        if rep is None and placed and (chosen is not None or not mark):
            rep = owner if chosen is None else shifts[chosen].rep.name
        targets = self._shifts_of(rep, day)
        others = [shift for shift in placed if shift != chosen and not self._frozen >> shift & 1]
        if chosen is not None:
            self._take_out(shop, chosen)
        landed = self._put(shop, targets, chosen, position)
        name, own = shifts[landed].rep.name, self._eligibility.of_same_rep(landed)
        if mark and owner:
            self._marks[id_, shifts[landed].day] = mark._replace(
                cover_for="" if name == owner else owner
            )
            return
        if name == owner:
            others = [shift for shift in others if (id_, shifts[shift].day) not in self._marks]
        else:
            self._hand_over(id_, name, others)
        for shift in others:
            if not own >> shift & 1:
                self._take_out(shop, shift)
                self._put(shop, own, shift)
        while chosen is None and day is None and own & self._free_shifts(shop):
            self._put(shop, own, None)

    def _mark_of(self, shop: int, chosen: int | None) -> Mark | None:
        """If the visit is off its usual route, or is left out because its owner is away."""
        id_ = self._case.shops[shop].id
        if chosen is not None:
            return self._marks.get((id_, self._case.shifts[chosen].day))
        made_up = {mark.usual_day for (other, _), mark in self._marks.items() if other == id_}
        lost = (away.day for away in self._away_routes if id_ in away.shop_ids)
        return next((Mark(usual_day=day) for day in lost if day not in made_up), None)

    def _hand_over(self, id_: str, owner: str, shifts: list[int]) -> None:
        self._owners[id_] = owner
        for shift in shifts:
            self._marks.pop((id_, self._case.shifts[shift].day), None)
        self._away_routes = tuple(
            replace(away, shop_ids=tuple(other for other in away.shop_ids if other != id_))
            for away in self._away_routes
        )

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
        self._marks.pop((self._case.shops[shop].id, self._case.shifts[shift].day), None)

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
            ~eligibility.on_days(days_beside(self._case.cycle, taken, self._case.periods[shop])),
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
