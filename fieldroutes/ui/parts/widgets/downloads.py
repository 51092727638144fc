"""Buttons that make a file when they are clicked."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st

from fieldroutes import exports
from fieldroutes.model.plan import Plan
from fieldroutes.ui import tab
from fieldroutes.ui.words import t, wording


def button(label: str, make: Callable[[], Any], name: str, kind: str, **more: Any) -> None:
    """`make` runs on a thread of Streamlit's that has no tab, so it must need nothing from one."""
    options: dict[str, Any] = {"icon": ":material/download:", "width": "stretch"} | more
    st.download_button(label, make, name, kind, on_click="ignore", **options)


def usual_csv_style() -> str:
    """The one that Excel opens in the tab's language."""
    return "comma" if wording().language == "en" else "semicolon"


def csv_style() -> str:
    """The one chosen on the Export page, if any."""
    return tab.project().state("export", {}).get("csv_style", usual_csv_style())


def routes_table(plan: Plan) -> None:
    style = csv_style()

    def render() -> bytes:
        return exports.render(plan, "csv", csv_style=style)[1]

    button(t("Download CSV"), render, "routes.csv", "text/csv", width="content")
