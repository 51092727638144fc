from dataclasses import replace
from itertools import combinations

import pytest

from fieldroutes import Monitor, Shop
from fieldroutes.planning import alternatives, planner
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.result import figures
from tests.planning.making import CENTRE, altered, calls, planned, scattered, settings, team


def test_the_headline_adds_up_for_all_routes_and_for_some():
    plan = planned(scattered(20), 2, days="mon,tue")
    whole, monday = figures.headline(plan), figures.headline(plan, plan.routes[::2])
    assert (whole.visits, whole.routes, whole.reps, monday.visits) == (20, 4, 2, 10)
    assert whole.longest_metres + whole.shortest_metres == pytest.approx(plan.metres)
    assert whole.working_seconds == whole.travel_seconds + 20 * 15 * 60


def test_overlap_counts_shops_inside_another_territory_across_the_date_line_too():
    square = [(0, 179.99), (0, -179.99), (0.02, 179.99), (0.02, -179.99)]
    shops = [Shop(f"a{n}", "", lat, lon, reps=("A",)) for n, (lat, lon) in enumerate(square)]
    shops += [Shop(f"b{n}", "", lat, 179.995, reps=("B",)) for n, lat in enumerate((0.01, 0.05))]
    plan = planned(shops)
    assert figures.overlap(plan) == pytest.approx(1 / 6)


def test_fairness_is_bought_with_distance():
    plan = planned(scattered(40), 5, iterations=5000)
    least, fair = map(figures.headline, alternatives.price_of_fairness(plan, (0, 1)))
    assert least.metres <= fair.metres
    assert least.spread_metres > fair.spread_metres


def test_the_saving_is_against_the_lists_own_assignment_whichever_way_it_was_read():
    shops = [replace(shop, reps=("ABC"[n % 3],)) for n, shop in enumerate(scattered(45))]
    for reading in ("tie", "current"):
        saving = alternatives.saving(planned(shops, team("A B C"), rep_column=reading))
        assert all(calls(saving.as_listed)[shop.id][0][0] == shop.reps[0] for shop in shops)
        assert saving.share > 0.2
    assert alternatives.saving(planned(scattered(5), 1)) is None


def test_methods_are_scored_alike_and_a_refusal_is_a_row():
    names = ["best", "nearest-neighbour"]
    best, rule = alternatives.compare_methods(scattered(30), None, settings(reps=3), names)
    lengths = [route.metres / 1000 for route in best.plan.routes]
    spread = sum(abs(a - b) for a, b in combinations(lengths, 2)) / 2
    assert best.cost == pytest.approx(sum(lengths) + 0.24 * spread)
    assert best.gap == 0 < rule.gap
    weekly = altered(scattered(9), s000={"frequency": 2})
    options = settings(reps=1, days="mon-fri", depot=CENTRE)
    _, refused = alternatives.compare_methods(weekly, None, options, names)
    assert refused.plan is None
    assert "best" in str(refused.refusal)


def test_a_stop_between_two_plans_keeps_the_first(monkeypatch):
    plan, monitor, places = planned(scattered(9), 2), Monitor(), []

    def stop_at_the_second(*given):
        if places:
            monitor.stop.set()
        places.append(Places(*given))
        return places[-1]

    monkeypatch.setattr(planner, "Places", stop_at_the_second)
    assert len(alternatives.price_of_fairness(plan, monitor=monitor)) == 1
