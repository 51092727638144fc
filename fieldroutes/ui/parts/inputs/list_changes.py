"""How the present list differs from the one that a plan was made for."""

from __future__ import annotations

import streamlit as st

from fieldroutes.columns import stored
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan
from fieldroutes.model.shop import ShopList
from fieldroutes.planning.replanning.matching import MatchedShop, match
from fieldroutes.ui import tab
from fieldroutes.ui.parts.widgets import tables
from fieldroutes.ui.words import plain, shop_name, t, wording


def show(plan_id: int, previous: Plan, shops: ShopList) -> None:
    found = tab.memo("matching", (plan_id, shops), lambda: match(previous, shops))
    words = wording()
    groups = [
        (Message("Opened"), [(shop, "") for shop in found.opened]),
        (Message("Closed down"), [(shop, "") for shop in found.closed]),
        (Message("Moved"), [(pair.after, words.distance(pair.metres)) for pair in found.moved]),
        (Message("Changed"), [(pair.after, _fields(pair)) for pair in found.changed]),
    ]
    for slot, (name, entries) in zip(st.columns(len(groups)), groups, strict=True):
        slot.metric(plain(name), words.number(len(entries)))
    rows = [
        (plain(name), shop_name(shop), shop.address, detail)
        for name, entries in groups
        for shop, detail in entries
    ]
    if rows:
        headers = [Message("Change"), Message("Shop"), Message("Address"), Message("Details")]
        tables.show(headers, rows, most_rows=6)
    else:
        st.caption(t("The shops are the same as in that plan."))


def _fields(pair: MatchedShop) -> str:
    names = {column.field: column.label for column in stored("shops")}
    other = Message("Other columns")
    return ", ".join(dict.fromkeys(plain(names.get(field, other)) for field in pair.fields))
