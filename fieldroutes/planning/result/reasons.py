"""A reason and a remedy for each visit that is in no route."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from fieldroutes.engine.problem import NO_LIMIT
from fieldroutes.model.message import Message
from fieldroutes.model.plan import AwayRoute, LeftOut
from fieldroutes.model.shop import Shop
from fieldroutes.planning.advice.after import NO_TIME, NO_TIME_OR_DISTANCE, OUT_OF_REACH
from fieldroutes.planning.calendar.periods import visits_in
from fieldroutes.planning.case.bad_rows import CORRECT_THE_ROW
from fieldroutes.planning.case.case import ShopRoutes, shifts_by_shop
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.masks import at_least, bits, lowest
from fieldroutes.planning.rules.eligibility import Eligibility, capacity_of
from fieldroutes.planning.rules.reachability import LoneVisit, Reachability

Why = tuple[Message, Message]  # reason, remedy

_UNPIN = Message("Change or remove the pin.")
_LENGTHEN = Message("Lengthen the shifts")
_ALLOW_COVER = Message("Let colleagues cover tied shops (--cover-tied), or allow another rep.")


class Explainer:
    """Tells what is impossible even alone from what is crowded out."""

    def __init__(
        self,
        eligibility: Eligibility,
        places: Places,
        routes: ShopRoutes,
        frozen: int,
        away_routes: Sequence[AwayRoute] = (),
    ) -> None:
        self._eligibility, self._places, self._routes = eligibility, places, routes
        self._case, self._frozen = eligibility.case, frozen
        self._placed = shifts_by_shop(routes)
        self._displaced = Counter(id_ for route in away_routes for id_ in route.shop_ids)

    def left_out(self) -> tuple[LeftOut, ...]:
        case = self._case
        found = []
        for row, fault in case.set_aside:
            reason, remedy = replace(fault, remedy=None).message, fault.remedy or CORRECT_THE_ROW
            found += [LeftOut(row.id, "bad_row", reason, remedy)] * visits_in(case.periods_of(row))
        lacking = [s for s, due in enumerate(case.due) if len(self._placed.get(s, ())) < due]
        if lacking:
            self._survey()
            for visit in Reachability(self._eligibility, self._places).alone(lacking):
                found += self._explain(visit)
        return tuple(sorted(found, key=lambda entry: entry.shop_id))

    def _survey(self) -> None:
        case, eligibility = self._case, self._eligibility
        loads = (sum(case.shops[shop].demand for shop in route) for route in self._routes)
        room = [capacity_of(s) - load + 1e-9 for s, load in zip(case.shifts, loads, strict=True)]
        self._with_room_for = at_least(room)
        by_capacity = eligibility.grouped(lambda shift: shift.rep.capacity or 0)
        self._largest_first = sorted(by_capacity.items(), reverse=True)
        self._lasting = at_least([shift.latest - shift.earliest for shift in case.shifts])
        self._full = sum(
            1 << index
            for index, (shift, route) in enumerate(zip(case.shifts, self._routes, strict=True))
            if shift.max_stops is not None and len(route) >= shift.max_stops
        )
        self._with_max_km = eligibility.where(lambda shift: shift.rep.max_km is not None)
        self._with_end = eligibility.where(lambda shift: shift.latest < NO_LIMIT)
        self._has_hours = any(any(windows) for windows in eligibility.windows)

    def _explain(self, visit: LoneVisit) -> Iterator[LeftOut]:
        shop, row = visit.shop, self._case.shops[visit.shop]
        placed = self._placed.get(shop, [])
        missing = self._case.due[shop] - len(placed)
        if any(not period.days for period in self._case.periods[shop]) and self._is_off(row):
            text = Message("Its date, {day}, is not a working day.", day=row.visit_date)
            yield LeftOut(row.id, "impossible", text, Message("Change the date, or work that day."))
            missing -= 1
        if for_leave := min(missing, self._displaced[row.id]):
            yield from [self._for_leave(shop)] * for_leave
            missing -= for_leave
        if not visit.fits():
            yield from [LeftOut(row.id, "impossible", *self._why_never(visit))] * missing
            return
        most = self._most_by_one_rep(visit)
        beyond = min(missing, max(0, len(placed) + missing - most))
        if beyond:
            yield from [LeftOut(row.id, "impossible", *self._why_fewer(shop, most))] * beyond
        if missing > beyond:
            why = self._why_crowded(visit, placed)
            yield from [LeftOut(row.id, "crowded_out", *why)] * (missing - beyond)

    def _is_off(self, row: Shop) -> bool:
        cycle = self._case.cycle
        return bool(
            row.visit_date
            and cycle.start <= row.visit_date < cycle.end
            and row.visit_date not in cycle.days
        )

    def _for_leave(self, shop: int) -> LeftOut:
        eligibility, row = self._eligibility, self._case.shops[shop]
        free = eligibility.free_days(shop, eligibility.days_of(self._placed.get(shop, ())))
        if eligibility.for_cover(shop) & eligibility.on_days(free):
            return LeftOut(
                row.id,
                "crowded_out",
                Message("Crowded out: its rep is away, and no other route has room for it."),
                self._more_room(row, _LENGTHEN),
            )
        if self._case.ties(row) and not self._case.settings.cover_tied:
            return LeftOut(
                row.id, "impossible", Message("It is tied to a rep who is away."), _ALLOW_COVER
            )
        return LeftOut(
            row.id,
            "impossible",
            Message("Its rep is away, and no colleague may visit it on those days."),
            Message("Check the shop's skills, days and pins, and the other reps' days."),
        )

    def _most_by_one_rep(self, visit: LoneVisit) -> int:
        eligibility, shop = self._eligibility, visit.shop
        ceiling = max(
            self._most_visits(shop, days) for days in eligibility.days_by_rep(visit.allowed)
        )
        most, best_days, other_reps = 0, 0, -1
        # To do better than the best so far, a rep must have a day that the best one lacks.
        while most < ceiling and (
            found := visit.fits(other_reps & ~eligibility.on_days(best_days))
        ):
            own, days = eligibility.of_same_rep(lowest(found)), 0
            while found := visit.fits(own & ~eligibility.on_days(days)):
                days |= eligibility.days_of(bits(found))
            most, best_days = max((most, best_days), (self._most_visits(shop, days), days))
            other_reps &= ~own
        return most

    def _most_visits(self, shop: int, days: int) -> int:
        pinned = self._eligibility.pinned_days(shop)
        return sum(
            min(
                (days & period.days).bit_count(),
                max(0, period.visits - (pinned & period.days & ~days).bit_count()),
            )
            for period in self._case.periods[shop]
        )

    def _why_fewer(self, shop: int, most: int) -> Why:
        due = self._case.due[shop]
        if (date := self._case.shops[shop].visit_date) in self._case.cycle.days:
            return (
                Message("On its date, {day}, it is closed or no rep can visit it.", day=date),
                Message("Change the date, or check the shop's days and hours."),
            )
        if self._eligibility.pinned_days(shop) and most < due:
            return Message("It is pinned to a day on which it cannot be visited."), _UNPIN
        return (
            Message(
                "It is due {due} visits, but the days planned allow only {most}.",
                due=due,
                most=most,
            ),
            Message("Lower its frequency, or add days on which it is open and its rep works."),
        )

    def _why_never(self, visit: LoneVisit) -> Why:
        """The first rule that leaves no shift."""
        left = self._eligibility.working
        filters = self._eligibility.filters[visit.shop]
        for rule, shifts in zip(filters._fields, filters, strict=True):
            if not left & shifts:
                return self._why_barred(visit.shop, rule, left)
            left &= shifts
        return self._why_out_of_reach(visit)

    def _why_barred(self, shop: int, rule: str, candidates: int) -> Why:
        row = self._case.shops[shop]
        if rule == "ties" and any(
            rep.absent and rep.name in self._case.ties(row) for rep in self._case.reps
        ):
            return Message(
                "None of the reps allowed to visit it works on the days planned."
            ), _ALLOW_COVER
        if not candidates or rule == "ties":
            return (
                Message("None of the reps allowed to visit it works on the days planned."),
                Message("Allow another rep, or plan a day on which one of them works."),
            )
        if rule == "pinned_rep":
            return Message("It is pinned to a rep who is away or may not visit it."), _UNPIN
        if rule == "pinned_time":
            return Message("It is pinned to a time when it is closed or nobody works."), _UNPIN
        if rule == "skills":
            return (
                Message(
                    "No rep who may visit it has the skills that it needs: {skills}.",
                    skills="; ".join(row.skills),
                ),
                Message("Give a rep these skills, or remove them from the shop."),
            )
        if rule == "load":
            return (
                Message(
                    "It is too heavy: its load is {load:g}, and the largest capacity is {most:g}.",
                    load=row.demand,
                    most=next(most for most, shifts in self._largest_first if shifts & candidates),
                ),
                Message("Raise a rep's capacity, or split the load over two rows."),
            )
        if rule == "days":
            return (
                Message("No rep who may visit it works on its allowed days in this plan."),
                Message("Allow more days for the shop, or plan one of its days."),
            )
        if not candidates & self._lasting(self._eligibility.service[shop]):
            return (
                Message("The visit is longer than a whole shift."),
                Message("Shorten the visit or lengthen a shift."),
            )
        return (
            Message(
                "It is closed all shift, or not open long enough for the visit ({hours}).",
                hours=row.hours,
            ),
            Message("Check its hours, shorten the visit, or change the shift or the day."),
        )

    def _why_out_of_reach(self, visit: LoneVisit) -> Why:
        if (decimetres := visit.shortest_if_too_long()) is not None:
            return (
                Message(
                    "It is too far: the trip alone is {km:.1f} km, over the limit for a route.",
                    km=decimetres / 10_000,
                ),
                Message("Check its position, or raise a rep's distance limit."),
            )
        return (
            OUT_OF_REACH,
            Message("Check its position and hours, lengthen the shift, or start a rep nearer."),
        )

    def _why_crowded(self, visit: LoneVisit, placed: Sequence[int]) -> Why:
        eligibility = self._eligibility
        shifts = eligibility.on_days(eligibility.free_days(visit.shop, eligibility.days_of(placed)))
        if visit.fits(shifts & self._frozen) and not visit.fits(shifts & ~self._frozen):
            return Message("The routes that could take it are frozen."), Message("Unfreeze one.")
        shifts &= ~self._frozen
        for shift in placed:
            if not self._frozen >> shift & 1:
                shifts &= eligibility.of_same_rep(shift)
        if not visit.fits(shifts):
            return (
                Message("Crowded out: the rep who makes its other visits has no other day for it."),
                Message("Pin the shop to a rep who works more days."),
            )
        return self._tightest_limit(visit, shifts)

    def _tightest_limit(self, visit: LoneVisit, shifts: int) -> Why:
        row = self._case.shops[visit.shop]
        if not visit.fits(shifts := shifts & ~self._full):
            return (
                Message("Crowded out: the routes that could take it have all the stops allowed."),
                self._more_room(row, Message("Allow more stops")),
            )
        if not visit.fits(shifts := shifts & self._with_room_for(row.demand)):
            return (
                Message("Crowded out: the routes that could take it have no room for its load."),
                self._more_room(row, Message("Raise a capacity")),
            )
        if not visit.fits(shifts & self._with_max_km):
            return NO_TIME, self._more_room(row, _LENGTHEN)
        remedy = self._more_room(row, Message("Allow longer routes"))
        if self._has_hours or visit.fits(shifts & self._with_end):
            return NO_TIME_OR_DISTANCE, remedy
        return Message("Crowded out: every route would pass its distance limit."), remedy

    def _more_room(self, row: Shop, change: Message) -> Message:
        """A further rep is no help to a shop that is tied, nor a higher priority to the first."""
        if self._case.ties(row) or any(pin.rep for pin in self._case.pins_of.get(row.id, ())):
            who = Message("let another rep visit it")
        else:
            who = Message("add a rep with its skills") if row.skills else Message("add a rep")
        if not self._case.tier(row):
            return Message("{change}, or {who}.", change=change, who=who)
        return Message(
            "{change}, {who}, or give the shop a higher priority.", change=change, who=who
        )
