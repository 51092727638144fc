from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from fieldroutes.travel.paths.hierarchy import build_hierarchy
from fieldroutes.travel.paths.labels import find_labels
from fieldroutes.travel.paths.queries import NO_PATH, Paths
from tests.travel.towns import every_pair


def paths_between(places, count, tails, heads, costs):
    hierarchy = build_hierarchy(count, tails, heads, costs, np.arange(len(tails)), lambda _: None)
    seeds = np.column_stack([places, np.tile([0, 0, -1], (len(places), 1))])
    owners = np.arange(len(places))
    sides = [
        find_labels(hierarchy, s, len(places), owners, seeds, 2, lambda _: None) for s in (0, 1)
    ]
    return Paths(hierarchy, *sides, threads=2)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("count", "arcs", "heaviest"), [(1, 1, 5), (40, 60, 3), (60, 900, 2), (400, 1200, 999)]
)
def test_random_graphs_agree_with_networkx(seed, count, arcs, heaviest):
    """With ties, loops, parallel arcs and vertices that cannot be reached."""
    random = np.random.default_rng(seed)
    tails, heads = random.integers(0, count, (2, arcs))
    costs = np.column_stack([random.integers(1, heaviest + 1, arcs), random.integers(0, 99, arcs)])
    places = random.integers(0, count, 25)
    paths = paths_between(places, count, tails, heads, costs)
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(range(count))
    graph.add_weighted_edges_from(zip(tails, heads, costs[:, 0], strict=True))
    expected = [nx.single_source_dijkstra_path_length(graph, place) for place in places]

    origins, destinations = every_pair(25)
    found = paths.best(origins, destinations)
    assert np.array_equal(paths.table(np.arange(25)).ravel(), found[1])
    for a, b, (weight, toll, *entries) in zip(origins, destinations, found.T, strict=True):
        if places[b] not in expected[a]:
            assert toll == NO_PATH
            continue
        assert weight == expected[a][places[b]]
        path = paths.trace(a, b, *entries)[1:-1]
        assert [places[a], *heads[path]] == [*tails[path], places[b]]
        assert costs[path].sum(axis=0).tolist() == [weight, toll]


def test_a_path_longer_than_every_first_buffer():
    count = 20_000
    tails = np.arange(count - 1)
    places = np.linspace(0, count - 1, 700).astype(np.int64)
    paths = paths_between(places, count, tails, tails + 1, np.ones((count - 1, 2), np.int64))
    table = paths.table(np.arange(700))
    assert np.array_equal(table, np.maximum(places - places[:, None], NO_PATH))
    entries = paths.best(np.array([0]), np.array([699]))[2:, 0]
    assert all(b == a + 1 for a, b in pairwise(paths.trace(0, 699, *entries)[1:-1]))
