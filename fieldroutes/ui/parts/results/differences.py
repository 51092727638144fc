"""Two plans side by side: the figures, who gains and loses, and every change."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from fieldroutes.columns import stored
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Change, Plan
from fieldroutes.model.shop import ShopList
from fieldroutes.planning.replanning import changes
from fieldroutes.planning.replanning.matching import MatchedShop, match
from fieldroutes.planning.result import figures
from fieldroutes.ui import tab
from fieldroutes.ui.parts.widgets import tables
from fieldroutes.ui.words import distance, estimated_reps, plain, shop_name, t, wording


def show(before_id: int, after_id: int) -> None:
    before, after = tab.plan(before_id), tab.plan(after_id)
    found, kept = tab.memo(
        "differences",
        (before_id, after_id),
        lambda: (changes.compare(before, after), changes.stability(before, after)),
    )
    _figures(before, after, kept)
    if _has_other_shops_due(before, after):
        st.caption(t("Other shops are due in each plan. That alone does not count as a change."))
        if not found:
            return
    if not found:
        st.success(t("Every shop has the same rep and days in both plans."))
        return
    _by_rep(before, after, found)
    list_changes(found)


def signed(metres: float) -> str:
    return ("-" if metres < 0 else "+") + wording().distance(abs(metres))


def list_changes(found: Sequence[Change]) -> None:
    words = wording()
    headers = [
        Message("Shop"),
        Message("Change"),
        Message("From rep"),
        Message("To rep"),
        Message("From day"),
        Message("To day"),
    ]
    rows = (
        (
            change.name or change.shop_id,
            plain(changes.LABELS[change.change]),
            change.from_rep,
            change.to_rep,
            *(words.day(day) if day else "" for day in (change.from_day, change.to_day)),
        )
        for change in found
    )
    tables.show(headers, rows)


def _has_other_shops_due(before: Plan, after: Plan) -> bool:
    """Then more travel is not worse, nor less better."""
    return after.settings.rolling and before.days != after.days


def _figures(before: Plan, after: Plan, kept: changes.Stability) -> None:
    words, old, new = wording(), figures.headline(before), figures.headline(after)
    rough_before, rough_after = (bool(estimated_reps(plan.routes)) for plan in (before, after))
    slots = st.columns(4)
    distances = (
        (t("Total distance"), old.metres, new.metres),
        (t("Longest minus shortest"), old.spread_metres, new.spread_metres),
    )
    for slot, (label, was, now) in zip(slots, distances, strict=False):
        slot.metric(
            label,
            distance(now, estimated=rough_after),
            signed(now - was) if round(now - was) else None,
            "off" if _has_other_shops_due(before, after) else "inverse",
            delta_description=t("was {value}", value=distance(was, estimated=rough_before)),
        )
    slots[2].metric(t("Shops that keep their rep"), f"{words.number(100 * kept.kept_rep, 1)}%")
    slots[3].metric(t("Shops that keep their days"), f"{words.number(100 * kept.kept_days, 1)}%")


def _by_rep(before: Plan, after: Plan, found: Sequence[Change]) -> None:
    turnover, estimates = changes.by_rep(found), [estimated_reps(p.routes) for p in (before, after)]
    old, new = ({load.rep: load for load in figures.workloads(plan)} for plan in (before, after))
    names = {change.shop_id: change.name or change.shop_id for change in found}

    def listed(ids: Sequence[str]) -> str:
        return f"{len(ids)}: {', '.join(names[shop_id] for shop_id in ids)}" if ids else ""

    def row(rep: str) -> tuple[str, ...]:
        loads, moved = (old.get(rep), new.get(rep)), turnover.get(rep, changes.Turnover((), ()))
        visits = " → ".join(str(load.visits) if load else "–" for load in loads)
        metres = " → ".join(
            distance(load.metres, estimated=rep in rough) if load else "–"
            for load, rough in zip(loads, estimates, strict=True)
        )
        return rep, visits, metres, listed(moved.gained), listed(moved.lost)

    headers = [Message("Rep"), Message("Visits"), Message("Distance")]
    tables.show([*headers, Message("Gains"), Message("Loses")], map(row, new | old))


def of_lists(plan_id: int, previous: Plan, shops: ShopList) -> None:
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
