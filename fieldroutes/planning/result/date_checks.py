"""The rules on the dates of one shop's visits, checked on the plan's own history."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence

from fieldroutes.model.message import Message
from fieldroutes.model.shop import Shop
from fieldroutes.planning.calendar.periods import (
    ON_TIME,
    SEVERAL_A_WEEK,
    allowed_weeks,
    interval_of,
    is_one_off,
    soonest_gap,
)
from fieldroutes.planning.case.case import Case, label


def date_faults(
    case: Case, shop: Shop, days: Sequence[dt.date], left_out: int
) -> Iterator[Message]:
    cycle, past, date = case.cycle, case.past(shop), shop.visit_date
    weeks = allowed_weeks(shop, cycle)
    if any(day != date and cycle.week(cycle.offset(day)) not in weeks for day in days):
        yield Message("{shop} may not be visited in this week of the cycle.", shop=label(shop))
    if date and cycle.start <= date < cycle.end and date not in days and not left_out:
        yield Message("{shop} must be visited on {day}.", shop=label(shop), day=date)
    if not cycle.is_rolling:
        return
    interval = interval_of(shop, cycle)
    asked = {date, *(pin.day for pin in case.pins_of.get(shop.id, ()))}
    is_free = (
        past.is_asked or is_one_off(shop) or interval <= SEVERAL_A_WEEK or asked & set(cycle.days)
    )
    last = None if is_free else past.last_visit
    if days and last and (min(days) - last).days < soonest_gap(interval):
        yield Message(
            "{shop} is visited too soon after its last visit, on {day}.", shop=label(shop), day=last
        )
    is_late = past.due and -cycle.offset(past.due) > (ON_TIME - 1) * interval
    if is_late and not days and not left_out and not shop.weeks:
        yield Message("{shop} is overdue, but is neither planned nor left out.", shop=label(shop))
