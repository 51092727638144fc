import os
import re
import threading
from contextlib import ExitStack

import numpy as np
import pytest

from fieldroutes.model.errors import InputError, OutsideError, StoppedError
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.travel import backdrop, open_travel
from fieldroutes.travel.streets.area import Area
from tests.travel.servers import scripted_server
from tests.travel.towns import at, grid, metres

DRIVE = Settings(travel="streets", mode="drive")
POINTS = [(0, 0.5), (0.5, 4), (3, 2.5)]
SHOPS = [at(*point) for point in POINTS]


@pytest.fixture
def overpass(monkeypatch):
    with ExitStack() as servers:

        def start(*replies):
            url, asked = servers.enter_context(scripted_server(*replies))
            monkeypatch.setenv("FIELDROUTES_OVERPASS_URL", url)
            return asked

        yield start


def test_a_download_is_an_extract_and_is_made_once(overpass, tmp_path, cache):
    town = grid()
    town.restrict("no_right_turn", 1, (0, 4), 10)
    asked = overpass((429, "busy"), (504, "busy"), (200, {"elements": town.elements[::-1]}))
    shops = SHOPS * 10 + [(0.0, 0.0)]
    travel = open_travel(shops, DRIVE)
    assert list(travel.flags) == [30]
    table = metres(travel)[:3, :3]
    assert np.array_equal(table, metres(town.travel(tmp_path, POINTS, "drive")))
    assert not np.array_equal(table, metres(grid().travel(tmp_path, POINTS, "drive")))

    assert asked[0].startswith("/interpreter") and "Fieldroutes" in asked[0]
    box = Area(*map(float, re.search(r"highway\]\((.*?)\)", asked[0])[1].split(",")))
    assert box.holds(*np.array(SHOPS).T).all() and max(box.sides_km) < 8

    assert round(metres(open_travel(SHOPS[:2], Settings(travel="streets")))[0, 1]) == 400
    assert len(backdrop(DRIVE, SHOPS)) == 10
    assert len(asked) == 3

    (file,) = (cache / "downloads").iterdir()
    os.utime(file, (0, 0))
    asked = overpass((500, "broken"))
    assert np.array_equal(metres(open_travel(SHOPS, DRIVE)), table)
    assert len(asked) == 1


def test_a_truncated_reply_is_an_error_and_is_not_kept(overpass, cache):
    overpass((200, {"elements": grid().elements, "remark": "Query timed out"}))
    with pytest.raises(OutsideError, match=r"incomplete \(Query timed out"):
        open_travel(SHOPS, DRIVE)
    assert not list((cache / "downloads").iterdir())


def test_a_silent_server_meets_the_deadline_or_the_stop_button(overpass, monkeypatch):
    overpass(None)
    stop = threading.Event()
    with pytest.raises(StoppedError):
        open_travel(SHOPS, DRIVE, Monitor(lambda *_: stop.set(), stop))
    monkeypatch.setenv("FIELDROUTES_DOWNLOAD_SECONDS", "1")
    with pytest.raises(OutsideError, match="did not send the streets within 1 seconds"):
        open_travel(SHOPS, DRIVE)


def test_a_whole_country_is_refused_at_once(overpass):
    asked = overpass((200, {}))
    with pytest.raises(InputError, match="local extract"):
        open_travel([(37, -8), (42, 3)], DRIVE)
    assert not asked
