"""Whose public holidays are days off. The country is suggested, and never chosen for the user."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from functools import cache

import streamlit as st

from fieldroutes.geocoding.country import country_of
from fieldroutes.model.message import Message
from fieldroutes.planning.calendar.public_holidays import holidays_among, regions
from fieldroutes.text.words import fold
from fieldroutes.ui import tab
from fieldroutes.ui.parts.widgets import fields
from fieldroutes.ui.words import as_typed, t, wording


def show(days: Sequence[dt.date]) -> None:
    """`days` are those that would be worked, were there no public holiday."""
    code = _choose(tab.settings().country)
    if code is None:
        _suggest(days)
    elif named := _named(days, code):
        st.caption(t("No visits on: {days}", days=named))
    else:
        st.caption(t("No public holiday falls on these days."))


def _choose(was: str | None) -> str | None:
    country, _, region = (was or "").replace("_", "-").upper().partition("-")
    names = _countries(wording().language)
    countries = {"": Message("None")} | {code: as_typed(name) for code, name in names.items()}
    countries.setdefault(country, as_typed(country))  # a plan.json may say ESP for ES
    left, right = st.columns(2)
    with left:
        chosen = fields.choice(t("Public holidays of"), countries, country, "country")
    known = _regions(chosen) if chosen in names else {}
    region = {code.upper(): code for code in known}.get(region, region) if chosen == country else ""
    if known:
        options = {"": Message("National holidays only")}
        options |= {code: as_typed(name) for code, name in known.items()}
        options.setdefault(region, as_typed(region))
        with right:
            region = fields.choice(t("Region"), options, region, f"region-{chosen}")
    code = "-".join(filter(None, (chosen, region))) or None
    tab.change_settings(country=code)
    return code


def _suggest(days: Sequence[dt.date]) -> None:
    shops = tab.project().shops or ()
    code = tab.memo("country", shops, lambda: country_of(shops)) or ""
    country, _, region = code.partition("-")
    place = _countries(wording().language).get(country)
    if place is None:
        return
    place += f" ({_regions(country)[region]})" if region else ""
    text = t("Your shops seem to be in {place}.", place=place)
    if named := _named(days, code):
        warning = t("Reps would be sent out on: {days}", days=named)
        st.warning(f"{text} {warning}", icon=":material/event_busy:")
    with st.container(horizontal=True, vertical_alignment="center"):
        if not named:
            st.caption(text)
        if st.button(t("Use its public holidays")):
            tab.change_settings(country=code)
            tab.reset_widgets()
            st.rerun()


def _named(days: Sequence[dt.date], code: str) -> str:
    found = holidays_among(days, code)
    return ", ".join(f"{wording().day(day)} ({name})" for day, name in found.items())


@cache
def _countries(language: str) -> dict[str, str]:
    from babel import Locale

    names = Locale(language).territories
    return _by_name({code: names[code] for code in regions() if code in names})


@cache
def _regions(country: str) -> dict[str, str]:
    import holidays

    aliases = holidays.country_holidays(country).get_subdivision_aliases()
    # Some aliases are only other codes.
    return _by_name(
        {
            code: next((name for name in aliases.get(code, ()) if not name.isupper()), code)
            for code in regions()[country]
        }
    )


def _by_name(names: dict[str, str]) -> dict[str, str]:
    return dict(sorted(names.items(), key=lambda item: fold(item[1])))
