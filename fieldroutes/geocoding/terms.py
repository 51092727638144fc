"""Which server a geocoder is, and what its user must be told."""

from __future__ import annotations

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.settings import Settings
from fieldroutes.model.web import host_of

PUBLIC_URLS = {
    "nominatim": "https://nominatim.openstreetmap.org",
    "photon": "https://photon.komoot.io",
}
NOMINATIM_POLICY_URL = "https://operations.osmfoundation.org/policies/nominatim/"


def service_url(settings: Settings) -> str:
    """The chosen geocoder's URL: the public one only when no other is given."""
    if settings.geocoder not in PUBLIC_URLS:
        raise InputError(Message("Say which geocoder to use: nominatim or photon."))
    url = (settings.geocoder_url or PUBLIC_URLS[settings.geocoder]).strip()
    if not host_of(url):
        raise InputError(
            Message("The geocoder's URL cannot be understood."),
            Message("Write it in full, such as http://localhost:8080."),
        )
    return url


def is_public(url: str) -> bool:
    return host_of(url) in map(host_of, PUBLIC_URLS.values())


def policy(settings: Settings) -> tuple[Message, ...]:
    """What leaves the machine, and the service's terms. Show it before the service is used."""
    if not settings.geocoder:
        return ()
    host = host_of(service_url(settings))
    sent = Message(
        "Addresses that have no position, reps' addresses included, are sent to {host}. "
        "Names and other columns are not sent. Answers are kept, so each address is sent once.",
        host=host,
    )
    if host == host_of(PUBLIC_URLS["nominatim"]):
        return sent, *_nominatim_terms()
    if host == host_of(PUBLIC_URLS["photon"]):
        return sent, Message(
            "This is komoot's free Photon server. It slows down or blocks heavy users. "
            "For long lists use a map extract or a server of your own."
        )
    return (sent,)


def credit(settings: Settings) -> Message | None:
    """The attribution to show beside geocoded positions."""
    if settings.geocoder or settings.osm:
        return Message("Addresses © OpenStreetMap contributors, under the ODbL.")
    return None


def _nominatim_terms() -> tuple[Message, ...]:
    return (
        Message(
            "This is the OpenStreetMap Foundation's public server. By choosing it you take on its "
            "usage policy: {url}",
            url=NOMINATIM_POLICY_URL,
        ),
        Message(
            "It allows small, one-off lists at one address a second, from one computer. Jobs that "
            "recur or run for more than a day may ask for four a minute. For long lists use a map "
            "extract or a server of your own."
        ),
        Message(
            "It must not be sent personal data: give reps' homes as positions, not as addresses."
        ),
    )
