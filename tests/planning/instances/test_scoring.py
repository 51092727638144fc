"""The scorer reproduces published solutions, and notices each way of spoiling one."""

from dataclasses import replace

import numpy as np
import pytest
import vrplib

from fieldroutes.intake.instances import read_instance
from fieldroutes.model.instance import Instance, Variant, Vehicle
from fieldroutes.planning.instances import score_routes
from tests.benchmarks.cases import cases


@pytest.mark.parametrize(
    "name", ["solomon", "homberger", "homberger_small", "x", "large", "mdvrptw", "sdvrptw"]
)
def test_published_solutions_are_feasible_at_their_cost(shared, name):
    for case in cases(name):
        routes = vrplib.read_solution(case.path.with_suffix(".sol"))["routes"]
        score = score_routes(read_instance(case.path), Variant(**case.options), routes)
        assert (case.name, score.broken) == (case.name, ())
        assert score.cost == pytest.approx(case.best, abs=1e-6)
        assert score.vehicles == case.best_vehicles


def test_optimal_tours_have_the_published_length(shared):
    kinds = set()
    for case in cases("tsp"):
        if (file := case.path.with_suffix(".opt.tour")).exists():
            words = file.read_text().partition("TOUR_SECTION")[2].partition("-1")[0].split()
            tour = [int(word) - 1 for word in words]
            home = tour.index(0)
            instance = read_instance(case.path)
            score = score_routes(instance, Variant(), [tour[home + 1 :] + tour[:home]])
            assert (score.cost, score.broken) == (case.best, ())
            kinds.add(instance.weight_type)
    assert kinds == {"EUC_2D", "ATT", "GEO", "EXPLICIT"}


def test_published_periodic_solutions(shared):
    for case in cases("periodic"):
        instance = read_instance(case.path)
        routes = [[] for _ in instance.vehicles]
        for line in case.path.with_suffix(".res").read_text().splitlines()[1:]:
            if words := line.split():
                index = (int(words[0]) - 1) * case.best_vehicles + int(words[1]) - 1
                routes[index] = [int(word) for word in words[4:] if word != "0"]
        score = score_routes(instance, Variant(rounding="none"), routes)
        dummy = ("Node 51 is not visited.",) if case.name == "p01" else ()
        assert (case.name, score.broken) == (case.name, dummy)
        assert score.cost == pytest.approx(case.best, abs=0.02)


LINE = Instance(
    coordinates=np.array([[0.0, 0], [10, 0], [20, 0], [30, 0], [50, 0]]),
    demand=np.array([0.0, 1, 1, 1, 1]),
    service=np.array([0.0, 5, 5, 5, 5]),
    fleet="free",
)
WINDOWS = np.array([[0, 200], [0, 40], [0, 200], [100, 200], [0, 200]])
ALL = [[1, 2, 3, 4]]


@pytest.mark.parametrize(
    ("changes", "options", "routes", "fault"),
    [
        ({}, {}, [[1, 2, 3]], "Node 4 is not visited."),
        ({}, {}, [[1, 2], [2, 3, 4]], "Node 2 is visited more than once"),
        ({}, {}, [[1, 2, 0, 3, 4]], "Node 0 is not a customer."),
        ({}, {"salesmen": 2}, [*ALL, []], "1 routes instead of 2"),
        ({}, {"max_stops": 3}, ALL, "4 stops"),
        ({}, {"min_stops": 2}, [[1], [2, 3, 4]], "1 stops"),
        ({}, {"visitors": True, "salesmen": 2}, [[0], *ALL], "more than one apart"),
        ({"fleet": "listed"}, {}, [[1, 2], [3, 4]], "more routes than"),
        ({"vehicles": (Vehicle(capacity=3),)}, {}, ALL, "carries 4"),
        ({"vehicles": (Vehicle(max_distance=99),)}, {}, ALL, "longer than 99"),
        ({"vehicles": (Vehicle(allowed=frozenset({1, 2, 3})),)}, {}, ALL, "not visit node 4"),
        ({"windows": WINDOWS}, {}, [[3, 1], [2, 4]], "reaches node 1 at 125"),
        ({"windows": np.minimum(WINDOWS, 170)}, {}, ALL, "ends at 180"),
        # Leaving at 30, the latest that node 1 allows, the route lasts 150.
        ({"windows": WINDOWS, "vehicles": (Vehicle(max_duration=149),)}, {}, ALL, "lasts 150"),
        ({"patterns": ((), (1,), (1,), (1,), (2,))}, {}, ALL, "not one of its patterns"),
    ],
)
def test_each_broken_rule_is_found(changes, options, routes, fault):
    (found,) = score_routes(replace(LINE, **changes), Variant(**options), routes).broken
    assert fault in found


@pytest.mark.parametrize(
    ("options", "routes", "cost"),
    [
        ({}, [[1, 2], [3, 4]], 140),
        ({"no_return": True}, [[1, 2], [3, 4]], 70),
        ({"objective": "longest"}, [[1, 2], [3, 4]], 100),
        ({"visitors": True, "salesmen": 2}, [[0, 1], [2, 3, 4]], 40),
        ({"visitors": True, "salesmen": 2, "fairness": 0.5}, [[0, 1], [2, 3, 4]], 50),
    ],
)
def test_cost_follows_the_objective(options, routes, cost):
    score = score_routes(LINE, Variant(**options), routes)
    assert (score.cost, score.broken) == (cost, ())
