"""Chromium for tests, cut off from everything but loopback and local files.

Import the fixtures into a conftest.py: `from tests.browser import chromium, new_page, page`.
"""

import re
import shutil
from pathlib import Path

import pytest

FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",  # an imitated graphics card costs more than drawing without one
    "--disable-software-rasterizer",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]
PROGRAMS = ("chromium", "chromium-browser", "google-chrome")
# A pattern and not a function, so that no local request has to wait for Python to judge it.
OUTSIDE = re.compile(r"^(?!file:|data:|blob:|\w+://(127\.0\.0\.1|localhost)(:\d+)?/)")


def launch(playwright):
    """The Chromium on the PATH, else Playwright's own, else None."""
    candidates = [*map(shutil.which, PROGRAMS), playwright.chromium.executable_path]
    program = next((path for path in candidates if path and Path(path).exists()), None)
    return playwright.chromium.launch(executable_path=program, args=FLAGS) if program else None


def offline_page(browser, **options):
    """A page in a new context. `page.blocked` lists aborted URLs, `page.errors` script errors."""
    options = {"viewport": {"width": 1280, "height": 800}, "service_workers": "block", **options}
    context = browser.new_context(**options)
    blocked, errors = [], []

    def abort(route):
        blocked.append(route.request.url)
        route.abort()

    context.route(OUTSIDE, abort)
    page = context.new_page()
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.blocked, page.errors = blocked, errors
    return page


# Not for the session: Playwright's event loop must end before other modules start their own.
@pytest.fixture(scope="module")
def chromium(missing):
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        missing("Playwright is not installed")
    with sync_playwright() as playwright:
        browser = launch(playwright)
        if browser is None:
            missing("Chromium is not installed")
        yield browser
        browser.close()


@pytest.fixture
def new_page(chromium):
    """Call for another offline page; takes the options of Playwright's `new_context`."""
    pages = []

    def open_page(**options):
        pages.append(offline_page(chromium, **options))
        return pages[-1]

    yield open_page
    for opened in pages:
        opened.context.close()


@pytest.fixture
def page(new_page):
    return new_page()
