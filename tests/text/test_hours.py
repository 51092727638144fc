import csv
import datetime as dt

import pytest
from hypothesis import given
from hypothesis import strategies as st
from opening_hours import OpeningHours

from fieldroutes.model.errors import InputError
from fieldroutes.text.hours import read_hours

MONDAY = dt.date(2027, 3, 1)

READINGS = {
    "09:00-13:00,16:00-20:00": [
        "9-13, 16-20", "9 a 13 y 16 a 20", "de 9 a 13 hs. y de 16 a 20 hs.", "9h-13h / 16h-20h",
        "09:00-13:00; 16:00-20:00", "9-13 16-20", "9.00–13.00\n16.00–20.00", "0900-1300,1600-2000",
        "9am-1pm, 4-8pm", "9-1, 4-8", "9-13,16-20", "Mañanas: 9 a 13. Tardes: 16 a 20",
        "9:00-13:00 - 16:00-20:00", "entre las 9 y las 13, entre las 16 y las 20", "9-13;16-20;",
        "9-13 u. 16-20 Uhr",
    ],
    "Mo-Fr 08:30-18:00; Sa 09:00-13:00": [
        "Lun-Vie 08:30-18:00, Sáb 9-13", "L-V: 08:30-18:00; S: 09:00-13:00",
        "Lunes a viernes de 8:30 a 18 h. Sábados de 9 a 13 h. Domingos y festivos cerrado",
        "Seg a Sex: 8h30 às 18h | Sáb: 09h às 13h", "2ª a 6ª feira das 8h30 às 18h, sábado 9h-13h",
        "du lundi au vendredi de 8h30 à 18h, samedi 9h-13h, fermé le dimanche",
        "Mo.-Fr. 8.30-18 Uhr, Sa. 9-13 Uhr", "Mon-Fri 8:30am-6pm; Sat 9am-1pm; Sun closed",
        "8:30-18 L-V, 9-13 S", "Weekdays 8:30 AM – 6:00 PM, Saturday 9 AM to 1 PM",
        "Mo-Sa 8:30-18; Sa 9-13", "Sa 9-13; Mo-Sa 8:30-18:00; Sa 9-13", "L-V 8,30-18, S 9-13",
    ],
    "Mo-Fr 08:00-15:00,16:00-19:00": [
        "L-V: 08:00 a 15:00\nL-V: 16:00 a 19:00", "Mo-Fr 08:00-15:00; Mo-Fr 16:00-19:00",
        "Mo-Fr 08:00-15:00; 16:00-19:00",
    ],
    "Mo-Sa 09:00-18:00": [
        "9-18, domingo cerrado", "9-18 cerrado domingos", "todos los días excepto domingo 9-18",
        "9 a 18 excepto domingos", "Mon-Sat 9-6",
    ],
    "Mo 09:00-13:00; We 09:00-13:00; Fr 09:00-13:00": ["L-X-V 9-13", "lun, mié y vie 9-13"],
    "24/7": ["24/7", "24 horas", "24hs", "L-D: 24H", "Open 24 hours", "24h/24 7j/7", "0-24", "24H"],
    "20:00-02:00": ["20-2", "20:00-02:00", "8pm-2am", "20h a 2h"],
    "09:00-24:00": ["9-24", "9 a 0", "desde las 9", "a partir de las 9", "9am-midnight"],
    "00:00-13:00": ["hasta las 13", "until 1pm"],
    "10:00-20:00": ["10-20", "10 AM - 8 PM", "10:00:00 - 20:00:00"],
    "09:00-17:00": ["9-5", "9:00-5:00", "9-5pm", "9 to 5"],
    "13:00-17:00": ["1-5pm", "1-5"],
    "off": ["closed", "Cerrado"],
    "Dec 25 off; Mo-Fr 09:00-18:00; PH off": ["Dec 25 off; Mo-Fr 09:00-18:00; PH off"],
}  # fmt: skip


@pytest.mark.parametrize("expected", READINGS)
def test_typed_hours(expected):
    for text in READINGS[expected]:
        assert (text, read_hours(text).text) == (text, expected)


@pytest.mark.parametrize(
    "text",
    ["whenever", "9", "9-", "25-26", "9-13 en verano", '"by appointment"', "2026", "2026-09-13",
     "13-Sep", "46278", "mañanas", "L-V 9-18, sábados", "cerrado 13-16", "festivos 9-13", "Dec",
     "9-18, cerrado de 13 a 14", "9 13", "; o-sa 10:30-19:30", "Do 9-13", "4567-1234", "24"],
)  # fmt: skip
def test_unreadable_hours_are_never_taken_as_always_open(text):
    with pytest.raises(InputError, match="cannot be read"):
        read_hours(text)


@pytest.mark.parametrize(
    ("text", "guessed"),
    [("9-5", True), ("18:00-09:00", True), ("09:00-05:00", True), ("13-9", True),
     ("Mo-Sa 09:00-13:00; Mo-Fr 16:00-20:00", True), ("L-S 9-13; L-V 16-20", True),
     ("20:00-02:00", False), ("9-17", False), ("9-24", False)],
)  # fmt: skip
def test_a_doubtful_reading_is_marked(text, guessed):
    assert read_hours(text).guessed == guessed


@pytest.mark.parametrize(
    ("hours", "day", "expected"),
    [
        ("", 0, [(0, 48)]),
        ("24/7", 0, [(0, 48)]),
        ("9-13, 16-20", 0, [(9, 13), (16, 20)]),
        ("Mo-Fr 09:00-18:00", 5, []),
        ("Mo 20:00-02:00", 0, [(20, 26)]),
        ("Mo 20:00-02:00", 1, [(0, 2)]),
        ("vie 20-2, sáb 10-14", 5, [(0, 2), (10, 14)]),
        ("Mo-Fr 09:00-18:00; Mar 02 off", 1, []),
        ('Mo 09:00-12:00 "ring", Mo 12:00-14:00', 0, [(9, 14)]),
    ],
)
def test_intervals(hours, day, expected):
    found = read_hours(hours).on(MONDAY + dt.timedelta(day))
    assert [(start / 3600, end / 3600) for start, end in found] == expected


@given(st.lists(st.sets(st.integers(7, 23), max_size=4), min_size=7, max_size=7))
def test_any_week_written_in_spanish_comes_back(week):
    week = [list(zip(sorted(marks)[::2], sorted(marks)[1::2], strict=False)) for marks in week]
    names = ["lunes", "martes", "miércoles", "jueves", "viernes", "sábado", "domingo"]
    text = ". ".join(
        f"{name} " + (" y ".join(f"de {a} a {b}" for a, b in spans) or "cerrado")
        for name, spans in zip(names, week, strict=True)
    )
    for day, spans in enumerate(week):
        found = read_hours(read_hours(text).text).on(MONDAY + dt.timedelta(day))
        assert found == tuple((a * 3600, b * 3600) for a, b in spans)


def test_mappers_hours_are_read_as_the_library_reads_them_or_refused(shared):
    texts = set()
    for path in (shared / "shops").glob("*_with_hours.csv"):
        texts |= {row["hours"] for row in csv.DictReader(path.read_text("utf-8").splitlines(True))}
    refused = []
    for text in sorted(texts):
        try:
            hours = read_hours(text).text
        except InputError:
            refused.append(text)
            continue
        if hours == text:
            for day in (MONDAY, MONDAY + dt.timedelta(6)):
                for minute in range(10, 1440, 45):
                    moment = dt.datetime.combine(day, dt.time()) + dt.timedelta(minutes=minute)
                    ours = any(a <= minute * 60 < b for a, b in read_hours(hours).on(day))
                    assert ours != OpeningHours(text).is_closed(moment), text
    assert len(texts) > 150
    assert refused == ["; o-sa 10:30-19:30; Sun 11:00-18:00; PH 11:00-18:00"]
