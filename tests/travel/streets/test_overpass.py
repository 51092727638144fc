import json
import socket

import pytest

from tests.loopback import free_port
from tests.travel.servers import scripted_server
from tests.travel.towns import grid


@pytest.fixture
def verdict(tmp_path, monkeypatch, capsys):
    """Runs the fetcher in this process, and afterwards undoes what osmnx changes in it."""
    from fieldroutes.travel.streets import overpass

    monkeypatch.setattr(socket, "getaddrinfo", socket.getaddrinfo)
    for name in overpass.osmnx.settings.__annotations__:
        monkeypatch.setattr(overpass.osmnx.settings, name, getattr(overpass.osmnx.settings, name))

    def run(url):
        with pytest.raises(SystemExit):
            overpass.main(url, "30", str(tmp_path / "out"), "0", "9.9", "0.1", "10.1")
        assert not (tmp_path / "out").exists()
        return json.loads(capsys.readouterr().out)[0]

    return run


@pytest.mark.parametrize(
    ("reply", "kind", "tries"),
    [
        ((200, {"elements": grid().elements[1:]}), "cut", 1),
        ((200, '{"elements": [{"type": "no'), "cut", 1),
        ((200, "<html>Log in to the hotel's network</html>"), "cut", 1),
        ((200, {"elements": []}), "empty", 1),
        ((429, "busy"), "busy", 5),
        ((403, "no"), "refused", 1),
    ],
)
def test_bad_replies_are_told_apart(verdict, reply, kind, tries):
    with scripted_server(reply) as (url, asked):
        assert verdict(url) == kind
    assert len(asked) == tries


def test_a_server_that_is_down(verdict):
    assert verdict(f"http://127.0.0.1:{free_port()}") == "unreachable"
