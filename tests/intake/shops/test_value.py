import pytest

from fieldroutes import read_shops


def read(header, *cells, **options):
    rows = (f"Calle Mayor {n + 1}\t{cell}" for n, cell in enumerate(cells))
    return read_shops("\n".join([f"address\t{header}", *rows]).encode(), **options)


def said(shops):
    return "\n".join(map(str, shops.remarks))


@pytest.mark.parametrize("header", ["value", "Sales 2026", "Ventas (€)", "Faturamento"])
def test_a_value_is_understood_and_still_carried_as_typed(header):
    shops = read(header, "1.234,50 €", "2.000", "15k EUR", "")
    assert [shop.value for shop in shops] == [1234.5, 2000, 15_000, None]
    assert shops[0].extra == {header: "1.234,50 €"}


@pytest.mark.parametrize("cell", ["ask Ana", "-40", "(40)", "$5", "1e30"])
def test_a_bad_value_is_remarked_and_sets_no_row_aside(cell):
    shops = read("value", "€10", "€20", cell)
    assert [(shop.value, shop.fault) for shop in shops] == [(10, None), (20, None), (None, None)]
    assert 'row 4, column "value"' in said(shops) and "no value" in said(shops)


def test_a_column_of_words_is_only_carried_with_one_warning():
    shops = read("value", "high", "low", "high")
    assert {(shop.value, shop.fault) for shop in shops} == {(None, None)}
    assert "not used in planning: value" in said(shops)


def test_a_doubtful_mark_does_not_stop_the_reading():
    shops = read("value", "1.500", "20")
    assert shops[0].value == 1500 and "value=decimals" in said(shops)
    assert read("value", "1.500", "20", answers={"value": "decimals"})[0].value == 1.5


@pytest.mark.parametrize("header", ["keep_with", "Mismo vendedor", "Manter com"])
def test_groups_are_text_and_tie_nobody(header):
    shops = read(header, "Grupo  Sol", "-")
    assert [(shop.keep_with, shop.reps) for shop in shops] == [("Grupo Sol", ()), ("", ())]
    assert header in shops[0].extra


def test_a_chain_is_no_group_unless_it_is_chosen():
    assert read("Chain", "Sol")[0].keep_with == ""
    assert read("Chain", "Sol", columns={"keep_with": "Chain"})[0].keep_with == "Sol"


def test_a_header_that_mentions_sales_may_still_hold_the_names():
    shops = read_shops(b"Sales outlet,lat,lon\nBar Sol,40.41,-3.71\nBar Luna,40.42,-3.72")
    assert [shop.name for shop in shops] == ["Bar Sol", "Bar Luna"]
