"""Manners towards servers."""

from __future__ import annotations

from typing import Any
from urllib.parse import urlsplit

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message

USER_AGENT = "Fieldroutes (route planner for field reps)"
BUSY = {429, 502, 503, 504}


def pause_after(response: Any, default: float) -> float:
    """Seconds to wait before asking a busy server again."""
    asked = response.headers.get("Retry-After", "")
    return min(int(asked), 60) if asked.isdecimal() else default


def server_name(url: str) -> str:
    """Host and port, for messages: the rest of an address may hold a password or a key."""
    try:
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return parts.netloc.rpartition("@")[2]
    except ValueError:
        pass
    raise InputError(
        Message("The server's address is not a web address."),
        Message("Write it like http://localhost:5000."),
    )
