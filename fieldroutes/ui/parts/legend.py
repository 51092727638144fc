"""Who is who on the map."""

from __future__ import annotations

import html
from collections.abc import Sequence

import streamlit as st

from fieldroutes.exports.colours import Look, looks
from fieldroutes.model.plan import Plan, Route
from fieldroutes.planning import figures
from fieldroutes.ui.words import distance, estimated_reps, wording

_OUTLINES = {
    "circle": "circle(50%)",
    "square": "inset(6%)",
    "diamond": "polygon(50% 0, 100% 50%, 50% 100%, 0 50%)",
    "hexagon": "polygon(25% 5%, 75% 5%, 100% 50%, 75% 95%, 25% 95%, 0 50%)",
    "triangle": "polygon(50% 0, 100% 100%, 0 100%)",
}


def show(plan: Plan, routes: Sequence[Route]) -> None:
    rep_looks, estimated = looks(plan), estimated_reps(routes)
    loads = figures.workloads(plan, routes)
    rows = (_row(load, rep_looks[load.rep], load.rep in estimated) for load in loads)
    st.html(f'<table class="legend">{"".join(rows)}</table>')


def _row(load: figures.Workload, look: Look, estimated: bool) -> str:
    mark = f'<i style="background: {look.colour}; clip-path: {_OUTLINES[look.shape]}"></i>'
    cells = (load.rep, wording().visits(load.visits), distance(load.metres, estimated=estimated))
    return f"<tr><td>{mark}</td>{''.join(f'<td>{html.escape(cell)}</td>' for cell in cells)}</tr>"
