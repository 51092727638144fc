"""The least Streamlit app that uses the maps as the dashboard does."""

import json

import streamlit as st
from streamlit_folium import st_folium

from fieldroutes.exports import maps
from tests.exports.plans import AWKWARD, awkward_plan

plan = awkward_plan()
reps = AWKWARD[:2] if st.toggle("Two reps") else None
result = st_folium(
    maps.base_map(maps.plan_positions(plan), tiles=None, dark=True, lasso=True),
    feature_group_to_add=[
        maps.territories_layer(plan, reps=reps),
        maps.routes_layer(plan, reps=reps, selected=AWKWARD[:1]),
        maps.pins_layer([maps.Marker("pin", (-34.595, -58.39), "{{'x'}}", "Note", warning=True)]),
    ],
    returned_objects=["last_active_drawing"],
    height=450,
    use_container_width=True,
)
st.text(json.dumps([maps.clicked_shop(result), maps.circled_shops(result, plan.shops)]))
