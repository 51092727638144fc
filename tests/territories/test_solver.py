from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
import shapely
from scipy.optimize import linear_sum_assignment, linprog
from scipy.spatial.distance import cdist

from fieldroutes.territories import NOBODY, Links, Problem, candidates, divide


def towns(count, seed=0):
    """Four towns of unlike sizes, and some shops between them."""
    rng = np.random.default_rng(seed)
    town = rng.choice(4, count, p=[0.5, 0.3, 0.1, 0.1])
    spread = np.array([400, 200, 100, 4000])[town, None]
    return rng.uniform(0, 10_000, (4, 2))[town] + rng.normal(size=(count, 2)) * spread


def square(count, seed=0):
    return np.random.default_rng(seed).uniform(0, 1000, (count, 2))


def shared_ground(points, owners):
    hulls = [shapely.multipoints(points[owners == rep]).convex_hull for rep in np.unique(owners)]
    return sum((one & other).area for one, other in combinations(hulls, 2))


@pytest.mark.parametrize(("reps", "seed"), [(1, 0), (2, 1), (7, 2), (12, 3), (30, 4)])
def test_counts_are_even_and_hulls_apart_and_no_assignment_to_the_centres_is_cheaper(reps, seed):
    points = towns(401, seed)
    found = divide(Problem(points=points, shares=np.ones(reps)))
    counts = np.bincount(found.owners, minlength=reps)
    assert np.ptp(counts) <= 1
    assert shared_ground(points, found.owners) == pytest.approx(0, abs=1e-6)
    costs = cdist(points, found.centres, "sqeuclidean")
    seats = costs[:, np.repeat(np.arange(reps), counts)]
    own = costs[np.arange(len(points)), found.owners]
    assert own.sum() == pytest.approx(seats[linear_sum_assignment(seats)].sum(), rel=1e-7)
    net = costs - found.prices.T
    assert own - found.prices[found.owners, 0] == pytest.approx(net.min(axis=1), abs=1)


def test_a_large_team_is_as_even_when_its_candidates_come_from_a_tree(monkeypatch):
    monkeypatch.setattr(candidates, "_PAIRS_AT_ONCE", 0)
    points, allowed = towns(1200), np.array([[True] * 24, [True, False] * 12])
    row = (np.arange(1200) % 10 == 0).astype(int)
    owners = divide(
        Problem(points=points, shares=np.ones(24), allowed=allowed, allowed_row=row)
    ).owners
    assert set(np.bincount(owners)) == {50}
    assert allowed[row, owners].all()


def test_weights_follow_the_shares_at_the_cost_of_a_linear_programme():
    points, shares = square(150), np.array([1, 1, 0.5, 2])
    weights = np.random.default_rng(1).integers(1, 4, 150).astype(float)
    found = divide(Problem(points=points, shares=shares, weights=weights))
    loads = np.bincount(found.owners, weights)
    assert loads == pytest.approx(shares / shares.sum() * weights.sum(), abs=3)
    costs = cdist(points, found.centres, "sqeuclidean") * weights[:, None]
    rows = np.vstack([np.kron(np.eye(150), np.ones(4)), np.kron(weights, np.eye(4))])
    best = linprog(costs.ravel(), A_eq=rows, b_eq=np.r_[np.ones(150), loads]).fun
    assert costs[np.arange(150), found.owners].sum() == pytest.approx(best, rel=1e-6)


@pytest.mark.parametrize("seed", range(5))
def test_ties_leave_the_evenest_counts_that_brute_force_finds(seed):
    rng = np.random.default_rng(seed)
    allowed = rng.random((9, 3)) < (0.8, 0.4, 0.2)
    allowed[~allowed.any(axis=1), 0] = True
    owners = divide(Problem(points=square(9, seed), shares=np.ones(3), allowed=allowed)).owners
    assert allowed[np.arange(9), owners].all()
    every = product(*map(np.flatnonzero, allowed))
    assert (np.bincount(owners) ** 2).sum() == min((np.bincount(o) ** 2).sum() for o in every)


def test_a_rep_with_too_many_ties_gets_no_more_and_the_others_share_the_rest():
    allowed = np.ones((200, 4), bool)
    allowed[:80, 1:], allowed[-3:] = False, False
    owners = divide(Problem(points=towns(200), shares=np.ones(4), allowed=allowed)).owners
    assert owners[-3:].tolist() == [NOBODY] * 3
    assert np.bincount(owners[:-3]).tolist() == [80, 39, 39, 39]


def test_a_group_has_one_owner_whom_all_its_shops_allow_or_else_parts():
    groups, allowed = np.full(120, -1), np.ones((120, 3), bool)
    groups[:12], groups[12:14] = np.arange(12) // 4, 7
    allowed[0], allowed[1], allowed[12], allowed[13] = (0, 1, 1), (1, 0, 1), (1, 0, 0), (0, 1, 0)
    problem = Problem(points=square(120), shares=np.ones(3), groups=groups, allowed=allowed)
    owners = divide(problem).owners
    assert not np.ptp(owners[:12].reshape(3, 4), axis=1).any()
    assert owners[[0, 12, 13]].tolist() == [2, 0, 1]
    assert np.ptp(np.bincount(owners)) <= 2


def test_two_measures_are_even_where_one_rises_to_the_east():
    points = square(900)
    weights = np.c_[np.ones(900), 300 + points[:, 0]]
    problem = Problem(points=points, shares=np.ones(4), weights=weights, tolerance=0.03)
    owners = divide(problem).owners
    for measure in weights.T:
        assert np.bincount(owners, measure) == pytest.approx(measure.sum() / 4, rel=0.04)
    assert shared_ground(points, owners) < 0.05 * 1000**2


def test_each_rep_gets_the_corner_of_their_home():
    homes = np.array([[1000, 0], [0, 1000], [np.nan, np.nan], [1000, 1000]])
    points = square(400)
    owners = divide(Problem(points=points, shares=np.ones(4), homes=homes, starts=3)).owners
    assert owners[cdist(np.nan_to_num(homes), points).argmin(axis=1)].tolist() == [0, 1, 2, 3]


def test_a_depot_far_from_town_does_not_blur_the_territories():
    points = square(400)
    found = divide(Problem(points=points, shares=np.ones(8), homes=np.full((8, 2), 50_000)))
    middles = np.array([points[found.owners == rep].mean(axis=0) for rep in range(8)])
    assert np.hypot(*(points - middles[found.owners]).T).mean() < 150


@pytest.mark.parametrize("seed", range(3))
def test_counts_are_even_among_tiny_villages_far_apart(seed):
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 4e5, (5, 2))[rng.integers(0, 5, 120)] + rng.normal(0, 30, (120, 2))
    owners = divide(Problem(points=points, shares=np.ones(20), rounds=8)).owners
    assert np.bincount(owners).tolist() == [6] * 20


def test_a_high_price_moves_only_the_shops_of_the_rep_who_left():
    points = square(300)
    before = divide(Problem(points=points, shares=np.ones(6))).owners
    problem = Problem(points=points, shares=np.ones(5), present=np.where(before < 5, before, -1))
    free, dear = (divide(replace(problem, move_price=price)).owners for price in (0, 1000))
    assert (dear != before).sum() == 50 < (free != before).sum()
    assert set(np.bincount(dear)) == {60}


def test_given_centres_can_be_kept_and_the_answer_repeats():
    problem = Problem(points=towns(300), shares=np.ones(20), centres=square(20) * 10, rounds=0)
    found = divide(problem)
    assert (found.centres == problem.centres).all()
    assert set(np.bincount(found.owners)) == {15}
    moving = replace(problem, centres=None, rounds=10, starts=2, seed=5)
    assert (divide(moving).owners == divide(moving).owners).all()


@pytest.mark.parametrize(
    "points",
    [np.zeros((0, 2)), np.zeros((1, 2)), np.ones((20, 2)), np.c_[np.arange(20), np.zeros(20)]],
    ids=["none", "one", "one spot", "one street"],
)
def test_odd_maps(points):
    problem = Problem(points=points, shares=np.array([1, 1, 1, 0]))
    found = divide(problem)
    counts = np.bincount(found.owners, minlength=4)
    assert (counts.sum(), counts[3]) == (len(points), 0)
    assert np.ptp(counts[:3]) <= 1


def test_a_river_along_a_long_town_is_the_border():
    points = np.array(list(product(range(0, 1600, 100), range(0, 1000, 100))), float)
    is_north = points[:, 1] >= 500
    pairs = np.argwhere(np.triu(cdist(points, points) < 150, 1))
    crosses = is_north[pairs[:, 0]] != is_north[pairs[:, 1]]
    ends = points[pairs]
    by_bridge = ends[:, :, 0].sum(axis=1) + 1000  # which is west of the town
    metres = np.where(crosses, by_bridge, np.hypot(*(ends[:, 0] - ends[:, 1]).T))
    problem = Problem(points=points, shares=np.ones(2), starts=4)
    assert len(set(divide(problem).owners[is_north])) == 2
    owners = divide(replace(problem, links=Links(pairs, metres, crosses))).owners
    assert len(set(owners[is_north])) == len(set(owners[~is_north])) == 1
