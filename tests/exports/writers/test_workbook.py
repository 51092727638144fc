import datetime as dt
import io

import openpyxl
import pytest

from fieldroutes.exports import render
from tests.exports.plans import AWKWARD


def workbook(plan, **options):
    return openpyxl.load_workbook(io.BytesIO(render(plan, "xlsx", **options)[1]), data_only=True)


def rows(sheet):
    header, *body = sheet.values
    return [dict(zip(header, row, strict=True)) for row in body]


def test_times_dates_and_numbers_are_real(week):
    book = workbook(week, units="mi")
    assert book.sheetnames == ["Summary", "Ana", "João", "Idle", "Visits left out", "Changes"]
    third = rows(book["Ana"])[2]
    assert third["Day"] == dt.datetime(2027, 3, 1)
    assert third["Starts"] == dt.timedelta(hours=10, minutes=6)
    assert (third["Shop id"], third["Distance (mi)"], third["Latitude"]) == ("002", 1, -34.609)
    assert (third["Estimated leg"], third["Teléfono"]) == ("yes", "+54 11 555-0102")
    assert rows(book["João"])[-1]["Ends"] == dt.timedelta(hours=24, minutes=27)


def test_the_summary_adds_up_and_shows_idle_reps(week):
    *routes, _, total = rows(workbook(week, language="es")["Resumen"])
    visits = [(row["Vendedor"], row["Visitas"]) for row in routes]
    assert visits == [("Ana", 6), ("Ana", 3), ("João", 3), ("Idle", 0)]
    assert (total["Visitas"], total["Distancia (km)"]) == (12, pytest.approx(7.909344))


def test_chosen_columns_and_visits_left_out(week):
    book = workbook(week, columns=["Start"])
    assert list(rows(book["Ana"])[0])[-2:] == ["Estimated leg", "Start"]
    assert [row["Shop id"] for row in rows(book["Visits left out"])] == ["012", "bad"]


def test_text_stays_text(awkward):
    book = workbook(awkward)
    for text, sheet in zip(AWKWARD, book.worksheets[1:], strict=False):
        (row,) = rows(sheet)
        assert row["Shop"] == row["Notes"] == row["={{x}}<b>"] == text
    assert [row["Rep"] for row in rows(book["Summary"])[:-2]] == AWKWARD
