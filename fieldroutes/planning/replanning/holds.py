"""Pins, frozen routes and missed visits, put in the terms of the new list, team and dates."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from fieldroutes.columns.column import TIME
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Freeze, Pin, Plan
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.model.team import Team
from fieldroutes.planning.calendar.cycle import Cycle, cycle_in
from fieldroutes.planning.case.bad_rows import RepNames
from fieldroutes.planning.case.case import label
from fieldroutes.planning.case.settings_and_team import within
from fieldroutes.planning.replanning.matching import Matching, match

Missed = str | tuple[str, dt.date | None]  # a shop of the previous plan, or its visit on one day
MissedVisit = tuple[Shop, dt.date | None]


@dataclass(frozen=True)
class Holds:
    pins: tuple[Pin, ...]
    frozen: tuple[Freeze, ...]
    missed: Sequence[MissedVisit]  # as the previous plan has them
    carried: Sequence[str]  # the same shops' ids in the new list
    dated: Sequence[str]  # shops pinned to one of these very days, not just to its weekday
    remarks: Sequence[Remark]


def missed_visits(previous: Plan | None, missed: Iterable[Missed]) -> list[MissedVisit]:
    known = {shop.id: shop for shop in previous.shops} if previous else {}
    found = []
    for entry in [missed] if isinstance(missed, str) else missed:
        id_, day = (entry, None) if isinstance(entry, str) else entry
        if id_ not in known:
            raise InputError(
                Message('The missed shop "{id}" is not in the previous plan.', id=id_),
                Message("Give the previous plan, and the shop's id as it is there."),
            )
        found.append((known[id_], day))
    return found


def match_with_missed(
    rows: ShopList, previous: Plan | None, missed: Sequence[MissedVisit]
) -> tuple[ShopList, Matching | None]:
    """The list with the missed shops that it lacks, and how it matches the previous plan."""
    if not previous:
        return rows, None
    matching, ids = match(previous, rows), {shop.id for shop in rows}
    lacking = {s.id: s for s, _ in missed if s.id not in matching.new_ids and s.id not in ids}
    if not lacking:
        return rows, matching
    rows = replace(rows, shops=(*rows, *(replace(shop, row=None) for shop in lacking.values())))
    return rows, match(previous, rows)


def holds_of(
    rows: ShopList,
    team: Team,
    cycle: Cycle,
    matching: Matching | None,
    pins: Sequence[Pin] | None,
    frozen: Sequence[Freeze],
    missed: Sequence[MissedVisit],
) -> Holds:
    new = _Converter(rows, team, cycle, matching)
    carried = [new.ids[shop.id] for shop, _ in missed if shop.id in new.ids]
    return Holds(new.pins(pins), new.frozen(frozen), missed, carried, new.dated, new.remarks)


class _Converter:
    """What no longer applies is dropped with a remark: lists and teams change from week to week."""

    def __init__(self, rows: ShopList, team: Team, cycle: Cycle, matching: Matching | None) -> None:
        self._shops = {shop.id: shop for shop in rows}
        self._names = RepNames(rep.name for rep in team)
        self._cycle, self._previous = cycle, matching.previous if matching else None
        self.ids = matching.new_ids if matching else {}
        self.dated: list[str] = []
        self.remarks: list[Remark] = []

    def pins(self, given: Sequence[Pin] | None) -> tuple[Pin, ...]:
        """Without any, those of the previous plan. A shop's last pin to a rep counts."""
        inherited = self._previous.pins if self._previous else ()
        pins, old = [], set(inherited)
        for pin in inherited if given is None else given:
            is_old = pin in old or pin.shop_id not in self._shops
            id_ = self.ids.get(pin.shop_id) if is_old else pin.shop_id
            if id_ is None:
                self._drop(pin.shop_id, Message("It is not in the list."))
            else:
                pins += self._converted(replace(pin, shop_id=id_))
                if pin.day in self._cycle.days and (pin not in old or self._was_planned(pin)):
                    self.dated.append(id_)
        rep_of = {pin.shop_id: pin.rep for pin in pins if pin.rep}
        return tuple(
            dict.fromkeys(replace(pin, rep=pin.rep and rep_of[pin.shop_id]) for pin in pins)
        )

    def frozen(self, given: Sequence[Freeze]) -> tuple[Freeze, ...]:
        if given and not self._previous:
            raise InputError(
                Message("Only the routes of a previous plan can be frozen."),
                Message("Give the previous plan."),
            )
        found = []
        for freeze in given:
            rep = self._names.find(freeze.rep) if freeze.rep else None
            days = self._days(freeze.day) if freeze.day else [None]
            if (freeze.rep and not rep) or not days:
                name = ", ".join(str(part) for part in (freeze.rep, freeze.day) if part)
                text = Message(
                    "Nothing was frozen for {name}: the plan has no such route.", name=name
                )
                self.remarks.append(Remark(text))
            else:
                found += [Freeze(rep, day) for day in days]
        return tuple(found)

    def _was_planned(self, pin: Pin) -> bool:
        past = self._previous.history.get(pin.shop_id) if self._previous else None
        return past is None or past.is_planned

    def _converted(self, pin: Pin) -> list[Pin]:
        name = label(self._shops[pin.shop_id])
        rep = self._names.find(pin.rep) if pin.rep else None
        days = self._days(pin.day)[:1] if pin.day else [None]
        if pin.time is not None and not within(pin.time, *TIME):
            self._drop(name, Message("Its time is not a time of day."))
        elif pin.rep and not rep:
            self._drop(name, Message('Nobody on the team is called "{name}".', name=pin.rep))
        elif not days:
            self._drop(name, Message("{day} is not one of the days planned.", day=pin.day))
        else:
            return [replace(pin, rep=rep, day=days[0])]
        return []

    def _days(self, day: dt.date) -> list[dt.date | None]:
        """The day itself, or for a day of an earlier cycle those that match it."""
        if day in self._cycle.days:
            return [day]
        if not self._previous or day > self._previous.days[-1]:
            return []
        before = cycle_in(self._previous)
        slot = before.slot(day, self._cycle)
        return [new for new in self._cycle.days if self._cycle.slot(new, before) == slot]

    def _drop(self, name: str, why: Message) -> None:
        self.remarks.append(Remark(Message("A pin of {shop} was dropped.", shop=name), why))
