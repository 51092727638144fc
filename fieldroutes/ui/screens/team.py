"""Who makes the visits: a number of alike reps, or a list with each one's own rules."""

from __future__ import annotations

import streamlit as st

from fieldroutes.exports.tables.csv_text import csv_text, encode
from fieldroutes.model.message import Message
from fieldroutes.planning.case.settings_and_team import MAX_REPS
from fieldroutes.text.times import parse_span
from fieldroutes.text.values import parse_position
from fieldroutes.ui import lists, lunch, navigation, tab
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts.inputs import addresses, list_editor, list_notices, list_upload
from fieldroutes.ui.parts.widgets import fields
from fieldroutes.ui.words import plain, t

_SHOPS_FOR_A_REP = 25  # only for the first suggestion


def show() -> None:
    actions = navigation.heading("team", t("Say who makes the visits, and when they work."))
    with plain_errors():
        if lists.exists("team"):
            _review()
        else:
            _alike_reps()
    with st.container(border=True):
        _defaults()
    if lists.exists("team"):
        with st.expander(t("Replace the list")):
            list_upload.show("team", t("A list with one row for each rep"))
            if st.button(t("Go back to a number of alike reps")):
                lists.remove("team")
                st.rerun()
    with actions:
        if tab.project().team or not lists.exists("team"):
            navigation.button("territories", t("Territories"), "secondary")
            navigation.button("plan", t("Next: the plan"))


def _alike_reps() -> None:
    simple, detailed = st.columns([2, 3], border=True)
    with simple:
        st.subheader(t("All alike"), anchor=False)
        shops = tab.project().shops or ()
        named = {name for shop in shops for name in shop.reps}
        suggested = len(named) or min(10, len(shops) // _SHOPS_FOR_A_REP) or 1
        count = fields.number(
            t("How many reps?"), tab.settings().reps or suggested, "reps", 1, MAX_REPS
        )
        tab.change_settings(reps=count)
        navigation.button("size", t("How many do I need?"), "secondary")
    with detailed:
        st.subheader(t("Or each with a name and rules"), anchor=False)
        st.caption(t("Homes, shifts, breaks, working days, loads, skills and part-timers."))
        if st.button(t("Type them in a table"), icon=":material/edit:"):
            names = sorted(named) or [f"Rep {number}" for number in range(1, count + 1)]
            header = [plain(lists.LABELS["team"]["name"])]
            text = csv_text([header, *([name] for name in names)], "comma")
            lists.load("team", plain(Message("Team")), encode(text))
            st.rerun()
        list_upload.show("team", t("A list with one row for each rep"))


def _review() -> None:
    draft = lists.draft("team")
    assert draft is not None
    with st.container():
        if not draft.reading.obstacle:
            count = len(draft.reading.result)
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                text = t("Reps on the team: {count}", count=count)
                st.success(text, icon=":material/check_circle:")
                navigation.button("size", t("How many do I need?"), "secondary")
        list_notices.show(draft)
    with st.container(), plain_errors():
        addresses.show("team")
    rows, columns = st.tabs([t("Rows"), t("Columns")])
    with rows:
        list_editor.rows(draft)
    with columns:
        list_editor.columns(draft)


def _lunch() -> None:
    if lunch.is_in_the_list():
        st.caption(t("Breaks are as the team's list has them."))
        return
    explanation = t("Taken round midday, or in the middle of a shift at other hours.")
    was = lunch.minutes()
    now = fields.number(t("Minutes for lunch"), was, "lunch", 0, 180, step=15, help=explanation)
    if now != was:
        tab.save(states={lunch.STATE: now})


def _defaults() -> None:
    settings = tab.settings()
    st.subheader(t("The working day"), anchor=False)
    st.caption(t("For every rep who has no hours or starting point of their own."))
    hours, base = st.columns(2, gap="large")
    with hours, plain_errors():
        shift = fields.text(t("Working hours"), settings.shift, "shift", placeholder="09:00-18:00")
        st.caption(t("If empty, days start at 09:00 and have no end."))
        if shift:
            parse_span(shift)
        tab.change_settings(shift=shift or None)
    with hours, plain_errors():
        _lunch()
    with base, plain_errors():
        was = "" if settings.depot is None else "{}, {}".format(*settings.depot)
        label = t("Common starting point: latitude and longitude, or a map link")
        depot = fields.text(label, was, "depot", placeholder="-34.6037, -58.3816")
        st.caption(t("If empty, each route runs from its first shop to its last."))
        returns = st.checkbox(
            t("Reps return to where they started"), not settings.no_return, tab.key("returns")
        )
        tab.change_settings(depot=parse_position(depot) if depot else None, no_return=not returns)
