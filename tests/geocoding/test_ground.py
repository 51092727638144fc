import pytest

from fieldroutes.geocoding.ground import Neighbourhood, Plane
from fieldroutes.model.sphere import metres_between
from tests.geocoding.town import at, metres


def town_of(count, east):
    return [at(east + 150 * (n % 6), 150 * (n // 6)) for n in range(count)]


def test_a_few_finds_in_one_wrong_town_are_all_far():
    strays = town_of(3, 80_000)
    assert list(Neighbourhood(town_of(40, 0) + strays).outliers()) == strays


def test_a_list_that_covers_two_towns_or_the_countryside_has_nothing_far():
    assert Neighbourhood(town_of(40, 0) + town_of(15, 80_000)).outliers() == {}
    assert Neighbourhood([at(12_000 * n, 0) for n in range(12)]).outliers() == {}


def test_the_date_line_is_no_gap():
    west, east = (-16.8, 179.999), (-16.8, -179.999)
    assert metres_between(west, east) == pytest.approx(metres(west, east), rel=0.01)
    assert Plane(west).position(*Plane(west).point(east)) == east


def test_a_find_on_another_continent_is_measured_over_the_ground():
    porto, rosario = (41.15, -8.61), (-32.95, -60.65)
    assert Neighbourhood([porto]).metres_to(rosario) == pytest.approx(
        metres(porto, rosario), rel=0.01
    )
