import math
from itertools import combinations

import pytest
from pyproj import Geod

from fieldroutes.exports import Wording
from fieldroutes.exports.drawing.backdrop import Backdrop
from fieldroutes.exports.drawing.geometry import shop_positions
from fieldroutes.exports.drawing.sketch import sketch
from fieldroutes.model.shop import Shop
from tests.exports.plans import MONDAY, route


def drawn(places, streets=(), base=None, units="km"):
    shops = [Shop(str(index), "", *place) for index, place in enumerate(places)]
    return sketch(
        route("Ana", MONDAY, shops, base=base),
        shop_positions(shops),
        Backdrop(streets),
        Wording(units=units),
        size=(180, 100),
        radius=2.5,
        most_streets=10,
    )


@pytest.mark.parametrize("units", ["km", "mi"])
@pytest.mark.parametrize(
    "places",
    [[(0, 0), (0.01, 0.02)], [(70, 20), (70.01, 20.1)], [(-17, 179.99), (-16.99, -179.99)]],
)
def test_the_scale_bar_is_true_and_north_is_up(places, units):
    drawing = drawn(places, units=units)
    first, second = (mark.point for mark in drawing.marks)
    length, unit = drawing.scale_text.split()
    bar = float(length) * {"m": 1, "km": 1000, "ft": 0.3048, "mi": 1609.344}[unit]
    true = Geod(ellps="WGS84").inv(*places[0][::-1], *places[1][::-1])[2]
    assert math.dist(first, second) / drawing.scale_length * bar == pytest.approx(true, rel=0.01)
    assert 0 < first[0] < second[0] < 180
    assert 0 < second[1] < first[1] < 100


def test_numbers_of_shops_at_one_point_do_not_cover_each_other():
    labels = [mark.label for mark in drawn([(1, 1)] * 20).marks]
    assert min(math.dist(*pair) for pair in combinations(labels, 2)) >= 5


def test_a_far_base_does_not_shrink_the_shops():
    first, second = drawn([(0, 0), (0, 0.01)], base=(1, 1)).marks
    assert math.dist(first.point, second.point) > 100


def test_only_streets_in_view_are_drawn():
    crossing, far = [(0, -1), (0, 1)], [(1, 1), (1, 1.01), (1.01, 1.01)]
    assert list(map(len, drawn([(0, 0), (0, 0.01)], [far, crossing, far]).streets)) == [2]
