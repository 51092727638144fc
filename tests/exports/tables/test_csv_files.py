import codecs
import csv
import io
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldroutes.exports.tables import csv_files
from fieldroutes.exports.tables.csv_text import csv_text, encode
from fieldroutes.intake import demo_shops, demo_team, read_shops, read_team
from fieldroutes.model.errors import InputError
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Rep
from tests.exports.plans import AWKWARD, MONDAY, named_plan


def read(text, delimiter=","):
    return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=delimiter))


def test_routes_have_the_published_columns_then_the_kept_ones(week):
    assert csv_files.routes_csv(week).splitlines()[:2] == [
        "rep,day,sequence,shop_id,name,address,lat,lon,arrival,start,departure,leg_m,leg_min,"
        "hours,notes,Teléfono,shop_Start,leg_estimated",
        "Ana,2027-03-01,1,000,Farmacia Ñandú 0,Av. Córdoba 100,-34.603,-58.418,09:06,09:06,09:21,"
        '500,6,"Mo 09:00-13:00,16:00-20:00; Tu 08:00-14:00",,\'+54 11 555-0100,2019,no',
    ]


def test_estimated_legs_are_marked_only_where_there_can_be_some(week):
    rows = read(csv_files.routes_csv(week))
    assert [row["shop_id"] for row in rows if row["leg_estimated"] == "yes"] == ["002"]
    assert "leg_estimated" not in csv_files.routes_csv(named_plan("ab"))


def test_summary_counts_legs_to_the_base_and_not_the_break(week):
    assert csv_files.summary_csv(week).splitlines() == [
        "rep,day,stops,distance_m,travel_min,service_min,wait_min,start,end,load,estimated_legs",
        "Ana,2027-03-01,6,4909.3,60,90,0,09:00,12:00,9,1",
        "Ana,2027-03-02,3,2000,24,45,0,09:00,10:09,4.5,0",
        "João,2027-03-01,3,1000,12,45,0,23:30,24:27,4.5,0",
    ]


def test_semicolon_style_has_decimal_commas(week):
    row = read(csv_files.routes_csv(week, "semicolon"), ";")[2]
    assert (row["lat"], row["leg_m"], row["address"]) == ("-34,609", "1609,3", "Av. Córdoba 102")


def test_reasons_are_translated_and_changes_are_codes(week):
    assert csv_files.unassigned_csv(week, language="es").splitlines()[:2] == [
        "shop_id,name,reason,remedy",
        "012,Farmacia Ñandú 12,No hay visitas planificadas.,Elija otro nombre.",
    ]
    assert csv_files.changes_csv(week).splitlines() == [
        "shop_id,name,change,from_rep,to_rep,from_day,to_day",
        "009,Farmacia Ñandú 9,rep_changed,Ana,João,2027-03-01,2027-03-01",
    ]


@pytest.mark.parametrize(
    "text", ["=1+1", "+1", "-1+1", "@A1", "＝1", "－1", "\tx", "\rx", "\nx", "  =1", "-"]
)
def test_formulas_are_inert_in_cells_and_headers(text):
    (row,) = read(csv_files.routes_csv(named_plan([text], rep=text, extra={text: text})))
    assert row["name"] == row["rep"] == row[f"'{text}"] == f"'{text}"


def test_negative_numbers_stay_numbers():
    assert csv_text([[-34.6, "-12.5", "-12,5", -1e-9, 1e-5]]) == (
        '-34.6,-12.5,"-12,5",0,0.00001\r\n'
    )


def test_other_text_is_as_typed(awkward):
    names = [row["name"] for row in read(csv_files.routes_csv(awkward))]
    assert names == ["'" * (text[0] in "=@") + text for text in AWKWARD]


@given(st.lists(st.text(st.characters(min_codepoint=1)), min_size=2), st.booleans())
def test_any_text_stays_in_its_cell(texts, semicolon):
    text = csv_text([texts], "semicolon" if semicolon else "comma")
    (row,) = csv.reader(io.StringIO(text, newline=""), delimiter=";" if semicolon else ",")
    assert all(cell in (typed, f"'{typed}") for cell, typed in zip(row, texts, strict=True))
    assert not any(cell.lstrip().startswith(("=", "+", "@")) for cell in row)


def test_kept_columns_never_hide_ours_or_each_other():
    extra = {"day": "a", "shop_day": "b", "DAY": "c", "id": "d"}
    (row,) = read(csv_files.routes_csv(named_plan(["x"], extra=extra)))
    assert row["day"] == "2027-03-01"
    assert list(row.values())[13:] == ["a", "b", "c", "d"]


def test_a_shop_list_keeps_every_row_and_only_columns_in_use():
    shops = [Shop("007", "A", 1.5, -2.5, days=(0, 3), service_min=0), Shop("b", extra={"x": "y"})]
    assert csv_files.shops_csv(shops).splitlines() == [
        "id,name,lat,lon,address,service_min,days,x",
        '007,A,1.5,-2.5,,0,"mon;thu",',
        "b,,,,,,,y",
    ]
    header = csv_files.shops_csv([replace(shops[1], extra={})], geocoded=True).splitlines()[0]
    assert header == "id,name,lat,lon,address,precision,matched"


@pytest.mark.parametrize("style", ["comma", "semicolon"])
def test_lists_are_read_back_as_they_were(style):
    def plain(rows):
        return [replace(row, row=None) for row in rows]

    late = Rep("Bo", (1.5, -2.5), shift_start=22 * 3600, shift_end=24 * 3600, share=0.5)
    reps = [*demo_team(), replace(late, days=(0, 2), absent=(MONDAY,), skills=("a", "b"))]
    data = encode(csv_files.team_csv(reps, style))
    assert plain(read_team(data, name="team.csv")) == plain(reps)
    data = encode(csv_files.shops_csv(demo_shops(), style))
    assert plain(read_shops(data, name="shops.csv")) == plain(demo_shops())


def test_matrix():
    data = b"".join(csv_files.matrix_chunks(["a", "=b"], [[0, 1.5], [2, 0]]))
    assert data == codecs.BOM_UTF8 + b"id,a,'=b\r\na,0,1.5\r\n'=b,2,0\r\n"


def test_unknown_style(week):
    with pytest.raises(InputError, match="comma, semicolon"):
        csv_files.routes_csv(week, "tab")
