"""The real dashboard on a loopback port, and the ways of a user in it."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

from tests.loopback import free_port

PATIENCE_MS = 180_000  # the first plan on a slow machine waits for the compile
MAP = 'iframe[title*="st_folium"]'
_FEATURES = """(kind) => (window.Fieldroutes?.drawings ?? [])
    .flatMap((drawing) => drawing.data.features.map((feature) => feature.properties))
    .filter((feature) => feature.kind === kind)"""
_PIXEL = """(id) => {
    const mark = Fieldroutes.drawings.flatMap((drawing) => drawing.group.getLayers())
        .find((layer) => layer.feature.properties.shop_id === id);
    return Fieldroutes.map.latLngToContainerPoint(mark.getLatLng());
}"""


@contextmanager
def dashboard(home, **environment):
    """Runs `fieldroutes app` in the folder `home`, and gives its URL."""
    port = free_port()
    launch = "from fieldroutes.cli import main; main()"
    command = [sys.executable, "-c", launch, "app", "--port", str(port), "--no-browser"]
    variables = os.environ | {"FIELDROUTES_HOME": str(home), "FIELDROUTES_TILES": "none"}
    variables |= environment
    with (home / "server.log").open("w") as log:
        server = subprocess.Popen(command, cwd=home, env=variables, stdout=log, stderr=log)
        try:
            _await_port(server, port)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()
            server.wait()


def _await_port(server, port):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    raise RuntimeError("the dashboard did not start: see server.log")


class Dispatcher:
    """Every step waits for what it needs, never for a set time."""

    def __init__(self, page, url):
        self.page = page
        page.set_default_timeout(PATIENCE_MS)
        page.goto(url)

    def sees(self, text):
        self.page.get_by_text(text).filter(visible=True).first.wait_for()

    def settle(self):
        """Until the script has run and nothing on the page is left over from the run before."""
        self.page.wait_for_function(
            """() => document.querySelector('[data-test-script-state="notRunning"]')
                && !document.querySelector('[data-stale="true"]')"""
        )

    def button(self, name):
        label = self.page.get_by_text(name, exact=True)
        return self.page.get_by_role("button").filter(has=label, visible=True).first

    def press(self, name):
        self.button(name).wait_for()
        self.settle()
        self.button(name).click()

    def open(self, name):
        self.page.get_by_test_id("stSidebarNav").get_by_text(name, exact=True).click()
        self.arrives(name)

    def arrives(self, title):
        self.page.get_by_role("heading", name=title, exact=True, level=1).wait_for()
        self.settle()

    def type(self, label, text):
        box = self.page.get_by_label(label, exact=True)
        box.fill(text)
        box.press("Enter")

    def choose(self, label, option):
        self.settle()
        self.page.get_by_role("combobox", name=label).click()
        self.page.get_by_role("option", name=option).first.click()

    def pick_day(self, day):
        """In the page's first box for a date."""
        self.settle()
        self.page.get_by_test_id("stDateInput").get_by_role("spinbutton").first.click()
        self.page.keyboard.type(f"{day:%Y%m%d}")
        self.page.keyboard.press("Escape")
        self.page.get_by_role("heading", level=1).click()

    def tab(self, name):
        self.settle()
        self.page.get_by_role("tab", name=name).click()

    def upload(self, name, data):
        self.settle()
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
        self.page.locator('input[type="file"]').first.set_input_files(file)

    def download(self, name):
        with self.page.expect_download() as started:
            self.press(name)
        return started.value.path().read_bytes()

    def map(self):
        return self.page.locator(MAP).first.element_handle().content_frame()

    def await_drawn(self, kind, count):
        self.map().wait_for_function(f"({_FEATURES})('{kind}').length === {count}")

    def drawn(self, kind, count):
        """The map's features of that kind, once there are so many."""
        self.await_drawn(kind, count)
        return self.map().evaluate(_FEATURES, kind)

    def routes_drawn(self, stops):
        """Not the best-so-far map of a run that is still going, but the finished plan's."""
        self.sees("Total distance")
        self.settle()
        return self.drawn("stop", stops)

    def pixel(self, shop_id):
        frame = self.page.locator(MAP).first
        frame.scroll_into_view_if_needed()
        box, point = frame.bounding_box(), self.map().evaluate(_PIXEL, shop_id)
        return box["x"] + point["x"], box["y"] + point["y"]

    def click_shop(self, shop_id):
        self.page.mouse.click(*self.pixel(shop_id))

    def draw_round_everything(self):
        self.settle()
        self.map().get_by_role("button", name="Draw round shops").click()
        box, mouse = self.page.locator(MAP).first.bounding_box(), self.page.mouse
        left, top = box["x"] + 4, box["y"] + 4
        right, bottom = left + box["width"] - 8, top + box["height"] - 8
        mouse.move(right, top)
        mouse.down()
        for corner in ((right, bottom), (left, bottom), (left, top)):
            mouse.move(*corner, steps=2)
        mouse.up()
