import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.intake.reading import places, said, shops

PLACES = [(-34.6, -58.4), (-34.61, -58.41)]


@pytest.mark.parametrize(
    "text",
    [
        "name\tlat\tlon\r\nLa Paz\t-34,6\t-58,4\r\nSol\t-34,61\t-58,41\r\n",
        "name;lat;lon\rLa Paz;-34,6;-58,4\rSol;-34,61;-58,41\r\x1a",
        "sep=^\nname^lat^lon\nLa Paz^-34.6^-58.4\nSol^-34.61^-58.41",
        'name, lat, lon\n"La Paz", "-34,6", "-58,4"\nSol, -34.61, -58.41',
        "|name|lat|lon|\n|---|---|---|\n| La Paz | -34.6 | -58.4 |\n| Sol | -34.61 | -58.41 |",
        "name     lat      lon\nLa Paz   -34.6    -58.4\nSol      -34.61   -58.41",
        'name lat lon\n"La Paz" -34.6 -58.4\nSol -34.61 -58.41',
        '"name,lat,lon"\n"La Paz,-34.6,-58.4"\n"Sol,-34.61,-58.41"',
        "name,lat,lon;;\nLa Paz,-34.6,-58.4;;\nSol,-34.61,-58.41;;",
        'name,lat,lon\n"La Paz,""-34,6"",""-58,4"""\nSol,-34.61,-58.41',
        "'name','lat','lon'\n'La Paz','-34.6','-58.4'\n'Sol','-34.61','-58.41'",
        "name,lat,lon,skills\nLa Paz,-34.6,-58.4,a;b;c;d\nSol,-34.61,-58.41,a;b;c;d",
        "La Paz, -34.6, -58.4\nSol, -34.61, -58.41",
    ],
)
def test_separators(text):
    found = shops(text)
    assert ([shop.name for shop in found], places(found)) == (["La Paz", "Sol"], PLACES)


@pytest.mark.parametrize("header", ["", "coordinates\n"])
def test_pasted_positions(header):
    assert places(shops(header + "-34.6000, -58.4000\n-34.6100, -58.4100")) == PLACES


@pytest.mark.parametrize("header", ["", "Dirección\n"])
def test_pasted_addresses_keep_their_commas(header):
    lines = ["Av. Mayo 12, Lugo", "Calle Real 5, Lugo"]
    assert [shop.address for shop in shops(header + "\n".join(lines))] == lines


@pytest.mark.parametrize("name", ['"Sol', '"El Sol" bar', 'Bar "Sol"', '"Bar "Sol" 2"'])
def test_a_stray_quote_swallows_no_row(name):
    found = shops(f'name,lat,lon\n{name},-34.6,-58.4\n"Luna, la",-34.61,-58.41')
    assert (places(found), found[1].name) == (PLACES, "Luna, la")


def test_rows_between_two_stray_quotes_do_not_vanish_in_silence():
    found = shops('name,lat,lon\n"Sol,43.01,-7.55\nLuna,43.02,-7.55\nPizza 12",43.03,-7.55')
    assert "Row 2 seems to be 3 rows" in said(found)
    assert said(shops('address,lat,lon\n"Mayor, 5\nLugo",43.01,-7.55')) == ""


@given(
    st.lists(st.text('aé,;|\t" \n', max_size=8), min_size=1, max_size=5), st.sampled_from(",;\t|")
)
def test_what_the_csv_module_writes_comes_back(notes, separator):
    out = io.StringIO()
    rows = [["notes", "lat", "lon"], *([note, -34.6, -58.4] for note in notes)]
    csv.writer(out, delimiter=separator).writerows(rows)
    expected = [note.replace("\t", " ").strip() for note in notes]
    assert [shop.notes for shop in shops(out.getvalue())] == expected
