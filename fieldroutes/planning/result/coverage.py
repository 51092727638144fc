"""Who is due, overdue or never visited, as a rolling plan has it, and how far it is behind."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import LeftOut, Plan, ShopHistory
from fieldroutes.model.shop import Shop
from fieldroutes.planning.calendar.cycle import cycle_in
from fieldroutes.planning.calendar.periods import interval_of
from fieldroutes.planning.case.case import Case, ShopRoutes
from fieldroutes.planning.rules.owners import owners_of

Status = Literal["overdue", "never", "due", "later"]

LABELS: dict[Status, Message] = {
    "overdue": Message("Overdue"),
    "never": Message("Never visited"),
    "due": Message("Due"),
    "later": Message("Not due yet"),
}


@dataclass(frozen=True, slots=True)
class Coverage:
    shop: Shop
    rep: str  # its owner
    last_visit: dt.date | None  # before the plan
    due: dt.date | None
    next_visit: dt.date | None  # its first in the plan
    days_overdue: int  # on the day when the plan begins
    status: Status


def coverage(plan: Plan) -> list[Coverage]:
    """A row for each shop, in the list's order."""
    cycle, owners, rows = cycle_in(plan), owners_of(plan), []
    latest_first = sorted(plan.routes, key=lambda route: route.day, reverse=True)
    first = {visit.shop_id: route.day for route in latest_first for visit in route.visits}
    for shop in plan.shops:
        past = plan.history.get(shop.id, ShopHistory())
        late = max(0, (cycle.start - past.due).days) if past.due else 0
        status: Status = "due" if past.due and past.due < cycle.end else "later"
        if late or not past.last_visit:
            status = "overdue" if late else "never"
        next_visit = first.get(shop.id)
        rows.append(
            Coverage(
                shop, owners.get(shop.id, ""), past.last_visit, past.due, next_visit, late, status
            )
        )
    return rows


def stretch_remarks(
    case: Case, routes: ShopRoutes, unassigned: Sequence[LeftOut]
) -> Iterator[Remark]:
    """For each priority that has no room: the visits that its rhythms ask for over those made."""
    if not case.cycle.is_rolling:
        return
    crowded = {entry.shop_id for entry in unassigned if entry.kind == "crowded_out"}
    impossible = {entry.shop_id for entry in unassigned} - crowded
    made = Counter(case.shops[shop].priority for route in routes for shop in route)
    remedy = Message("Add a rep, lengthen the shifts, or visit some shops less often.")
    for priority in sorted({shop.priority for shop in case.shops if shop.id in crowded}):
        asked = sum(
            case.cycle.length / max(interval_of(shop, case.cycle), 7 / 5 if case.cycle.weeks else 1)
            for shop in case.shops
            if shop.priority == priority and shop.id not in impossible
        )
        if not made[priority]:
            text = Message(
                "The team has no room for any shop of priority {priority}.", priority=priority
            )
            yield Remark(text, remedy)
        elif (percent := round(100 * (asked / made[priority] - 1))) > 0:
            text = Message(
                "The team cannot keep up: at this rate, shops of priority {priority} wait "
                "{percent}% longer between visits.",
                priority=priority,
                percent=percent,
            )
            yield Remark(text, remedy)
