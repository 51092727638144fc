"""What differs between two plans, visit by visit."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import NamedTuple

from fieldroutes.model.message import Message
from fieldroutes.model.plan import Change, Plan
from fieldroutes.model.shop import Shop
from fieldroutes.planning.calendar.cycle import cycle_in
from fieldroutes.planning.replanning.matching import Matching, match
from fieldroutes.planning.rules.owners import owners_of

LABELS = {
    "added": Message("Added"),
    "removed": Message("Removed"),
    "rep_changed": Message("Another rep"),
    "day_changed": Message("Another day"),
    "rep_and_day_changed": Message("Another rep and day"),
    "left_out": Message("Now left out"),
    "placed": Message("No longer left out"),
    "cover": Message("Covered by a colleague"),
    "returned": Message("Back with its rep"),
}

_MOVES = {
    (True, False): "rep_changed",
    (False, True): "day_changed",
    (True, True): "rep_and_day_changed",
}


class _Call(NamedTuple):
    slot: tuple[int, int] | None
    rep: str
    day: dt.date | None
    cover_for: str = ""

    @property
    def owner(self) -> str:
        return self.cover_for or self.rep


_NO_CALL = _Call(None, "", None)


@dataclass(frozen=True)
class Turnover:
    gained: tuple[str, ...]  # shop ids
    lost: tuple[str, ...]


@dataclass(frozen=True)
class Stability:
    shops: int  # visited in both plans
    kept_rep: float  # from 0 to 1
    kept_days: float


def compare(before: Plan, after: Plan, matching: Matching | None = None) -> tuple[Change, ...]:
    """Days are the same if their weekday and their week of the cycle are.

    In a rolling plan, that a shop falls due or no longer is due is no change.
    """
    matching, owners = matching or match(before, after.shops), owners_of(before)
    old, new = _calls(before, after), _calls(after, before)
    was_out = {entry.shop_id for entry in before.unassigned}
    is_out = {entry.shop_id for entry in after.unassigned}
    shared, changes = set(before.days) & set(after.days), []
    for shop in matching.opened:
        changes += [_row(shop, "added", _NO_CALL, call) for call in new[shop.id] or [_NO_CALL]]
    for shop in matching.closed:
        changes += [_row(shop, "removed", call, _NO_CALL) for call in old[shop.id] or [_NO_CALL]]
    for pair in matching.pairs:
        for then, now in _differences(old[pair.before.id], new[pair.after.id]):
            owner = owners.get(pair.before.id, now.rep)
            if now.cover_for:
                kind, then = "cover", then._replace(rep=then.rep or now.cover_for)
            elif then.cover_for and then.cover_for == now.rep:
                kind = "returned"
            elif now is _NO_CALL:
                kind = "left_out" if pair.after.id in is_out else "removed"
            elif then is not _NO_CALL:
                kind = _MOVES[then.rep != now.rep, then.slot != now.slot]
            elif pair.before.id in was_out:
                kind = "placed"
            elif after.settings.rolling and owner != now.rep:
                kind, then = "rep_changed", then._replace(rep=owner)
            else:
                kind = "added"
            if not (after.settings.rolling and _is_rhythm(kind, then.day or now.day, shared)):
                changes.append(_row(pair.after, kind, then, now))
    return tuple(sorted(changes, key=lambda change: change.shop_id))


def carried_over(before: Plan, edited: Plan) -> tuple[Change, ...] | None:
    """A re-plan's changes after an edit: still those from the plan that it was made from."""
    if before.changes is None:
        return None
    rows: dict[object, Change] = {
        (row.shop_id, row.to_rep, row.to_day) if row.to_rep else number: row
        for number, row in enumerate(before.changes)
    }
    length = 7 * cycle_in(edited).weeks or 1
    steps = compare(before, edited)
    earlier = [rows.pop((step.shop_id, step.from_rep, step.from_day), None) for step in steps]
    merged = (_merged(first, step, length) for first, step in zip(earlier, steps, strict=True))
    return tuple(sorted((*rows.values(), *filter(None, merged)), key=lambda row: row.shop_id))


def by_rep(changes: Iterable[Change]) -> dict[str, Turnover]:
    """Who gains and who loses which shops. Cover is neither."""
    gained: dict[str, dict[str, None]] = defaultdict(dict)
    lost: dict[str, dict[str, None]] = defaultdict(dict)
    for change in changes:
        if change.from_rep != change.to_rep and change.change not in ("cover", "returned"):
            gained[change.to_rep][change.shop_id] = lost[change.from_rep][change.shop_id] = None
    reps = sorted({*gained, *lost} - {""})
    return {rep: Turnover(tuple(gained[rep]), tuple(lost[rep])) for rep in reps}


def stability(before: Plan, after: Plan) -> Stability:
    old, new = _calls(before, after), _calls(after, before)
    both = [
        (old[pair.before.id], new[pair.after.id])
        for pair in match(before, after.shops).pairs
        if old[pair.before.id] and new[pair.after.id]
    ]
    if not both:
        return Stability(0, 1.0, 1.0)
    kept_rep = sum({c.owner for c in then} == {c.owner for c in now} for then, now in both)
    kept_days = sum({c.slot for c in then} == {c.slot for c in now} for then, now in both)
    return Stability(len(both), kept_rep / len(both), kept_days / len(both))


def _is_rhythm(kind: str, day: dt.date | None, shared: set[dt.date]) -> bool:
    """Whether only one plan has the visit merely because the other is for other dates."""
    return kind in ("added", "removed") and day not in shared


def _calls(plan: Plan, other: Plan) -> dict[str, list[_Call]]:
    cycle, others = cycle_in(plan), cycle_in(other)
    calls = defaultdict(list)
    for route in sorted(plan.routes, key=lambda route: route.day):
        slot = cycle.slot(route.day, others)
        for visit in route.visits:
            calls[visit.shop_id].append(_Call(slot, route.rep, route.day, visit.cover_for))
    return calls


def _differences(old: list[_Call], new: list[_Call]) -> Iterator[tuple[_Call, _Call]]:
    unmatched, new = [], list(new)
    for then in old:
        if now := next((call for call in new if call.slot == then.slot), None):
            new.remove(now)
            if now.rep != then.rep:
                yield then, now
        else:
            unmatched.append(then)
    yield from zip_longest(unmatched, new, fillvalue=_NO_CALL)


def _merged(first: Change | None, step: Change, cycle_length: int) -> Change | None:
    if first is None:
        return step
    row = replace(first, to_rep=step.to_rep, to_day=step.to_day)
    if not row.from_day:
        return row
    if step.change == "cover":
        return replace(row, change="cover")
    if not row.to_day or not step.from_day:
        return replace(row, change=step.change)
    if first.change == "rep_changed":
        other_day = row.to_day != step.from_day
    else:
        other_day = (row.to_day - row.from_day).days % cycle_length != 0
    kind = _MOVES.get((row.from_rep != row.to_rep, other_day))
    return replace(row, change=kind) if kind else None


def _row(shop: Shop, kind: str, then: _Call, now: _Call) -> Change:
    return Change(shop.id, shop.name, kind, then.rep, now.rep, then.day, now.day)
