"""Words in the tab's language.

Streamlit reads labels and messages as Markdown, so `t` and `say` escape what they return. `plain`
is for the places that take text as it is: options, table cells, charts and placeholders.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import streamlit as st

from fieldroutes.exports import Wording
from fieldroutes.language import catalogue
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Route
from fieldroutes.model.shop import Shop

_MARKUP = re.compile(r"[\\`*_\[\]<>#|~$&]|^[-+=]")
_NUMBERED = re.compile(r"^\d+(?=[.)]( |$))")
# Emoji codes, icons, bare links and arrows are found after escapes are undone; a joiner parts them.
_SHORTCUTS = re.compile(
    r":(?=[^\s\d]|\w{3,}:)|www(?=\.)|@(?=\w)|-(?=[->])|<(?=[-=])|[>~](?==)", re.I
)
_JOINER = "\u2060"
_OPTIONS = re.compile(r" \((--[^)]*|\{options\})\)")  # of the command line


def escape(text: str) -> str:
    """Markdown that shows the text as typed, on one line."""
    parted = _SHORTCUTS.sub(rf"\g<0>{_JOINER}", " ".join(text.split()))
    return _NUMBERED.sub(r"\g<0>\\", _MARKUP.sub(r"\\\g<0>", parted))


def wording() -> Wording:
    return Wording(st.session_state.get("language", "en"), st.session_state.get("units", "km"))


def plain(message: Message | Remark) -> str:
    whole = message.message if isinstance(message, Remark) else message
    return wording().say(without_options(whole))


def without_options(message: Message) -> Message:
    """Without brackets such as "(--rolling)". Only templates are cut, never a user's text."""
    template = message.template
    if _OPTIONS.search(template):
        template = _OPTIONS.sub("", catalogue(wording().language).get(template, template))
    values = {
        name: without_options(value) if isinstance(value, Message) else value
        for name, value in message.values.items()
    }
    return Message(template, **values)


def say(message: Message | Remark) -> str:
    return escape(plain(message))


def t(template: str, /, **values: Any) -> str:
    return say(Message(template, **values))


def as_typed(text: str) -> Message:
    """Text that is not to be translated, for where a message is wanted."""
    return Message("{text}", text=text)


def labels(options: Mapping[Any, Message], *, markdown: bool = False) -> Callable[[Any], str]:
    """A `format_func`. Radio buttons and pills read Markdown; drop-down lists do not."""
    words = {key: say(text) if markdown else plain(text) for key, text in options.items()}
    return lambda key: words.get(key, str(key))


def shop_name(shop: Shop) -> str:
    return shop.name or shop.address or shop.id


def estimated_reps(routes: Iterable[Route]) -> set[str]:
    """Who has a leg that is only estimated as a straight line."""
    return {route.rep for route in routes if any(leg.estimated for leg in route.legs)}


def distance(metres: float, *, estimated: bool) -> str:
    """Plain text, behind `~` if it is in part an estimate."""
    return "~" * estimated + wording().distance(metres)


def date_format() -> Any:
    return "YYYY-MM-DD" if wording().language == "en" else "DD/MM/YYYY"
