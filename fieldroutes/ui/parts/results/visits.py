"""A plan's visits as tables: those in routes, and those left out."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan, Route
from fieldroutes.ui.parts.widgets import tables
from fieldroutes.ui.words import plain, shop_name, t, wording

_KINDS = {
    "bad_row": Message("A problem in the list"),
    "impossible": Message("Impossible even alone"),
    "crowded_out": Message("Crowded out"),
}


def stops(plan: Plan, routes: Sequence[Route]) -> None:
    words, shops = wording(), {shop.id: shop for shop in plan.shops}
    days, pinned = {day: words.day(day) for day in plan.days}, {pin.shop_id for pin in plan.pins}
    yes = plain(Message("Yes"))
    has_any = any(words.exception(visit, route.day) for route in routes for visit in route.visits)
    only_exceptions = has_any and st.toggle(t("Only cover and visits moved by an absence"))
    headers = [
        Message("Rep"),
        Message("Day"),
        Message("Stop number"),
        Message("Shop"),
        Message("Exception"),
        Message("Address"),
        Message("Arrival"),
        Message("Visit"),
        Message("Trip there"),
        Message("Opening hours"),
        Message("Pinned"),
    ]
    rows = (
        (
            route.rep,
            days[route.day] if len(days) > 1 else "",
            number,
            shop_name(shop),
            words.exception(visit, route.day),
            shop.address,
            words.clock(visit.arrival),
            words.span(visit.start, visit.departure),
            words.leg(visit.leg),
            shop.hours,
            yes if shop.id in pinned else "",
        )
        for route in routes
        for number, visit in enumerate(route.visits, 1)
        if not only_exceptions or words.exception(visit, route.day)
        for shop in [shops[visit.shop_id]]
    )
    tables.show(headers, rows, most_rows=12, sparse=[Message("Exception")])


def left_out(plan: Plan) -> None:
    shops = {shop.id: shop for shop in plan.shops}
    headers = [Message("Shop"), Message("Kind"), Message("Reason"), Message("What to do")]
    rows = (
        (shop_name(shops[v.shop_id]), plain(_KINDS[v.kind]), plain(v.reason), plain(v.remedy))
        for v in plan.unassigned
    )
    tables.show(headers, rows, wrapped=headers[2:])
    st.caption(t("On the map they are red crosses. Click one to place it by hand."))
