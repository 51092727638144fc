"""The inputs of one plan, validated and put in an order that does not depend on their rows."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from copy import copy
from dataclasses import replace

from fieldroutes.model.message import Remark
from fieldroutes.model.plan import Freeze, Pin, Plan, ShopHistory
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.model.team import Team
from fieldroutes.planning.calendar.cycle import Cycle, cycle_in
from fieldroutes.planning.calendar.periods import Periods, periods_of, visits_in
from fieldroutes.planning.case.bad_rows import (
    RepNames,
    own_fault,
    require_unique_ids,
    unknown_reps,
    with_readable_rhythm,
)
from fieldroutes.planning.case.settings_and_team import validate_settings, validate_team
from fieldroutes.planning.case.shifts import shifts_of
from fieldroutes.text.hours import read_hours

ShopRoutes = list[list[int]]  # for each of `Case.shifts`, indices of `Case.shops` in order

_NO_HISTORY = ShopHistory()


class Case:
    """`shops` are the rows that can be planned, sorted by id; `reps` are sorted by name."""

    def __init__(
        self,
        rows: ShopList,
        team: Team,
        settings: Settings,
        cycle: Cycle,
        pins: Sequence[Pin] = (),
        carried: Sequence[str] = (),
        history: Mapping[str, ShopHistory] | None = None,
        firm_owners: bool = False,
    ) -> None:
        validate_settings(settings)
        validate_team(team)
        require_unique_ids(rows)
        self.rows, self.team, self.settings, self.cycle = rows, team, settings, cycle
        self.pins, self.carried = tuple(pins), frozenset(carried)
        self.history, self.firm_owners = history or {}, firm_owners
        self.reps = tuple(sorted(team, key=lambda rep: rep.name))
        self.names = RepNames(rep.name for rep in team)
        self.shifts = shifts_of(replace(team, reps=self.reps), settings, cycle)
        self.shift_at = {(s.rep.name, s.day): index for index, s in enumerate(self.shifts)}
        self.shops: list[Shop] = []
        self.set_aside: list[tuple[Shop, Remark]] = []
        self.unknown_reps: list[Remark] = []
        for shop in sorted(rows, key=lambda shop: shop.id):
            self._admit(shop)
        self.index = {shop.id: index for index, shop in enumerate(self.shops)}
        self.hours = {text: read_hours(text or "") for text in {shop.hours for shop in self.shops}}
        self.pins_of: dict[str, tuple[Pin, ...]] = defaultdict(tuple)
        for pin in self.pins:
            self.pins_of[pin.shop_id] += (pin,)
        self.periods = [self.periods_of(shop) for shop in self.shops]
        self.due = [visits_in(periods) for periods in self.periods]

    @classmethod
    def of(cls, plan: Plan) -> Case:
        rows, team = ShopList(plan.shops), Team(plan.team)
        holds = plan.pins, plan.carried, plan.history, plan.firm_owners
        return cls(rows, team, plan.settings, cycle_in(plan), *holds)

    def with_team(self, team: Team) -> Case:
        holds = self.pins, tuple(self.carried), self.history, self.firm_owners
        return Case(self.rows, team, self.settings, self.cycle, *holds)

    def with_history(self, history: Mapping[str, ShopHistory]) -> Case:
        other = copy(self)
        other.history = history
        other.periods = [other.periods_of(shop) for shop in self.shops]
        other.due = [visits_in(periods) for periods in other.periods]
        return other

    def with_owners(self, owners: Mapping[str, str], are_firm: bool) -> Case:
        other = copy(self)
        other.firm_owners = are_firm
        other.history = {
            shop.id: replace(self.past(shop), owner=owners.get(shop.id, self.past(shop).owner))
            for shop in self.rows
            if shop.id in owners or shop.id in self.history
        }
        return other

    def past(self, shop: Shop) -> ShopHistory:
        return self.history.get(shop.id, _NO_HISTORY)

    def periods_of(self, shop: Shop) -> Periods:
        """Also for a row that is set aside, whose faulty cells say nothing of when it is due."""
        if shop.id not in self.index:
            shop = with_readable_rhythm(shop)
        return periods_of(shop, self.cycle, self.history.get(shop.id), self.pinned_days(shop))

    def pinned_days(self, shop: Shop) -> int:
        """Those of its pins and of its `visit_date`."""
        if not shop.visit_date and shop.id not in self.pins_of:
            return 0
        dates = {shop.visit_date, *(pin.day for pin in self.pins_of.get(shop.id, ()))}
        return sum(1 << number for number, day in enumerate(self.cycle.days) if day in dates)

    def ties(self, shop: Shop) -> tuple[str, ...]:
        """The only reps allowed, as the team spells them. Empty: any."""
        if not shop.reps or self.settings.rep_column != "tie":
            return ()
        return tuple(filter(None, map(self.names.find, shop.reps)))

    def service(self, shop: Shop) -> int:
        minutes = self.settings.service_min if shop.service_min is None else shop.service_min
        return round(minutes * 60)

    def tier(self, shop: Shop) -> int:
        return 0 if shop.id in self.carried else shop.priority - 1

    def routes_in(self, plan: Plan) -> ShopRoutes:
        routes: ShopRoutes = [[] for _ in self.shifts]
        for route in plan.routes:
            if (shift := self.shift_at.get((route.rep, route.day))) is not None:
                ids = (visit.shop_id for visit in route.visits)
                routes[shift] = [self.index[id_] for id_ in ids if id_ in self.index]
        return routes

    def _admit(self, shop: Shop) -> None:
        fault = shop.fault or own_fault(shop, self.rows)
        is_tied = shop.reps and self.settings.rep_column == "tie"
        if not fault and is_tied and (unknown := unknown_reps(shop, self.rows, self.names)):
            self.unknown_reps.append(unknown)
            fault = None if self.ties(shop) else unknown
        if fault:
            self.set_aside.append((shop, fault))
        else:
            self.shops.append(shop)


def shifts_by_shop(routes: ShopRoutes) -> dict[int, list[int]]:
    found = defaultdict(list)
    for shift, route in enumerate(routes):
        for shop in route:
            found[shop].append(shift)
    return dict(found)


def label(shop: Shop) -> str:
    return shop.name or shop.id


def is_frozen(frozen: Set[Freeze], rep: str, day: dt.date) -> bool:
    return bool(frozen) and any(
        Freeze(who, when) in frozen for who in (None, rep) for when in (None, day)
    )
