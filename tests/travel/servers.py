"""Servers on loopback: the real OSRM that `.ci/install-osrm` installs, and a scripted one."""

import json
import os
import shutil
import socket
import subprocess
import threading
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote_plus

OSRM_MISSING = "OSRM is not installed (run .ci/install-osrm)"


def find_osrm():
    root = Path(os.environ.get("FIELDROUTES_OSRM") or Path(__file__).parents[2] / ".ci" / "osrm")
    return next(root.glob("lib/python*/site-packages/osrm"), None)


def prepare_osrm(extract, profile, folder):
    """`extract` is a file named `*.osm` or `*.osm.pbf`; `profile` is car, bicycle or foot."""
    osrm, copy = find_osrm(), shutil.copy(extract, folder)
    data = folder / f"{Path(extract).name.split('.')[0]}.osrm"
    lua = osrm / "share" / "profiles" / f"{profile}.lua"
    subprocess.run(
        [osrm / "bin" / "osrm-extract", "-p", lua, copy], check=True, capture_output=True
    )
    subprocess.run([osrm / "bin" / "osrm-contract", data], check=True, capture_output=True)
    return data


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def osrm_server(data, *options, port=None):
    port = port or free_port()
    command = [find_osrm() / "bin" / "osrm-routed", "-i", "127.0.0.1", "-p", str(port), *options]
    with subprocess.Popen([*command, data], stdout=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None:
                with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.02)
            assert server.poll() is None, "osrm-routed did not start"
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


@contextmanager
def scripted_server(*replies):
    """Gives its URL and a list of what it was asked.

    A reply is (status, body), or None to hang. The last one is repeated.
    """
    asked, closing = [], threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
            reply = replies[min(len(asked), len(replies) - 1)]
            asked.append(unquote_plus(f"{self.path} {body} {self.headers['User-Agent']}"))
            if reply is None:
                closing.wait()
                return
            status, content = reply
            self.send_response(status)
            self.send_header("Retry-After", "0")
            self.end_headers()
            self.wfile.write(
                (content if isinstance(content, str) else json.dumps(content)).encode()
            )

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", asked
        finally:
            closing.set()
            server.shutdown()
