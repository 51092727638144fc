"""What is known of each shop when a plan begins: its owner, last visits and time spent waiting."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Freeze, ShopHistory
from fieldroutes.model.reports import VisitReport
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.model.team import Team
from fieldroutes.planning.calendar.cycle import Cycle, cycle_in
from fieldroutes.planning.case.bad_rows import RepNames, remark_on
from fieldroutes.planning.case.case import is_frozen
from fieldroutes.planning.replanning.matching import Matching
from fieldroutes.planning.replanning.reports import Log
from fieldroutes.planning.rules.owners import owners_of
from fieldroutes.planning.rules.precedence import FADING

_NOTHING = ShopHistory()


def history_of(
    rows: ShopList,
    team: Team,
    cycle: Cycle,
    matching: Matching | None,
    log: Log,
    frozen: Sequence[Freeze],
) -> dict[str, ShopHistory]:
    """Only a rolling plan keeps dates. Which visits it takes up is settled afterwards."""
    history = _inherited(matching, team, cycle) if matching else {}
    if not cycle.is_rolling:
        return {id_: _without_dates(past) for id_, past in history.items()}
    planned, held = _planned_days(matching, frozen)
    reports = defaultdict(list)
    for report in log.reports:
        if report.date < cycle.start or report.date not in held[report.shop_id]:
            reports[report.shop_id].append(report)
    for shop in rows:
        past = history.get(shop.id, _NOTHING)
        assumed = [] if log.is_complete else [past.last_visit, past.visit_before, *planned[shop.id]]
        made = {day for day in assumed if day and day < cycle.start}
        if (listed := _listed_visit(shop, cycle)) and listed not in held[shop.id]:
            made.add(listed)
        history[shop.id] = _after(past, made, reports[shop.id], cycle)
    return history


def remarks_on_last_visits(rows: ShopList, cycle: Cycle) -> Iterator[Remark]:
    future = [shop for shop in rows if shop.last_visit and not _listed_visit(shop, cycle)]
    if future and cycle.is_rolling:
        text = Message("Last visits dated in the future were not used: {count}.", count=len(future))
        remedy = Message("Correct the dates, or start the plan after them.")
        yield remark_on(future[0], rows, "last_visit", text, remedy)


def _inherited(matching: Matching, team: Team, cycle: Cycle) -> dict[str, ShopHistory]:
    previous, names = matching.previous, RepNames(rep.name for rep in team)
    before, owners = cycle_in(previous), owners_of(previous)
    weeks = max(0, min(before.offset(cycle.start), before.length)) / 7
    crowded = {entry.shop_id for entry in previous.unassigned if entry.kind == "crowded_out"}
    left_out = {entry.shop_id for entry in previous.unassigned}
    history = {}
    for old, new in matching.new_ids.items():
        past = previous.history.get(old, _NOTHING)
        past = replace(past, owner=names.find(owners.get(old, "")) or "")
        if weeks:
            waited = past.waited * FADING**weeks + weeks * (old in crowded)
            waited = round(waited, 2) if waited >= 0.1 else 0.0
            is_owed = old in left_out or (past.is_owed and cycle.is_rolling)
            past = replace(past, is_asked=False, waited=waited, is_owed=is_owed)
        history[new] = past
    return history


def _without_dates(past: ShopHistory) -> ShopHistory:
    return ShopHistory(past.owner, is_owed=past.is_owed, waited=past.waited)


def _planned_days(
    matching: Matching | None, frozen: Sequence[Freeze]
) -> tuple[dict[str, list[dt.date]], dict[str, list[dt.date]]]:
    """Each shop's days in the previous plan, and those of them on routes that are frozen."""
    planned: dict[str, list[dt.date]] = defaultdict(list)
    held: dict[str, list[dt.date]] = defaultdict(list)
    for route in matching.previous.routes if matching else ():
        is_held = is_frozen(frozenset(frozen), route.rep, route.day)
        for visit in route.visits:
            if matching and (id_ := matching.new_ids.get(visit.shop_id)):
                planned[id_].append(route.day)
                held[id_] += [route.day] * is_held
    return planned, held


def _listed_visit(shop: Shop, cycle: Cycle) -> dt.date | None:
    latest = max(dt.date.today(), cycle.start - dt.timedelta(1))
    return shop.last_visit if shop.last_visit and shop.last_visit <= latest else None


def _after(
    past: ShopHistory, made: set[dt.date], reports: Sequence[VisitReport], cycle: Cycle
) -> ShopHistory:
    failed = {report.date for report in reports if report.outcome != "made"}
    made = made - failed | {report.date for report in reports if report.outcome == "made"}
    last, before, *_ = (*sorted(made, reverse=True), None, None)
    since = last or dt.date.min
    is_new = since > (past.last_visit or dt.date.min)
    is_owed = (past.is_owed and not is_new) or any(since < day < cycle.start for day in failed)
    # A shop whose only visit turns out to be missed is due from then, not spread anew.
    due = None if last else min(failed, default=None) or past.due
    return replace(past, last_visit=last, visit_before=before, due=due, is_owed=is_owed)
