from itertools import permutations

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from fieldroutes.planning.territories.tours import quick_tour


@pytest.mark.parametrize("count", range(1, 9))
def test_a_quick_tour_is_near_the_shortest(count):
    points = np.random.default_rng(count).random((count, 2))
    costs = cdist(points, points)

    def length(tour):
        return costs[tour, np.roll(tour, 1)].sum()

    tour = quick_tour(costs)
    assert sorted(tour) == list(range(count))
    assert length(tour) <= 1.1 * min(length([0, *p]) for p in permutations(range(1, count)))
