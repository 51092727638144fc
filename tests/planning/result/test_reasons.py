import pytest

from fieldroutes import Pin
from tests.planning.making import CENTRE, HOUR, altered, calls, planned, scattered, team


@pytest.mark.parametrize(
    ("shop", "rep", "words"),
    [
        ({"hours": "19:00-21:00"}, {}, "closed all shift"),
        ({"hours": "Tu 09:00-18:00"}, {}, "closed all shift"),
        ({"skills": ("cold chain",)}, {}, "skills that it needs: cold chain"),
        ({"demand": 12.5}, {"capacity": 10}, "its load is 12.5, and the largest capacity is 10"),
        ({"lat": 41.25}, {"max_km": 15}, "too far: the trip alone is 22."),
        ({"lat": 42.0}, {}, "no rep can get there"),
        ({"days": (2,)}, {}, "allowed days"),
        ({"service_min": 600}, {}, "longer than a whole shift"),
    ],
)
def test_what_is_impossible_even_alone_says_why(shop, rep, words):
    shops = altered(scattered(4), s001=shop)
    plan = planned(shops, team("A", **rep), depot=CENTRE, shift="09:00-18:00")
    (entry,) = plan.unassigned
    assert (entry.shop_id, entry.kind) == ("s001", "impossible")
    assert words in str(entry.reason)


@pytest.mark.parametrize(
    ("rep", "words"),
    [
        ({"max_stops": 3}, "all the stops allowed"),
        ({"capacity": 3}, "no room for its load"),
        ({"shift_end": 11 * HOUR}, "no time left"),
        ({"max_km": 3}, "distance limit"),
    ],
)
def test_what_is_crowded_out_names_the_limit_and_is_of_the_lowest_tier(rep, words):
    shops = altered(scattered(12, demand=1, priority=3), s007={"priority": 1})
    plan = planned(shops, team("A", **rep), depot=CENTRE)
    assert "s007" in calls(plan)
    assert {entry.kind for entry in plan.unassigned} == {"crowded_out"}
    assert all(words in str(entry.reason) for entry in plan.unassigned)


def test_a_pin_that_cannot_hold_is_the_reason():
    shops = scattered(3, hours="09:00-13:00")
    (entry,) = planned(shops, 1, pins=[Pin("s001", time=15 * HOUR)]).unassigned
    assert "pinned to a time" in str(entry.reason)
