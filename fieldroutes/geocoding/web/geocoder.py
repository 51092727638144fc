"""Finds an address through a server, and holds each result against what was asked."""

from __future__ import annotations

import hashlib
import re
from urllib.parse import urlsplit

from fieldroutes.geocoding.hits import SAME_PLACE_METRES, Hit, Precision
from fieldroutes.geocoding.names import Likeness, likeness, parse_name
from fieldroutes.geocoding.readings import AddressReading, readings
from fieldroutes.geocoding.terms import service_url
from fieldroutes.geocoding.vocabulary import UNIT_WORDS
from fieldroutes.geocoding.web.client import Client, NoAnswerError
from fieldroutes.geocoding.web.ledger import Ledger
from fieldroutes.geocoding.web.services import SERVICES, Candidate
from fieldroutes.geocoding.words import door_numbers, leading_digits, plain_words
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.sphere import metres_between
from fieldroutes.model.team import Position
from fieldroutes.model.web import host_of

FAILURES_IN_A_ROW = 3  # then it is the server that fails, not the addresses

# "local 3" after the number makes these servers find nothing.
_UNIT = re.compile(
    rf"(?<=\d)[\s,-]+(?:{'|'.join(sorted(UNIT_WORDS - {'km'}))})\b\.?(?:\s*(?:\d+\w?|\w)\b[º°]?)?"
    r"(?=\s*(?:,|$))",
    re.IGNORECASE,
)


class WebGeocoder:
    """For one run: it counts the failures."""

    def __init__(self, settings: Settings, monitor: Monitor) -> None:
        parts = urlsplit(service_url(settings))
        self._service = SERVICES[str(settings.geocoder)]
        path = parts.path.rstrip("/")
        if not path.removesuffix(".php").endswith(self._service.path):
            path += self._service.path
        url = parts._replace(path=path, fragment="").geturl()
        # Hashed, since a URL may hold a key.
        self._ledger = Ledger(hashlib.sha256(url.encode()).hexdigest()[:24], host_of(url))
        self._client = Client(url, self._ledger, monitor)
        self._failures: list[NoAnswerError] = []
        self._has_answered = False

    def candidates(self, address: str) -> list[Hit]:
        """The most precise of the places that fit the address."""
        text = _UNIT.sub("", address)
        answer = self._ledger.answer(text.casefold())
        if answer is None:
            try:
                query = {"q": text, **self._service.options}
                answer = self._client.ask(query, self._service.results_in)
            except NoAnswerError as error:
                self._failures.append(error)
                if len(self._failures) == FAILURES_IN_A_ROW:
                    raise
                return [Hit(failure=error.remark.text)]
            self._ledger.keep(text.casefold(), answer)
        self._failures.clear()
        self._has_answered = True
        return _best_hits([self._service.read(result) for result in answer], text)

    def finish(self) -> None:
        """A server that answered nothing has failed, however short the list was."""
        if self._failures and not self._has_answered:
            raise self._failures[-1]


def _best_hits(results: list[Candidate], address: str) -> list[Hit]:
    asked = readings(address, is_place=lambda words: False)
    hits = [Hit(result.position, _precision(result, asked), result.label) for result in results]
    words = set(plain_words(address))
    # Among namesakes, the one whose label repeats the town or the postcode.
    merits = [(-hit.rank, len(words.intersection(plain_words(hit.matched)))) for hit in hits]
    places: dict[Position, Hit] = {}  # a building and the shops in it are one place
    for result, hit, merit in zip(results, hits, merits, strict=True):
        is_new = all(metres_between(result.position, at) > SAME_PLACE_METRES for at in places)
        if merit == max(merits) and hit.precision != "none" and is_new:
            places[result.position] = hit
    return list(places.values())


def _precision(result: Candidate, asked: list[AddressReading]) -> Precision:
    """Both servers answer with something else when they lack what was asked for."""
    if result.precision == "area":
        return "area"
    if not result.is_itemised or (result.number and not result.street):
        return _by_label(result, asked)
    same_number = [reading for reading in asked if _has_number(result.number, reading.number)]
    if _fit(result.street, same_number).is_sure:
        return result.precision
    is_related = same_number or _fit(result.street, asked) or _fit(result.landmark, asked).is_sure
    return "street" if is_related else "none"


def _by_label(result: Candidate, asked: list[AddressReading]) -> Precision:
    """For a result that does not list the parts of its address."""
    for labelled in readings(result.label, is_place=lambda words: False):
        same_number = [reading for reading in asked if _has_number(labelled.number, reading.number)]
        if _fit(" ".join(labelled.street), same_number).is_sure:
            return result.precision
    has_number = any(reading.number or parse_name(reading.street).kind for reading in asked)
    return "street" if has_number else "area"


def _fit(name: str, asked: list[AddressReading]) -> Likeness:
    typed = (words for reading in asked for words in (reading.street, reading.crossing))
    found = parse_name(name)
    return max((likeness(parse_name(words), found) for words in typed), default=Likeness.NONE)


def _has_number(found: str, asked: str) -> bool:
    return bool(asked) and leading_digits(asked) in map(leading_digits, door_numbers(found))
