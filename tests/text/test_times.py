import pytest

from fieldroutes.model.clock import clock
from fieldroutes.model.errors import InputError
from fieldroutes.text.times import parse_minutes, parse_span, parse_time

TIMES = {
    "09:30": "9:30|09:30:00|9h30|9 h 30|9.30|9,30|9.3|930|0930|9:30 a. m.|9:30AM|9:30 hs|9.30 Uhr"
    "|0.395833333|0,3958333|1899-12-30 09:30:00|1899-12-31T09:30:00.000|9:30\u202fam|9h30min",
    "09:00": "9|9h|9 hs.|9am|0.375|9.0|9 de la mañana",
    "17:00": "17|5 pm|5:00 p.m.|5:00:00 p. m.|1700|17:00 PM|5 da tarde",
    "12:00": "12 pm|noon|mediodía|meio-dia|0.5",
    "00:30": "12:30 am|0:30|0.30",
    "24:00": "24:00|24",
}


@pytest.mark.parametrize("expected", TIMES)
def test_times(expected):
    texts = TIMES[expected].split("|")
    assert {text: clock(parse_time(text)) for text in texts} == dict.fromkeys(texts, expected)


@pytest.mark.parametrize("text", ["25:00", "9:75", "9.5", "17 am", "-9", "soon", "", "2026-01-05"])
def test_what_is_no_time_is_refused(text):
    with pytest.raises(InputError, match="not a time"):
        parse_time(text)


@pytest.mark.parametrize("text", ["09:00-18:00", "9 – 18", "de 9 a 18 hs", "9 a. m. a 6 p. m."])
def test_spans(text):
    assert parse_span(text) == (9 * 3600, 18 * 3600)


def test_a_span_must_end_after_it_starts():
    with pytest.raises(InputError, match="05:00, is not after the start, 09:00"):
        parse_span("9-5")


@pytest.mark.parametrize(
    ("minutes", "texts"),
    [
        (15, "15|15.0|15 min|15'|0:15|00:15:00|15:00|0.010416667|0,0104|PT15M|900 s|0,25 h"),
        (90, "1h30|1:30|1,5 horas|1 h 30 min|1 hora y 30 minutos|0.0625"),
        (7.5, "7.5|7,5|00:07:30"),
        (0.1, "0.1"),
        (0, "0|00:00"),
    ],
)
def test_durations(minutes, texts):
    assert {parse_minutes(text) for text in texts.split("|")} == {minutes}


@pytest.mark.parametrize("text", ["-5", "10-15", "long", "pt", "5 days"])
def test_what_is_no_duration_is_refused(text):
    with pytest.raises(InputError):
        parse_minutes(text)
