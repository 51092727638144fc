"""The large map of the routes page, with the legend or the picked shops beside it."""

from __future__ import annotations

import html
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import folium
import streamlit as st

from fieldroutes.exports import maps
from fieldroutes.exports.drawing.areas import plan_areas
from fieldroutes.exports.drawing.colours import Look, looks
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan, Route
from fieldroutes.model.shop import Shop
from fieldroutes.planning.result import figures
from fieldroutes.text.words import fold
from fieldroutes.ui import tab
from fieldroutes.ui.guard import fragment
from fieldroutes.ui.parts.results import selection
from fieldroutes.ui.parts.widgets import map_view
from fieldroutes.ui.words import distance, estimated_reps, plain, t, wording

_OUTLINES = {
    "circle": "circle(50%)",
    "square": "inset(6%)",
    "diamond": "polygon(50% 0, 100% 50%, 50% 100%, 0 50%)",
    "hexagon": "polygon(25% 5%, 75% 5%, 100% 50%, 75% 95%, 25% 95%, 0 50%)",
    "triangle": "polygon(50% 0, 100% 100%, 0 100%)",
}

_NAME = "routes-map"
_HEIGHT = 560


@fragment()
def show(plan_id: int, plan: Plan, routes: Sequence[Route], territories: bool) -> None:
    chart, side = st.columns([5, 2])
    seen = {visit.shop_id for route in routes for visit in route.visits}
    seen.update(visit.shop_id for visit in plan.unassigned)
    shops = [shop for shop in plan.shops if shop.id in seen]
    take_picks(_NAME, shops)
    with side, st.container(height=_HEIGHT):
        waiting = selection.waiting(plan)
        find(shops, waiting)
        wanted = set(selection.picked())
        if picked := [shop for shop in (*shops, *waiting) if shop.id in wanted]:
            selection.show(plan_id, plan, picked, routes)
        else:
            _legend(plan, routes)
            st.caption(
                t("Click a shop to see, move or pin it. Draw round several to hand them over.")
            )
    with chart:
        _draw(plan_id, plan, routes, territories)


def take_picks(name: str, shops: Sequence[Shop]) -> None:
    """Pick the shops that were just clicked or drawn round on that map."""
    if news := map_view.news(name):
        clicked = maps.clicked_shop(news)
        if ids := [clicked] if clicked else maps.circled_shops(news, shops):
            selection.pick(ids)


def find(shops: Sequence[Shop], waiting: Sequence[Shop]) -> None:
    label = Message("Find a shop")
    typed = st.text_input(
        plain(label),
        key=f"find-{selection.picks()}",
        placeholder=plain(label),
        label_visibility="collapsed",
        icon=":material/search:",
    )
    if wanted := fold(typed):
        # Never both kinds at once: handing shops over must not add visits to those that wait.
        for matches, among in product((_is_named, _mentions), (shops, waiting)):
            if found := [shop.id for shop in among if matches(shop, wanted)]:
                selection.pick(found)
                st.rerun()
        st.caption(t("No shop on this map has that name, address or code."))


def _is_named(shop: Shop, wanted: str) -> bool:
    return wanted in (fold(shop.name), fold(shop.id))


def _mentions(shop: Shop, wanted: str) -> bool:
    return wanted in fold(f"{shop.name} {shop.address} {shop.id}")


def _draw(plan_id: int, plan: Plan, routes: Sequence[Route], territories: bool) -> None:
    words, picked = wording(), selection.picked()
    # The whole plan has a memo of its own: it is the dearest to draw, and users come back to it.
    layers = tab.memo(
        "whole-layers" if len(routes) == len(plan.routes) else "filtered-layers",
        (plan_id, tuple((route.rep, route.day) for route in routes), territories, picked, words),
        lambda: _layers(plan_id, plan, routes, territories, picked),
    )
    frame = tab.memo("routes-frame", plan_id, lambda: map_view.frame_of(plan))
    map_view.show(
        _NAME,
        frame,
        layers,
        plan.settings,
        height=_HEIGHT,
        reports=map_view.SHOP_CLICKS,
        lasso=True,
    )


def _layers(
    plan_id: int, plan: Plan, routes: Sequence[Route], territories: bool, picked: Sequence[str]
) -> list[folium.FeatureGroup]:
    words = wording()
    layers = [
        maps.routes_layer(
            replace(plan, routes=tuple(routes)),
            selected=picked,
            language=words.language,
            units=words.units,
        ),
        map_view.left_out_layer(plan, picked),
    ]
    if not territories:
        return layers
    # Cut from the whole team's, so that one rep's area ends where the neighbours' begin.
    areas = tab.memo("plan-areas", plan_id, lambda: plan_areas(plan))
    shown = {route.rep: areas[route.rep] for route in routes if route.rep in areas}
    return [maps.areas_layer(shown, looks(plan)), *layers]


def _legend(plan: Plan, routes: Sequence[Route]) -> None:
    rep_looks, estimated = looks(plan), estimated_reps(routes)
    loads = figures.workloads(plan, routes)
    rows = (_legend_row(load, rep_looks[load.rep], load.rep in estimated) for load in loads)
    st.html(f'<table class="legend">{"".join(rows)}</table>')


def legend_mark(look: Look) -> str:
    return f'<i style="background: {look.colour}; clip-path: {_OUTLINES[look.shape]}"></i>'


def _legend_row(load: figures.Workload, look: Look, estimated: bool) -> str:
    mark = legend_mark(look)
    cells = (load.rep, wording().visits(load.visits), distance(load.metres, estimated=estimated))
    return f"<tr><td>{mark}</td>{''.join(f'<td>{html.escape(cell)}</td>' for cell in cells)}</tr>"
