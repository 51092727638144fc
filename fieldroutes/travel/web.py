"""What the clients of OSRM and Overpass share."""

from __future__ import annotations

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.web import host_of

BUSY = {429, 502, 503, 504}


def server_name(url: str) -> str:
    """Host and port, for messages: the rest of an address may hold a password or a key."""
    if name := host_of(url):
        return name
    raise InputError(
        Message("The server's address is not a web address."),
        Message("Write it like http://localhost:5000."),
    )
