"""The problem given to the engine asks just what the independent scorer checks."""

from dataclasses import replace

import numpy as np
import pytest

from fieldroutes.engine.problem import Budget
from fieldroutes.engine.solver import solve
from fieldroutes.model.errors import InputError
from fieldroutes.model.instance import Instance, Vehicle
from fieldroutes.planning.instances import build_problem
from fieldroutes.planning.instances.scoring import edge_length
from tests.benchmarks.cases import case, cases


def scattered(size=12, **changes):
    points = np.random.default_rng(0).uniform(-80, 80, (size, 2)).round(2)
    plain = Instance(coordinates=points, demand=np.ones(size), service=np.zeros(size))
    return replace(plain, **changes)


@pytest.mark.parametrize("rounding", ["nearest", "none", "dimacs", "thousandths"])
@pytest.mark.parametrize("kind", ["EUC_2D", "CEIL_2D", "ATT", "GEO", "MAN_2D", "MAX_2D"])
def test_lengths_agree_with_the_scorer(kind, rounding):
    instance = scattered(weight_type=kind)
    formulation = build_problem(instance, rounding=rounding)
    matrix = formulation.problem.metric.block(np.arange(12))[0]
    assert 3 * int(matrix.max()) < 2**31
    for a, b in zip(*np.triu_indices(12, 1), strict=True):
        expected = edge_length(instance, rounding, a, b) * formulation.scale
        assert matrix[a, b] == pytest.approx(expected, abs=0.51)


def test_unrounded_legs_are_never_shortened_when_time_is_limited():
    instance = scattered(vehicles=(Vehicle(max_duration=900),))
    formulation = build_problem(instance, rounding="none")
    matrix = formulation.problem.metric.block(np.arange(12))[0] / formulation.scale
    exact = np.linalg.norm(instance.coordinates[:, None] - instance.coordinates, axis=2)
    assert (matrix >= exact - 1e-11).all()


def test_a_free_fleet_has_room_for_the_best_known_and_little_more(shared):
    for one in cases("x"):
        assert one.best_vehicles < len(one.problem.shifts) <= 1.1 * one.best_vehicles + 4


def test_a_free_fleet_grows_when_no_two_customers_can_share():
    same_moment = np.array([[0, 999]] + [[300, 300]] * 29)
    assert len(build_problem(scattered(30, fleet="free", windows=same_moment)).problem.shifts) == 29


@pytest.mark.parametrize(
    ("changes", "options", "words"),
    [
        ({}, {"salesmen": 12}, "11 visits cannot fill 12 routes"),
        ({}, {"salesmen": 3, "min_stops": 4}, "11 visits cannot fill 3 routes"),
        ({}, {"salesmen": 2, "max_stops": 5}, "do not fit in 2 routes"),
        ({}, {"max_stops": 5}, "do not fit in 1 routes"),
        ({}, {"salesmen": 2, "min_stops": 6, "max_stops": 5}, "at least 6 and at most 5"),
        ({"size": 6_002, "weight_type": "GEO"}, {}, "One rep can have"),
        ({"size": 200_002, "fleet": "free"}, {}, "One plan can hold"),
        ({"fleet": "free"}, {"min_stops": 2}, "Add --salesmen"),
        ({"vehicles": (Vehicle(), Vehicle(capacity=9))}, {"salesmen": 3}, "vehicles differ"),
        ({"coordinates": np.arange(24.0).reshape(12, 2) * 1e9}, {}, "Use --rounding none"),
    ],
)
def test_impossible_questions_are_refused(changes, options, words):
    with pytest.raises(InputError, match=words):
        build_problem(scattered(**changes), **options)


@pytest.mark.parametrize(
    "options",
    [
        {"salesmen": 3, "min_stops": 3, "max_stops": 4},
        {"salesmen": 4, "no_return": True},
        {"salesmen": 3, "objective": "longest"},
        {"objective": "vehicles", "max_stops": 4},
        {"salesmen": 5, "visitors": True, "fairness": 1.0},
    ],
)
def test_the_engine_keeps_each_option(options):
    formulation = build_problem(scattered(), **options)
    score = formulation.score(solve(formulation.problem, Budget(iterations=2000, threads=1)))
    assert (score.broken, score.vehicles) == ((), options.get("salesmen", 3))


@pytest.mark.parametrize(
    ("family", "name"),
    [
        ("tsp", "ftv70"),
        ("x", "X-n101-k25"),
        ("solomon", "R101"),
        ("solomon_vehicles", "RC201"),
        ("mdvrp", "pr01"),
        ("sdvrptw", "PR01"),
        ("periodic", "pr01"),
    ],
)
def test_a_short_search_of_each_family_is_valid_and_near_the_best_known(shared, family, name):
    one = case(family, name)
    score = one.score(solve(one.problem, Budget(iterations=10_000, threads=1)))
    assert score.broken == ()
    assert score.vehicles > (one.best_vehicles or 0) or one.gap(score.cost) > -0.001
    assert one.gap(score.cost) < 12
