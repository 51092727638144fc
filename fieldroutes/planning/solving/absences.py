"""The way from routes for the usual team to those of the reps who are really there."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping

from fieldroutes.model.plan import AwayRoute, Plan
from fieldroutes.planning.case.case import ShopRoutes, shifts_by_shop
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.masks import bits, mask_of
from fieldroutes.planning.rules.cover import Cover, Mark
from fieldroutes.planning.rules.eligibility import Eligibility
from fieldroutes.planning.solving.jobs import JobMaker


class Absences:
    """`usual` has a shift for every day of absence. `eligibility` and `places` have the real ones.

    `previous` is the plan before as it really was, and `new_ids` are its shops' ids now.
    """

    def __init__(
        self,
        usual: JobMaker,
        eligibility: Eligibility,
        places: Places,
        previous: Plan | None,
        new_ids: Mapping[str, str],
    ) -> None:
        self.usual, self.eligibility, self.places = usual, eligibility, places
        case = self.case = eligibility.case
        self._previous, self._new_ids = previous, new_ids
        self._usual_shift = [usual.case.shift_at[s.rep.name, s.day] for s in case.shifts]
        self.away = sorted(set(range(len(usual.case.shifts))) - set(self._usual_shift))
        self.frozen = mask_of(
            [bool(usual.start.frozen >> shift & 1) for shift in self._usual_shift]
        )

    def without_away(self, usual_routes: ShopRoutes) -> ShopRoutes:
        return [list(usual_routes[shift]) for shift in self._usual_shift]

    def displaced(self, usual_routes: ShopRoutes) -> dict[int, list[int]]:
        """For each shop, the days of its visits on which its owner is away."""
        found = defaultdict(list)
        for shift in self.away:
            for shop in usual_routes[shift]:
                found[shop].append(self.usual.case.shifts[shift].day_index)
        return dict(found)

    def owners(self, usual_routes: ShopRoutes) -> dict[int, int]:
        start, shifts = self.usual.start, self.usual.case.shifts
        owners = dict(start.previous_rep)
        for shift in sorted(range(len(shifts)), key=lambda shift: shifts[shift].day):
            if not start.frozen >> shift & 1:
                owners |= dict.fromkeys(usual_routes[shift], shifts[shift].rep_index)
        return owners

    def with_earlier_cover(self, usual_routes: ShopRoutes) -> ShopRoutes:
        """The real routes, with the previous plan's cover for these dates where it still holds."""
        case, routes = self.case, self.without_away(usual_routes)
        if not self._previous or case.settings.keep == "none":
            return routes
        if case.cycle.is_rolling and self._previous.start_date != case.cycle.start:
            return routes  # the visits have other due dates now
        displaced, placed = self.displaced(usual_routes), shifts_by_shop(routes)
        for route in self._previous.routes:
            shift = case.shift_at.get((case.names.find(route.rep) or "", route.day))
            if shift is None or self.frozen >> shift & 1:
                continue
            trial, at = list(routes[shift]), 0
            for visit in route.visits:
                shop = case.index.get(self._new_ids.get(visit.shop_id, ""), -1)
                if shop in trial:
                    at = trial.index(shop) + 1
                elif shop >= 0 and visit.is_moved:
                    allowed = self.shifts_for(shop, shop in displaced, placed.get(shop, []))
                    if allowed >> shift & 1:
                        trial.insert(at, shop)
                        at += 1
            added = set(trial) - set(routes[shift])
            legs = self.places.measure([(shift, trial)])[0] if added else ()
            if added and self.eligibility.fits(case.shifts[shift], trial, legs):
                routes[shift] = trial
                for shop in added:
                    placed.setdefault(shop, []).append(shift)
        return routes

    def shifts_for(self, shop: int, is_displaced: bool, placed: list[int]) -> int:
        """Where one more visit may go. A firm owner who has no room is covered for too."""
        eligibility = self.eligibility
        if not is_displaced and not self.case.firm_owners:
            return 0
        allowed = eligibility.for_cover(shop) if is_displaced else eligibility.allowed[shop]
        days = eligibility.free_days(shop, eligibility.days_of(placed))
        return allowed & eligibility.on_days(days) & ~self.frozen

    def cover(self, usual_routes: ShopRoutes, routes: ShopRoutes) -> Cover:
        case, shifts = self.case, self.usual.case.shifts
        away_routes = tuple(
            AwayRoute(shifts[s].rep.name, shifts[s].day, self._ids(usual_routes[s]))
            for s in self.away
        )
        marks = self._frozen_marks(routes)
        displaced, owners = self.displaced(usual_routes), self.owners(usual_routes)
        usual = self.without_away(usual_routes)
        for shift in sorted(range(len(routes)), key=lambda shift: case.shifts[shift].day):
            rep, day = case.shifts[shift].rep_index, case.shifts[shift].day
            for shop in set(routes[shift]) - set(usual[shift]):
                usual_day = self._take_lost_day(shop, displaced.get(shop, []), shift)
                owner = owners.get(shop, rep)
                mark = Mark(case.reps[owner].name if owner != rep else "", usual_day)
                if any(mark):
                    marks[case.shops[shop].id, day] = mark
        return Cover(marks, away_routes)

    def _frozen_marks(self, routes: ShopRoutes) -> dict[tuple[str, dt.date], Mark]:
        case, marks = self.case, {}
        earlier = Cover.of(self._previous).marks if self._previous and self.frozen else {}
        held = {
            (id_, case.shifts[s].day) for s in bits(self.frozen) for id_ in self._ids(routes[s])
        }
        for (old, day), mark in earlier.items():
            if (key := (self._new_ids.get(old, ""), day)) in held:
                marks[key] = mark._replace(
                    cover_for=case.names.find(mark.cover_for) or mark.cover_for
                )
        return marks

    def _take_lost_day(self, shop: int, days: list[int], shift: int) -> dt.date | None:
        """Of the days that the shop has lost, the one that a visit on this shift makes up for."""
        now = self.case.shifts[shift].day_index
        period = next(each.days for each in self.case.periods[shop] if each.days >> now & 1)
        lost = min((day for day in days if period >> day & 1), default=None)
        if lost is None:
            return None
        days.remove(lost)
        return self.case.cycle.days[lost]

    def _ids(self, shops: list[int]) -> tuple[str, ...]:
        return tuple(self.case.shops[shop].id for shop in shops)
