"""Reports of what really happened, put in the terms of the new list and dates."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import get_args

from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Freeze, Plan
from fieldroutes.model.reports import VisitOutcome, VisitReport, latest
from fieldroutes.model.shop import ShopList
from fieldroutes.planning.calendar.cycle import Cycle
from fieldroutes.planning.case.case import label
from fieldroutes.planning.case.remarks import some_of
from fieldroutes.planning.replanning.holds import MissedVisit
from fieldroutes.planning.replanning.matching import Matching


@dataclass(frozen=True)
class Log:
    reports: tuple[VisitReport, ...]  # one for each shop and day, by the ids of the new list
    is_complete: bool  # otherwise a planned visit with no report counts as made
    remarks: tuple[Remark, ...]


def log_of(
    given: Iterable[VisitReport],
    is_complete: bool,
    missed: Sequence[MissedVisit],
    rows: ShopList,
    matching: Matching | None,
    cycle: Cycle,
    frozen: Sequence[Freeze],
) -> Log:
    """A complete log has the new list's ids. Other reports have those on the reps' sheets."""
    new_ids = matching.new_ids if matching else {}
    planned = _planned(matching.previous) if matching else set()
    listed = {shop.id for shop in rows}
    kept = matching.previous.reports if matching and not is_complete else ()
    reports = [replace(r, shop_id=new_ids[r.shop_id]) for r in kept if r.shop_id in new_ids]
    # A day before the start, or one that is frozen, has gone by whatever the calendar says.
    gone_by = max(
        [dt.date.today(), cycle.start - dt.timedelta(1), *(f.day for f in frozen if f.day)]
    )
    remarks = []
    for report in given:
        _require_report(report)
        is_on_sheet = not is_complete and (report.shop_id, report.date) in planned
        id_ = report.shop_id
        known = id_ if id_ in listed and not is_on_sheet else new_ids.get(id_)
        if known is None:
            remarks.append(_unknown(report))
        elif report.date > gone_by:
            remarks.append(_still_to_come(report))
        else:
            reports.append(replace(report, shop_id=known))
    reports += _as_reports(missed, planned, new_ids, cycle)
    counted = tuple(sorted(latest(reports).values(), key=lambda r: (r.date, r.shop_id)))
    return Log(counted, is_complete, (*remarks, *_on_closed(counted, rows)))


def missed_under_way(log: Log, matching: Matching | None, cycle: Cycle) -> list[MissedVisit]:
    """Visits of the previous plan that were not made, on days that the new plan has too."""
    if not matching:
        return []
    before = {pair.after.id: pair.before for pair in matching.pairs}
    return [
        (before[report.shop_id], report.date)
        for report in log.reports
        if report.outcome != "made" and report.date >= cycle.start and report.shop_id in before
    ]


def _planned(plan: Plan) -> set[tuple[str, dt.date]]:
    return {(visit.shop_id, route.day) for route in plan.routes for visit in route.visits}


def _require_report(report: object) -> None:
    if not (
        isinstance(report, VisitReport)
        and type(report.date) is dt.date
        and report.outcome in get_args(VisitOutcome)
    ):
        raise TypeError("expected VisitReport objects, as read_visits gives them")


def _as_reports(
    missed: Sequence[MissedVisit],
    planned: set[tuple[str, dt.date]],
    new_ids: dict[str, str],
    cycle: Cycle,
) -> Iterator[VisitReport]:
    """A shop missed on no given day has lost its latest visit before the start."""
    last = dict(sorted(visit for visit in planned if visit[1] < cycle.start)) if missed else {}
    for shop, given in missed:
        day = given or last.get(shop.id)
        if day and day < cycle.start and shop.id in new_ids:
            yield VisitReport(new_ids[shop.id], day, "missed")


def _on_closed(reports: Sequence[VisitReport], rows: ShopList) -> Iterator[Remark]:
    last = {report.shop_id: report.outcome for report in reports if report.outcome != "missed"}
    if closed := [label(shop) for shop in rows if last.get(shop.id) == "closed"]:
        yield Remark(
            Message(
                "Found closed, and due again ({count}): {shops}.",
                count=len(closed),
                shops=some_of(closed),
            ),
            Message("Take a shop that has closed for good off the list, or correct its hours."),
        )


def _unknown(report: VisitReport) -> Remark:
    text = Message('The report of "{id}" was not used: it is not in the list.', id=report.shop_id)
    remedy = Message("Check the id. If the shop was taken off the list, nothing need be done.")
    return Remark(text, remedy, report.file, report.row, "shop_id" if report.row else "")


def _still_to_come(report: VisitReport) -> Remark:
    text = Message(
        'The report of "{id}" was not used: its date, {day}, is still to come.',
        id=report.shop_id,
        day=report.date,
    )
    remedy = Message("Correct the date, or start the plan after it.")
    return Remark(text, remedy, report.file, report.row, "date" if report.row else "")
