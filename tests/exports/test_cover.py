"""Cover, moved visits and coverage, in every format that tells of them."""

import csv
import datetime as dt
import io
import json
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pypdfium2
import pytest
import vobject

from fieldroutes.exports import FORMATS, render, team_zip, write_plan
from fieldroutes.exports.tables.csv_files import coverage_csv, routes_csv
from tests.exports.plans import AWKWARD, rolling_plan
from tests.exports.pointing import shown, tooltip

PLAN = rolling_plan()
COVER, MOVED = "Cover for Íñigo", "Usual day: Tuesday 2027-03-02"


def table(text):
    return list(csv.reader(io.StringIO(text)))


def with_extra(plan, extra):
    return replace(plan, shops=tuple(replace(shop, extra=extra) for shop in plan.shops))


def pdf_text(plan, **options):
    pages = pypdfium2.PdfDocument(render(plan, "pdf", **options)[1])
    return "\n".join(page.get_textpage().get_text_bounded() for page in pages)


def book(plan, **options):
    return openpyxl.load_workbook(io.BytesIO(render(plan, "xlsx", **options)[1]))


def test_routes_csv_ends_with_cover_only_if_there_is_any(week):
    plan = with_extra(rolling_plan("=Eva"), {"cover_for": "mine"})
    plan = replace(plan, settings=replace(plan.settings, travel="streets"))
    header, *rows = table(routes_csv(plan))
    assert header[-3:] == ["shop_cover_for", "leg_estimated", "cover_for"]
    assert [row[-1] for row in rows] == ["", "'=Eva", ""]
    assert "cover_for" not in routes_csv(week)


def test_coverage_has_a_row_for_each_shop():
    assert coverage_csv(PLAN).splitlines() == [
        "shop_id,name,rep,last_visit,due,next_visit,days_overdue",
        "00,Kiosco 0,Ana,2027-02-10,2027-02-24,2027-03-01,5",
        "01,Kiosco 1,Íñigo,2027-02-22,2027-03-01,2027-03-01,0",
        "02,Kiosco 2,Ana,,2027-03-02,2027-03-01,0",
        "03,Kiosco 3,Ana,2027-02-25,2027-03-25,,0",
        "04,Kiosco 4,Íñigo,2027-02-26,2027-03-26,,0",
        "05,Kiosco 5,,,,,0",
    ]


def test_coverage_is_written_for_a_rolling_plan_and_removed_after(week, tmp_path):
    write_plan(PLAN, tmp_path, csv_style="semicolon")
    assert (tmp_path / "coverage.csv").read_text("utf-8-sig").startswith("shop_id;name;rep;")
    assert len((tmp_path / "unassigned.csv").read_text("utf-8-sig").splitlines()) == 1
    write_plan(week, tmp_path)
    assert not (tmp_path / "coverage.csv").exists()


def test_a_zip_of_tables_has_the_coverage_whatever_a_rep_is_called():
    def names(plan, format):
        return zipfile.ZipFile(io.BytesIO(team_zip(plan, [format])[1])).namelist()

    assert names(PLAN, "ics") == ["Ana.ics"]
    namesake = replace(PLAN, routes=(replace(PLAN.routes[0], rep="Coverage"),))
    assert names(namesake, "csv") == ["Coverage-2.csv", "coverage.csv"]
    assert book(namesake).sheetnames[-2:] == ["Coverage-2", "Coverage"]


def test_the_workbook():
    team = book(PLAN)
    assert [row[-2:] for row in team["Ana"].values] == [
        ("Cover for", "Usual day"),
        (None, None),
        ("Íñigo", None),
        (None, dt.datetime(2027, 3, 2)),
    ]
    first = list(team["Coverage"].values)[1]
    days = dt.datetime(2027, 2, 10), dt.datetime(2027, 2, 24), dt.datetime(2027, 3, 1)
    assert first == ("00", "Kiosco 0", "Ana", *days, 5, "Overdue")
    owned = book(PLAN, rep="Ana")["Coverage"]
    assert [row[0] for row in owned.values] == ["Shop id", "00", "02", "03"]


def test_the_pdf_prints_an_owner_s_name_in_any_script():
    text = pdf_text(PLAN)
    for expected in (COVER, MOVED, "As cover: 1", "Public holidays: Wednesday 2027-03-03"):
        assert text.count(expected) == 1
    assert "Kiosco 4" not in text
    assert "東京" in pdf_text(rolling_plan("東京"), rep="Ana", language="es")


def test_neither_empty_columns_nor_the_list_s_old_last_visit_are_printed():
    extra = {"Última visita": "2026-01-05", "Tel": "555"} | dict.fromkeys("abcd", "")
    text = pdf_text(with_extra(PLAN, extra))
    assert "Tel: 555" in text
    assert "2026-01-05" not in text


def test_the_calendar_the_gpx_and_the_geojson():
    events = vobject.readOne(render(PLAN, "ics", rep="Ana")[1].decode()).vevent_list
    assert [e.summary.value for e in events][1:] == [f"2. Kiosco 1 · {COVER}", "3. Kiosco 2"]
    assert events[2].description.value.startswith(MOVED)

    notes = ElementTree.fromstring(render(PLAN, "gpx")[1]).findall("{*}wpt/{*}desc")
    assert [note.text.splitlines()[-1] for note in notes] == ["Mayor 0", COVER, MOVED]

    found = [
        feature["properties"] for feature in json.loads(render(PLAN, "geojson")[1])["features"]
    ]
    assert [each["cover_for"] for each in found if each["kind"] == "visit"] == ["", "Íñigo", ""]
    assert "left_out" not in {each["kind"] for each in found}


@pytest.mark.parametrize("owner", ["Íñigo", AWKWARD[0] + AWKWARD[3]])
def test_the_map_and_the_phone_page(page, tmp_path, owner):
    for format in ("map", "html"):
        (tmp_path / f"{format}.html").write_bytes(render(rolling_plan(owner), format)[1])
    page.goto((tmp_path / "map.html").as_uri())
    assert f"Cover for {owner}" in tooltip(page, "01")
    assert shown(page, "left_out") == []
    page.goto((tmp_path / "html.html").as_uri())
    assert page.locator(".exception").all_inner_texts() == [f"Cover for {owner}", MOVED]
    assert page.errors == []


@pytest.mark.parametrize("format", FORMATS)
def test_a_week_in_which_nothing_is_due_names_no_shop_as_left_out(format):
    idle = replace(PLAN, routes=(replace(PLAN.routes[0], visits=()),))
    for rep in (None, "Íñigo"):
        data = render(idle, format, rep=rep)[1]
        if format == "xlsx":
            assert "Visits left out" not in book(idle, rep=rep).sheetnames
        elif format == "pdf":
            assert "Kiosco" not in pdf_text(idle, rep=rep)
        else:
            assert data
            assert b"Kiosco" not in data
