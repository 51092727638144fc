import pytest

from fieldroutes import InputError
from fieldroutes.text.money import split_money


@pytest.mark.parametrize(
    ("text", "amount", "currency"),
    [
        ("1200", 1200, ""),
        ("R$ 1.234,50", 1234.5, "r$"),
        ("1 234,50\xa0€", 1234.5, "€"),
        ("EUR 1.234.567", 1234567, "€"),
        ("$1,234.50", 1234.5, "$"),
        ("MX$ 80", 80, "$"),
        ("12 USD", 12, "$"),
        ("S/. 45", 45, "s/"),
        ("CHF 1’200.–", 1200, "chf"),
        ("15k", 15_000, ""),
        ("1,5 M€", 1_500_000, "€"),
        ("3 mil", 3000, ""),
        ("2 milhões de reais", 2_000_000, "r$"),
        ("1.2E+06", 1_200_000, ""),
        ("(300)", -300, ""),
        ("-€20", -20, "€"),
    ],
)
def test_sums_are_read_as_people_type_them(text, amount, currency):
    money = split_money(text)
    assert (money.amount(), money.currency) == (amount, currency)


@pytest.mark.parametrize("text", ["high", "A1", "12%", "10-20", "€", "3 boxes", "1.2.3", "1e999"])
def test_other_text_is_no_sum(text):
    with pytest.raises(InputError, match="not a number"):
        split_money(text).amount()
