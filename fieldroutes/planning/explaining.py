"""A reason and a remedy for each visit that is in no route."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from fieldroutes.model.message import Message
from fieldroutes.model.plan import LeftOut
from fieldroutes.planning.access import Access, max_decimetres
from fieldroutes.planning.case import Routes, shifts_by_shop
from fieldroutes.planning.cycle import bits, periods, visits_due
from fieldroutes.planning.patterns import free_days
from fieldroutes.planning.places import Places
from fieldroutes.planning.reach import possible_alone
from fieldroutes.planning.screening import CORRECT_THE_ROW
from fieldroutes.planning.shifts import NO_END

Why = tuple[Message, Message]  # reason, remedy

_UNPIN = Message("Change or remove the pin.")


class Explainer:
    """Tells what is impossible even alone from what is crowded out."""

    def __init__(self, access: Access, places: Places, routes: Routes, frozen: int) -> None:
        self._access, self._places, self._routes = access, places, routes
        self._case, self._frozen = access.case, frozen
        self._placed = shifts_by_shop(routes)
        self._with_room_for = cache(self._find_room_for)

    def left_out(self) -> tuple[LeftOut, ...]:
        case = self._case
        found = []
        for row, fault in case.set_aside:
            reason, remedy = replace(fault, remedy=None).message, fault.remedy or CORRECT_THE_ROW
            found += [LeftOut(row.id, "bad_row", reason, remedy)] * visits_due(row, case.cycle)
        lacking = [s for s, due in enumerate(case.due) if len(self._placed.get(s, ())) < due]
        if lacking:
            self._survey()
            for shop, possible in possible_alone(self._access, self._places, lacking).items():
                found += self._explain(shop, possible)
        return tuple(sorted(found, key=lambda entry: entry.shop_id))

    def _survey(self) -> None:
        case, access = self._case, self._access
        self._loads = [sum(case.shops[shop].demand for shop in route) for route in self._routes]
        self._full = sum(
            1 << index
            for index, (shift, route) in enumerate(zip(case.shifts, self._routes, strict=True))
            if shift.max_stops is not None and len(route) >= shift.max_stops
        )
        self._with_max_km = access.where(lambda shift: shift.rep.max_km is not None)
        self._with_end = access.where(lambda shift: shift.latest < NO_END)
        self._has_hours = any(any(windows) for windows in access.windows)

    def _explain(self, shop: int, possible: int) -> Iterator[LeftOut]:
        access, row = self._access, self._case.shops[shop]
        placed = self._placed.get(shop, [])
        missing = self._case.due[shop] - len(placed)
        if not possible:
            yield from [LeftOut(row.id, "impossible", *self._why_never(shop))] * missing
            return
        most = max(self._most_visits(shop, days) for days in access.days_by_rep(possible))
        beyond = min(missing, self._case.due[shop] - most)
        if beyond:
            yield from [LeftOut(row.id, "impossible", *self._why_fewer(shop, most))] * beyond
        if missing > beyond:
            why = self._why_crowded(shop, possible, placed)
            yield from [LeftOut(row.id, "crowded_out", *why)] * (missing - beyond)

    def _most_visits(self, shop: int, days: int) -> int:
        pinned = self._access.pinned_days(shop)
        return sum(
            min(
                (days & period.days).bit_count(),
                max(0, period.visits - (pinned & period.days & ~days).bit_count()),
            )
            for period in periods(self._case.shops[shop].frequency, self._case.cycle)
        )

    def _why_fewer(self, shop: int, most: int) -> Why:
        due = self._case.due[shop]
        if self._access.pinned_days(shop) and most < due:
            return Message("It is pinned to a day on which it cannot be visited."), _UNPIN
        return (
            Message(
                "It is due {due} visits, but has room in the calendar for only {most}.",
                due=due,
                most=most,
            ),
            Message("Lower its frequency, or add days on which it is open and its rep works."),
        )

    def _why_never(self, shop: int) -> Why:
        """The first rule that leaves no shift."""
        left = self._access.working
        filters = self._access.filters[shop]
        for rule, shifts in zip(filters._fields, filters, strict=True):
            if not left & shifts:
                return self._why_barred(shop, rule, left)
            left &= shifts
        return self._why_out_of_reach(shop, left)

    def _why_barred(self, shop: int, rule: str, candidates: int) -> Why:
        row = self._case.shops[shop]
        shifts = [self._case.shifts[shift] for shift in bits(candidates)]
        if not shifts or rule == "ties":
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
                    most=max(shift.rep.capacity or 0 for shift in shifts),
                ),
                Message("Raise a rep's capacity, or split the load over two rows."),
            )
        if rule == "days":
            return (
                Message("No rep who may visit it works on its allowed days in this plan."),
                Message("Allow more days for the shop, or plan one of its days."),
            )
        if all(shift.latest - shift.earliest < self._access.service[shop] for shift in shifts):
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

    def _why_out_of_reach(self, shop: int, candidates: int) -> Why:
        shifts = list(bits(candidates))
        trips = self._places.measure((shift, [shop]) for shift in shifts)
        lengths = [sum(decimetres for decimetres, _ in legs) for legs in trips]
        limits = [max_decimetres(self._case.shifts[shift]) for shift in shifts]
        if all(length > limit for length, limit in zip(lengths, limits, strict=True)):
            return (
                Message(
                    "It is too far: the trip alone is {km:.1f} km, over the limit for a route.",
                    km=min(lengths) / 10_000,
                ),
                Message("Check its position, or raise a rep's distance limit."),
            )
        return (
            Message("It is too far to reach and visit within its hours, the shift and any break."),
            Message("Check its position and hours, lengthen the shift, or travel faster."),
        )

    def _why_crowded(self, shop: int, possible: int, placed: Sequence[int]) -> Why:
        access, case = self._access, self._case
        taken, pinned = access.days_of(placed), access.pinned_days(shop)
        due = periods(case.shops[shop].frequency, case.cycle)
        shifts = possible & access.on_days(sum(free_days(period, taken, pinned) for period in due))
        if shifts and not shifts & ~self._frozen:
            return Message("The routes that could take it are frozen."), Message("Unfreeze one.")
        shifts &= ~self._frozen
        for shift in placed:
            if not self._frozen >> shift & 1:
                shifts &= access.of_rep[case.shifts[shift].rep_index]
        if not shifts:
            return (
                Message("Crowded out: the rep who makes its other visits has no other day for it."),
                Message("Pin the shop to a rep who works more days."),
            )
        return self._tightest_limit(shop, shifts)

    def _tightest_limit(self, shop: int, shifts: int) -> Why:
        if not (shifts := shifts & ~self._full):
            return (
                Message("Crowded out: the routes that could take it have their most stops."),
                Message("Allow more stops, add a rep, or give the shop a higher priority."),
            )
        if not (shifts := shifts & self._with_room_for(self._case.shops[shop].demand)):
            return (
                Message("Crowded out: the routes that could take it have no room for its load."),
                Message("Raise a capacity, add a rep, or give the shop a higher priority."),
            )
        if not shifts & self._with_max_km:
            return (
                Message("Crowded out: the routes that could take it have no time left for it."),
                Message("Lengthen the shifts, add a rep, or give the shop a higher priority."),
            )
        remedy = Message("Allow longer routes, add a rep, or give the shop a higher priority.")
        if shifts & self._with_end or self._has_hours:
            return Message("Crowded out: no route has the time and the distance left."), remedy
        return Message("Crowded out: every route would pass its distance limit."), remedy

    def _find_room_for(self, demand: float) -> int:
        return sum(
            1 << index
            for index, (shift, load) in enumerate(zip(self._case.shifts, self._loads, strict=True))
            if shift.rep.capacity is None or load + demand <= shift.rep.capacity + 1e-9
        )
