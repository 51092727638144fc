from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

from fieldroutes.model.errors import InputError, OutsideError
from fieldroutes.model.settings import Settings
from fieldroutes.travel import open_travel
from fieldroutes.travel.osrm import client
from fieldroutes.travel.osrm import travel as osrm
from tests.loopback import free_port
from tests.travel import servers
from tests.travel.reference import EXTRACTS, osrm_answer, read_positions
from tests.travel.towns import at, grid, metres


@pytest.fixture(scope="module")
def prepare(missing, tmp_path_factory):
    if not servers.find_osrm():
        missing(servers.OSRM_MISSING)
    return lambda file, profile, *options: servers.prepare_osrm(
        file, profile, tmp_path_factory.mktemp("osrm"), *options
    )


@pytest.fixture(scope="module")
def porto(prepare, shared):
    return prepare(shared / "osm" / EXTRACTS["porto"], "car")


@contextmanager
def requests_made(monkeypatch):
    urls, send = [], client.OsrmClient._send
    with monkeypatch.context() as patch:
        patch.setattr(client.OsrmClient, "_send", lambda *a: urls.append(a[1]) or send(*a))
        yield urls


@pytest.mark.parametrize("limit", ["100", "17"])
def test_tiles_make_up_the_known_table_at_any_limit(porto, shared, limit):
    positions = read_positions(shared / "osrm" / "porto_60.csv")
    positions += read_positions(shared / "shops" / "porto.csv")[:70]
    with servers.osrm_server(porto, "--max-table-size", limit) as url:
        travel = open_travel(positions, Settings(osrm_url=url + "/", mode="drive"))
    assert metres(travel)[:60, :60] == pytest.approx(
        osrm_answer(shared, "porto", "drive", "metres"), abs=1
    )
    seconds = travel.block(np.arange(60))[1]
    assert seconds == pytest.approx(osrm_answer(shared, "porto", "drive", "seconds"), abs=1)


def test_a_large_list_is_fetched_by_region_and_cached(porto, shared, monkeypatch):
    monkeypatch.setattr(osrm, "WHOLE_UP_TO", 300)
    positions = read_positions(shared / "shops" / "porto.csv")
    with servers.osrm_server(porto) as url:
        counts, blocks = [], []
        for _ in range(2):
            with requests_made(monkeypatch) as urls:
                travel = open_travel(positions, Settings(osrm_url=url))
                region = np.argsort(np.linalg.norm(travel.points - travel.points[0], axis=1))[:50]
                blocks.append(travel.block(region))
            counts.append(len(urls))
    assert counts[1] == 9 < counts[0] < 9 + 81 / 3
    assert np.array_equal(*blocks)


def test_lines_follow_the_streets_and_null_cells_are_marked(prepare, tmp_path):
    town = grid()
    for line in range(5):  # a second town, which OSRM is told is large enough to keep apart
        town.way(*((100 + line, step) for step in range(5)))
        town.way(*((100 + step, line) for step in range(5)))
    data = prepare(Path(town.write(tmp_path / "towns.osm")), "foot", "--small-component-size=10")
    positions = [at(0, 0.5), at(0.5, 1), at(1, 1.5), at(100, 0.5), at(-4, 0.5)]
    with servers.osrm_server(data, "--max-viaroute-size", "3") as url:
        travel = open_travel(positions, Settings(travel="osrm", osrm_url=url))
        first, second, _, far, across = travel.describe([0, 1, 2, 0, 0], [1, 2, 0, 4, 3])
        with pytest.raises(InputError, match="does not cover"):
            open_travel([(5, 5)], Settings(osrm_url=url))
    assert metres(travel)[0] == pytest.approx([0, 100, 200, 10_000, 400], abs=1)
    assert [leg.estimated for leg in (first, second, across, far)] == [False, False, True, True]
    assert any(point == pytest.approx(at(0, 1), abs=2e-6) for point in first.line)
    assert any(point == pytest.approx(at(1, 1), abs=2e-6) for point in second.line)
    assert across.line == () and list(travel.flags) == [4]


def test_other_data_at_the_same_address_is_not_taken_from_the_cache(prepare, tmp_path):
    file, port, seconds = Path(grid().write(tmp_path / "town.osm")), free_port(), []
    for profile in ("foot", "car"):
        with servers.osrm_server(prepare(file, profile), port=port) as url:
            travel = open_travel([at(0, 0.5), at(0, 3.5)], Settings(osrm_url=url))
        seconds.append(travel.legs([0], [1])[1][0])
    assert seconds == [216, 43]


@pytest.mark.parametrize(
    ("reply", "text"),
    [
        ((200, "<html>Welcome</html>"), "not what OSRM sends"),
        ((200, {"code": "Ok", "durations": [[1]], "distances": [[1]]}), "not what OSRM sends"),
        ((400, {"code": "NotImplemented"}), "NotImplemented"),
        ((400, {"code": "TooBig"}), "TooBig"),
        ((404, ""), "HTTP 404"),
        ((429, ""), "HTTP 429"),
        (None, "does not answer"),
    ],
)
def test_a_failing_server_gets_a_plain_message_without_its_password(reply, text, monkeypatch):
    monkeypatch.setattr(client, "TIMEOUT_SECONDS", 5 if reply else 0.1)
    with (
        servers.scripted_server(reply) as (url, _),
        pytest.raises(OutsideError, match=text) as caught,
    ):
        open_travel([at(0, 0), at(1, 1)], Settings(osrm_url=url.replace("//", "//me:secret@")))
    assert "secret" not in str(caught.value)


def test_a_busy_server_is_asked_again():
    table = {"code": "Ok", "durations": [[0]], "distances": [[0]]}
    with servers.scripted_server((503, ""), (200, table)) as (url, asked):
        assert metres(open_travel([(1, 2)], Settings(osrm_url=f"{url}/car?key=k"))) == [[0]]
    assert asked[1].startswith("/car/table/v1/foot/2.000000,1.000000;") and "key=k" in asked[1]


@pytest.mark.parametrize("url", [None, "osrm", "http://", "http://127.0.0.1:port"])
def test_what_is_no_address_is_refused(url):
    with pytest.raises(InputError, match="Write it like"):
        open_travel([(1, 2)], Settings(travel="osrm", osrm_url=url))
