import pytest

from tests.geocoding.server import Server
from tests.geocoding.town import write_town


@pytest.fixture(autouse=True)
def _private_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("FIELDROUTES_CACHE", str(tmp_path / "cache"))


@pytest.fixture(scope="session")
def town(tmp_path_factory):
    return write_town(tmp_path_factory.mktemp("extract") / "town.osm")


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("FIELDROUTES_GEOCODER_RATE", "500")
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    with Server() as running:
        yield running
