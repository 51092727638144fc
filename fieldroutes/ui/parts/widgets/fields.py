"""Widgets that start from a stored value and return the user's."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from fieldroutes.model.message import Message
from fieldroutes.ui import tab
from fieldroutes.ui.words import date_format, labels, plain

Option = TypeVar("Option")

_EARLIEST, _LATEST = dt.date(1900, 1, 1), dt.date(2999, 12, 31)


def radio(label: str, options: Mapping[Any, Message], value: Any, name: str, **more: Any) -> Any:
    words = labels(options, markdown=True)
    return st.radio(label, list(options), _index(options, value), words, tab.key(name), **more)


def choice(label: str, options: Mapping[Any, Message], value: Any, name: str, **more: Any) -> Any:
    index = _index(options, value)
    return st.selectbox(label, list(options), index, labels(options), tab.key(name), **more)


def several(
    label: str,
    options: Iterable[Option],
    values: Iterable[Option],
    name: str,
    words: Callable[[Option], str] = str,
    empty: Message = Message("None"),  # noqa: B008
    **more: Any,
) -> list[Option]:
    known = dict.fromkeys(options)
    chosen = [value for value in values if value in known]
    return st.multiselect(
        label, list(known), chosen, words, tab.key(name), placeholder=plain(empty),
        select_all=False, wrap=True, **more,
    )  # fmt: skip


def text(label: str, value: str | None, name: str, **more: Any) -> str:
    return (st.text_input(label, value or "", key=tab.key(name), **more) or "").strip()


def number(label: str, value: Any, name: str, lowest: Any, highest: Any, **more: Any) -> Any:
    """A whole number if the limits are. A stored value outside them widens them."""
    if value is not None:
        value = type(lowest)(value)
        lowest, highest = min(lowest, value), max(highest, value)
    return st.number_input(label, lowest, highest, value, key=tab.key(name), **more)


def optional_number(label: str, value: Any, name: str, lowest: Any, empty: Message) -> Any:
    """Streamlit lets a number be cleared only if it began empty, so the value is put in after."""
    key = tab.key(name)
    if value is not None and key not in st.session_state:
        st.session_state[key] = type(lowest)(value)
    return st.number_input(label, lowest, None, None, key=key, placeholder=plain(empty))


def day(label: str, value: dt.date, name: str) -> dt.date:
    return st.date_input(label, value, _EARLIEST, _LATEST, tab.key(name), format=date_format())


def upload(label: str, name: str, **more: Any) -> UploadedFile | None:
    """The file stays until `tab.reset_widgets`, which whoever takes it must call."""
    return st.file_uploader(label, key=tab.key(name), **more)


def _index(options: Iterable[Any], value: Any) -> int:
    return next((index for index, option in enumerate(options) if option == value), 0)
