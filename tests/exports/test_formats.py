import io
import threading
import zipfile
from dataclasses import replace

import pytest

from fieldroutes.exports import FORMATS, render, team_zip
from fieldroutes.model.errors import InputError, StoppedError
from fieldroutes.model.progress import Monitor
from tests.exports.plans import MONDAY, named_plan, plan_of, route


def test_the_zip_has_each_format_for_each_working_rep(week):
    name, data = team_zip(week, ["csv", "html", "map"])
    assert name == "sheets.zip"
    assert zipfile.ZipFile(io.BytesIO(data)).namelist() == [
        f"{rep}.{ending}" for rep in ("Ana", "João") for ending in ("csv", "html", "map.html")
    ]


def test_reps_with_clashing_names_get_their_own_files():
    shops = named_plan("abcd").shops
    reps = ["a/b", "a\\b", "A B", "../a b"]
    plan = plan_of(shops, [route(r, MONDAY, [shop]) for r, shop in zip(reps, shops, strict=True)])
    archive = zipfile.ZipFile(io.BytesIO(team_zip(plan, ["csv"])[1]))
    assert len({name.lower() for name in archive.namelist()}) == 4
    for rep in reps:
        name, data = render(plan, "csv", rep=rep)
        assert archive.read(name) == data
        assert f"\n{rep}," in data.decode()


@pytest.mark.parametrize("format", ["csv", "html", "gpx", "ics", "geojson", "map"])
def test_a_reps_file_holds_nobody_elses_shops(week, format):
    text = render(week, format, rep="João")[1].decode()
    assert "rdoba 109" in text
    assert "rdoba 100" not in text
    assert "No position" not in text


@pytest.mark.parametrize("format", FORMATS)
def test_odd_plans_are_written(week, format):
    """No routes, an idle rep, one shop, and characters that XML or UTF-8 cannot hold."""
    broken = "a\x00\x0b\ud800\uffff\r\nb"
    for plan, rep in (
        (replace(week, routes=()), None),
        (week, "Idle"),
        (named_plan([broken], rep=broken, notes=broken), broken),
        (named_plan([" "], rep=" "), None),
    ):
        assert render(plan, format, rep=rep)[1]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"format": "docx"}, "Choose from: pdf"),
        ({"format": ""}, "Choose from: pdf"),
        ({"format": "pdf", "rep": "Bo"}, 'no rep called "Bo"'),
        ({"format": "pdf", "columns": ["Fax"]}, "Choose from: Teléfono, Start"),
    ],
)
def test_bad_choices_are_explained(week, options, words):
    with pytest.raises(InputError, match=words):
        render(week, **options)


def test_a_visit_to_a_shop_that_the_plan_lacks_is_explained(week):
    with pytest.raises(InputError, match='visits "000", but has no position'):
        render(replace(week, shops=week.shops[1:]), "csv")


def test_the_zip_reports_progress_and_can_be_stopped(week):
    stop = threading.Event()
    with pytest.raises(StoppedError):
        team_zip(week, ["csv"], monitor=Monitor(lambda stage, done: stop.set(), stop))
