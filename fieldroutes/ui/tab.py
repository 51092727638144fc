"""What one browser tab has open. The truth is in the store; a reload finds it by the address."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st

from fieldroutes import store
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan
from fieldroutes.model.settings import Settings
from fieldroutes.ui import deployment

Value = TypeVar("Value")


def has_project() -> bool:
    return st.session_state.get("project") is not None


def project() -> store.Project:
    return st.session_state["project"]


def switch_to(opened: store.Project | None) -> None:
    st.session_state.update(project=opened, memos={}, selection=(), conflict=None, watching=None)
    st.session_state["receipt"] = None
    reset_widgets()


def refresh() -> None:
    """Take up what other tabs and workers have saved."""
    project().refresh()
    reset_widgets()


def today() -> dt.date:
    return dt.date.today()


def key(name: str) -> str:
    """The key of a widget that shows a stored value, and starts again on `reset_widgets`."""
    return f"{name}-{st.session_state.get('generation', 0)}"


def reset_widgets() -> None:
    st.session_state["generation"] = st.session_state.get("generation", 0) + 1


def memo(name: str, version: object, make: Callable[[], Value]) -> Value:
    """The value that `make` gave last time, while the version and the project are the same."""
    memos = st.session_state.setdefault("memos", {})
    if name not in memos or memos[name][0] != version:
        memos[name] = (version, make())
    return memos[name][1]


def notify(message: Message) -> None:
    """A passing word that is shown after the next rerun."""
    st.session_state.setdefault("notices", []).append(message)


def write(action: Callable[..., object]) -> None:
    """Call `action(force=False)`. If another tab saved first, stop and let the user choose."""
    try:
        action(force=False)
    except store.ConflictError:
        st.session_state["conflict"] = action
        st.rerun()


def save(**values: Any) -> None:
    opened = project()
    write(lambda force: opened.save(force=force, **values))


def settings() -> Settings:
    return deployment.permitted(project().settings)


def change_settings(**changes: Any) -> None:
    before = settings()
    if (after := replace(before, **changes)) != before:
        save(settings=after)


def plan_info() -> store.PlanInfo | None:
    """The plan on show: the one last made or chosen, else the newest."""
    plans, chosen = project().plans(), project().state("shown")
    return next((info for info in plans if info.id == chosen), plans[0] if plans else None)


def show_plan(plan_id: int) -> None:
    save(states={"shown": plan_id})


def plan(plan_id: int) -> Plan:
    """Every stored plan reaches the pages through here, and so loses any source not permitted."""
    stored = project().plan(plan_id)
    allowed = deployment.permitted(stored.settings)
    return stored if allowed == stored.settings else replace(stored, settings=allowed)
