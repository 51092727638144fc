"""Shops that reps found closed: the dispatcher keeps each, or takes it off the list."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import streamlit as st

from fieldroutes.store import Entry
from fieldroutes.text.words import shorten
from fieldroutes.ui import lists, tab
from fieldroutes.ui.words import escape, shop_name, t, wording

# By shop's key: the `day` on which it was found closed and, if it was taken off, its `row` in
# the list with that `digest`.
_STATE = "closed-shops"
_MOST_ASKED = 5


def show() -> None:
    log, decisions = tab.project().log, tab.project().state(_STATE, {})
    asked, taken_off = [], []
    for entry in log.found_closed():
        decision = decisions.get(str(entry.key), {})
        if not log.is_listed(entry):
            taken_off += [(entry, decision["row"])] if _is_off(decision) else []
        elif decision != {"day": str(entry.day)}:
            asked.append(entry)
    if asked:
        with st.container(border=True):
            st.markdown(f"**{t('Shops found closed: {count}', count=len(asked))}**")
            for entry in asked[:_MOST_ASKED]:
                _ask(entry)
            if len(asked) > _MOST_ASKED:
                st.caption(t("And {count} more.", count=len(asked) - _MOST_ASKED))
    if taken_off:
        with st.expander(t("Taken off the list as closed: {count}", count=len(taken_off))):
            for entry, row in taken_off:
                _offer_back(entry, row)


def _is_off(decision: dict[str, Any]) -> bool:
    """Whether that row of that upload is still the one that is missing."""
    recipe = lists.recipe("shops")
    return bool(
        recipe and decision.get("digest") == recipe.digest and decision["row"] in recipe.dropped
    )


def _ask(entry: Entry) -> None:
    recipe, row = lists.recipe("shops"), entry.shop.row
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(_describe(entry), width="stretch")
        if st.button(t("Keep on the list"), f"keep-{entry.key}"):
            _decide(entry)
            st.rerun()
        if recipe and row and st.button(t("Take off the list"), f"take-off-{entry.key}"):
            _decide(entry, row=row, digest=recipe.digest)
            _revise(recipe.corrected({}, [row]))


def _offer_back(entry: Entry, row: int) -> None:
    recipe = lists.recipe("shops")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(_describe(entry), width="stretch")
        if recipe and st.button(t("Put back"), f"put-back-{entry.key}", icon=":material/undo:"):
            _decide(entry)
            _revise(replace(recipe, dropped=[other for other in recipe.dropped if other != row]))


def _describe(entry: Entry) -> str:
    note = shorten(entry.report.note) if entry.report else ""
    parts = (shop_name(entry.shop), wording().day(entry.day), entry.rep, note and f"“{note}”")
    return escape(" · ".join(filter(None, parts)))


def _decide(entry: Entry, **place: Any) -> None:
    decision = {str(entry.key): {"day": str(entry.day), **place}}
    tab.save(states={_STATE: tab.project().state(_STATE, {}) | decision})


def _revise(recipe: lists.Recipe) -> None:
    lists.revise("shops", recipe)
    tab.reset_widgets()
    st.rerun()
