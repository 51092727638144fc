import json
from dataclasses import replace

import pytest

from fieldroutes import Rep, check
from fieldroutes.planning import plan_file
from fieldroutes.planning.result.checker import audit
from tests.planning.making import CENTRE, HOUR, altered, planned, said, scattered


@pytest.fixture(scope="module")
def sound():
    shops = altered(scattered(24, demand=1, service_min=45), s000={"frequency": 2})
    reps = [Rep(name, break_min=30, break_until=13 * HOUR, capacity=20) for name in "AB"]
    return planned(shops, reps, days="mon,thu", depot=CENTRE, shift="09:00-18:00")


def first_visit(plan):
    return plan["routes"][0]["visits"][0]


def its_shop(plan):
    return next(shop for shop in plan["shops"] if shop["id"] == first_visit(plan)["shop_id"])


def rep(plan):
    return plan["team"][0]


def route(plan):
    return plan["routes"][0]


def swap_two_shops(plan):
    one, two = route(plan)["visits"][0], route(plan)["visits"][2]
    one["shop_id"], two["shop_id"] = two["shop_id"], one["shop_id"]


def swap_mondays(plan):
    plan["routes"][0]["rep"], plan["routes"][2]["rep"] = "B", "A"


def pin(plan, **fields):
    plan["pins"] = [{"shop_id": first_visit(plan)["shop_id"], **fields}]


@pytest.mark.parametrize(
    ("tamper", "words"),
    [
        (lambda p: route(p)["visits"].pop(), "in routes and 0 left out"),
        (lambda p: route(p)["visits"].append(first_visit(p)), "twice on one day"),
        (lambda p: first_visit(p).update(shop_id="ghost"), '"ghost" is not a shop'),
        (lambda p: first_visit(p)["leg"].update(metres=1.0), "Leg 1 is given as 1.0 m"),
        (lambda p: first_visit(p).update(arrival=0), "do not add up"),
        (swap_two_shops, "but measures"),
        (swap_mondays, "more than one rep"),
        (lambda p: its_shop(p).update(lat=41.3), "but measures"),
        (lambda p: its_shop(p).update(hours="20:00-21:00"), "is not open"),
        (lambda p: its_shop(p).update(skills=["x"]), "needs a skill"),
        (lambda p: its_shop(p).update(reps=["B"]), "tied to another rep"),
        (lambda p: its_shop(p).update(days=[3]), "on this weekday"),
        (lambda p: its_shop(p).update(service_min=5), "do not add up"),
        (lambda p: rep(p).update(capacity=2), "the capacity is 2"),
        (lambda p: rep(p).update(max_km=0.5), "the limit is 0.5 km"),
        (lambda p: rep(p).update(max_stops=2), "the most allowed is 2"),
        (lambda p: rep(p).update(min_stops=20), "the fewest allowed is 20"),
        (lambda p: rep(p).update(shift_start=36000), "before the shift"),
        (lambda p: rep(p).update(shift_end=40000), "after the shift"),
        (lambda p: rep(p).update(absent=["2027-03-01"]), "No such rep works"),
        (lambda p: rep(p).update(break_min=60), "break is not of the length"),
        (lambda p: rep(p).update(share=-1), '"share" must be'),
        (lambda p: route(p).pop("last_leg"), "does not start and end"),
        (lambda p: route(p).update(load=0), "adds up to"),
        (lambda p: route(p).update(end=40000), "ends before"),
        (lambda p: route(p).update(lunch=[t + 600 for t in route(p)["lunch"]]), "overlaps"),
        (lambda p: (route(p).pop("lunch"), route(p).update(end=60000)), "no time for the break"),
        (lambda p: p["routes"].append(route(p)), "two routes"),
        (lambda p: p["settings"].update(days="mon"), "not those of its settings"),
        (lambda p: pin(p, rep="B"), "pinned to another rep"),
        (lambda p: pin(p, time=50000), "pinned to another rep or time"),
    ],
)
def test_a_tampered_file_is_caught(sound, tamper, words):
    document = json.loads(plan_file.dumps(sound))
    assert check(plan_file.loads(json.dumps(document))) == []
    tamper(document)
    assert words in said(check(plan_file.loads(json.dumps(document))))


@pytest.mark.parametrize(
    "source", [{"osm": "gone.osm.pbf"}, {"travel": "streets"}, {"osrm_url": "http://127.0.0.1:9"}]
)
def test_without_its_source_of_travel_a_plan_is_checked_as_stated_and_that_is_said(sound, source):
    result = audit(replace(sound, settings=replace(sound.settings, **source)))
    assert (result.broken, result.remeasured, audit(sound).remeasured) == ([], False, True)
    assert "Distances were not checked" in said(result.notes)
