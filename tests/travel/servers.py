"""Servers on loopback: the real OSRM that `.ci/install-osrm` installs, and a scripted one."""

import os
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import unquote_plus

from tests.loopback import LoopbackServer, QuietHandler, free_port

OSRM_MISSING = "OSRM is not installed (run .ci/install-osrm)"


def find_osrm():
    root = Path(os.environ.get("FIELDROUTES_OSRM") or Path(__file__).parents[2] / ".ci" / "osrm")
    return next(root.glob("lib/python*/site-packages/osrm"), None)


def prepare_osrm(extract, profile, folder, *options):
    """`extract` is a file named `*.osm` or `*.osm.pbf`; `profile` is car, bicycle or foot."""
    osrm, copy = find_osrm(), shutil.copy(extract, folder)
    data = folder / f"{Path(extract).name.split('.')[0]}.osrm"
    lua = osrm / "share" / "profiles" / f"{profile}.lua"
    for program, *arguments in (("extract", "-p", lua, *options, copy), ("contract", data)):
        subprocess.run(
            [osrm / "bin" / f"osrm-{program}", *arguments], check=True, capture_output=True
        )
    return data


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
    asked = []

    class Handler(QuietHandler):
        def do_GET(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
            reply = replies[min(len(asked), len(replies) - 1)]
            asked.append(unquote_plus(f"{self.path} {body} {self.headers['User-Agent']}"))
            if reply is None:
                self.server.closing.wait()
                return
            status, content = reply
            self.answer(status, content, {"Retry-After": "0"})

        do_POST = do_GET

    with LoopbackServer(Handler) as server:
        yield server.url, asked
