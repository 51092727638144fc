import pytest
from hypothesis import given
from hypothesis import settings as examples
from hypothesis import strategies as st

from fieldroutes.geocoding import search
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop
from tests.geocoding.town import at, metres


def find(town, address, **options):
    return search(address, Settings(osm=str(town)), **options)


@pytest.mark.parametrize(
    ("address", "east", "north"),
    [
        ("Avenida Corrientes 100", 100, 10),
        ("AVDA. CORRIENTES Nº 100", 100, 10),
        ("corrientes, 100, 1043 Villa Clara, Argentina", 100, 10),
        ("100 Av Corrientes Villa Clara", 100, 10),
        ("100, Av. Corrientes", 100, 10),
        ("Corrientes al 100", 100, 10),
        ("Corrientes 100.0", 100, 10),
        ("Corrientes 100 piso 3 dto. B", 100, 10),
        ("Corrientes 100 - 2º Izq.", 100, 10),
        ("Farmacia del Sol, Corrientes 100", 100, 10),
        ("Corrientes 300", 300, 10),
        ("Corrientes 300-B", 315, 10),
        ("Corrientes 300 b", 315, 10),
        ("Corrientes 403", 400, -10),
        ("401/403 Corrientes", 400, -10),
        ("Corrientes 453", 450, -10),
        ("Corrientes 600", 600, 20),  # a building
        ("Corrientes 700", 700, 20),  # a multipolygon
        ("Callao 20", 510, 100),  # an associatedStreet relation
        ("Calle de las Tunas 20", 510, 100),  # a former name
        ("Nueve de Julio 101", 0, 210),
        ("Av. de Mayo 25", 50, 1005),
        ("C/ LEON Y CASTILLO, 97", 50, 1105),
        ("c/León y Castillo 97 bajo", 50, 1105),
        ("R. S. Joao 5", 50, 1205),
        ("Tv. São João, n.º 7", 50, 1305),
        ("Av. Juan B. Justo 1.234", 50, 1405),
        ("JUSTO JUAN B AV 1234", 50, 1405),
        ("Calle 13 456", 50, 1505),
        ("13 N° 456 e/ 40 y 41", 50, 1505),
        ("Hauptstr. 8", 50, 1605),
        ("7117 N CLARK ST Ste 4", 50, 1705),
        ("Villa Clara 3", 50, 1805),
        ("Av. D. João 2, 30", 50, 2005),
        ("Calle Larga 10, Lomas", 3050, 10),
        ("Calle Mayor 10, Villa Clara", 50, -590),
        ("Calle Mayor 10, Puerto Lejano", 40_050, -590),
    ],
)
def test_a_mapped_door_is_found_however_it_is_written(town, address, east, north):
    hit = find(town, address)
    assert hit.precision == "house"
    assert metres(hit.position, at(east, north)) < 1


@pytest.mark.parametrize(
    ("address", "east", "north"),
    [
        ("9 de Julio 201", 200, 210),  # half way along a bent interpolation line
        ("9 de Julio 281", 300, 270),
        ("Corrientes 120", 120, 10),
        ("Corrientes 100A", 100, 10),
        ("Corrientes 80", 80, 10),
        ("Calle Curva 22", 2000, 100),  # round the bend, not across it
        ("Calle Larga 9", 3045, 10),  # not drawn away by the misplaced 8
        ("Corrientes y Callao", 500, 0),
        ("Callao esq. Av. Corrientes, Villa Clara", 500, 0),
        ("Esquina Callao con Corrientes", 500, 0),
        ("CORRIENTES & CALLAO Villa Clara", 500, 0),
        ("Callao 900 esq. Corrientes", 500, 0),
    ],
)
def test_other_numbers_and_corners_are_interpolated(town, address, east, north):
    hit = find(town, address)
    assert hit.precision == "interpolated"
    assert metres(hit.position, at(east, north)) < 3


@pytest.mark.parametrize(
    ("address", "precision"),
    [
        ("Corrientes s/n", "street"),
        ("Calle Larga 8", "street"),  # mapped far from 6 and 10
        ("Corrientes 9000", "street"),
        ("Corientse 100", "street"),  # misspelt
        ("Av. Justo 1234", "street"),  # part of a name
        ("Plaza León y Castillo 97", "street"),
        ("Rua de São João 7", "interpolated"),  # the Travessa's 7 is another door
        ("São João 7", "street"),
        ("Calle Ruda 4", "none"),
        ("Calle Mayor 10", "street"),  # in two towns
        ("Corrientes 100, Lomas", "street"),  # outside its boundary
        ("Corrientes 100, Rosario", "street"),
        ("Corrientes 100, Rosario, Provincia Grande", "street"),
        ("Corrientes 100, Puerto Lejano", "area"),
        ("25 de Mayo", "none"),  # not number 25 of Avenida de Mayo
        ("Calle 14 456", "none"),
        ("Calle 13 y 456", "none"),
        ("Avenida Dom João III 30", "none"),
        ("Villa Clara", "area"),  # not the street named after it
        ("1043 Villa Clara", "area"),
        ("Calle Falsa 3, Villa Clara", "area"),
        ("Calle Falsa 123", "none"),
        ("<script>'; DROP TABLE {0} %s", "none"),
    ],
)
def test_what_is_not_certain_is_never_a_house(town, address, precision):
    hit = find(town, address)
    assert hit.precision == precision


def test_the_other_shops_decide_between_namesakes(town):
    hit = find(town, "Calle Mayor 10", near=[Shop("1", "", *at(40_100, 0))])
    assert hit.precision == "house"
    assert metres(hit.position, at(40_050, -590)) < 1


PIECES = "Av. calle y e esq entre # nº , - / 9 de Julio 100 10-34 Corrientes local ² ٣ 北 . al B"


@examples(max_examples=300)
@given(st.lists(st.sampled_from(PIECES.split()) | st.text(max_size=3), max_size=8))
def test_any_text_gets_an_answer(town, pieces):
    hit = find(town, " ".join(pieces))
    assert hit.position or not hit.usable
