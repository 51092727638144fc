"""The settings that matter most, in a sentence."""

from __future__ import annotations

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.model.settings import Settings
from fieldroutes.planning.calendar.cycle import cycle_of
from fieldroutes.ui import lunch, new_project, tab
from fieldroutes.ui.words import t

_MODES = {"walk": Message("on foot"), "bike": Message("by bike"), "drive": Message("by car")}


def describe(settings: Settings) -> str:
    team = tab.project().team or ()
    has_own = any(rep.shift_start is not None or rep.shift_end is not None for rep in team)
    usual = settings.shift or Message("no limit")
    return t(
        "Days planned: {days}. Working hours: {hours}. Minutes for a visit: {minutes:g}. "
        "Reps travel {how}.",
        days=len(cycle_of(settings).days),
        hours=Message("as in the team's list") if has_own else usual,
        minutes=settings.service_min,
        how=_MODES[settings.mode],
    )


def tell_what_was_chosen() -> None:
    """Until the first plan, and only of what the user has not changed."""
    if tab.project().state(lunch.STATE) is None or not new_project.is_new():
        return
    now, first = tab.settings(), new_project.SETTINGS
    team = tab.project().team or ()
    has_hours = bool(team) and all(rep.shift_start and rep.shift_end for rep in team)
    chosen = [
        ((now.days, now.weeks) == (first.days, 1), t("a week from Monday to Friday")),
        (now.shift == first.shift and not has_hours, t("days of {hours}", hours=first.shift)),
        (
            lunch.minutes() == new_project.LUNCH_MINUTES
            and not (has_hours or lunch.is_in_the_list()),
            t("{minutes} minutes for lunch", minutes=new_project.LUNCH_MINUTES),
        ),
        (now.balance == first.balance, t("even working time")),
        (
            now.mode == new_project.chosen_mode(),
            t("travel {how}, to suit how far apart your shops are", how=_MODES[now.mode]),
        ),
    ]
    if kept := [words for holds, words in chosen if holds]:
        start, where = t("Chosen for you:"), t("Change that on Team and Plan.")
        st.info(f"{start} {'; '.join(kept)}. {where}", icon=":material/auto_awesome:")
