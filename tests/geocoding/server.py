"""A geocoding server on loopback that answers from a script and notes what it was asked."""

import json
import threading
import time
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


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


class Server(ThreadingHTTPServer):
    """Sends `replies` in order; after them, finds every address as a house."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.replies = []
        self.requests = []
        self.closing = threading.Event()

    @property
    def asked(self):
        return [request.query["q"] for request in self.requests]

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *error):
        self.closing.set()
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        query = dict(parse_qsl(url.query))
        self.server.requests.append(Request(url.path, query, dict(self.headers), time.time()))
        found = Reply([nominatim(*query["q"].split(",")[0].rsplit(" ", 1))])
        reply = self.server.replies.pop(0) if self.server.replies else found
        if reply.hangs:
            self.server.closing.wait()
            return
        self.send_response(reply.status)
        for name, value in reply.headers.items():
            self.send_header(name, value)
        self.end_headers()
        body = reply.body if isinstance(reply.body, str) else json.dumps(reply.body)
        self.wfile.write(body.encode())

    def log_message(self, *details):
        pass
