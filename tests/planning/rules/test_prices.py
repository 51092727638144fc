from dataclasses import replace
from itertools import permutations

import pytest

from fieldroutes import Rep, Shop
from fieldroutes.engine.search.stages import safe_fairness
from fieldroutes.model.sphere import metres_between
from fieldroutes.planning.alternatives import problem_of
from tests.planning.making import CENTRE, HOUR, calls, counts, planned, scattered, settings, team

FAR_DEPOT = (CENTRE[0] + 0.06, CENTRE[1])


def street(hours):
    """Shops 100 m apart."""
    return [
        Shop(f"s{n}", "", CENTRE[0] + n / 1112, CENTRE[1], hours=h) for n, h in enumerate(hours)
    ]


def village(count, north=0.15):
    return [Shop(f"v{n}", "", CENTRE[0] + north + n / 3000, CENTRE[1]) for n in range(count)]


def hours_of(plan):
    return [route.working_seconds / HOUR for route in plan.routes]


@pytest.mark.parametrize("balance", ["count", "time", "distance", "none"])
def test_nobody_waits_for_hours_to_save_a_few_metres(balance):
    shops = street(
        ["09:00-13:00,17:00-20:00"] * 2 + ["16:00-20:00"] + ["09:00-13:00,17:00-20:00"] * 2
    )
    shops[0] = replace(shops[0], hours="09:00-13:00,17:30-20:00")
    (route,) = planned(shops, 1, shift="09:00-20:00", balance=balance).routes
    assert route.wait_seconds == 0


def test_one_day_at_no_fairness_is_the_least_travel_whatever_the_wait():
    shops = street(["", "09:00-13:00", "16:00-18:00", ""])
    plan = planned(shops, 1, fairness=0)
    least = min(
        sum(map(metres_between, path, path[1:]))
        for path in permutations([(shop.lat, shop.lon) for shop in shops])
    )
    assert plan.metres == pytest.approx(least, rel=0.01)


def test_a_day_starts_in_the_morning_if_it_can():
    shops = street(["09:00-13:00,16:00-20:00"] * 5 + ["09:00-09:40,16:00-20:00"])
    assert {planned(shops, 1, seed=seed).routes[0].start // HOUR for seed in range(4)} == {9}


@pytest.mark.parametrize("balance", ["count", "time", "distance"])
@pytest.mark.parametrize("fairness", [0.5, 1, 1000])
def test_no_detour_pays_at_any_fairness(balance, fairness):
    reps = [Rep("A"), Rep("B", share=0.3)]
    options = settings(days="mon-fri", balance=balance, fairness=fairness)
    assert safe_fairness(problem_of(scattered(20), reps, options)) == 1


@pytest.mark.parametrize("balance", ["time", "distance", "none"])
def test_nobody_is_idle_while_another_is_overloaded(balance):
    plan = planned(scattered(100), 4, depot=FAR_DEPOT, mode="drive", balance=balance)
    assert min(hours_of(plan)) > 0 and max(hours_of(plan)) < 8.5


def test_days_are_evened_on_time_and_not_on_counts():
    shops = [*scattered(4, 1, "long", service_min=240), *scattered(24, service_min=10)]
    plan = planned(shops, 1, days="mon-fri", mode="bike", iterations=5000)
    assert max(hours_of(plan)) - min(hours_of(plan)) < 1
    assert max(len(route.visits) for route in plan.routes) > 12


@pytest.mark.parametrize("north", [0.04, 0.15])
def test_even_days_are_not_worth_a_second_trip_to_a_village(north):
    shops = [*scattered(16), *village(20, north)]
    plan = planned(shops, 1, days="mon-fri", depot=CENTRE, mode="drive", iterations=5000)
    assert len({calls(plan)[shop.id][0] for shop in village(20)}) == 1


def test_even_distances_do_not_send_two_reps_to_one_village():
    plan = planned([*scattered(10), *village(4)], 2, depot=CENTRE, mode="drive")
    assert len({calls(plan)[shop.id][0] for shop in village(4)}) == 1


def test_a_fair_share_follows_the_hours_with_no_remark():
    reps = [*team("A B", shift_end=18 * HOUR, break_min=60), Rep("C", shift_end=13 * HOUR)]
    plan = planned(scattered(50), reps)
    assert (counts(plan), plan.remarks) == ({"A": 20, "B": 20, "C": 10}, ())
