"""The default search against proven optima, on problems too large for brute force."""

import pytest

from fieldroutes.engine.problem import Budget
from fieldroutes.methods import run
from tests.methods.oracle import Oracle
from tests.methods.problems import mixed, visitors

PROBLEMS = {
    "visitors 3 x 15": visitors(3, 15, 0),
    "visitors 5 x 25": visitors(5, 25, 0),
    "fair visitors 4 x 18": visitors(4, 18, 0, fairness=1.0),
    "fair visitors 5 x 21": visitors(5, 21, 0, fairness=0.5),
    "tour": mixed(0, 25, 1, ["depot"]),
    "asymmetric": mixed(0, 18, 2, ["depot", "stops", "asymmetric"]),
    "bounded": mixed(0, 20, 4, ["depot", "stops"]),
    "longest": mixed(0, 15, 3, ["depot"], objective="longest"),
    "shares and ties": mixed(0, 16, 4, ["counts", "shares", "ties"], fairness=0.5),
    "homes and loads": mixed(0, 16, 3, ["homes", "loads", "costs"]),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_default_search_finds_the_optimum(name):
    problem, oracle = PROBLEMS[name], Oracle(PROBLEMS[name])
    exact = run("exact", problem, Budget(seconds=600, iterations=500))
    found = run("best", problem, Budget(iterations=30_000, threads=1)).solution
    assert exact.proven
    oracle.assert_sound(found)
    assert oracle.value(found.routes)[:3] == oracle.value(exact.solution.routes)[:3]
