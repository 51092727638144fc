import os
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fieldroutes.engine.metric import PlaneMetric
from fieldroutes.engine.problem import Budget, Jobs, Problem, Reps, Shifts
from fieldroutes.engine.size_limits import MAX_STOPS
from fieldroutes.engine.solver import is_compiled, solve
from fieldroutes.model.errors import InputError
from fieldroutes.model.progress import Monitor
from tests.engine.reference import measure, random_problem, scattered, standing, watched

RULES = (
    "asymmetric week shares bases even stops load range fixed tiers shifts break closures skills"
)
QUICK = Budget(iterations=3_000, threads=1)


def assert_nothing_fits(problem, solution):
    for job in solution.left_out:
        for shift, route in enumerate(solution.routes):
            for at in range(len(route) + 1):
                assert measure(problem, shift, (*route[:at], job, *route[at:])) is None


@settings(max_examples=80)
@given(
    seed=st.integers(0, 10**6),
    jobs=st.integers(1, 40),
    reps=st.integers(1, 5),
    rules=st.sets(st.sampled_from(RULES.split())),
    objective=st.sampled_from(["total", "longest", "vehicles"]),
    fairness=st.sampled_from([0, 1, 3]),
)
def test_any_mix_of_rules_is_kept(seed, jobs, reps, rules, objective, fairness):
    problem = random_problem(seed, jobs, reps, rules, objective=objective, fairness=fairness)
    solution = solve(problem, QUICK)
    assert sum(standing(problem, solution.routes)[:3]) == len(solution.left_out)
    if "week" not in rules:
        assert_nothing_fits(problem, solution)


@pytest.mark.parametrize(
    ("rules", "objective"),
    [
        ("asymmetric bases even load skills tiers shifts closures break", "total"),
        ("bases week shares stops", "total"),
        ("depot load", "vehicles"),
        ("depot", "longest"),
    ],
)
def test_regions_keep_the_rules(rules, objective):
    problem = random_problem(3, 640, 40, rules.split(), objective=objective, fairness=1)
    solution = solve(problem, Budget(iterations=40_000, threads=2))
    assert sum(standing(problem, solution.routes)[:3]) == len(solution.left_out)
    if "week" not in rules:
        assert_nothing_fits(problem, replace(solution, left_out=solution.left_out[::25]))


@pytest.mark.parametrize(("jobs", "reps"), [(60, 4), (900, 20)])
def test_the_same_seed_and_iterations_give_the_same_plan(jobs, reps):
    problem, budget = scattered(jobs, reps, fairness=1), Budget(iterations=30_000, threads=2)
    assert solve(problem, budget) == solve(problem, budget)


def test_other_processes_give_the_plan_that_threads_give():
    problem, budget = scattered(900, 20), Budget(iterations=30_000, threads=2)
    expected = solve(problem, budget)
    with ProcessPoolExecutor(2, get_context("spawn")) as processes:
        assert solve(problem, budget, executor=processes) == expected


def test_a_large_problem_never_asks_for_a_large_matrix():
    problem, asked = watched(scattered(8_000, 100))
    solution = solve(problem, Budget(iterations=10_000, threads=2))
    assert {len(route) for route in solution.routes} == {80}
    assert max(asked) < 1_500


@pytest.mark.parametrize(("jobs", "reps"), [(60, 4), (900, 20)])
def test_stopping_keeps_a_whole_plan(jobs, reps):
    stop, seen = threading.Event(), []

    def on_best(solution):
        seen.append(solution)
        stop.set()

    budget = Budget(seconds=3_600, threads=2)
    solution = solve(scattered(jobs, reps), budget, Monitor(stop=stop), on_best)
    for plan in (*seen, solution):
        assert [len(route) for route in plan.routes] == [jobs // reps] * reps


def test_balance_that_cannot_hold_is_relaxed_evenly():
    problem = scattered(40, 4)
    problem = replace(problem, shifts=replace(problem.shifts, max_stops=[1, 99, 99, 99]))
    assert [len(route) for route in solve(problem, QUICK).routes] == [1, 13, 13, 13]


def test_locked_jobs_keep_their_shift_and_order():
    problem = scattered(30, 2)
    start = (tuple(range(10)), tuple(range(10, 20)))
    problem = replace(problem, jobs=replace(problem.jobs, locked=np.arange(30) < 20), start=start)
    routes = solve(problem, QUICK).routes
    assert tuple(tuple(job for job in route if job < 20) for route in routes) == start
    assert [len(route) for route in routes] == [15, 15]


def test_a_start_that_breaks_the_rules_is_mended():
    problem = random_problem(5, 20, 3, ["week", "load", "skills", "windows", "bases"])
    start = (tuple(range(20)), tuple(range(5)), *[()] * 7)
    solution = solve(replace(problem, start=start), QUICK)
    assert sum(standing(problem, solution.routes)[:3]) == len(solution.left_out) < 20


def test_a_price_on_change_keeps_jobs_with_their_reps():
    problem = scattered(30, 3, rep_change_cost=100_000)
    problem = replace(problem, jobs=replace(problem.jobs, previous_rep=np.arange(30) % 3))
    routes = solve(problem, QUICK).routes
    assert [{job % 3 for job in route} for route in routes] == [{0}, {1}, {2}]


@pytest.mark.parametrize("reps", [5, 7])
def test_when_the_team_changes_most_jobs_stay_and_routes_stay_short(reps):
    def length(routes):
        legs = (problem.metric.legs(np.array(r[:-1]), np.array(r[1:]))[0] for r in routes)
        return sum(leg.sum() for leg in legs)

    budget = Budget(iterations=30_000, threads=1)
    before = solve(scattered(420, 6), budget).routes[:reps]
    home = np.full(420, -1)
    for rep, route in enumerate(before):
        home[list(route)] = rep
    problem = scattered(420, reps, rep_change_cost=500, start=(*before, ())[:reps])
    routes = solve(replace(problem, jobs=replace(problem.jobs, previous_rep=home)), budget).routes
    assert {len(route) for route in routes} == {420 // reps}
    assert sum(home[job] == rep for rep, route in enumerate(routes) for job in route) > 0.65 * 420
    assert length(routes) < 1.15 * length(solve(scattered(420, reps), budget).routes)


def test_a_replan_on_two_threads_keeps_most_jobs_with_their_reps():
    budget, problem = Budget(iterations=60_000, threads=2), scattered(720, 12)
    before = solve(problem, budget).routes
    home = np.zeros(720, int)
    for rep, route in enumerate(before):
        home[list(route)] = rep
    home[:20] = -1
    start = tuple(tuple(job for job in route if job >= 20) for route in before)
    jobs = replace(problem.jobs, previous_rep=home)
    routes = solve(replace(problem, jobs=jobs, start=start, rep_change_cost=600), budget).routes
    assert sum(home[job] == rep for rep, route in enumerate(routes) for job in route) >= 0.95 * 700


def test_a_replan_too_large_for_one_search_passes_jobs_along_between_regions():
    budget, problem = Budget(iterations=20_000, threads=2), scattered(MAX_STOPS + 200, 62)
    before = solve(problem, budget).routes
    home = np.zeros(len(problem.jobs), int)
    for rep, route in enumerate(before):
        home[list(route)] = rep
    # Ten shops of the westernmost rep close, and as many open beside the easternmost's.
    points = problem.metric.points.copy()
    west, east = home[points[:, 0].argmin()], home[points[:, 0].argmax()]
    new = list(before[west][:10])
    points[new], home[new] = points[list(before[east][:10])], -1
    problem = replace(
        problem,
        metric=PlaneMetric(points),
        jobs=replace(problem.jobs, previous_rep=home),
        start=tuple(tuple(job for job in route if job not in new) for route in before),
        rep_change_cost=1_000,
    )
    routes = solve(problem, budget).routes
    assert {len(route) for route in routes} == {100}
    assert sum(home[job] != rep for rep, route in enumerate(routes) for job in route) < 150


def test_a_team_that_cannot_do_it_all_starts_with_the_near_jobs():
    line = np.array([(x, 0.0) for x in range(101)])
    problem = Problem(
        metric=PlaneMetric(line),
        jobs=Jobs(place=np.arange(1, 101), service=10),
        shifts=Shifts(rep=[0], start=0, end=0, latest=240),
        reps=Reps(share=[1]),
    )
    assert len(solve(problem, Budget(iterations=0, threads=1)).routes[0]) >= 19  # 20 at best


def test_a_long_route_round_a_grid_is_optimal():
    grid = np.array([(x, y) for x in range(12) for y in range(12)]) * 100.0
    problem = Problem(
        metric=PlaneMetric(grid),
        jobs=Jobs(place=np.arange(1, 144)),
        shifts=Shifts(rep=[0], start=0, end=0),
        reps=Reps(share=[1]),
    )
    tour = np.array([0, *(job + 1 for job in solve(problem, QUICK).routes[0]), 0])
    assert problem.metric.legs(tour[:-1], tour[1:])[0].sum() == 144 * 100


def test_a_route_too_long_for_memory_is_refused():
    with pytest.raises(InputError, match="Add reps"):
        solve(scattered(MAX_STOPS + 1, 1))


def test_the_compiled_search_is_found_by_a_new_process():
    solve(scattered(3, 1), QUICK)
    assert is_compiled()
    script = "from fieldroutes.engine.solver import is_compiled; assert is_compiled()"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_no_index_is_out_of_bounds():
    names = "any_mix or regions_keep or locked or mended or long_route_round"
    command = [sys.executable, "-m", "pytest", "-q", __file__, "-k", names]
    checked = os.environ | {"NUMBA_BOUNDSCHECK": "1"}
    result = subprocess.run(command, env=checked, capture_output=True, text=True, timeout=600)
    assert result.returncode == 0, result.stdout
