"""Who is due, overdue or never visited, as a rolling plan has it."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass
from typing import Literal

from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan, ShopHistory
from fieldroutes.model.shop import Shop
from fieldroutes.planning.calendar.cycle import cycle_in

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
    cycle, rows = cycle_in(plan), []
    latest_first = sorted(plan.routes, key=lambda route: route.day, reverse=True)
    first = {visit.shop_id: route.day for route in latest_first for visit in route.visits}
    for shop in plan.shops:
        past = plan.history.get(shop.id, ShopHistory())
        late = max(0, (cycle.start - past.due).days) if past.due else 0
        status: Status = "due" if past.due and past.due < cycle.end else "later"
        if late or not past.last_visit:
            status = "overdue" if late else "never"
        next_visit = first.get(shop.id)
        rows.append(Coverage(shop, past.owner, past.last_visit, past.due, next_visit, late, status))
    return rows
