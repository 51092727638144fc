import csv
import io
from pathlib import Path

import pytest
from pyproj import Geod

from tests.cli.helpers import QUICK, table


def test_read_keeps_every_row_and_remarks_go_to_stderr(run):
    text = "Código;Nombre;Latitud;Longitud\n007;Ñandú [bold]:smile:;-34,6;-58,4\n008;Sin sitio;;\n"
    Path("lista.csv").write_text(text, encoding="cp1252")
    done = run("read lista.csv")
    rows = [row[:4] for row in csv.reader(io.StringIO(done.out))]
    assert rows == [
        ["id", "name", "lat", "lon"],
        ["007", "Ñandú [bold]:smile:", "-34.6", "-58.4"],
        ["008", "Sin sitio", "", ""],
    ]
    assert (done.code, "lista.csv, row 3" in done.err) == (0, True)


def test_a_guess_can_be_overruled(run):
    assert run("read shops.csv --column name=zone --out read.csv").code == 0
    assert table("read.csv")[1]["name"] == "Z1"


def test_a_team_is_printed_so_that_it_reads_back_the_same(run):
    first = run("read --team --demo").out
    Path("again.csv").write_text(first, encoding="utf-8", newline="")
    assert run("read --team again.csv").out == first
    assert first.startswith("name,") and first.count("\n") > 2


def test_matrix_is_the_ground_distance_and_plan_takes_it_back(run):
    assert run("matrix shops.csv --out own").code == 0
    shops, metres = table("shops.csv"), table("own/metres.csv")
    assert list(metres[0]) == ["id", *(shop["id"] for shop in shops)]
    ends = [float(shop[axis]) for shop in (shops[2], shops[5]) for axis in ("lon", "lat")]
    assert float(metres[2]["005"]) == pytest.approx(Geod(ellps="WGS84").inv(*ends)[2], abs=0.1)
    assert len(table("own/seconds.csv")) == 24

    assert run("plan shops.csv --reps 1 --matrix own --out out", QUICK).code == 0
    first, second = table("out/routes.csv")[:2]
    leg = metres[int(first["shop_id"])][second["shop_id"]]
    assert float(second["leg_m"]) == pytest.approx(float(leg), abs=0.5)


def test_geocode_finds_an_address_in_an_extract(run):
    Path("town.osm").write_text(
        '<osm version="0.6"><node id="1" lat="41.15" lon="-8.61">'
        '<tag k="addr:street" v="Rua das Flores"/><tag k="addr:housenumber" v="12"/></node></osm>'
    )
    Path("a.csv").write_text("id,name,address\n1,A,R. das Flores 12\n2,B,Travessa Perdida 9\n")
    done = run("geocode a.csv --osm town.osm --out found.csv")
    found = [(row["lat"], row["lon"], row["precision"]) for row in table("found.csv")]
    assert found == [("41.15", "-8.61", "house"), ("", "", "none")]
    assert (done.code, "row 3" in done.err) == (0, True)
