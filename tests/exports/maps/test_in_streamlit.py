import json
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.exports.plans import AWKWARD
from tests.exports.pointing import shown, spot, tooltip
from tests.loopback import free_port

HERE = Path(__file__).parent


@pytest.fixture
def address():
    port = free_port()
    command = [sys.executable, "-m", "streamlit", "run", str(HERE / "map_app.py")]
    command += ["--server.address=127.0.0.1", f"--server.port={port}", "--server.headless=true"]
    command += ["--browser.gatherUsageStats=false", "--server.fileWatcherType=none"]
    with subprocess.Popen(command, cwd=HERE.parents[1], stdout=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None and not is_listening(port):
                time.sleep(0.2)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def is_listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def test_clicks_lasso_and_filters_in_a_map_that_keeps_its_view(page, address):
    def wait_for_answer(clicked, circled):
        page.get_by_text(json.dumps([clicked, circled])).wait_for()

    page.set_default_timeout(120_000)
    page.goto(address)
    element = page.wait_for_selector("iframe")
    frame = element.content_frame()
    frame.wait_for_function("window.Fieldroutes?.drawings.length === 3")

    assert tooltip(frame, "pin") == ["{{'x'}}", "Note"]
    for text in AWKWARD[:5]:
        assert tooltip(frame, text)[0] == f"1. {text}"
        wait_for_answer(text, [])

    frame.get_by_role("button", name="Draw round shops").click()
    corner, centre = element.bounding_box(), spot(frame, AWKWARD[4])
    for index, (right, down) in enumerate([(-25, -25), (25, -25), (25, 25), (-25, 25)]):
        page.mouse.move(corner["x"] + centre["x"] + right, corner["y"] + centre["y"] + down)
        if index == 0:
            page.mouse.down()
    page.mouse.up()
    wait_for_answer(None, [AWKWARD[4]])

    frame.evaluate("void Fieldroutes.map.setZoom(13, { animate: false })")
    page.get_by_text("Two reps").click()
    frame.wait_for_function("Fieldroutes.drawings[1].data.routes.length === 2")
    assert {stop["shop_id"] for stop in shown(frame, "stop")} == set(AWKWARD[:2])
    assert frame.evaluate("Fieldroutes.map.getZoom()") == 13
    assert page.errors == page.blocked == []
