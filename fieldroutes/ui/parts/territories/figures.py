"""The territories in figures, and what a manager should know about them."""

from __future__ import annotations

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.planning.case.remarks import some_of
from fieldroutes.planning.territories import Market
from fieldroutes.ui.parts.results import verdict
from fieldroutes.ui.parts.territories import saved
from fieldroutes.ui.parts.territories.sources import MEASURES
from fieldroutes.ui.parts.widgets import tables
from fieldroutes.ui.words import plain, shop_name, t

_MOST_REMARKS = 30


def explain(now: saved.Standing) -> None:
    st.caption(
        t(
            "Hours are those of a usual week, with estimated travel. Over/under compares "
            "each rep with a fair share of: {measures}.",
            measures=", ".join(plain(MEASURES[measure]).lower() for measure in now.figures.even),
        )
    )


def notes(market: Market, now: saved.Standing) -> None:
    names = {shop.id: shop_name(shop) for shop in market.case.rows}
    if now.joined:
        st.info(
            t(
                "Shops that had no rep and go with the nearest territory ({count}): {shops}.",
                count=len(now.joined),
                shops=some_of([names[id_] for id_ in now.joined]),
            )
        )
    if now.figures.remarks:
        st.warning(verdict.bullets(now.figures.remarks, _MOST_REMARKS))
    if unowned := now.figures.unowned:
        with st.expander(t("Shops without a rep: {count}", count=len(unowned))):
            why = Message("Reason")
            rows = ((names[e.shop_id], f"{plain(e.reason)} {plain(e.remedy)}") for e in unowned)
            tables.show([Message("Shop"), why], rows, wrapped=[why])


def table(market: Market, now: saved.Standing) -> None:
    headers = [
        Message("Rep"),
        Message("Shops"),
        Message("Visits a week"),
        Message("Value"),
        Message("Hours of work"),
        Message("Of which travel"),
        Message("Hours available"),
        Message("Over/under"),
    ]
    has_value = market.values.any()
    rows = (
        (
            row.rep,
            row.shops,
            round(row.visits, 1),
            round(row.value, 2) if has_value else None,
            round(row.work_hours, 1),
            round(row.travel_hours, 1),
            row.available_hours and round(row.available_hours, 1),
            saved.percent(row.deviation),
        )
        for row in now.figures.summary
    )
    tables.show(headers, rows, most_rows=15)
