import pytest

from fieldroutes.geocoding.country import country_of
from fieldroutes.model.shop import Shop


def shops(*positions):
    return [Shop(str(number), "", *position) for number, position in enumerate(positions)]


@pytest.mark.parametrize(
    ("position", "code"),
    [
        ((-34.60, -58.40), "AR"),  # Buenos Aires
        ((28.12, -15.43), "ES-CN"),  # Las Palmas
        ((32.65, -16.91), "PT-30"),  # Funchal
        ((38.88, -6.97), "ES"),  # Badajoz, and across the border Elvas
        ((38.88, -7.16), "PT"),
        ((-23.55, -46.63), "BR"),  # São Paulo
        ((59.91, 10.75), "NO"),  # Oslo, whose clocks are Berlin's
        ((30.0, -40.0), None),  # the Atlantic
        ((None, None), None),
    ],
)
def test_known_places(position, code):
    assert country_of(shops(position)) == code


def test_a_few_misplaced_shops_are_outvoted():
    assert country_of(shops((48.86, 2.35), (0.0, 0.0), *[(19.43, -99.13)] * 900)) == "MX"
