"""Each method against a slow, literal reading of its paper, or against a published figure."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import ConvexHull

from fieldroutes.engine.metric import PlaneMetric
from fieldroutes.engine.problem import Budget, Jobs, Problem, Reps, Shifts
from fieldroutes.intake.instances import read_instance
from fieldroutes.methods import MOVES, run
from fieldroutes.methods.experiment import local_search_experiment
from fieldroutes.planning.instances import build_problem
from tests.methods.oracle import Oracle
from tests.methods.problems import mixed, visitors

SEEDS = range(3)


def from_depot(seed, shops, reps=1, **shifts):
    """Place `shops` is the depot. Distances are so fine that none are tied."""
    points = np.random.default_rng(seed).random((shops + 1, 2)) * 1e7
    problem = Problem(
        metric=PlaneMetric(points),
        jobs=Jobs(place=np.arange(shops)),
        shifts=Shifts(rep=np.arange(reps), start=shops, end=shops, **shifts),
        reps=Reps(share=np.ones(reps)),
    )
    return problem, Oracle(problem).distance


def total(name, problem, **options):
    routes = run(name, problem, Budget(), **options).solution.routes
    return Oracle(problem).value(routes)[2]


def length(d, tour):
    return sum(d[a][b] for a, b in zip(tour, [*tour[1:], tour[0]], strict=True))


def chain(d, first, nodes):
    tour = [first]
    while rest := [node for node in nodes if node not in tour]:
        tour.append(min(rest, key=d[tour[-1]].__getitem__))
    return tour


def inserted(tour, node, places):
    return [[*tour[:at], node, *tour[at:]] for at in places]


def solved(shared, file, name, budget=None, **variant):
    formulation = build_problem(read_instance(shared / "benchmarks" / file), **variant)
    score = formulation.score(run(name, formulation.problem, budget or Budget()).solution)
    assert score.broken == ()
    return score


def test_nearest_neighbour_on_qatar(shared):
    score = solved(shared, "tsplib/qa194.tsp", "nearest-neighbour", rounding="none")
    assert round(score.cost, 2) == 11_330.39


@pytest.mark.parametrize("seed", SEEDS)
def test_nearest_neighbour_keeps_the_best_start(seed):
    problem, d = from_depot(seed, 60)
    best = min(length(d, chain(d, first, range(61))) for first in range(61))
    assert total("nearest-neighbour", problem) == best


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", ["nearest-insertion", "nearest-addition"])
def test_insertion_rules(name, seed):
    problem, d = from_depot(seed, 25)
    tour = [25]
    while len(tour) < 26:
        _, node, at = min(
            (d[j][k], k, tour.index(j)) for j in tour for k in range(25) if k not in tour
        )
        places = range(len(tour)) if name == "nearest-insertion" else (at, at + 1)
        tour = min(inserted(tour, node, places), key=lambda tour: length(d, tour))
    assert total(name, problem) == length(d, tour)


@pytest.mark.parametrize("seed", SEEDS)
def test_savings(seed):
    problem, d = from_depot(seed, 25, reps=25, max_stops=6)
    routes = [[job] for job in range(25)]
    pairs = itertools.combinations(range(25), 2)
    for i, j in sorted(pairs, key=lambda p: d[p[0]][p[1]] - d[25][p[0]] - d[25][p[1]]):
        a, b = (next(route for route in routes if job in route) for job in (i, j))
        if a is not b and i in (a[0], a[-1]) and j in (b[0], b[-1]) and len(a + b) <= 6:
            routes = [route for route in routes if route not in (a, b)]
            routes.append((a if a[-1] == i else a[::-1]) + (b if b[0] == j else b[::-1]))
    assert total("savings", problem) == sum(length(d, [25, *route]) for route in routes)


@pytest.mark.parametrize("weights", [(0.6, 0.2, 0.2), (0.1, 0.1, 0.8)])
def test_the_next_stop_is_weighed_by_travel_wait_and_urgency(weights):
    problem, d = from_depot(0, 20, reps=20)
    opens = np.random.default_rng(0).integers(0, 4 * 10**7, 20)
    closes = opens + np.random.default_rng(1).integers(15 * 10**6, 2 * 10**7, 20)
    windows = np.column_stack([opens, closes])[:, None, None]
    problem = replace(problem, windows=windows, jobs=Jobs(place=range(20), timetable=range(20)))
    routes, left, here, now = [[]], set(range(20)), 20, 0
    while left:
        arrival = {job: now + d[here][job] for job in left if now + d[here][job] <= closes[job]}
        values = {
            job: np.dot(weights, [time - now, max(opens[job] - time, 0), closes[job] - time])
            for job, time in arrival.items()
        }
        if values:
            here = min(values, key=values.get)
            now = max(arrival[here], opens[here])
            routes[-1].append(here)
            left.remove(here)
        else:
            routes, here, now = [*routes, []], 20, 0
    ours = run("nearest-neighbour-tw", problem, Budget(), weights=weights).solution.routes
    assert [list(route) for route in ours if route] == routes


@pytest.mark.parametrize("seed", SEEDS)
def test_visitors_greedy_scores_every_start_with_fairness(seed):
    problem = visitors(4, 20, seed, fairness=1.0)
    oracle = Oracle(problem)
    chains = [chain(oracle.distance, first, range(20)) for first in range(20)]
    best = min(oracle.value([one[at : at + 5] for at in range(0, 20, 5)]) for one in chains)
    assert total("visitors-greedy", problem) == best[2]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_group_is_routed_by_hull_and_cheapest_insertion(seed):
    problem, d = from_depot(seed, 20)
    tour = ConvexHull(problem.metric.points).vertices.tolist()
    while rest := set(range(21)) - set(tour):
        longer = [one for node in rest for one in inserted(tour, node, range(len(tour)))]
        tour = min(longer, key=lambda tour: length(d, tour))
    assert total("two-phase", problem) == length(d, tour)


@pytest.mark.parametrize("name", ["two-phase", "sweep", "hull-sectors"])
def test_sectors_find_clusters_that_straddle_any_axis(name):
    random = np.random.default_rng(0)
    angles = np.repeat([0, np.pi / 2, np.pi, -np.pi / 2], 6) + random.uniform(-0.1, 0.1, 24)
    spots = np.exp(1j * angles) * random.uniform(900, 1000, 24)
    problem, _ = from_depot(0, 24, reps=4, min_stops=6)
    problem = replace(problem, metric=PlaneMetric(np.append(spots, 0).view(float).reshape(-1, 2)))
    routes = run(name, problem, Budget()).solution.routes
    assert sorted(map(sorted, routes)) == np.arange(24).reshape(4, 6).tolist()


def test_two_phase_matches_the_thesis_on_eil51(shared):
    score = solved(shared, "tsplib/eil51.tsp", "two-phase", salesmen=3, rounding="none")
    assert score.cost <= 465.56 * 1.02


@pytest.mark.parametrize("name", ["sweep", "nearest-neighbour", "savings", "route-first"])
def test_a_tight_fleet_carries_every_load(shared, name):
    assert solved(shared, "cvrp/X-n101-k25.vrp", name).cost < 1.5 * 27_591


def test_ants_learn(shared):
    assert (
        solved(shared, "tsplib/eil51.tsp", "ant-colony", Budget(iterations=2000)).cost < 426 * 1.08
    )


def test_the_second_colony_does_without_routes(shared):
    file, fewest = "solomon/R101.txt", {"objective": "vehicles", "rounding": "none"}
    start = solved(shared, file, "nearest-neighbour-tw", **fewest)
    assert solved(shared, file, "ant-colony", Budget(iterations=300), **fewest).vehicles <= 20
    assert start.vehicles > 20


def neighbours(move, routes):
    """Every plan one move away, written out naively."""
    trade = {"shift10": (1, 0), "shift20": (2, 0), "swap11": (1, 1), "swap21": (2, 1)}
    trade["swap22"] = (2, 2)
    for r, a in enumerate(routes):
        if move in trade:
            m, n = trade[move]
            for s, b in enumerate(routes):
                for i, j in itertools.product(range(len(a) - m + 1), range(len(b) - n + 1)):
                    if r != s:
                        one, other = (
                            a[:i] + b[j : j + n] + a[i + m :],
                            b[:j] + a[i : i + m] + b[j + n :],
                        )
                        yield {r: one, s: other}
        elif move in ("2opt", "exchange"):
            for i, j in itertools.combinations(range(len(a)), 2):
                middle = a[i + 1 : j][:: -1 if move == "2opt" else 1]
                yield {r: (*a[:i], a[j], *middle, a[i], *a[j + 1 :])}
        else:
            m = {"reinsert": 1, "oropt2": 2, "oropt3": 3}[move]
            for i, j in itertools.product(range(len(a) - m + 1), repeat=2):
                rest = a[:i] + a[i + m :]
                yield {r: rest[:j] + a[i : i + m] + rest[j:]}


@pytest.mark.parametrize("move", MOVES)
@pytest.mark.parametrize("rules", [["depot"], ["depot", "asymmetric", "stops"], ["stops"]])
def test_each_move_is_used_until_it_gains_nothing(move, rules):
    problem = mixed(2, 21, 3, rules)
    oracle = Oracle(problem)
    routes = run("route-first", problem, Budget(), moves=move, starts=1).solution.routes
    for change in neighbours(move, routes):
        other = [change.get(shift, route) for shift, route in enumerate(routes)]
        if all(oracle.lawful(*route) for route in change.items()):
            assert oracle.value(other) >= oracle.value(routes)


def test_the_experiment_tries_each_move_on_the_same_starts():
    problem = mixed(0, 40, 4, ["depot", "stops"])
    results = {result.move: result for result in local_search_experiment(problem)}
    assert list(results) == [*MOVES, "all"]
    assert len({result.before for result in results.values()}) == 1
    assert all(one.best <= one.mean <= min(one.worst, one.before) for one in results.values())
    assert min(results.values(), key=lambda result: result.mean).move == "all"
    assert results["2opt"].best == total("route-first", problem, moves="2opt")
