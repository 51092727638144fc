import json
import pickle
from dataclasses import FrozenInstanceError

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fieldroutes.intake import read_shops
from fieldroutes.intake.shops.reader import shops_from_table
from fieldroutes.model.shop import Shop
from tests.intake.reading import places, reading, refusal, said, shops, table


def one(header, cells, **options):
    return shops(f"lat;lon;{header}\n43.01;-7.55;{cells}", **options)


def test_every_column():
    (shop,) = shops(
        "id,name,category,notes,lat,lon,street,number,city,postcode,country,service_min,hours,"
        "demand,priority,skills,rep,frequency,days,Phone\n"
        '007,Sol,kiosk,Ring,43.01,-7.55,Mayor,5,Lugo,01407,ES,20,9-13,2.5,1,cold; tall,"Paz, A;Bo",'
        "2,mon;thu,+34 5"
    )
    assert shop == Shop(
        "007", "Sol", 43.01, -7.55, "Mayor 5, Lugo", "Mayor", "5", "Lugo", "01407", "ES", "kiosk",
        "Ring", 20, "09:00-13:00", 2.5, 1, ("cold", "tall"), ("Paz, A", "Bo"), 2, (0, 3),
        {"Phone": "+34 5"}, row=2,
    )  # fmt: skip
    assert pickle.loads(pickle.dumps(shop)) == shop
    with pytest.raises(FrozenInstanceError):
        shop.name = "Luna"


@pytest.mark.parametrize(
    "name",
    [
        "A {{7*7}}",
        "Shop {#1",
        "`${x}`",
        "<script>",
        "=1+1",
        "A&B",
        "R&D;",
        "'t Hoekje",
        "NA",
        "SÃO",
        "Café “AMANHÃ”",
        "MAÇÃ®",
    ],
)
def test_names_stay_as_typed(name):
    assert shops(f"name,lat,lon\n{name},43.01,-7.55")[0].name == name


@pytest.mark.parametrize(
    ("cell", "name"),
    [("'=1+1", "=1+1"), ("Caf&eacute; &amp; Sol", "Café & Sol"), ("CafÃ©", "Café"),
     ("IRMÃ\xa0MARIA", "IRMÃ MARIA"), ("CAMIÃ“N DO AVÃ”", "CAMIÓN DO AVÔ"),
     ("\u200bCafe\u0301\xa0", "Café"), ('="007"', "007")],
)  # fmt: skip
def test_what_programs_add_to_a_cell_is_taken_off(cell, name):
    assert one("name", cell)[0].name == name


@pytest.mark.parametrize(
    ("header", "cells", "column"),
    [
        ("hours", "whenever", "hours"),
        ("Horario", "a veces", "Horario"),
        ("window_start;window_end", "14:00;09:00", "window_end"),
        ("window_start;window_end", "9;5", "window_end"),
        ("window_start;window_end", "early;9", "window_start"),
        ("demand", "-3", "demand"),
        ("demand", "3k", "demand"),
        ("service_min", "-3", "service_min"),
        ("service_min", "3000", "service_min"),
        ("priority", "7", "priority"),
        ("frequency", "9", "frequency"),
        ("days", "someday", "days"),
    ],
)
def test_a_bad_cell_is_named_by_row_and_column(header, cells, column):
    found = one(header, cells)
    assert (found[0].fault.file, found[0].fault.row, found[0].fault.column) == ("list", 2, column)
    assert found[0].fault.remedy
    assert found[0].fault in found.remarks
    assert found[0].lat == 43.01


@pytest.mark.parametrize(
    ("header", "cells", "hours"),
    [
        ("window_start;window_end", "0.375;5 pm", "09:00-17:00"),
        ("window_start;window_end", "20:00;2:00", "20:00-02:00"),
        ("window_start;window_end", ";13:00", "00:00-13:00"),
        ("window_start;window_end", "9;", "09:00-24:00"),
        ("window_start;window_end", "0:00;0:00", "24/7"),
        ("Abre;Cierra", "9h30;18h", "09:30-18:00"),
        ("Apertura 1;Cierre 1;Apertura 2;Cierre 2", "9;13;16;20", "09:00-13:00,16:00-20:00"),
        ("Lunes;Martes;Miércoles;Jueves;Viernes;Sábado;Domingo", "9-18;" * 5 + "9-13;cerrado",
         "Mo-Fr 09:00-18:00; Sa 09:00-13:00"),
    ],
)  # fmt: skip
def test_hours_from_several_columns(header, cells, hours):
    assert one(header, cells)[0].hours == hours


def test_days_ticked_in_columns():
    assert one("L;M;X;J;V;S", "x;;;X;;0")[0].days == (0, 3)


def test_a_guess_at_hours_is_shown():
    assert 'row 2, column "hours"' in said(one("hours", "9-5"))


def test_units_in_headers():
    assert one("Duración (h)", "0,5")[0].service_min == 30
    assert one("Frecuencia (días)", "14")[0].frequency == 0.5


@pytest.mark.parametrize("header", ["Duración (horas y minutos)", "Time (h:m)", "Shop's time"])
def test_a_bare_number_is_minutes_unless_the_header_names_one_other_unit(header):
    assert one(header, "15", columns={"service_min": header})[0].service_min == 15


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Frecuencia", "7|14|21|7|mensual", [1, 0.5, 1 / 3, 1, 0.25]),
        ("Frecuencia", "1|2|7|14", [1, 2, 7, None]),
        ("Frecuencia (días)", "7|7|quincenal", [1, 1, 0.5]),
        ("Frecuencia (días por semana)", "7|7", [7, 7]),
    ],
)
def test_most_of_a_column_settles_whether_7_is_daily_or_weekly(header, cells, expected):
    rows = (f"Mayor {n};{cell}" for n, cell in enumerate(cells.split("|")))
    found = shops("\n".join([f"address;{header}", *rows]))
    assert [shop.frequency for shop in found] == expected
    assert [bool(shop.fault) for shop in found] == [each is None for each in expected]


def test_a_thousand_or_one_is_settled_by_the_file_or_asked():
    spanish = shops("lat;lon;demand\n43,01;-7,55;1.500")
    assert (spanish[0].demand, "two ways" in said(spanish)) == (1500, True)
    assert shops("address;demand\nA 1;1.500\nB 2;0.25")[0].demand == 1.5
    assert "demand=thousands" in refusal(shops, "address;demand\nMayor 5;1.500")
    assert shops("address;demand\nMayor 5;1.500", answers={"demand": "decimals"})[0].demand == 1.5


def test_mixed_units_are_not_added_up():
    found = shops("address;demand\nA 1;5 kg\nB 2;7kg\nC 3;1 t")
    assert [(shop.demand, bool(shop.fault)) for shop in found] == [
        (5, False),
        (7, False),
        (0, True),
    ]


def test_numbered_weekdays_say_what_was_assumed():
    assert "Monday is 1" in said(one("days", "2,4"))
    assert one("days", "2,4", answers={"monday": "2"})[0].days == (0, 2)


ROWS = ["1,A,43.01,-7.55", "1,B,43.02,-7.55", "1-2,C,43.03,-7.55", ",D,43.04,-7.55",
        ",D,43.04,-7.55", ",E,43.04,-7.55", "01,F,43.05,-7.55"]  # fmt: skip


@settings(max_examples=30)
@given(st.permutations(ROWS))
def test_ids_are_unique_and_survive_sorting(rows):
    def ids(lines):
        return sorted((s.id, s.name) for s in shops("\n".join(["id,name,lat,lon", *lines])))

    assert ids(rows) == ids(ROWS)
    assert len({shop_id for shop_id, _ in ids(rows)}) == len(ROWS)


def test_a_derived_id_survives_other_edits_and_never_changes():
    assert one("name;hours", "Sol;9-13")[0].id == shops('Nombre,lon,lat\nSOL,"-7,550",43.01')[0].id
    assert one("name", "Sol")[0].id == "sa8d50d5ac2"


def test_the_fixes_for_duplicates_leave_a_clean_list():
    listing = table("\n".join(["id,name,lat,lon", *ROWS]))
    notices = shops_from_table(listing).notices
    assert [notice.remark.row for notice in notices] == [3, 6]
    for notice in notices:
        listing = listing.edited(notice.fix.cells, notice.fix.dropped)
    mended = shops_from_table(listing)
    assert (mended.notices, len(mended.result)) == ((), 6)


def test_closed_shops_can_be_removed_at_once():
    (notice,) = reading("lat;lon;Estado\n43.01;-7.5;Activo\n43.02;-7.5;BAJA").notices
    assert notice.fix.dropped == (3,)


def test_an_address_stands_in_for_a_missing_position():
    found = shops("address;lat;lon\nMayor 5;;\nMayor 7;0;0\nMayor 9;43.01;-7.55")
    assert places(found) == [None, None, (43.01, -7.55)]
    assert not any(shop.fault for shop in found)


def test_real_lists_match_their_truth(shared):
    truths = json.loads((shared / "lists/truth.json").read_text(encoding="utf-8"))
    assert len(truths) == 11
    for truth in truths:
        found = read_shops(shared / "lists" / truth["file"])
        located = [(shop.lat, shop.lon) for shop in found if shop.lat is not None]
        assert (len(found), len(located)) == (truth["rows"], truth["located_rows"]), truth["file"]
        assert found[0].name == (truth["first_name"] or "")
        assert found.headers.get("name") == truth["name_column"]
        assert len({shop.id for shop in found}) == len(found)
        if located:
            lats, lons = zip(*located, strict=True)
            box = [min(lons), min(lats), max(lons), max(lats)]
            assert box == pytest.approx(truth["bbox"], abs=1e-6)
            assert located[0] == pytest.approx((truth["first_lat"], truth["first_lon"]), abs=1e-6)
        else:
            assert all(shop.address for shop in found)
