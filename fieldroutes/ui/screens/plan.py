"""How to plan, and the button that does it."""

from __future__ import annotations

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.ui import navigation, tab, work
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts import advice
from fieldroutes.ui.parts.inputs import readiness
from fieldroutes.ui.parts.settings import rules, sources, summary
from fieldroutes.ui.parts.territories import in_plans
from fieldroutes.ui.parts.widgets import progress
from fieldroutes.ui.words import say, t, wording


def show() -> None:
    actions = navigation.heading(
        "plan", t("Change what you like, or nothing, and press Plan routes.")
    )
    shops = readiness.shops()
    if shops is None or not readiness.team():
        return
    counts = t(
        "Shops: {shops}. Reps: {reps}.",
        shops=wording().number(len(shops)),
        reps=readiness.team_size(),
    )
    if tab.plan_info():
        counts += " " + t("This starts afresh. To keep the shops' days and pins, use Re-plan.")
    st.caption(counts)
    if tab.settings() != tab.project().settings:
        st.warning(say(sources.REFUSED))
    notice = st.container()
    groups = [
        (Message("When"), lambda: rules.when(shops)),
        (Message("Balance"), lambda: rules.balance(shops)),
        (Message("Travel"), sources.travel),
        (Message("Visits"), rules.visits),
    ]
    for slot, (title, ask) in zip([*st.columns(2)] * 2, groups, strict=True):
        with slot, st.container(border=True), plain_errors():
            st.subheader(say(title), anchor=False)
            ask()
    # Filled last, so that it speaks of the settings as they have just been changed.
    with notice, plain_errors():
        if tab.settings().rolling:
            readiness.offer_unused_columns()
        summary.tell_what_was_chosen()
        advice.show(shops, tab.project().team, tab.settings())
    with notice:
        owners = in_plans.choose(shops, tab.project().team)
    with st.expander(t("Solver settings")), plain_errors():
        rules.search()
    label, busy = t("Plan routes"), work.is_planning()
    if actions.button(label, type="primary", icon=":material/play_arrow:", disabled=busy):
        work.start_planning(shops, tab.project().team, tab.settings(), territories=owners)
        progress.await_planning()
