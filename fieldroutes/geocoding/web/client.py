"""Asks a geocoding server politely: in turn, with few retries, and never after a refusal."""

from __future__ import annotations

import math
import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import requests

from fieldroutes.geocoding.terms import is_public
from fieldroutes.geocoding.web.ledger import Ledger
from fieldroutes.model.errors import InputError, OutsideError
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor
from fieldroutes.model.web import USER_AGENT, host_of, retry_after

TIMEOUT_SECONDS = 10.0
ATTEMPTS = 3
LONGEST_WAIT_SECONDS = 60.0  # a server that wants a longer pause ends the run
_LONGEST_BAN_SECONDS = 24 * 3600.0


class NoAnswerError(OutsideError):
    """This address got no answer. The next one may."""


class Client:
    def __init__(self, url: str, ledger: Ledger, monitor: Monitor) -> None:
        self._url = url
        self._host = host_of(url)
        self._ledger = ledger
        self._monitor = monitor
        self._interval = seconds_between_requests(url)

    def ask(self, query: dict[str, str], unwrap: Callable[[Any], list[Any]]) -> list[Any]:
        """The results in the reply. `unwrap` raises ValueError on a reply of the wrong shape."""
        attempt = 0
        while True:
            attempt += 1
            self._wait_for_turn()
            try:
                return self._send(query, unwrap)
            except _RetryableError as failure:
                self._ledger.hold_off(self._interval * 2**attempt)
                if attempt == ATTEMPTS:
                    raise failure.final from failure
            finally:
                # Counted from the reply too, so that no delay on the way can bunch two requests.
                self._ledger.hold_off(self._interval)

    def _wait_for_turn(self) -> None:
        self._monitor.raise_if_stopped()
        while wait := self._ledger.take_turn(self._interval):
            if wait > max(LONGEST_WAIT_SECONDS, self._interval * 2**ATTEMPTS):
                raise OutsideError(
                    Message(
                        "{host} asked for a pause, which ends in {minutes} min.",
                        host=self._host,
                        minutes=math.ceil(wait / 60),
                    ),
                    _try_later(),
                )
            self._monitor.stop.wait(wait)
            self._monitor.raise_if_stopped()

    def _send(self, query: dict[str, str], unwrap: Callable[[Any], list[Any]]) -> list[Any]:
        host = self._host
        try:
            reply = requests.get(
                self._url, query, headers={"User-Agent": USER_AGENT}, timeout=TIMEOUT_SECONDS
            )
        except requests.Timeout as error:
            text = Message("{host} did not answer in time.", host=host)
            raise _RetryableError(NoAnswerError(text, _try_later())) from error
        except (requests.RequestException, ValueError) as error:
            text = Message("{host} cannot be reached.", host=host)
            remedy = Message("Check the connection and the geocoder's URL, or use a map extract.")
            raise _RetryableError(OutsideError(text, remedy)) from error
        if reply.status_code != 200:
            raise self._refusal(reply)
        try:
            return unwrap(reply.json())
        except ValueError as error:
            text = Message("{host} sent a reply that is empty or not a geocoder's.", host=host)
            raise _RetryableError(NoAnswerError(text, _check_url())) from error

    def _refusal(self, reply: requests.Response) -> Exception:
        host, status = self._host, reply.status_code
        self._ledger.hold_off(retry_after(reply.headers, most=_LONGEST_BAN_SECONDS))
        if status in (401, 403):
            return OutsideError(
                Message("{host} has blocked our requests ({status}).", host=host, status=status),
                Message("Do not retry: use a map extract or another server."),
            )
        if status == 429:
            text = Message("{host} says that it gets too many requests (429).", host=host)
            return _RetryableError(OutsideError(text, _try_later()))
        if status >= 500:
            text = Message("{host} is overloaded or down ({status}).", host=host, status=status)
            return _RetryableError(NoAnswerError(text, _try_later()))
        text = Message("{host} refused the request ({status}).", host=host, status=status)
        return (NoAnswerError if status in (400, 414) else OutsideError)(text, _check_url())


class _RetryableError(Exception):
    def __init__(self, final: OutsideError) -> None:
        self.final = final  # what to raise when no attempt is left


def seconds_between_requests(url: str) -> float:
    """One second, or what FIELDROUTES_GEOCODER_RATE says; never less on a public server."""
    rate = math.nan
    with suppress(ValueError):
        rate = float(os.environ.get("FIELDROUTES_GEOCODER_RATE") or 1)
    if not rate > 0:
        raise InputError(
            Message("FIELDROUTES_GEOCODER_RATE must be a number of requests a second, above 0.")
        )
    return max(1.0, 1 / rate) if is_public(url) else 1 / rate


def _try_later() -> Message:
    return Message("Try again later. The addresses found so far are kept.")


def _check_url() -> Message:
    return Message("Check the geocoder's URL, and whether it is a Nominatim or a Photon server.")
