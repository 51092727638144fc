"""Charts, as Vega-Lite specifications. Users' text appears only as data, never as a field name."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from fieldroutes.model.message import Message
from fieldroutes.ui.words import plain, wording

ACCENT, MUTED = "#178a92", "#9aa7a9"
_COMMAS = {"decimal": ",", "thousands": ".", "grouping": [3], "currency": ["", ""]}
# The height follows the rows. While a specification stays the same, the browser only swaps the
# data, which is much quicker than building the chart anew.
ROW_BY_ROW = {"height": {"step": 26}, "autosize": {"type": "fit-x", "contains": "padding"}}


def draw(rows: Sequence[Mapping[str, Any]], spec: dict[str, Any], description: Message) -> None:
    """Each row's `note` is its tooltip."""
    if wording().language != "en":
        spec = spec | {"config": {"locale": {"number": _COMMAS}}}
    spec["encoding"]["tooltip"] = {"field": "note", "type": "nominal"}
    st.vega_lite_chart(pd.DataFrame(rows), spec, width="stretch", alt=plain(description))


def names_axis() -> dict[str, Any]:
    """Each row's `name` down the side, in the order of the rows."""
    axis = {"labelLimit": 170, "labelOverlap": False}
    return {"field": "name", "type": "nominal", "sort": None, "title": None, "axis": axis}


def bars(rows: Sequence[Mapping[str, Any]], title: Message) -> None:
    """A bar for each row's `name`, `value` and `colour`."""
    spec = {
        "mark": {"type": "bar", "cornerRadiusEnd": 3},
        **ROW_BY_ROW,
        "encoding": {
            "y": names_axis(),
            "x": {"field": "value", "type": "quantitative", "title": plain(title)},
            "color": {"field": "colour", "type": "nominal", "scale": None},
        },
    }
    draw(rows, spec, title)
