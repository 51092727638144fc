import pytest

from tests.browser import chromium  # noqa: F401
from tests.geocoding.server import Server
from tests.ui.app import App


@pytest.fixture(autouse=True)
def _no_component_scan(monkeypatch):
    """Each AppTest would spend half a second looking for plug-ins that we do not use."""
    scan = "streamlit.testing.v1.app_test.BidiComponentManager.discover_and_register_components"
    monkeypatch.setattr(scan, lambda *arguments, **options: None)


@pytest.fixture
def server():
    """Stands for any outside service, and notes what it is asked."""
    with Server() as running:
        yield running


@pytest.fixture
def app(server, monkeypatch):
    """A tab on the first page. A street download could only reach the test's own server."""
    monkeypatch.setenv("FIELDROUTES_OVERPASS_URL", server.url)
    return App()
