from email.utils import formatdate

import pytest

from fieldroutes.model import web


@pytest.mark.parametrize(
    ("url", "host"),
    [
        ("https://me:secret@Maps.Example.:443/api?key=k", "maps.example"),
        ("http://localhost:5000/", "localhost:5000"),
        ("http://[::1]:5000", "[::1]:5000"),
        *((bad, "") for bad in ("maps.example", "ftp://a.example", "http://[", "http://a:0")),
    ],
)
def test_a_server_is_named_without_its_secrets(url, host):
    assert web.host_of(url) == host


@pytest.mark.parametrize(
    ("asked", "seconds"),
    [
        (" 12 ", 12),
        ("9" * 400, 60),
        (formatdate(1030, usegmt=True), 30),
        (formatdate(900, usegmt=True), 0),
        ("soon", 5),
        ("", 5),
    ],
    ids=range(6),
)
def test_a_pause_is_a_number_or_a_date(asked, seconds, monkeypatch):
    monkeypatch.setattr(web.time, "time", lambda: 1000.0)
    assert web.retry_after({"Retry-After": asked}, most=60, default=5) == seconds
