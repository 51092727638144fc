import subprocess
import sys
import time
from email.utils import formatdate
from itertools import pairwise

import pytest

from fieldroutes.geocoding import doubtful, locate
from fieldroutes.geocoding.terms import PUBLIC_URLS
from fieldroutes.geocoding.web import client, ledger
from fieldroutes.model.errors import InputError, OutsideError, StoppedError
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop, ShopList
from tests.geocoding.server import Reply, Server, nominatim

FIRST = Reply([nominatim("Rua Nova", "1")])


def run(server, count=1, monitor=None):
    shops = ShopList(tuple(Shop(str(n), address=f"Rua Nova {n + 1}") for n in range(count)))
    return locate(shops, None, Settings(geocoder="nominatim", geocoder_url=server.url), monitor)[0]


def test_a_blocked_run_stops_at_once_and_resumes_where_it_was(server):
    server.replies = [FIRST, Reply("<html>Blocked</html>", 403)]
    with pytest.raises(OutsideError, match="blocked"):
        run(server, 3)
    assert [shop.precision for shop in run(server, 3)] == ["house"] * 3
    assert server.asked == ["Rua Nova 1", "Rua Nova 2", "Rua Nova 2", "Rua Nova 3"]


def test_a_stopped_run_resumes(server):
    monitor = Monitor(lambda stage, done: done > 0 and monitor.stop.set())
    with pytest.raises(StoppedError):
        run(server, 3, monitor)
    run(server, 3)
    assert server.asked == ["Rua Nova 1", "Rua Nova 2", "Rua Nova 3"]


@pytest.mark.parametrize(
    ("reply", "words", "requests"),
    [
        (Reply("Slow down", 429), "too many requests", 3),
        (Reply("<html>", 503), "overloaded", 3),
        (Reply(hangs=True), "did not answer in time", 3),
        (Reply(""), "empty or not a geocoder's", 3),
        (Reply("<html>Sign in to the wifi</html>"), "empty or not a geocoder's", 3),
        (Reply({"features": []}), "empty or not a geocoder's", 3),
        (Reply([{"lat": "nan", "lon": "0"}]), "empty or not a geocoder's", 3),
        (Reply({"error": {"code": 400}}, 400), "refused", 1),
        (Reply("", 404), "refused", 1),
    ],
)
def test_each_failure_has_its_message_and_is_not_cached(
    server, monkeypatch, reply, words, requests
):
    server.replies = [reply] * requests
    with monkeypatch.context() as patch, pytest.raises(OutsideError, match=words):
        patch.setattr(client, "TIMEOUT_SECONDS", 0.3 if reply.hangs else 10)
        run(server)
    assert run(server)[0].precision == "house"
    assert len(server.requests) == requests + 1


@pytest.mark.parametrize("status", [429, 503])
def test_a_passing_failure_is_retried_after_the_pause_asked_for(server, status):
    server.replies = [Reply("", status, {"Retry-After": "1"})]
    assert run(server)[0].precision == "house"
    assert server.requests[1].time - server.requests[0].time >= 1


@pytest.mark.parametrize("pause", ["3600", formatdate(time.time() + 7200, usegmt=True)], ids="sd")
def test_a_long_pause_ends_this_run_and_holds_off_the_next(server, pause):
    server.replies = [Reply("", 429, {"Retry-After": pause})]
    for _ in range(2):
        with pytest.raises(OutsideError, match="asked for a pause"):
            run(server)
    assert len(server.requests) == 1


def test_one_address_that_times_out_on_the_server_does_not_end_the_run(server):
    server.replies = [Reply("", 503)] * 3
    shops = run(server, 2)
    assert [shop.precision for shop in shops] == ["none", "house"]
    assert "could not be looked up" in str(doubtful(shops)[0][1])


def test_a_server_that_is_down_is_not_asked_for_the_whole_list(server):
    server.replies = [FIRST] + [Reply("", 503)] * 100
    with pytest.raises(OutsideError, match="overloaded"):
        run(server, 30)
    assert len(server.requests) == 1 + 3 * 3


def test_a_server_that_is_gone(server):
    with Server() as gone:
        pass
    with pytest.raises(OutsideError, match="cannot be reached"):
        run(gone)


def test_not_found_is_remembered_for_a_while(server, monkeypatch):
    server.replies = [Reply([])]
    assert [run(server)[0].precision for _ in range(2)] == ["none", "none"]
    monkeypatch.setattr(ledger, "EMPTY_ANSWER_SECONDS", -1)
    assert run(server)[0].precision == "house"


SEARCHES = """
import sys
from concurrent.futures import ThreadPoolExecutor
from fieldroutes.geocoding import search
from fieldroutes.model.settings import Settings

settings = Settings(geocoder="nominatim", geocoder_url=sys.argv[1])
list(ThreadPoolExecutor().map(lambda n: search(f"Rua {sys.argv[2]} {n}", settings), (1, 2)))
"""


def test_two_processes_with_two_tabs_each_send_one_request_a_second(server, monkeypatch):
    monkeypatch.delenv("FIELDROUTES_GEOCODER_RATE")
    processes = [subprocess.Popen([sys.executable, "-c", SEARCHES, server.url, n]) for n in "AB"]
    assert [process.wait() for process in processes] == [0, 0]
    times = [request.time for request in server.requests]
    assert len(times) == 4
    assert min(later - earlier for earlier, later in pairwise(times)) >= 1


def test_the_rate_can_be_raised_only_for_a_server_of_ones_own(monkeypatch):
    monkeypatch.setenv("FIELDROUTES_GEOCODER_RATE", "20")
    assert client.seconds_between_requests("http://localhost:8080") == 0.05
    for url in PUBLIC_URLS.values():
        assert client.seconds_between_requests(url.upper() + ":443/") == 1
    monkeypatch.setenv("FIELDROUTES_GEOCODER_RATE", "fast")
    with pytest.raises(InputError, match="FIELDROUTES_GEOCODER_RATE"):
        client.seconds_between_requests("http://localhost:8080")


def test_a_clock_set_back_does_not_lengthen_the_wait(monkeypatch):
    turns = ledger.Ledger("url", "host")
    assert turns.take_turn(1) == 0
    an_hour_ago = time.time() - 3600
    monkeypatch.setattr(time, "time", lambda: an_hour_ago)
    assert turns.take_turn(1) == pytest.approx(1)
