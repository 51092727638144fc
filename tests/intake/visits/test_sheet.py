import datetime as dt
import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fieldroutes.intake import read_visits, read_visits_text
from fieldroutes.model.errors import InputError
from tests.intake.reading import refusal, said

HEADER = "shop_id,date,outcome,rep,note\n"
EXPECTED = [
    ("007", dt.date(2027, 3, 1), "made", "Íñigo", "Pidió más; mañana"),
    ("12", dt.date(2027, 3, 2), "missed", "João", ""),
    ("A-3", dt.date(2027, 3, 4), "closed", "", "=1+1"),
]


def facts(reports):
    return [(r.shop_id, r.date, r.outcome, r.rep, r.note) for r in reports]


@pytest.mark.parametrize(
    "data",
    [
        f"{HEADER}007,2027-03-01,made,Íñigo,Pidió más; mañana\n12.0,2027-03-02,missed,João,\n"
        "A-3,2027-03-04,closed,,'=1+1".encode("utf-8-sig"),
        "Código cliente;Fecha;Resultado;Vendedor;Observaciones\r\n"
        '007;1/3/2027;Hecha;Íñigo;"Pidió más; mañana"\r\n12;2/3/2027;No visitado;João;\r\n;;;;\r\n'
        "A-3;4/3/2027;Cerrado;;=1+1\r\n".encode("cp1252"),
        "Vendedor\tData\tCódigo\tSituação\tObservações\n"
        "Íñigo\t01/03/27 09:15\t007\tRealizada\tPidió más; mañana\n"
        "João\t02/03/27\t12\tNão realizada\n-\t04/03/27\tA-3\tLoja fechada\t=1+1".encode("utf-16"),
    ],
    ids=["ours", "spanish", "portuguese"],
)
def test_a_sheet_as_excel_saves_it(data, tmp_path):
    (tmp_path / "visits.csv").write_bytes(data)
    found = read_visits(tmp_path / "visits.csv")
    assert (facts(found), said(found)) == (EXPECTED, "")
    assert (found[1].file, found[1].row, found[1].recorded) == ("visits.csv", 3, None)


def test_the_visits_are_found_in_a_workbook_that_also_holds_the_shops():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["id", "name", "lat", "lon"], ["007", "Sol", 40.4, -3.7]):
        book.active.append(row)
    sheet = book.create_sheet("Marzo")
    sheet.append(["Visitas de marzo"])
    sheet.append(["Código", "Fecha", "Visitado"])
    sheet.append(["007", dt.datetime(2027, 3, 1, 17, 30), True])
    sheet.append([12, dt.date(2027, 3, 2), False])
    book.save(file)
    assert [row[:3] for row in facts(read_visits(file.getvalue()))] == [r[:3] for r in EXPECTED[:2]]


def test_each_bad_row_is_named_and_the_rest_are_kept():
    rows = ",2027-03-01,made\n2,2027-02-30,made\n3,never,made\n4,2027-03-01,x\n5,2027-03-01,\n"
    rows += "6,2027-03-01,made,Ana,one, two\n7,2027-03-01,made"
    found = read_visits_text(HEADER + rows, "week.csv")
    assert [report.shop_id for report in found] == ["7"]
    assert [(remark.row, remark.column) for remark in found.remarks] == [
        *((2, "shop_id"), (3, "date"), (4, "date")),
        *((5, "outcome"), (6, "outcome"), (7, "")),
    ]
    assert all(remark.file == "week.csv" and remark.remedy for remark in found.remarks)


@pytest.mark.parametrize(
    ("header", "other", "answers", "month", "warns"),
    [
        ("date", "2027-03-15", {}, 4, True),
        ("date", "15/3/2027", {}, 4, False),
        ("date", "3/15/2027", {}, 3, False),
        ("date", "2027-03-15", {"dates": "mdy"}, 3, False),
        ("fecha", "2027-03-15", {}, 4, False),
        ("fecha", "3/15/2027", {}, 4, True),
    ],
)
def test_day_or_month_first(header, other, answers, month, warns):
    text = f"id,{header},outcome\n1,3/4/2027,made\n2,{other},made"
    found = read_visits(text.encode(), answers=answers)
    assert found[0].date.month == month
    assert ('"3/4/2027" were read with the day first' in said(found)) == warns


def test_columns_that_are_not_kept_are_named():
    found = read_visits_text("Cliente;Código;Fecha;Estado;Pedido;Foto\nSol;1;1/3/27;hecha;300;")
    assert (found[0].shop_id, said(found)) == (
        "1",
        "These columns are not kept with the visits: Cliente, Pedido.",
    )


def test_the_user_may_choose_the_columns():
    text = b"shop_id,date,outcome,Real\n1,2027-03-01,made,2027-03-02"
    assert read_visits(text, columns={"date": "Real"})[0].date == dt.date(2027, 3, 2)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "one row for each visit"),
        (HEADER, "one row for each visit"),
        ("shop_id,date\n1,2027-03-01", "Columns not found: outcome."),
        ("Hola\n¿Qué tal?", "neither a report from a phone nor a sheet"),
        (HEADER + "1,soon,made", 'row 2, column "date": "soon"'),
    ],
)
def test_a_file_with_no_visit_is_refused(text, words):
    why = refusal(read_visits_text, text, "week.csv")
    assert why.startswith("week.csv")
    assert words in why


def test_a_missing_file_is_named(tmp_path):
    assert "gone.csv: There is no such file" in refusal(read_visits, tmp_path / "gone.csv")


CELLS = st.sampled_from(["", "1", "made", "1/3/27", "46447", "-", '"', "Total"]) | st.text(
    max_size=4
)


@settings(max_examples=80)
@given(st.lists(st.lists(CELLS, max_size=6).map(",".join), max_size=4))
def test_any_cells_give_visits_or_a_plain_message(rows):
    try:
        found = read_visits_text(HEADER + "\n".join(rows))
    except InputError as error:
        assert error.remark.remedy
    else:
        assert all(report.shop_id and report.date and report.outcome for report in found)
