"""Fetches an area's streets through osmnx. Run as a program: URL, seconds, file, four sides.

It has a process of its own because osmnx replaces `socket.getaddrinfo`, keeps its settings in
globals and cannot be interrupted. On failure it prints a kind of `download`'s and a detail.
"""

from __future__ import annotations

import json
import sys
import time
from collections import OrderedDict
from typing import Any

import osmium
import osmnx
import requests
from osmnx._overpass import _overpass_request

from fieldroutes.model.web import BUSY, USER_AGENT, retry_after
from fieldroutes.travel.streets.area import Area

_PIECE_DEGREES = 0.25
_QUERY_SECONDS = 180
_TRIES = 5
_QUERY = (
    "[out:json][timeout:{seconds}];way[highway]({box})->.ways;"
    '(.ways;node(w.ways);rel(bw.ways)[type~"^restriction"];);out body;'
)


class _Failure(Exception):
    """Its arguments are the kind and the detail."""


def fetch(url: str, seconds: float, file: str, area: Area) -> None:
    osmnx.settings.overpass_url = url
    osmnx.settings.requests_timeout = seconds
    osmnx.settings.use_cache = False
    osmnx.settings.overpass_rate_limit = False  # or it sleeps a minute if there is no status page
    osmnx.settings.doh_url_template = None  # or it asks a public resolver for unknown names
    osmnx.settings.http_user_agent = osmnx.settings.http_referer = USER_AGENT
    # Raising here comes before osmnx's own retries, which never end.
    osmnx.settings.requests_kwargs = {"hooks": {"response": _raise_for_status}}
    elements: dict[tuple[str, int], dict[str, Any]] = {}
    for piece in area.pieces(_PIECE_DEGREES):
        query = _QUERY.format(seconds=_QUERY_SECONDS, box=",".join(f"{side:.6f}" for side in piece))
        elements |= {(element["type"], element["id"]): element for element in _ask(query)}
    ways = [element for (kind, _), element in elements.items() if kind == "way"]
    if not ways:
        raise _Failure("empty", "")
    if any(("node", node) not in elements for way in ways for node in way["nodes"]):
        raise _Failure("cut", "missing nodes")
    _write(file, elements)


def _raise_for_status(response: requests.Response, **_: Any) -> None:
    response.raise_for_status()


def _ask(query: str) -> list[dict[str, Any]]:
    for attempt in range(1, _TRIES + 1):
        try:
            reply = _overpass_request(OrderedDict(data=query))
            break
        except requests.HTTPError as error:
            response: Any = error.response
            status = response.status_code
            if status not in BUSY or attempt == _TRIES:
                raise _Failure("busy" if status in BUSY else "refused", f"HTTP {status}") from error
            time.sleep(retry_after(response.headers, most=60, default=5 * attempt))
    # A query that ran out of time or memory still comes as HTTP 200, with what it had so far.
    if remark := reply.get("remark"):
        raise _Failure("cut", str(remark)[:200])
    return reply["elements"]


def _write(file: str, elements: dict[tuple[str, int], dict[str, Any]]) -> None:
    objects = osmium.osm.mutable
    with osmium.SimpleWriter(osmium.io.File(file, "pbf"), overwrite=True) as writer:
        for kind in ("node", "way", "relation"):
            for key in sorted(key for key in elements if key[0] == kind):
                element = elements[key]
                common = {"id": element["id"], "tags": element.get("tags", {})}
                if kind == "node":
                    writer.add(objects.Node(location=(element["lon"], element["lat"]), **common))
                elif kind == "way":
                    writer.add(objects.Way(nodes=element["nodes"], **common))
                else:
                    members = [(m["type"][0], m["ref"], m["role"]) for m in element["members"]]
                    writer.add(objects.Relation(members=members, **common))


def main(url: str, seconds: str, file: str, *sides: str) -> None:
    try:
        fetch(url, float(seconds), file, Area(*map(float, sides)))
        return
    except _Failure as failure:
        verdict = failure.args
    except requests.Timeout:
        verdict = "late", ""
    except requests.ConnectionError:
        verdict = "unreachable", ""
    except (requests.RequestException, ValueError, KeyError, TypeError) as error:
        verdict = "cut", type(error).__name__
    print(json.dumps(verdict))
    sys.exit(1)


if __name__ == "__main__":
    main(*sys.argv[1:])
