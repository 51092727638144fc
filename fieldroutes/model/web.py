"""Manners towards servers: how we name ourselves and them, and the pauses that they ask for."""

from __future__ import annotations

import time
from collections.abc import Mapping
from contextlib import suppress
from email.utils import parsedate_to_datetime
from urllib.parse import urlsplit

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message

BUSY = {429, 502, 503, 504}
USER_AGENT = "Fieldroutes/1 (route planner for field teams)"


def host_of(url: str) -> str:
    """Its host and port, without any password or key; empty if it is no web address."""
    try:
        parts = urlsplit(url)
        host, port = (parts.hostname or "").rstrip("."), parts.port
    except ValueError:
        return ""
    if not host or parts.scheme not in ("http", "https") or port == 0:
        return ""
    if ":" in host:
        host = f"[{host}]"
    return host if port in (None, 80, 443) else f"{host}:{port}"


def retry_after(headers: Mapping[str, str], *, most: float, default: float = 0.0) -> float:
    """The seconds of pause that a reply asks for, as a number or as a date."""
    asked = headers.get("Retry-After", "").strip()
    with suppress(ValueError, OverflowError):
        is_seconds = asked.isdecimal()
        pause = int(asked) if is_seconds else parsedate_to_datetime(asked).timestamp() - time.time()
        return max(0.0, min(pause, most))
    return default


def server_name(url: str) -> str:
    """Host and port, for messages: the rest of an address may hold a password or a key."""
    if name := host_of(url):
        return name
    raise InputError(
        Message("The server's address is not a web address."),
        Message("Write it like http://localhost:5000."),
    )
