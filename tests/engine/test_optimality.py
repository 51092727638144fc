"""On tiny problems the search equals brute force."""

import pytest

from fieldroutes.engine.problem import Budget
from fieldroutes.engine.solver import solve
from tests.engine.reference import optimum, random_problem, standing

KINDS = {
    "tsp": (7, 1, "depot", {}),
    "open asymmetric tsp": (7, 1, "asymmetric", {}),
    "bounded mtsp": (6, 3, "depot stops", {}),
    "longest": (6, 3, "bases", {"objective": "longest"}),
    "longest asymmetric": (6, 2, "depot asymmetric shares", {"objective": "longest"}),
    "visitors": (7, 2, "even", {}),
    "fair visitors": (6, 3, "even", {"fairness": 1}),
    "very fair visitors": (7, 2, "even", {"fairness": 4}),
    "part-timers": (6, 2, "bases shares", {"fairness": 1}),
    "fewest reps": (6, 3, "depot load windows", {"objective": "vehicles"}),
    "fixed costs": (6, 3, "bases load fixed", {}),
    "working time": (5, 2, "bases closures", {"measure": "time", "fairness": 0.5}),
    "duration": (5, 2, "depot windows duration", {}),
    "break": (5, 2, "bases shifts closures break", {}),
    "tiers": (6, 2, "bases load range tiers skills even", {}),
    "days": (
        4,
        2,
        "bases week workload",
        {"day_fairness": 0.6, "day_slack": 5, "time_per_cost": 0.5, "overtime_cost": 2.0},
    ),
    "week": (4, 2, "bases week load windows", {"fairness": 0.5, "day_fairness": 0.3}),
    "periodic": (4, 2, "depot week load", {"same_rep": False}),
}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", KINDS)
def test_equals_brute_force(kind, seed):
    jobs, reps, rules, settings = KINDS[kind]
    problem = random_problem(seed, jobs, reps, rules.split(), **settings)
    solution = solve(problem, Budget(iterations=20_000, threads=1))
    assert standing(problem, solution.routes) == optimum(problem)
