"""The columns that say when a shop is due."""

import datetime as dt

import pytest

from tests.intake.reading import said, shops


def listed(headers, *rows, **options):
    lines = (f"{n};Bar {n};40.41{n};-3.70{n};{row}" for n, row in enumerate(rows))
    return shops("\n".join([f"id;name;lat;lon;{headers}", *lines]), **options)


def test_days_between_visits():
    days = {"10": 10, "cada 15 días": 15, "2 semanas": 14, "3 meses": 91, "anual": 365, "": None}
    found = listed("Días entre visitas", *days, "400")
    assert [shop.every_days for shop in found] == [*days.values(), None]
    assert 'row 8, column "Días entre visitas": "400"' in str(found[-1].fault)
    assert found[0].extra == {"Días entre visitas": "10"}


def test_a_frequency_in_words_is_a_span_or_a_count():
    days = {"6 semanas": 42, "3 months": 91, "trimestral": 91, "2 al mes": 14, "2 semanales": 3.5}
    found = listed("frequency", *days)
    assert [shop.interval for shop in found] == pytest.approx(list(days.values()))


def test_frequencies_that_count_days_are_asked_about():
    found = listed("Frecuencia", "45", "60", "90")
    assert [shop.interval for shop in found] == pytest.approx([45, 60, 90])
    assert "Assumed: days between visits" in said(found)


def test_the_days_beat_a_frequency_that_disagrees():
    found = listed("every_days;frequency", "7;1", "10;1")
    assert [shop.interval for shop in found] == [7, 10]
    assert 'row 3, column "every_days": Rows whose frequency' in said(found)


def test_most_shops_may_never_have_been_visited():
    found = listed("Última visita", "nunca", "nunca", "Nuevo", "15/2/2027")
    assert [shop.last_visit for shop in found] == [None, None, None, dt.date(2027, 2, 15)]


def test_a_bad_last_visit_is_a_warning_but_a_bad_fixed_date_or_week_a_fault():
    good = "2027-02-01;2027-03-01;1,3"
    found = listed("last_visit;visit_date;weeks", good, "ayer;;", ";pronto;", ";;5")
    assert (found[0].visit_date, found[0].weeks) == (dt.date(2027, 3, 1), (1, 3))
    assert [shop.fault and shop.fault.column for shop in found] == [
        *(None, None),
        *("visit_date", "weeks"),
    ]
    assert 'row 3, column "last_visit": "ayer"' in said(found)


def test_last_visits_that_are_no_dates_are_only_carried_along():
    found = listed("Última visita", "ayer", "en marzo")
    assert found[0].extra == {"Última visita": "ayer"}
    assert "not used in planning: Última visita" in said(found)


def test_a_bare_date_is_asked_about():
    found = listed("Fecha", "15/3/2027")
    assert (found[0].last_visit, found[0].visit_date) == (None, None)
    assert "--answer date=visit_date" in said(found)
    for field in ("last_visit", "visit_date"):
        shop = listed("Fecha", "15/3/2027", answers={"date": field})[0]
        assert getattr(shop, field) == dt.date(2027, 3, 15)
