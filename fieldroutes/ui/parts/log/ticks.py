"""Ticking a route's visits off by hand. Each tick is saved as it is made."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.model.reports import VisitOutcome
from fieldroutes.store import Entry
from fieldroutes.ui import tab
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts.log import closed_shops, outcomes
from fieldroutes.ui.parts.widgets import fields
from fieldroutes.ui.words import as_typed, escape, labels, plain, shop_name, t, wording

_PER_PAGE = 25


def show(days: Sequence[dt.date]) -> None:
    begun = [day for day in days if day <= tab.today()]
    if begun:
        _route(begun)
    else:
        st.info(t("The visits of a published plan can be ticked off here from their day on."))
    with st.container(), plain_errors():  # below, so that no tick moves the next one's place
        closed_shops.show()
    with st.expander(t("Add a visit that was not planned"), key="unplanned"), plain_errors():
        _unplanned()


def _route(days: Sequence[dt.date]) -> None:
    by_day, by_rep, whole = st.columns([2, 2, 4], vertical_alignment="bottom")
    with by_day:
        day = _kept_choice(t("Day"), {d: as_typed(wording().day(d)) for d in days[::-1]}, "day")
    of_day = tab.project().log.entries(day, day)
    with by_rep:
        rep = _kept_choice(t("Rep"), {e.rep: outcomes.who(e.rep) for e in of_day}, "rep")
    entries = [entry for entry in of_day if entry.rep == rep]
    rest = [entry for entry in entries if not entry.report]
    wholesale: dict[VisitOutcome, str] = {
        "made": t("The rest were visited"),
        "missed": t("The rest were not visited"),
    }
    with whole, st.container(horizontal=True, horizontal_alignment="right"):
        for outcome, label in wholesale.items():
            if st.button(label, disabled=not rest):
                _mark(rest, outcome, "", f"{rep}, {wording().day(day)}")
                tab.reset_widgets()
                st.rerun()
    st.caption(t("A visit with no tick counts as made once its day is over."))
    rows, pages = st.container(gap="xsmall"), -(-len(entries) // _PER_PAGE)
    page = st.pagination(pages, key=f"ticks-{day}-{rep}-{pages}") if pages > 1 else 1
    with rows:
        for entry in entries[(page - 1) * _PER_PAGE : page * _PER_PAGE]:
            _visit(entry)


def _kept_choice(label: str, options: Mapping[Any, Message], name: str) -> Any:
    """Stays as it is when the ticks are reset, but does not follow into another project."""
    name = f"ticked-{name}-{tab.project().id}"
    st.session_state[name] = fields.choice(label, options, st.session_state.get(name), name)
    return st.session_state[name]


def _visit(entry: Entry) -> None:
    name, report = shop_name(entry.shop), entry.report
    tick, note = (tab.key(f"{part}-{entry.key}-{entry.day}") for part in ("tick", "note"))
    logged = {tick: report.outcome, note: report.note} if report else {tick: None, note: ""}
    for key, value in logged.items():
        # Only where the log differs: setting a box wipes what is being typed in it.
        if key not in st.session_state or st.session_state[key] != value:
            st.session_state[key] = value

    def save() -> None:
        with plain_errors():
            outcome: VisitOutcome = st.session_state[tick] or "made"
            _mark([entry], outcome, st.session_state[note].strip(), name)

    shop, ticks, words = st.columns([3, 3, 3], vertical_alignment="center")
    shop.markdown(escape(f"{entry.stop}. {name}" if entry.stop else name))
    ticks.radio(
        t("Outcome at {shop}", shop=name),
        list(outcomes.LABELS),
        None,
        labels(outcomes.LABELS, markdown=True),
        tick,
        on_change=save,
        horizontal=True,
        label_visibility="collapsed",
    )
    words.text_input(
        t("Note on {shop}", shop=name),
        key=note,
        on_change=save,
        placeholder=plain(Message("Note")),
        label_visibility="collapsed",
    )


def _unplanned() -> None:
    shops = {shop.id: f"{shop_name(shop)} · {shop.id}" for shop in tab.project().shops or ()}
    with st.form(tab.key("unplanned-visit"), border=False):
        slots, hint = st.columns([3, 2, 2, 2]), plain(Message("Choose one"))
        shop_id = slots[0].selectbox(t("Shop"), shops, None, shops.__getitem__, placeholder=hint)
        with slots[1]:
            day = fields.day(t("Day of the visit"), tab.today(), "unplanned-day")
        with slots[2]:
            rep = fields.text(t("Who went"), "", "unplanned-rep")
        with slots[3]:
            outcome = fields.choice(t("Outcome"), outcomes.LABELS, "made", "unplanned-outcome")
        note = fields.text(t("Note"), "", "unplanned-note")
        if not st.form_submit_button(t("Add the visit")):
            return
    if shop_id is None:
        st.warning(t("Choose the shop."))
    elif day is None or day > tab.today():
        st.warning(t("Choose today or an earlier day."))
    else:
        _mark([tab.project().log.unplanned(shop_id, day, rep)], outcome, note, shops[shop_id])
        tab.notify(Message("The visit is in the log."))
        tab.reset_widgets()
        st.rerun()


def _mark(entries: Sequence[Entry], outcome: VisitOutcome, note: str, what: str) -> None:
    label = Message("By hand: {what} ({outcome})", what=what, outcome=outcomes.LABELS[outcome])
    tab.project().log.mark(entries, outcome, note, plain(label))
