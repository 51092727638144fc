"""What a new plan inherits from the previous one: its routes, as far as they still hold."""

from __future__ import annotations

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import replace
from operator import attrgetter

from fieldroutes.columns import REP_RULES, SHOP_RULES
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import ShopHistory
from fieldroutes.model.settings import Settings
from fieldroutes.planning.calendar.cycle import cycle_in
from fieldroutes.planning.case.case import ShopRoutes, label
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.masks import bits
from fieldroutes.planning.replanning.holds import Holds
from fieldroutes.planning.replanning.matching import Matching
from fieldroutes.planning.replanning.preferences import note_preferences
from fieldroutes.planning.rules.eligibility import Eligibility
from fieldroutes.planning.rules.owners import Ownership, owners_of
from fieldroutes.planning.rules.prices import REP_CHANGE_LEGS
from fieldroutes.planning.solving.jobs import WarmStart

# Settings that only steer the search, or whose changes show in the shifts.
_NOT_RULES = (
    "reps", "days", "start_date", "holidays", "keep", "geocoder", "geocoder_url",
    "seconds", "iterations", "seed", "threads", "method", "country",
)  # fmt: skip
_rules_of_rep = attrgetter(*REP_RULES)


def warm_start(
    eligibility: Eligibility,
    places: Places,
    matching: Matching | None,
    holds: Holds,
    held: Collection[str] | None,
    ownership: Ownership,
) -> WarmStart:
    """`held` are shops to lock while the others are improved, even if nothing has changed."""
    if matching:
        start = _WarmStarter(eligibility, places, matching).start(holds, held, ownership)
    else:
        start = WarmStart([[] for _ in eligibility.case.shifts])
    note_preferences(start, eligibility.case, places, matching, ownership)
    return start


class _WarmStarter:
    def __init__(self, eligibility: Eligibility, places: Places, matching: Matching) -> None:
        self._eligibility, self._places, self._case = eligibility, places, eligibility.case
        previous = self._previous = matching.previous
        self._matching = matching
        index = self._case.index
        self._shop_of = {old: index[new] for old, new in matching.new_ids.items() if new in index}
        before, cycle = cycle_in(previous), self._case.cycle
        self._before = before
        self._old_owners = {
            self._shop_of[id_]: name
            for id_, owner in owners_of(previous).items()
            if id_ in self._shop_of and (name := self._case.names.find(owner))
        }
        days_in: dict[tuple[int, int], list[int]] = defaultdict(list)
        for number, day in enumerate(cycle.days):
            days_in[cycle.slot(day, before)].append(number)
        self._new_days = {day: days_in[before.slot(day, cycle)] for day in before.days}

    def start(self, holds: Holds, held: Collection[str] | None, ownership: Ownership) -> WarmStart:
        case, keep = self._case, self._case.settings.keep
        start = WarmStart([], frozen=self._eligibility.frozen_by(holds.frozen))
        missed = [(shop.id, day) for shop, day in holds.missed]
        wanted = self._previous_routes(start.frozen, missed)
        traded = self._traded(ownership)
        for shift, route in enumerate(wanted):
            if traded and not start.frozen >> shift & 1:
                wanted[shift] = [shop for shop in route if shop not in traded]
        if keep == "none":
            wanted = [r if start.frozen >> s & 1 else [] for s, r in enumerate(wanted)]
        else:
            self._note_previous(start)
        self._note_cover(start)
        self._note_weeks(start)
        if keep == "order":
            start.locked = {shop for route in wanted for shop in route}
        start.locked |= {case.index[id_] for id_ in held or () if id_ in case.index}
        start.routes = self._still_allowed(wanted, start)
        self._trim(start)
        self._remark_on_frozen(wanted, start)
        same_days = self._has_same_shifts()
        if same_days:
            changed = {pair.before.id for pair in self._matching.changed}
            start.keeps_days = {shop for id_, shop in self._shop_of.items() if id_ not in changed}
        is_same = not traded and same_days and self._has_same_rules() and self._has_same_needs()
        if keep != "none" and held is None and not missed and is_same:
            start.unchanged = start.routes == wanted and not self._unfit(start.routes, -1)
        if start.unchanged:
            start.locked = {shop for route in wanted for shop in route}
        return start

    def _previous_routes(
        self, frozen: int, missed: Collection[tuple[str, dt.date | None]]
    ) -> ShopRoutes:
        """Shops to be visited anew are left out: those that moved, and missed visits."""
        case = self._case
        moved = {pair.before.id for pair in self._matching.moved}
        routes: ShopRoutes = [[] for _ in case.shifts]
        undone = set(missed)
        for route in sorted(self._previous.routes, key=lambda route: route.day, reverse=True):
            rep = case.names.find(route.rep) or ""
            for day in self._new_days.get(route.day, ()):
                if (shift := case.shift_at.get((rep, case.cycle.days[day]))) is None:
                    continue
                ids = [visit.shop_id for visit in route.visits if visit.shop_id in self._shop_of]
                if not frozen >> shift & 1:
                    ids = [id_ for id_ in ids if id_ not in moved]
                elif undone and case.cycle.days[day] == route.day:
                    ids = [id_ for id_ in ids if not _take(undone, id_, route.day)]
                routes[shift] = [self._shop_of[id_] for id_ in ids]
        return routes

    def _traded(self, ownership: Ownership) -> set[int]:
        """Shops that have been given another owner before the search."""
        shops = self._case.shops
        return {
            shop
            for shop, before in self._old_owners.items()
            if ownership.owners.get(shops[shop].id, before) != before
        }

    def _note_previous(self, start: WarmStart) -> None:
        rep_index = {rep.name: index for index, rep in enumerate(self._case.reps)}
        routes = sorted(self._previous.routes, key=lambda route: route.day)
        for route in routes:
            rep = rep_index.get(self._case.names.find(route.rep) or "")
            frozen = self._eligibility.of_rep.get(-1 if rep is None else rep, 0) & start.frozen
            days = sum(1 << day for day in self._new_days.get(route.day, ()))
            days &= ~self._eligibility.days_of(bits(frozen))
            for visit in route.visits:
                if (shop := self._shop_of.get(visit.shop_id)) is not None:
                    start.previous_days[shop] = start.previous_days.get(shop, 0) | days
        start.loyalty = dict.fromkeys(self._old_owners, REP_CHANGE_LEGS)
        visits = max(1, sum(len(route.visits) for route in routes))
        seconds = sum(route.travel_seconds for route in routes)
        start.mean_leg = (self._previous.metres / visits, seconds / visits)

    def _note_cover(self, start: WarmStart) -> None:
        """The usual routes have cover only where they are frozen."""
        case = self._case
        rep_index = {rep.name: index for index, rep in enumerate(case.reps)}
        for route in self._previous.routes if start.frozen else ():
            shift = case.shift_at.get((case.names.find(route.rep) or "", route.day))
            for visit in route.visits:
                owner = case.names.find(visit.cover_for)
                if owner and shift is not None and visit.shop_id in self._shop_of:
                    start.frozen_cover[shift, self._shop_of[visit.shop_id]] = rep_index[owner]

    def _note_weeks(self, start: WarmStart) -> None:
        """In a cycle under way, a shop that changed its week would be passed over or seen twice."""
        before, cycle = self._before, self._case.cycle
        offset = before.offset(cycle.start)
        is_under_way = 0 <= offset < before.length and cycle.phase
        if cycle.is_rolling or cycle.weeks != before.weeks or not is_under_way:
            return
        days_in: Counter[int] = Counter()
        for number, day in enumerate(cycle.days):
            days_in[cycle.week(cycle.offset(day))] |= 1 << number
        for route in self._previous.routes:
            days = days_in[before.week(before.offset(route.day))]
            for visit in route.visits:
                if (shop := self._shop_of.get(visit.shop_id)) is not None:
                    start.own_weeks[shop] = start.own_weeks.get(shop, 0) | days

    def _still_allowed(self, wanted: ShopRoutes, start: WarmStart) -> ShopRoutes:
        """Without the visits that a shop's rules no longer allow. Frozen routes choose first."""
        eligibility, case, frozen = self._eligibility, self._case, start.frozen
        taken: dict[int, int] = defaultdict(int)
        rep_of: dict[int, int] = {}
        routes: ShopRoutes = [[] for _ in wanted]
        for index in sorted(range(len(wanted)), key=lambda index: not frozen >> index & 1):
            shift, is_firm = case.shifts[index], frozen >> index & 1
            for shop in wanted[index]:
                free = eligibility.free_days(shop, taken[shop])
                is_cover = (index, shop) in start.frozen_cover
                allowed = eligibility.for_cover(shop) if is_cover else eligibility.allowed[shop]
                if not (allowed >> index & 1 and free >> shift.day_index & 1):
                    continue
                if is_firm or rep_of.setdefault(shop, shift.rep_index) == shift.rep_index:
                    taken[shop] |= 1 << shift.day_index
                    routes[index].append(shop)
        return routes

    def _trim(self, start: WarmStart) -> None:
        """Drop visits until the routes that the engine may not mend, frozen or locked, fit."""
        case = self._case
        firm = start.frozen | sum(
            1 << index
            for index, route in enumerate(start.routes)
            if start.locked.intersection(route)
        )
        for index in self._unfit(start.routes, firm):
            route = start.routes[index]
            rank = {shop: place for place, shop in enumerate(route)}
            kept: list[int] = []
            for shop in sorted(
                route, key=lambda s: (s not in start.locked, case.tier(case.shops[s]))
            ):
                trial = sorted([*kept, shop], key=rank.__getitem__)
                (legs,) = self._places.measure([(index, trial)])
                if self._eligibility.fits(case.shifts[index], trial, legs):
                    kept = trial
            start.routes[index] = kept

    def _unfit(self, routes: ShopRoutes, among: int) -> list[int]:
        trips = [
            (index, route) for index, route in enumerate(routes) if route and among >> index & 1
        ]
        return [
            index
            for (index, route), legs in zip(trips, self._places.measure(trips), strict=True)
            if not self._eligibility.fits(self._case.shifts[index], route, legs)
        ]

    def _remark_on_frozen(self, wanted: ShopRoutes, start: WarmStart) -> None:
        for index in bits(start.frozen):
            if lost := sorted(set(wanted[index]) - set(start.routes[index])):
                shift = self._case.shifts[index]
                text = Message(
                    "The frozen route of {rep} on {day} lost visits that break a rule: {shops}.",
                    rep=shift.rep.name,
                    day=shift.day,
                    shops="; ".join(label(self._case.shops[shop]) for shop in lost),
                )
                start.remarks.append(Remark(text))

    def _has_same_shifts(self) -> bool:
        before, cycle = self._before, self._case.cycle
        old = Counter((route.rep, before.slot(route.day, cycle)) for route in self._previous.routes)
        new = Counter((s.rep.name, cycle.slot(s.day, before)) for s in self._case.shifts)
        return old == new and before.weeks == cycle.weeks

    def _has_same_needs(self) -> bool:
        """On other dates, other shops are due, and those that were left out have their turn."""
        previous, case = self._previous, self._case
        is_later = case.cycle.start != self._before.start
        if not case.cycle.is_rolling:
            return not is_later or all(out.kind != "crowded_out" for out in previous.unassigned)
        return not is_later and all(
            replace(past, owner="") == replace(case.history.get(new, past), owner="")
            for old, new in self._matching.new_ids.items()
            for past in [previous.history.get(old, ShopHistory())]
        )

    def _has_same_rules(self) -> bool:
        matching, previous, case = self._matching, self._previous, self._case
        was_planned = {visit.shop_id for route in previous.routes for visit in route.visits}
        return (
            not (matching.opened or matching.closed or matching.moved)
            and was_planned <= self._shop_of.keys()
            and not any(set(pair.fields) & set(SHOP_RULES) for pair in matching.changed)
            and set(map(_rules_of_rep, previous.team)) == set(map(_rules_of_rep, case.team))
            and _rules_of(previous.settings) == _rules_of(case.settings)
        )


def _take(missed: set[tuple[str, dt.date | None]], id_: str, day: dt.date) -> bool:
    """A shop missed on no given day has lost its latest frozen visit."""
    entry = (id_, day) if (id_, day) in missed else (id_, None)
    is_missed = entry in missed
    missed.discard(entry)
    return is_missed


def _rules_of(settings: Settings) -> Settings:
    return replace(settings, **{name: getattr(Settings, name) for name in _NOT_RULES})
