import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from fieldroutes.engine.metric import PlaneMetric
from fieldroutes.engine.problem import Budget, Jobs, Reps, Shifts
from fieldroutes.methods import METHODS, run
from fieldroutes.methods.rules import RULE_NAMES, Rule
from fieldroutes.model.errors import InputError
from fieldroutes.model.progress import Monitor
from tests.methods.oracle import Oracle
from tests.methods.problems import RULES, TIME_RULES, mixed, some_of, visitors

HEURISTICS = [name for name in METHODS if name not in ("best", "exact")]
BRIEF = Budget(iterations=20, threads=1)


def briefly(name, problem, budget=BRIEF, monitor=None):
    starts = 3 if "starts" in METHODS[name].options else None
    return run(name, problem, budget, monitor, starts=starts)


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize(("reps", "shops"), [(1, 1), (1, 2), (3, 2), (3, 3), (1, 9), (4, 18)])
def test_every_method_shares_a_plain_list_evenly(name, reps, shops):
    problem = visitors(reps, shops, 0, fairness=1.0)
    solution = briefly(name, problem, Budget(iterations=200, threads=1)).solution
    Oracle(problem).assert_sound(solution)
    assert solution.left_out == ()
    assert np.ptp([len(route) for route in solution.routes]) <= 1


@pytest.mark.parametrize("name", [*HEURISTICS, "exact"])
@pytest.mark.parametrize("points", [np.zeros((10, 2)), np.outer(np.arange(10), [30.0, 40.0])])
def test_shops_at_one_point_or_in_a_line(name, points):
    problem = replace(visitors(3, 10, 0, fairness=1.0), metric=PlaneMetric(points))
    solution = briefly(name, problem).solution
    Oracle(problem).assert_sound(solution)
    assert sorted(map(len, solution.routes)) == [3, 3, 4]


@pytest.mark.parametrize("name", HEURISTICS)
def test_under_any_mix_of_rules_a_plan_is_lawful_or_the_rule_is_named(name):
    planned = 0
    for seed in range(40):
        rules = some_of(RULES + TIME_RULES, seed, 0.25)
        objective = ("total", "longest", "vehicles")[seed % 3]
        problem = mixed(seed, 12, 3, rules, objective=objective, fairness=seed % 2)
        try:
            solution = briefly(name, problem).solution
        except InputError as error:
            rule = error.remark.text.values["rule"]
            assert set(rules) & {"ties", "loads", "range", *TIME_RULES}
            assert Rule.HOURS not in METHODS[name].honours or rule == RULE_NAMES[Rule.STOPS]
            continue
        planned += 1
        oracle = Oracle(problem)
        oracle.assert_sound(solution)
        for job in solution.left_out:
            for shift, route in enumerate(solution.routes):
                for at in range(len(route) + 1):
                    assert not oracle.lawful(shift, (*route[:at], job, *route[at:]))
    assert planned >= 10


@pytest.mark.parametrize("name", HEURISTICS)
def test_the_same_seed_gives_the_same_plan(name):
    problem = mixed(1, 30, 3, ["depot", "stops"])
    assert briefly(name, problem).solution == briefly(name, problem).solution


@pytest.mark.parametrize("name", HEURISTICS)
def test_a_stopped_run_still_has_a_whole_plan(name):
    problem, monitor = visitors(3, 30, 0), Monitor()
    monitor.stop.set()
    solution = run(name, problem, Budget(seconds=600), monitor).solution
    assert [len(route) for route in solution.routes] == [10, 10, 10]


@pytest.mark.parametrize("name", ["savings", "nearest-neighbour-tw", "ant-colony"])
def test_higher_tiers_come_first_when_not_everything_fits(name):
    tier = np.arange(12) % 3
    problem = replace(
        visitors(2, 12, 0),
        jobs=Jobs(place=np.arange(12), tier=tier),
        shifts=Shifts(rep=np.arange(2), max_stops=3),
    )
    assert sorted(tier[list(briefly(name, problem).solution.left_out)]) == [1, 1, 2, 2, 2, 2]


def test_a_rule_is_refused_only_where_it_binds():
    problem = mixed(0, 20, 2, ["hours", "depot"])
    with pytest.raises(
        InputError, match=r"sweep.*opening hours.*best, savings, nearest-neighbour-tw"
    ):
        briefly("sweep", problem)
    problem.windows[:] = [(0, 10**6), (0, -1)]
    problem.windows[4] = (0, -1)  # a shop that is closed all day stops no method
    assert briefly("sweep", problem).solution.left_out == (4,)


def test_cycles_previous_plans_and_great_sizes_are_for_the_default_search():
    plain = visitors(2, 6, 0)
    week = replace(plain, shifts=Shifts(rep=[0, 0], day=[0, 1]), reps=Reps(share=[1]))
    pinned = replace(plain, jobs=Jobs(place=np.arange(6), locked=True))
    for problem, words in (week, "several days"), (pinned, "previous plan"):
        with pytest.raises(InputError, match=f"{words}. These methods can: best.$"):
            briefly("savings", problem)
    with pytest.raises(InputError, match="at most 5000 shops"):
        briefly("savings", visitors(10, 100_000, 0))
    with pytest.raises(InputError, match="at most 500 shops"):
        briefly("exact", visitors(10, 501, 0))


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("quick", {}, "no method called"),
        ("savings", {"moves": "2opt"}, "use: route-first"),
        ("route-first", {"moves": "2opt,3opt"}, 'no move called "3opt"'),
        ("route-first", {"moves": []}, "no move called"),
        ("two-phase", {"starts": 0}, "1 or more"),
        ("nearest-neighbour-tw", {"weights": "1,2"}, "three numbers"),
        ("nearest-neighbour-tw", {"weights": "1,nan,0"}, "three numbers"),
        ("nearest-neighbour-tw", {"weights": "a,b,c"}, "three numbers"),
    ],
)
def test_bad_names_and_options_are_explained(name, options, words):
    with pytest.raises(InputError, match=words):
        run(name, visitors(2, 6, 0), BRIEF, **options)


def test_the_registry_loads_no_heavy_library():
    code = "import sys, fieldroutes.methods; assert not {'numba', 'scipy'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
