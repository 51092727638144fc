"""The published methods beside the default search, on the project's own shops."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import streamlit as st

from fieldroutes.methods import METHODS
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.model.team import Team
from fieldroutes.planning import alternatives
from fieldroutes.planning.result import figures
from fieldroutes.ui import lunch, navigation, tab, work
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts.inputs import readiness
from fieldroutes.ui.parts.widgets import charts, fields, map_view, progress, tables
from fieldroutes.ui.runner import BackgroundJob
from fieldroutes.ui.words import as_typed, escape, plain, t, wording

if TYPE_CHECKING:
    from fieldroutes.methods.experiment import MoveResult

_SHOPS_AT_FIRST = 300
_DECIMETRES = 10

Inputs = tuple[ShopList, Team | None, Settings]


def show() -> None:
    navigation.heading(
        "methods", t("For analysts: see what the default search gains over simpler rules.")
    )
    shops = readiness.shops()
    if shops is None or not readiness.team():
        return
    with st.container(border=True):
        inputs = _inputs(shops)
        default = [name for name in METHODS if name != "exact"]
        names = fields.several(t("Methods"), METHODS, default, "methods")
        if st.button(t("Compare"), type="primary", disabled=not names):
            work.start(
                "methods",
                lambda job: alternatives.compare_methods(*inputs, names, monitor=job.monitor),
            )
    with plain_errors():
        if job := progress.finished("methods"):
            _list_trials(job.result)
            _side_by_side({trial.method: trial.plan for trial in job.result if trial.plan})
    st.subheader(t("One move at a time"), anchor=False)
    st.caption(
        t(
            "The experiment of Toro, Bolaños and Granada (2014): the same first routes are "
            "improved with one kind of move at a time, and last with all of them."
        )
    )
    if st.button(t("Run the experiment")):
        work.start("experiment", lambda job: _experiment(inputs, job))
    if job := progress.finished("experiment"):
        _chart_moves(job.result)


def _inputs(shops: ShopList) -> Inputs:
    usable = [shop for shop in shops if shop.lat is not None and not shop.fault]
    slots = st.columns(3)
    with slots[0]:
        most = max(1, len(usable))
        count = fields.number(
            t("Use the first shops"), min(most, _SHOPS_AT_FIRST), "sample", 1, most
        )
    with slots[1]:
        seconds = fields.number(t("Seconds for each method, at most"), 3, "trial-seconds", 1, 3600)
    explanation = t("Most published methods know nothing of opening hours, shifts or weeks.")
    if st.checkbox(t("Keep the project's rules"), help=explanation):
        settings = replace(tab.settings(), seconds=seconds)
        team = lunch.given_to(tab.project().team, shops, settings)
        return ShopList(tuple(usable[:count])), team, settings
    with slots[2]:
        reps = fields.number(t("Reps"), min(count, readiness.team_size()), "trial-reps", 1, 10_000)
    bare = tuple(Shop(shop.id, shop.name, shop.lat, shop.lon) for shop in usable[:count])
    kept = ("depot", "no_return", "fairness", "travel", "mode", "osm", "osrm_url", "matrix")
    chosen = {name: getattr(tab.settings(), name) for name in (*kept, "iterations", "threads")}
    return ShopList(bare), None, Settings(reps=reps, seconds=seconds, **chosen)


def _list_trials(trials: Sequence[alternatives.Trial]) -> None:
    words = wording()
    headers = [
        Message("Method"),
        Message("Cost"),
        Message("Above the best (%)"),
        Message("Total distance"),
        Message("Longest minus shortest"),
        Message("Visits left out"),
        Message("Seconds"),
        Message("Optimal"),
    ]
    rows = (
        (
            trial.method,
            round(trial.cost or 0.0, 2),
            None if trial.gap is None else round(100 * trial.gap, 1),
            words.distance(plan.metres),
            words.distance(figures.headline(plan).spread_metres),
            len(plan.unassigned) or None,
            round(trial.seconds, 2),
            _proof(plan),
        )
        for trial in sorted(trials, key=lambda trial: (trial.gap is None, trial.gap))
        if (plan := trial.plan)
    )
    tables.show(headers, rows, most_rows=len(METHODS))
    st.caption(t("Cost is the total plus the price of unfairness, in kilometres, or in hours."))
    if refusals := [(trial.method, plain(trial.refusal)) for trial in trials if trial.refusal]:
        reason = Message("Why it gave no plan")
        tables.show([Message("Method"), reason], refusals, wrapped=[reason], most_rows=6)


def _proof(plan: Plan) -> str:
    if plan.search.proven:
        return plain(Message("Proven"))
    if plan.search.gap is None:
        return ""
    return plain(Message("Within {gap}%", gap=wording().number(100 * plan.search.gap, 1)))


def _side_by_side(plans: dict[str, Plan]) -> None:
    options = {name: as_typed(name) for name in plans}
    sides = zip(st.columns(2), (t("On the left"), t("On the right")), plans, strict=False)
    for at, (slot, label, default) in enumerate(sides):
        with slot:
            name = fields.choice(label, options, default, f"side-{at}")
            map_view.show_plan(f"method-map-{at}", plans[name])
            method = METHODS[name]
            notes = (plain(remark) for remark in plans[name].remarks[:3])
            credit = f"({method.credit})" if method.credit else ""
            st.caption(escape(" ".join((plain(method.summary), credit, *notes))))


def _experiment(inputs: Inputs, job: BackgroundJob) -> Sequence[MoveResult]:
    from fieldroutes.methods.experiment import local_search_experiment

    return local_search_experiment(alternatives.problem_of(*inputs), monitor=job.monitor)


def _chart_moves(results: Sequence[MoveResult]) -> None:
    words = wording()

    def bar(name: str, length: float, colour: str) -> dict[str, object]:
        metres = length / _DECIMETRES
        value, note = words.in_units(metres), words.distance(metres)
        return {"name": name, "value": value, "colour": colour, "note": note}

    *single, together = results
    rows = [
        bar(plain(Message("No moves")), together.before, charts.MUTED),
        *(bar(r.move, r.mean, charts.ACCENT if r.between_routes else "#f0a63a") for r in single),
        bar(plain(Message("All moves")), together.mean, "#6b4fbb"),
    ]
    charts.bars(rows, Message("Mean total distance ({unit})", unit=words.units))
    st.caption(t("The first five moves work between routes, the next five within one."))
