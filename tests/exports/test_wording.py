import pytest

from fieldroutes.exports import Wording
from fieldroutes.model.errors import InputError
from tests.exports.plans import MONDAY


@pytest.mark.parametrize(
    ("language", "units", "metres", "text"),
    [
        ("en", "km", 850, "850 m"),
        ("en", "km", 999.6, "1.0 km"),
        ("en", "km", 1234500, "1,234.5 km"),
        ("es", "km", 1234500, "1.234,5 km"),
        ("pt", "mi", 16093.44, "10,0 mi"),
        ("en", "mi", 30.48, "100 ft"),
    ],
)
def test_distance(language, units, metres, text):
    assert Wording(language, units).distance(metres) == text


def test_times_dates_and_amounts():
    t = Wording("es")
    assert [t.duration(s) for s in (0, 20, 3590, 3900)] == [
        "0 min",
        "<1 min",
        "1 h 00 min",
        "1 h 05 min",
    ]
    assert t.span(23 * 3600, 25 * 3600 + 59) == "23:00–01:00 (+1)"
    assert t.day(MONDAY) == "Lunes 01/03/2027"
    assert [t.amount(load) for load in (0, 1.5, 1000)] == ["0", "1,5", "1.000"]


def test_unknown_language_or_units():
    with pytest.raises(InputError, match="en, es, pt"):
        Wording("fr")
    with pytest.raises(InputError, match="km, mi"):
        Wording(units="yards")
