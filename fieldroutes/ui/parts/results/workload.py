"""How the work is shared: a bar for each rep, and each day as a timeline."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import streamlit as st

from fieldroutes.exports.drawing.colours import looks
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan, Route
from fieldroutes.planning.result import figures
from fieldroutes.ui.guard import fragment
from fieldroutes.ui.parts.widgets import charts
from fieldroutes.ui.words import (
    as_typed,
    distance,
    estimated_reps,
    labels,
    plain,
    shop_name,
    t,
    wording,
)

_MOST_BARS = 40
_MEASURES = {
    "distance": Message("Distance"),
    "time": Message("Working time"),
    "visits": Message("Visits"),
}
_ACTIVITIES = {
    "travel": (Message("Travel"), "#b4c0c2"),
    "wait": (Message("Wait"), "#f0a63a"),
    "visit": (Message("Visit"), charts.ACCENT),
    "break": (Message("Break"), "#6b4fbb"),
}
_CLOCK = "format(floor(datum.value) % 24, '02d') + ':' + format(round(datum.value % 1 * 60), '02d')"

Span = tuple[str, int, int, str]  # activity, start, end, shop id


@fragment()
def chart(plan: Plan, routes: Sequence[Route]) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(t("Workload"), anchor=False)
        measure = st.segmented_control(
            t("Workload"),
            list(_MEASURES),
            default="time" if plan.settings.balance == "time" else "distance",
            required=True,
            format_func=labels(_MEASURES, markdown=True),
            label_visibility="collapsed",
        )
    rep_looks, estimated = looks(plan), estimated_reps(routes)
    rows = [
        {"colour": rep_looks[load.rep].colour, **_bar(load, measure, load.rep in estimated)}
        for load in figures.workloads(plan, routes)
    ]
    if len(rows) > _MOST_BARS:
        rows.sort(key=lambda row: -row["value"])
        rows = rows[: _MOST_BARS // 2] + rows[-_MOST_BARS // 2 :]
        st.caption(t("Only the reps with the most and the least are shown."))
    titles = {"distance": as_typed(wording().units), "time": Message("Hours")}
    charts.bars(rows, titles.get(measure, _MEASURES["visits"]))


def timeline(plan: Plan, routes: Sequence[Route]) -> None:
    """One day of several reps, or all the days of one."""
    words, routes = wording(), [route for route in routes if route.visits]
    st.subheader(t("Timeline"), anchor=False)
    if not routes:
        return
    one_rep, first_day = len({route.rep for route in routes}) == 1, min(r.day for r in routes)
    shown = [route for route in routes if one_rep or route.day == first_day][:_MOST_BARS]
    shops = {shop.id: shop for shop in plan.shops}
    names = {activity: plain(name) for activity, (name, _) in _ACTIVITIES.items()}
    rows = [
        {
            "name": words.day(route.day) if one_rep else route.rep,
            "activity": names[activity],
            "from": start / 3600,
            "to": end / 3600,
            "note": f"{words.span(start, end)} "
            + (shop_name(shops[shop_id]) if activity == "visit" else names[activity]),
        }
        for route in shown
        for activity, start, end, shop_id in spans(route)
    ]
    charts.draw(rows, _timeline_spec(list(names.values())), Message("Timeline"))
    if len(shown) < len(routes):
        day = words.day(first_day)
        st.caption(t("This is {day}. Choose a day or some reps above to see others.", day=day))


def spans(route: Route) -> Iterator[Span]:
    """The route from start to end, without gaps. A break comes before a leg or after it."""
    clock = route.start
    stops = [(v.leg.seconds, v.arrival, v.start, v.departure, v.shop_id) for v in route.visits]
    last = route.last_leg.seconds if route.last_leg else 0
    stops.append((last, route.end, route.end, route.end, ""))
    for travel, arrival, start, departure, shop_id in stops:
        busy = [("travel", arrival - travel, arrival), ("visit", start, departure)]
        if route.lunch and clock <= route.lunch[0] and route.lunch[1] <= start:
            busy.append(("break", *route.lunch))
        for activity, begin, end in sorted(busy, key=lambda span: span[1:]):
            if begin > clock:
                yield "wait", clock, begin, shop_id
            if end > begin:
                yield activity, begin, end, shop_id
            clock = max(clock, end)


def _bar(load: figures.Workload, measure: str | None, estimated: bool) -> dict[str, Any]:
    words = wording()
    values = {"distance": words.in_units(load.metres), "time": load.working_seconds / 3600}
    note = (words.visits(load.visits), distance(load.metres, estimated=estimated))
    return {
        "name": load.rep,
        "value": values.get(measure or "", load.visits),
        "note": " · ".join((*note, words.duration(load.working_seconds))),
    }


def _timeline_spec(activities: list[str]) -> dict[str, Any]:
    colours = [colour for _, colour in _ACTIVITIES.values()]
    return {
        "mark": {"type": "bar", "aria": False},  # the table of stops says the same in words
        **charts.ROW_BY_ROW,
        "encoding": {
            "y": charts.names_axis(),
            "x": {
                "field": "from",
                "type": "quantitative",
                "title": None,
                "scale": {"zero": False},
                "axis": {"labelExpr": _CLOCK, "tickMinStep": 0.25, "grid": True},
            },
            "x2": {"field": "to"},
            "color": {
                "field": "activity",
                "type": "nominal",
                "scale": {"domain": activities, "range": colours},
                "legend": {"orient": "bottom", "title": None},
            },
        },
    }
