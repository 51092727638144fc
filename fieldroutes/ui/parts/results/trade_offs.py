"""What fairness costs, and what the plan saves against the list's own assignment."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan
from fieldroutes.planning import alternatives
from fieldroutes.planning.result import figures
from fieldroutes.ui import tab, work
from fieldroutes.ui.parts.widgets import charts, fields, progress
from fieldroutes.ui.words import plain, t, wording


def fairness(plan_id: int, plan: Plan) -> None:
    st.caption(t("Evener routes usually mean more travel in all. See by how much, then pick."))
    _warn_if_rolling(plan)
    kind = f"fairness-{plan_id}"
    if job := progress.offer(
        kind,
        t("Plan at five settings"),
        lambda job: alternatives.price_of_fairness(plan, monitor=job.monitor),
    ):
        chart, form = st.columns([3, 2], gap="large")
        with form:
            options = {at: _describe(option) for at, option in enumerate(job.result)}
            levels = [option.settings.fairness for option in job.result]
            now = levels.index(plan.settings.fairness) if plan.settings.fairness in levels else 0
            at = fields.radio(t("Setting"), options, now, kind)
            if st.button(t("Use this plan"), type="primary"):
                label = Message("Fairness {level}", level=wording().amount(levels[at]))
                _adopt(plan_id, job.result[at], label, "fairness", "balance")
        with chart:
            _chart(job.result, at)


def saving(plan_id: int, plan: Plan) -> None:
    st.caption(t("Your list says who visits each shop. See what sharing them out anew saves."))
    _warn_if_rolling(plan)
    job = progress.offer(
        f"saving-{plan_id}",
        t("Work out the saving"),
        lambda job: alternatives.saving(plan, monitor=job.monitor),
    )
    if job is None:
        return
    words, found = wording(), job.result
    listed, free, saved = st.columns(3)
    listed.metric(t("As the list assigns them"), words.distance(found.as_listed.metres))
    free.metric(t("Shared out anew"), words.distance(found.free.metres))
    saved.metric(
        t("Saving") if found.metres >= 0 else t("Extra travel"),
        f"{words.distance(abs(found.metres))} ({words.number(abs(100 * found.share), 1)}%)",
    )
    left_out = [len(option.unassigned) for option in (found.as_listed, found.free)]
    if left_out[0] != left_out[1]:
        st.warning(
            t(
                "The two are not alike: the first leaves out {first} visits, the second {second}.",
                first=left_out[0],
                second=left_out[1],
            )
        )
    if plan.settings.rep_column == "tie" and st.button(t("Use the new sharing"), type="primary"):
        _adopt(plan_id, found.free, Message("Shared out anew"), "rep_column")


def _warn_if_rolling(plan: Plan) -> None:
    if plan.settings.rolling:
        st.caption(
            t(
                "These figures are only for the visits due in this plan, but a shop that changes "
                "rep stays with the new one afterwards."
            )
        )


def _adopt(plan_id: int, chosen: Plan, label: Message, *settings: str) -> None:
    """Show the chosen plan, and keep what made it so for the plans to come."""
    tab.change_settings(**{name: getattr(chosen.settings, name) for name in settings})
    work.keep_edit(chosen, label, plan_id)
    tab.reset_widgets()
    st.rerun()


def _describe(plan: Plan) -> Message:
    words = wording()
    return Message(
        "Fairness {level}: {total} in all, {spread} between longest and shortest",
        level=words.amount(plan.settings.fairness),
        total=words.distance(plan.metres),
        spread=words.distance(figures.headline(plan).spread_metres),
    )


def _chart(plans: Sequence[Plan], chosen: int) -> None:
    words = wording()
    rows = [
        {
            "spread": words.in_units(figures.headline(plan).spread_metres),
            "total": words.in_units(plan.metres),
            "level": words.amount(plan.settings.fairness),
            "colour": charts.ACCENT if at == chosen else charts.MUTED,
            "note": plain(_describe(plan)),
        }
        for at, plan in enumerate(plans)
    ]
    number = {"type": "quantitative", "scale": {"zero": False, "padding": 24}}
    spread = f"{plain(Message('Longest minus shortest'))} ({words.units})"
    total = f"{plain(Message('Total distance'))} ({words.units})"
    spec = {
        "height": 280,
        "encoding": {
            "x": {"field": "spread", "title": spread, **number},
            "y": {"field": "total", "title": total, **number},
            "color": {"field": "colour", "type": "nominal", "scale": None},
        },
        "layer": [
            {"mark": {"type": "circle", "size": 170, "opacity": 1}},
            {"mark": {"type": "text", "dy": -15}, "encoding": {"text": {"field": "level"}}},
        ],
    }
    charts.draw(rows, spec, Message("What fairness costs"))
