"""Whether the shops and the team are ready to be planned, and the way to them if not."""

from __future__ import annotations

import streamlit as st

from fieldroutes.model.shop import ShopList
from fieldroutes.ui import lists, navigation, tab
from fieldroutes.ui.words import t


def shops() -> ShopList | None:
    found = tab.project().shops
    if found is None:
        if lists.exists("shops"):
            st.warning(t("The list of shops cannot be used yet."))
        else:
            st.info(t("Add your shops first."))
        navigation.button("shops", t("Go to Shops"))
    return found


def offer_unused_columns() -> None:
    """A list that an older Fieldroutes read may have columns that only this one understands."""
    stored, draft = tab.project().shops, lists.draft("shops")
    if stored is None or draft is None or draft.reading.obstacle:
        return
    found = draft.reading.result.headers
    if unused := [header for field, header in found.items() if field not in stored.headers]:
        text = t(
            "Fieldroutes now understands these columns of your list, but is not using them yet: "
            "{names}.",
            names=", ".join(unused),
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(text)
            if st.button(t("Use these columns")):
                lists.revise("shops", draft.recipe)
                st.rerun()


def team() -> bool:
    if tab.project().team or (tab.settings().reps and not lists.exists("team")):
        return True
    if lists.exists("team"):
        st.warning(t("The team's list cannot be used yet."))
    else:
        st.info(t("Say who is on the team first."))
    navigation.button("team", t("Go to Team"))
    return False


def team_size() -> int:
    return len(tab.project().team or ()) or tab.settings().reps or 0
