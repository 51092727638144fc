from itertools import pairwise
from pathlib import Path

import pytest
import vrplib

from fieldroutes.cli import instances
from fieldroutes.methods import METHODS
from tests.cli.helpers import QUICK, table


@pytest.fixture
def eil51(shared):
    return shared / "benchmarks/tsplib/eil51.tsp"


def lengths(path, routes, closed=True):
    weights = vrplib.read_instance(path)["edge_weight"].round()
    paths = [[0, *route, 0] if closed else route for route in routes]
    return [sum(weights[a, b] for a, b in pairwise(stops)) for stops in paths]


@pytest.mark.parametrize(("objective", "measure"), [("total", sum), ("longest", max)])
def test_the_solution_file_holds_what_it_claims(run, eil51, objective, measure):
    done = run(
        "solve", eil51, "--salesmen 3 --max-stops 20 --out s.sol --objective", objective, QUICK
    )
    solution = vrplib.read_solution("s.sol")
    routes = solution["routes"]
    assert (done.code, len(routes), max(map(len, routes)) <= 20) == (0, 3, True)
    assert sorted(node for route in routes for node in route) == list(range(1, 51))
    assert solution["cost"] == measure(lengths(eil51, routes))


def test_visitors_include_the_first_node(run, eil51):
    run("solve", eil51, "--visitors --salesmen 4 --out s.sol", QUICK)
    solution = vrplib.read_solution("s.sol")
    assert sorted(map(len, solution["routes"])) == [12, 13, 13, 13]
    assert solution["cost"] == sum(lengths(eil51, solution["routes"], closed=False))


def test_route_numbers_are_vehicle_numbers_when_vehicles_differ(run, shared):
    run("solve", shared / "benchmarks/mdvrp/p01.txt", "--rounding none --out s.sol", QUICK)
    assert Path("s.sol").read_text().count("Route #") == 16


@pytest.mark.parametrize(("flag", "code"), [("", 0), ("--strict", 3)])
def test_an_incomplete_solution_says_so(run, shared, flag, code):
    done = run("solve", shared / "benchmarks/solomon/C101.txt", "--salesmen 2 --out s", QUICK, flag)
    solution = vrplib.read_solution("s")
    left_out = solution["unvisited"].split()
    assert len(left_out) + sum(map(len, solution["routes"])) == 100
    assert (done.code, f"{len(left_out)} customers left out" in done.err) == (code, True)


def test_compare_gives_each_method_a_row_or_a_reason(run, shared):
    path = shared / "benchmarks/solomon/C101.txt"
    done = run("compare", path, "--methods best,savings,two-phase --out c.csv", QUICK)
    best, savings, refused = table("c.csv")
    assert (done.code, len(done.out.splitlines())) == (0, 4)
    assert min(float(best["gap_percent"]), float(savings["gap_percent"])) == 0
    assert (refused["cost"], "window" in refused["note"] or "hours" in refused["note"]) == (
        "",
        True,
    )


def test_compare_takes_a_shop_list(run):
    done = run("compare shops.csv --reps 3 --methods best,visitors-greedy --out c.csv", QUICK)
    best, greedy = table("c.csv")
    assert (done.code, best["routes"], float(best["gap_percent"])) == (0, "3", 0)
    assert float(greedy["cost"]) >= float(best["cost"])


def test_options_for_the_other_kind_of_file_are_refused(run, eil51):
    assert "--reps is for a list of shops" in run("compare", eil51, "--reps 3").err
    assert "--salesmen is for a benchmark" in run("compare shops.csv --salesmen 3").err
    assert "use the plan command" in run("solve shops.csv --out s.sol").err


@pytest.mark.parametrize("command", ["solve --method exact", "compare --methods exact"])
def test_too_large_an_instance_is_refused_before_its_lengths(run, shared, monkeypatch, command):
    monkeypatch.setattr(instances, "build_problem", lambda *_, **__: pytest.fail("too late"))
    done = run(command, shared / "benchmarks/cvrp/X-n1001-k43.vrp", "--out s")
    assert (done.code, "at most 500 shops" in done.err) == (2, True)


def test_methods_lists_the_registry(run):
    assert [line.partition(":")[0] for line in run("methods").out.splitlines()] == list(METHODS)
