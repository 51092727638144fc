from dataclasses import replace
from itertools import combinations

import pytest
import shapely

from fieldroutes import InputError, Shop
from fieldroutes.model.sphere import wrapped
from fieldroutes.planning.territories import areas, draw, from_areas
from tests.planning.making import CENTRE, said, scattered, team
from tests.planning.territories.lists import market

LISTS = {
    "town": scattered(300),
    "date line": [replace(s, lon=wrapped(s.lon - CENTRE[1] + 180)) for s in scattered(60)],
    "one": scattered(1),
    "two": scattered(2),
    "a row": [Shop(str(n), "", 10.0, n / 1000) for n in range(9)],
    "a stray": [*scattered(40), Shop("far", "", 0.0, 0.0)],
}


@pytest.mark.parametrize("name", LISTS)
def test_areas_do_not_overlap_and_give_the_same_owners_back(name):
    shops = LISTS[name]
    made = market(shops, team("Al Bo Cy")[: len(shops)])
    owners = draw(made, "visits").owners
    frame = areas([*shops, Shop("nowhere")], owners | {"nowhere": "Di"})
    assert (set(frame.rep), frame.crs.to_epsg()) == (set(owners.values()), 4326)
    assert frame.is_valid.all()
    assert (abs(frame.total_bounds) <= 180).all()
    assert sum(shape.area for shape in frame.geometry) < 0.01
    assert sum((a & b).area for a, b in combinations(frame.geometry, 2)) < 1e-14
    assert from_areas(made, zip(frame.rep, frame.geometry, strict=True)).owners == owners


def test_each_rep_at_one_spot_has_an_area_and_no_shops_have_none():
    shops = [Shop(str(n), "", *CENTRE) for n in range(6)]
    frame = areas(shops, {shop.id: "ABC"[n % 3] for n, shop in enumerate(shops)})
    assert [shape.area > 0 for shape in frame.geometry] == [True] * 3
    assert areas(shops, {}).empty


def test_shops_outside_all_areas_or_in_two_are_named():
    made = market([Shop(str(n), "", 0.5, n + 0.5) for n in range(5)], team("Al Bo"))
    boxes = {"al": (0, 0, 2, 1), "Bo": (1, 0, 3, 1), "North": (4, 0, 5, 1)}
    found = from_areas(made, {name: shapely.box(*box) for name, box in boxes.items()})
    assert found.owners == {"0": "Al", "2": "Bo"}
    assert [str(entry.reason) for entry in found.unowned] == [
        "It lies in more than one area: Al; Bo.",
        "It lies outside every area.",
        "Its rep, North, is not on the team.",
    ]
    assert 'Nobody on the team is called "North"' in said(found.remarks)


@pytest.mark.parametrize("shape", [None, shapely.Point(0, 0), shapely.box(0, 0, 5e5, 4e6)])
def test_what_is_no_area_is_refused(shape):
    with pytest.raises(InputError, match="not a polygon"):
        from_areas(market(scattered(3), team("Al")), {"Al": shape})
