"""A geocoding server on loopback that answers from a script and notes what it was asked."""

import time
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, urlsplit

from tests.loopback import LoopbackServer, QuietHandler


@dataclass
class Reply:
    body: object = ""
    status: int = 200
    headers: dict = field(default_factory=dict)
    hangs: bool = False


@dataclass
class Request:
    path: str
    query: dict
    headers: dict
    time: float


def nominatim(road, number=None, lat=41.15, lon=-8.61, *, rank=30, city="Porto", **more):
    address = {"road": road, "house_number": number, "city": city}
    return {
        "lat": str(lat),
        "lon": str(lon),
        "place_rank": rank,
        "display_name": ", ".join(filter(None, (number, road, city))),
        "address": {key: value for key, value in address.items() if value},
        **more,
    }


def photon(lat=41.15, lon=-8.61, **properties):
    geometry = {"type": "Point", "coordinates": [lon, lat]}
    return {"features": [{"geometry": geometry, "properties": properties}]}


class Server(LoopbackServer):
    """Sends `replies` in order; after them, finds every address as a house."""

    def __init__(self):
        super().__init__(_Handler)
        self.replies = []
        self.requests = []

    @property
    def asked(self):
        return [request.query["q"] for request in self.requests]


class _Handler(QuietHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        query = dict(parse_qsl(url.query))
        self.server.requests.append(Request(url.path, query, dict(self.headers), time.time()))
        found = Reply([nominatim(*query["q"].split(",")[0].rsplit(" ", 1))])
        reply = self.server.replies.pop(0) if self.server.replies else found
        if reply.hangs:
            self.server.closing.wait()
            return
        self.answer(reply.status, reply.body, reply.headers)
