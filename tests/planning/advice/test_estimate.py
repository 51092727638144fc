"""The estimate beside searched plans, and the spread of shops beside brute force."""

import numpy as np
import pytest
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import distance_matrix

from fieldroutes import Shop
from fieldroutes.planning.advice import spread, suitable_mode
from fieldroutes.planning.advice.estimate import Estimator
from fieldroutes.planning.case.case import Case
from tests.planning.advice.lists import region
from tests.planning.making import CENTRE, planned, scattered


@pytest.mark.parametrize(
    ("shops", "options"),
    [
        (scattered(90), {"reps": 3}),
        (scattered(90), {"reps": 3, "depot": (41.2, -8.61), "mode": "bike"}),
        (region(90), {"reps": 2, "depot": CENTRE, "mode": "drive", "days": "mon-fri"}),
        (region(40, frequency=2), {"reps": 1, "depot": CENTRE, "mode": "drive", "days": "mon-fri"}),
    ],
)
def test_hours_and_travel_are_near_those_of_the_plan(shops, options):
    plan = planned(shops, iterations=5000, **options)
    estimate = Estimator(Case.of(plan)).as_given
    assert estimate.metres == pytest.approx(plan.metres, rel=0.3)
    worked = sum(route.working_seconds for route in plan.routes)
    assert estimate.spread_seconds == pytest.approx(worked, rel=0.12)


@pytest.mark.parametrize("count", [2, 30, 200])
def test_the_links_are_a_minimum_spanning_tree(count):
    points = spread.points_of((shop.lat, shop.lon) for shop in region(count))
    least = minimum_spanning_tree(distance_matrix(points, points)).sum()
    assert spread.links(np.vstack([points, points[:1]])).sum() == pytest.approx(least, rel=1e-3)


def test_the_mode_suits_the_spread():
    modes = [suitable_mode(region(150, times)) for times in (1, 5, 18)]
    assert modes == ["walk", "bike", "drive"]


def test_strays_and_shops_with_no_position_do_not_choose_the_mode():
    odd = [Shop("a"), Shop("b", lat=0.0, lon=0.0), Shop("c", lat=float("nan"), lon=0.0)]
    assert suitable_mode([*scattered(9), *odd]) == suitable_mode([]) == "walk"
