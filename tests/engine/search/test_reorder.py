import itertools

import numpy as np
import pytest

from fieldroutes.engine.search.pace import Pace, Portion
from fieldroutes.engine.search.reorder import shortest_path
from fieldroutes.engine.tours import three_opt


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("seed", range(5))
def test_a_short_path_equals_brute_force(seed, symmetric):
    rng = np.random.default_rng(seed)
    cost = rng.integers(0, 50, (9, 9), np.int32)
    cost = cost + cost.T if symmetric else cost

    def length(path):
        return sum(cost[a, b] for a, b in itertools.pairwise(path))

    path = shortest_path(cost, Pace(Portion(iterations=2_000)), rng).tolist()
    assert (path[0], path[-1], sorted(path)) == (0, 8, list(range(9)))
    assert length(path) == min(length((0, *p, 8)) for p in itertools.permutations(range(1, 8)))


def test_the_generator_wraps_round_as_whole_numbers_do():
    work = np.zeros((three_opt.ROWS, three_opt.NUMBER_COUNT), np.int64)
    work[: three_opt.STACK] = np.arange(9)
    work[three_opt.NUMBERS, three_opt.RANDOM] = state = 2**62 + 5
    near = np.array([[(node + 1) % 9] for node in range(9)], np.int32)
    three_opt.shorten(work, np.zeros((9, 9), np.int32), near, True, 1, 0.0)
    states = [state := (state * 6364136223846793005 + 1) % 2**64 for _ in range(23)]
    assert int(work[three_opt.NUMBERS, three_opt.RANDOM]) % 2**64 in (states[6], states[22])
