"""On Plan and Re-plan: that the territories are used, and the choice not to use them."""

from __future__ import annotations

import streamlit as st

from fieldroutes.model.errors import InputError
from fieldroutes.model.plan import Plan
from fieldroutes.model.shop import ShopList
from fieldroutes.model.team import Team
from fieldroutes.planning.case.inputs import gather
from fieldroutes.ui import navigation, tab
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts.territories import measuring, saved
from fieldroutes.ui.words import t

_STATE = "without-territories"


def choose(
    shops: ShopList, team: Team | None, previous: Plan | None = None
) -> dict[str, str] | None:
    """The owners to plan with."""
    try:
        names = [rep.name for rep in team or gather(shops, None, tab.settings(), None)[1]]
    except InputError:  # planning refuses it too, and says why
        return None
    if not saved.exist():
        if previous and set(names) != {rep.name for rep in previous.team}:
            _point(
                t(
                    "The team has changed. To compare ways of sharing the shops out again, take "
                    "the territories from the present plan."
                )
            )
        return None
    was = not tab.project().state(_STATE)
    explanation = t("Each shop stays with its rep. A new shop joins the nearest territory.")
    wanted = st.toggle(t("Keep to the saved territories"), was, tab.key(_STATE), explanation)
    if wanted != was:
        tab.save(states={_STATE: None if wanted else True})
    if not wanted:
        st.caption(t("This plan is not bound by the territories. They stay saved."))
        return None
    with plain_errors():
        market = measuring.market_at_hand(shops)
        if trouble := saved.trouble(names, saved.standing(market) if market else None):
            _point(f"{trouble} {t('See the proposals before you plan.')}")
    return tab.project().territories.listed


def _point(text: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.warning(text, icon=":material/map:")
        navigation.button("territories", t("Go to Territories"), "secondary")
