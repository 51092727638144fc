import pytest

from tests.intake.reading import refusal, said, shops, table

BODY = "Sol;43.011;-7.551\nLuna;43.021;-7.561"


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (f"Clientes\nZona: norte;;\n\n;;\nname;lat;lon\n{BODY}", [6, 7]),
        (f"Vendedor:;Ana;Fecha:;hoy\nname;lat;lon\n{BODY}", [3, 4]),
        (f"name;Coordinates;\n;lat;lon\n{BODY}", [3, 4]),
        (f"name;lat;lon\n{BODY}\nTOTAL;2;\n\nFuente: ventas", [2, 3]),
        (f"name;lat;lon\n{BODY}\nTotal de clientes: 2", [2, 3]),
        (f"name;lat;lon\n{BODY}\nTotal;86.032;-15.112", [2, 3]),
        ("name;lat;lon\nSol;43.011;-7.551\n \nname;lat;lon\nLuna;43.021;-7.561\n;;", [2, 5]),
        (f"name;lat;lon;notes;;\n{BODY}", [2, 3]),
        (f"Mis clientes\n{BODY}", [2, 3]),
        (f"Quién;A;B\n{BODY}", [2, 3]),
        (f"name;lat;lon\n;(deg);-\n{BODY}", [3, 4]),
        (f"```csv\nname;lat;lon\n{BODY}\n```", [3, 4]),
        (BODY, [1, 2]),
    ],
)
def test_the_list_is_found_and_rows_keep_their_numbers(text, rows):
    found = shops(text, answers={"order": "lat,lon"})
    assert [(s.name, s.lat, s.row, s.fault) for s in found] == [
        ("Sol", 43.011, rows[0], None),
        ("Luna", 43.021, rows[1], None),
    ]


def test_skipped_rows_are_accounted_for():
    assert 'row 4: "TOTAL" was taken as a total' in said(shops(f"name;lat;lon\n{BODY}\nTOTAL;2"))


@pytest.mark.parametrize(
    "row", ["Total;43.031;-7.571", "Total;43.03;-7.57", "Suma Market;;", "Estrella;;"]
)
def test_a_shop_is_not_taken_for_a_total_or_a_note(row):
    assert len(shops(f"name;lat;lon\n{BODY}\n\n{row}")) == 3


def test_headers_are_made_unique():
    assert table("name;;tel;tel;lat;lon\nA;b;1;2;3;4").headers[1:4] == (
        "column 2",
        "tel",
        "tel (2)",
    )


def test_a_row_shifted_by_a_stray_separator_is_set_aside():
    found = shops("name,lat,lon\nSol,43.01,-7.55\nLuna,12,43.02,-7.56\nMar,43.03,-7.57")
    assert [bool(shop.fault) for shop in found] == [False, True, False]


@pytest.mark.parametrize("text", ["", "\n\n", "\ufeff", ";;;\n;;;", "name,lat,lon\n"])
def test_an_empty_file(text):
    assert "list: The file has no rows" in refusal(shops, text)
