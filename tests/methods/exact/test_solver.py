import itertools
from dataclasses import replace

import numpy as np
import pytest

from fieldroutes.engine.problem import Budget
from fieldroutes.intake.instances import read_instance
from fieldroutes.methods import run
from fieldroutes.methods.evaluation.attempt import Attempt
from fieldroutes.methods.evaluation.day import lay_out
from fieldroutes.methods.exact import highs, solver
from fieldroutes.model.errors import InputError
from fieldroutes.model.progress import Monitor
from fieldroutes.planning.instances import build_problem
from tests.methods.oracle import Oracle
from tests.methods.problems import RULES, mixed, some_of, visitors

AMPLE = Budget(seconds=600, iterations=2000)
AIMS = [
    {},
    {"fairness": 0.5},
    {"fairness": 1.0},
    {"fairness": 3.0},
    {"objective": "longest"},
    {"fairness": 1.0, "measure": "time"},
]


@pytest.fixture(params=["partitioning", "edges"])
def model(request, monkeypatch):
    if request.param == "edges":
        monkeypatch.setattr(solver, "can_list", lambda core: False)


def proven_from(problem, routes, kind=Attempt):
    attempt = kind(lay_out(problem), AMPLE, Monitor())
    return solver.prove(attempt, [np.array(route, np.int64) for route in routes])


def in_equal_runs(problem):
    return np.array_split(np.arange(len(problem.jobs)), len(problem.shifts))


@pytest.mark.parametrize("seed", range(18))
def test_from_the_worst_plan_it_reaches_the_optimum_of_brute_force(model, seed):
    aim = AIMS[seed % len(AIMS)]
    rules = [rule for rule in some_of(RULES, seed) if rule != "range"]
    if seed % 5 == 0 and "measure" not in aim:
        rules.append("range")
    problem = mixed(seed, 6, 2 + seed // 6 % 2, rules, **aim)
    oracle = Oracle(problem)
    plans = [plan for plan in oracle.all_plans() if plan[0][0] == 0]
    outcome = proven_from(problem, plans[-1][1])
    oracle.assert_sound(outcome.solution)
    assert oracle.value(outcome.solution.routes) == plans[0][0]
    assert (outcome.proven, outcome.gap) == (True, 0)
    assert outcome.bound == pytest.approx(plans[0][0][2])


@pytest.mark.parametrize(
    "rules", [["counts"], ["depot", "stops"], ["depot", "stops", "asymmetric"]]
)
def test_the_two_models_agree_beyond_brute_force(rules, monkeypatch):
    problem = mixed(0, 15, 3, rules)
    listed = proven_from(problem, in_equal_runs(problem))
    monkeypatch.setattr(solver, "can_list", lambda core: False)
    cut = proven_from(problem, in_equal_runs(problem))
    assert listed.proven and cut.proven and listed.bound == cut.bound


@pytest.mark.parametrize(("file", "optimum"), [("berlin52.tsp", 7542), ("bays29.tsp", 2020)])
def test_published_optima(shared, file, optimum):
    problem = build_problem(read_instance(shared / "benchmarks" / "tsplib" / file)).problem
    outcome = proven_from(problem, in_equal_runs(problem))
    assert (outcome.proven, outcome.bound) == (True, optimum)
    assert Oracle(problem).value(outcome.solution.routes)[2] == optimum


def test_a_long_programme_is_solved_in_a_child_process(monkeypatch):
    problem = mixed(0, 20, 1, ["depot"])
    here = proven_from(problem, in_equal_runs(problem))
    monkeypatch.setattr(highs, "_SMALL", 0)
    there = proven_from(problem, in_equal_runs(problem))
    assert there.proven and there.bound == here.bound


@pytest.mark.parametrize("looks", [0, 2, 5, 9, 14, 20])
def test_whenever_time_runs_out_the_bound_is_true_and_no_proof_is_claimed(model, looks):
    problem, clock = visitors(3, 8, 0, fairness=1.0), itertools.count()

    class Hurried(Attempt):
        seconds_left = property(lambda self: 600.0 * (next(clock) < looks))

    oracle = Oracle(problem)
    optimum = oracle.value(run("exact", problem, AMPLE).solution.routes)[2] if looks else np.inf
    outcome = proven_from(problem, in_equal_runs(problem), Hurried)
    cost = oracle.value(outcome.solution.routes)[2]
    assert 0 < outcome.bound <= min(optimum, cost) + 1e-6
    assert outcome.gap == pytest.approx(1 - outcome.bound / cost, abs=1e-9)
    assert not outcome.proven or cost == optimum


def test_too_large_for_a_proof_it_gives_a_bound_and_says_so(monkeypatch):
    problem = visitors(3, 12, 0, fairness=1.0)
    optimum = run("exact", problem, AMPLE).bound
    monkeypatch.setattr(solver, "can_list", lambda core: False)
    monkeypatch.setattr(solver, "can_model", lambda core: False)
    outcome = run("exact", problem, AMPLE)
    assert not outcome.proven
    assert 0.7 * optimum < outcome.bound < optimum
    assert "too large" in str(outcome.notes[0])


def test_above_fairness_one_it_says_that_routes_are_unpadded():
    assert "shortest order" in str(run("exact", visitors(3, 9, 0, 2.0), AMPLE).notes[0])


def test_hours_are_refused_only_where_they_bind():
    plain = mixed(0, 6, 1, ["depot"])
    optimum = run("exact", plain, AMPLE)
    assert run("exact", replace(plain, windows=np.array([[[[0, 9999]]]])), AMPLE).proven
    # The optimum's third stop must come first.
    first = optimum.solution.routes[0][2]
    windows = np.array([[[[0, 9999]]], [[[0, Oracle(plain).distance[6][first]]]]])
    jobs = replace(plain.jobs, timetable=np.arange(6) == first)
    with pytest.raises(InputError, match="opening hours"):
        run("exact", replace(plain, windows=windows, jobs=jobs), AMPLE)
