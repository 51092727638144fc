import re
import unicodedata
from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

import pypdfium2
import pytest
import zxingcpp

from fieldroutes.exports import render
from tests.exports.plans import AWKWARD, large_plan, named_plan


def pages(plan, **options):
    return list(pypdfium2.PdfDocument(render(plan, "pdf", **options)[1]))


def text(page):
    return page.get_textpage().get_text_bounded()


def boxes(page):
    """Left, bottom, right and top of each visible character, in points."""
    letters = page.get_textpage()
    found = ((letters.get_text_range(i, 1), i) for i in range(letters.count_chars()))
    return [(letter, letters.get_charbox(index)) for letter, index in found if letter.strip()]


def test_an_overview_then_each_rep_and_day(week):
    overview, monday, tuesday, night = map(text, pages(week, language="es", columns=["Teléfono"]))
    assert "Farmacia Ñandú 12 No hay visitas planificadas." in overview
    for expected in (
        "Lunes 01/03/2027",
        "09:06–09:21",
        "Av. Córdoba 100",
        "Horario: 09:00–13:00, 16:00–20:00",
        "+54 11",
        "Ring twice",
        "~1,6 km",
        "11:09–11:39 Descanso",
        "Punto de llegada",
        "Página 1 de 1",
    ):
        assert expected in monday
    assert "2019" not in monday
    assert "Horario: 08:00–14:00" in tuesday
    assert "(+1)" in night


def test_miles_in_portuguese(week):
    assert "~1,0 mi, 20 min" in text(pages(week, rep="Ana", language="pt", units="mi")[0])


def test_the_codes_scan_and_lead_through_every_stop_and_home(week):
    picture = pages(week, rep="Ana")[0].render(scale=150 / 72).to_pil()
    codes = sorted(zxingcpp.read_barcodes(picture), key=lambda code: code.position.top_left.y)
    places = []
    for code in codes:
        query = parse_qs(urlsplit(code.text).query)
        places += [*query["waypoints"][0].split("|"), *query["destination"]]
    expected = [f"{shop.lat:.6f},{shop.lon:.6f}" for shop in week.shops[:6]]
    assert places == [*expected, "-34.600000,-58.400000"]


def test_text_stays_text():
    found = "".join(map(text, pages(named_plan(AWKWARD), rep="Ana")))
    assert [name for name in AWKWARD if name not in found] == []


def test_other_scripts_are_printed():
    names = [
        "São João",
        "Аптека №5",
        "Φαρμακείο",
        "北京同仁堂药店",
        "さくら薬局",
        "서울약국",
        "Việt",
    ]
    decomposed = unicodedata.normalize("NFD", "Peña")
    (page,) = pages(named_plan([*names, decomposed, "ร้านขายยา", "कृष्णा", "😀"]), rep="Ana")
    assert [name for name in [*names, "Peña"] if name not in text(page)] == []
    assert "\ufffd" not in text(page)


@pytest.mark.parametrize("field", ["address", "category", "notes", "extra"])
def test_every_field_may_be_the_only_one_in_its_script(field):
    words = "Аптека 药店"
    (page,) = pages(
        named_plan("a", **{field: {"x": words} if field == "extra" else words}), rep="Ana"
    )
    assert words in text(page)


@pytest.mark.parametrize("name", ["دار ورد", "שלום בית"])
def test_arabic_and_hebrew_run_from_right_to_left(name):
    (page,) = pages(named_plan([name]), rep="Ana")
    lefts = {letter: box[0] for letter, box in boxes(page) if letter in name}
    once = [letter for letter in name if name.count(letter) == 1 and letter != " "]
    assert sorted(once, key=lefts.get, reverse=True) == once


def test_arabic_letters_join():
    def width(name):
        (page,) = pages(named_plan([name]), rep="Ana")
        found = [box for letter, box in boxes(page) if letter == "س"]
        return max(box[2] for box in found) - min(box[0] for box in found)

    assert width("س" * 8) < 0.8 * 8 * width("س")


def test_a_character_of_no_font_shows_as_a_sign():
    (page,) = pages(named_plan(["a\U00013000b"]), rep="Ana")
    assert "a\ufffdb" in text(page)


def test_long_routes_break_between_stops_and_stay_on_the_paper():
    plan = large_plan(45, 1)
    notes = {7: "word " * 400, 8: "x" * 9000, 9: "line\n" * 25, 10: "word " * 400}
    shops = tuple(
        replace(shop, notes=f"{notes.get(index, '')}") for index, shop in enumerate(plan.shops)
    )
    found = pages(replace(plan, shops=shops), rep="Rep 1")
    printed = []
    for number, page in enumerate(found, 1):
        words = text(page)
        assert "Monday 2027-03-01" in words
        assert f"Page {number} of {len(found)}" in words
        names = re.findall(r"Minimercado (\d+)", words)
        assert names == re.findall(r"Calle 0, (\d+)", words)
        printed += map(int, names)
        assert all(box[0] > 36 and box[2] < 560 and box[1] > 25 for _, box in boxes(page))
    assert printed == list(range(45))


def test_an_idle_rep_gets_a_page_that_says_so(week):
    (page,) = pages(week, rep="Idle")
    assert "No visits are planned." in text(page)
