"""The settings of the Plan page, a group at a time. Each is saved as it is changed."""

from __future__ import annotations

import datetime as dt

import streamlit as st

from fieldroutes.methods import METHODS
from fieldroutes.model.message import Message
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import ShopList
from fieldroutes.planning.calendar.cycle import cycle_of
from fieldroutes.text.weekdays import parse_weekdays
from fieldroutes.ui import tab
from fieldroutes.ui.parts.settings import public_holidays
from fieldroutes.ui.parts.widgets import fields
from fieldroutes.ui.words import as_typed, labels, say, t, wording

_WEEKDAYS = {
    "mon": Message("Mon"),
    "tue": Message("Tue"),
    "wed": Message("Wed"),
    "thu": Message("Thu"),
    "fri": Message("Fri"),
    "sat": Message("Sat"),
    "sun": Message("Sun"),
}
_PERIODS = {
    0: Message("One day"),
    1: Message("A week"),
    **{weeks: Message("{count} weeks", count=weeks) for weeks in (2, 3, 4)},
}
_BALANCES = {
    "count": Message("The number of visits"),
    "time": Message("Working time"),
    "distance": Message("Distance"),
    "none": Message("Nothing: just the least travel"),
}
_OBJECTIVES = {
    "total": Message("The least travel in all"),
    "longest": Message("The shortest longest route"),
    "vehicles": Message("The fewest reps"),
}
_WINDOW_RULES = {
    "finish": Message("End before the shop closes"),
    "start": Message("Only start before the shop closes"),
}
_REP_COLUMNS = {
    "tie": Message("Only they may visit it"),
    "current": Message("They visit it today, but that may change"),
}


def when(shops: ShopList) -> None:
    rolling(shops)
    settings = tab.settings()
    periods = {weeks: name for weeks, name in _PERIODS.items() if weeks or not settings.rolling}
    was = settings.weeks if settings.days or settings.weeks > 1 else 0
    period, first = st.columns(2)
    with period:
        weeks = fields.choice(t("Plan for"), periods, was, f"period-{settings.rolling}")
    with first:
        default = cycle_of(Settings()).start
        start = fields.day(t("Starting on"), settings.start_date or default, "start")
    if start != (settings.start_date or default):
        tab.change_settings(start_date=start)
    if not weeks:
        tab.change_settings(days=None, weeks=1, holidays=())
        holidays(start)
        return
    tab.change_settings(days=_working_days(settings.days or "mon-fri"), weeks=weeks)
    holidays(start)
    compactness = st.slider(
        t("Keep territories apart"),
        0.0,
        1.0,
        float(settings.compactness),
        0.05,
        key=tab.key("compactness"),
        help=t(
            "Territories are drawn first, and then the routes. The higher this is, the more "
            "strictly each rep stays inside their own. At 0 reps may criss-cross to save travel."
        ),
    )
    tab.change_settings(compactness=compactness)


def rolling(shops: ShopList) -> None:
    was = tab.settings().rolling
    explanation = t(
        "Each shop is visited at its own rhythm, counted from its last visit. Shops that are not "
        "due wait for a later plan."
    )
    label = t("Rolling plan: only the shops that are due")
    now = st.toggle(label, was, tab.key("rolling"), explanation)
    tab.change_settings(rolling=now, days=tab.settings().days or ("mon-fri" if now else None))
    if not now and any(shop.last_visit or shop.every_days for shop in shops):
        st.info(t("Your list has last visits or days between visits. A rolling plan follows them."))


def holidays(start: dt.date) -> None:
    settings = tab.settings()
    if not settings.days and settings.weeks == 1:
        public_holidays.show([start])
        return
    dates = [start + dt.timedelta(offset) for offset in range(7 * settings.weeks)]
    name = f"holidays-{start}-{settings.weeks}"
    worked = parse_weekdays(settings.days or "mon-fri")
    public_holidays.show([day for day in dates if day.weekday() in worked])
    chosen = fields.several(t("Other holidays"), dates, settings.holidays, name, wording().day)
    others = (day for day in settings.holidays if day not in dates)
    tab.change_settings(holidays=tuple(sorted((*chosen, *others))))


def balance(shops: ShopList) -> None:
    settings = tab.settings()
    objective = fields.choice(t("Aim for"), _OBJECTIVES, settings.objective, "objective")
    explanation = t(
        "Each rep gets a share that follows their hours and days, so a part-timer gets less. "
        "Working time is visits, travel and waiting. A rep's own days are evened on working time."
    )
    label = t("Even out between reps")
    evened = fields.radio(label, _BALANCES, settings.balance, "balance", help=explanation)
    fairness = st.slider(
        t("Fairness"),
        0.0,
        max(2.0, float(settings.fairness)),
        float(settings.fairness),
        0.25,
        key=tab.key("fairness"),
        disabled=evened == "none" or objective != "total",
        help=t(
            "How much extra travel you accept for more even work. At 0 the team travels least. "
            "Waiting for a shop to open counts as a cost too."
        ),
    )
    tab.change_settings(objective=objective, balance=evened, fairness=fairness)
    if any(shop.reps for shop in shops):
        label = t("Where the list names a shop's rep")
        tab.change_settings(
            rep_column=fields.radio(label, _REP_COLUMNS, settings.rep_column, "rep-column")
        )
    cover(shops)


def cover(shops: ShopList) -> None:
    settings = tab.settings()
    if settings.rep_column == "tie" and any(shop.reps for shop in shops):
        label = t("Colleagues may cover tied shops")
        explanation = t(
            "While the rep whom the list names is away, a colleague may make the visit. The shop "
            "stays that rep's."
        )
        allowed = st.checkbox(label, settings.cover_tied, tab.key("cover-tied"), explanation)
        tab.change_settings(cover_tied=allowed)


def visits() -> None:
    settings, no_limit = tab.settings(), Message("No limit")
    service = fields.number(
        t("Minutes for a visit, unless the list says"),
        settings.service_min,
        "service",
        0.0,
        1440.0,
        step=5.0,
        format="%g",
    )
    rule = fields.radio(t("A visit must"), _WINDOW_RULES, settings.window_rule, "window-rule")
    left, right = st.columns(2)
    with left:
        label = t("Fewest stops in a route")
        fewest = fields.optional_number(label, settings.min_stops, "min-stops", 0, no_limit)
    with right:
        label = t("Most stops in a route")
        most = fields.optional_number(label, settings.max_stops, "max-stops", 1, no_limit)
    tab.change_settings(service_min=service, window_rule=rule, min_stops=fewest, max_stops=most)


def search() -> None:
    settings, automatic = tab.settings(), Message("Automatic")
    slots = st.columns(4)
    with slots[0]:
        label = t("Seconds to search")
        seconds = fields.optional_number(label, settings.seconds, "seconds", 0.0, automatic)
    with slots[1]:
        label = t("Iterations")
        iterations = fields.optional_number(label, settings.iterations, "iterations", 0, automatic)
    with slots[2]:
        threads = fields.optional_number(t("Threads"), settings.threads, "threads", 1, automatic)
    with slots[3]:
        seed = fields.number(t("Random seed"), settings.seed, "seed", 0, 10**9)
    names = {name: as_typed(name) for name in METHODS}
    method = fields.choice(t("Method"), names, settings.method, "method", width=320)
    st.caption(say(METHODS[method].summary))
    tab.change_settings(
        seconds=seconds, iterations=iterations, threads=threads, seed=seed, method=method
    )


def _working_days(days: str) -> str:
    codes = list(_WEEKDAYS)
    was = [codes[weekday] for weekday in parse_weekdays(days)]
    chosen = st.pills(
        t("Working days"),
        codes,
        selection_mode="multi",
        default=was,
        format_func=labels(_WEEKDAYS, markdown=True),
        key=tab.key("days"),
    )
    if not chosen:
        st.warning(t("Choose at least one day."))
    return days if set(chosen) in (set(was), set()) else ",".join(sorted(chosen, key=codes.index))
