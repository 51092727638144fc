"""Maps in a page. The base map stays the same between reruns, so the user's view is kept."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import folium
import streamlit as st
from branca.element import MacroElement
from jinja2 import Template
from streamlit_folium import st_folium

from fieldroutes import travel
from fieldroutes.exports import maps
from fieldroutes.exports.drawing.geometry import shop_positions
from fieldroutes.model.plan import Plan
from fieldroutes.model.settings import Settings
from fieldroutes.model.team import Position
from fieldroutes.ui import preferences, tab
from fieldroutes.ui.words import without_options, wording

# The count makes a second click on the same shop a change.
SHOP_CLICKS = ("last_active_drawing", "last_object_clicked_count")
PLACE_CLICKS = ("last_clicked",)


class _NoClickYet(MacroElement):
    """st_folium counts clicks from 0 in the browser and from None in Python. It would report the
    difference on loading, and so have the whole map built a second time."""

    _template = Template(
        "{% macro script(this, kwargs) %}"
        "Object.assign(window.__GLOBAL_DATA__ ?? {}, {last_object_clicked_count: null});"
        "{% endmacro %}"
    )


def show(
    name: str,
    positions: Sequence[Position],
    layers: Sequence[folium.FeatureGroup],
    settings: Settings,
    *,
    height: int = 420,
    reports: Sequence[str] = (),
    lasso: bool = False,
) -> None:
    """A map that opens on the positions. What the user does on it is had from `news`."""
    words = wording()
    streets = tab.memo(
        f"{name}-streets",
        (tuple(positions), settings.travel, settings.osm),
        lambda: travel.backdrop(settings, positions),
    )
    base = maps.base_map(
        positions,
        streets=streets,
        tiles=preferences.tiles(),
        dark=st.context.theme.type == "dark",
        lasso=lasso,
        language=words.language,
        units=words.units,
    )
    st_folium(
        base.add_child(_NoClickYet()),
        key=name,
        height=height,
        use_container_width=True,
        feature_group_to_add=list(layers),
        returned_objects=list(reports),
        on_change=lambda: st.session_state.update({f"{name}-news": st.session_state[name]}),
    )


def news(name: str) -> dict[str, Any] | None:
    """What the user has just done on that map, once."""
    return st.session_state.pop(f"{name}-news", None)


def show_plan(name: str, plan: Plan, height: int = 420) -> None:
    """A plan to look at, not to edit."""
    words = wording()
    layers = [
        maps.routes_layer(plan, language=words.language, units=words.units),
        left_out_layer(plan),
    ]
    show(name, frame_of(plan), layers, plan.settings, height=height)


def left_out_layer(plan: Plan, selected: Sequence[str] = ()) -> folium.FeatureGroup:
    visits = tuple(replace(v, remedy=without_options(v.remedy)) for v in plan.unassigned)
    return maps.left_out_layer(
        replace(plan, unassigned=visits), selected=selected, language=wording().language
    )


def frame_of(plan: Plan) -> list[Position]:
    """What the map opens on. It must not depend on the routes, or an edit would reset the view."""
    homes = (place for rep in plan.team for place in (rep.start, rep.end))
    bases = [place for place in (*homes, plan.settings.depot) if place]
    return [*shop_positions(shop for shop in plan.shops if not shop.fault).values(), *bases]
