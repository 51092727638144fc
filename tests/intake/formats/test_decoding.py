import pytest

from tests.intake.reading import said, shops

WORDS = [
    ["Almacén Ñandú", "Panadería", "Óptica Nº 3"],
    ["São João", "Açougue", "Farmácia Conceição"],
    ["Bäckerei Müller", "Straße"],
    ["Épicerie", "Crêperie Hélène"],
    ["FARMACIA MUÑOZ", "ALMACÉN PERÚ"],
]


def encoded(names, encoding):
    return "\n".join(["name;lat;lon", *(f"{name};43.01;-7.55" for name in names)]).encode(encoding)


@pytest.mark.parametrize("names", WORDS)
@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"],
)
def test_encodings(names, encoding):
    assert [shop.name for shop in shops(encoded(names, encoding))] == names


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (["Аптека на углу", "Продукты у дома", "Хлебный магазин"], "cp1251"),
        (
            ["Żabka Łódź", "Sklep spożywczy Małgorzata", "Księgarnia Śląska", "Mięso i wędliny"],
            "cp1250",
        ),
    ],
)
def test_other_code_pages_are_guessed_aloud(names, encoding):
    found = shops(encoded(names, encoding))
    assert [shop.name for shop in found] == names
    assert "accents" in said(found)


def test_a_file_that_mixes_encodings():
    data = encoded(["Almacén"], "utf-8") + "\nPeña ".encode("cp1252") + "Perú;43.02;-7.55".encode()
    assert [shop.name for shop in shops(data)] == ["Almacén", "Peña Perú"]


def test_the_user_can_choose_the_code_page():
    assert shops(encoded(["Café"], "cp1252"), answers={"encoding": "cp850"})[0].name == "CafÚ"
