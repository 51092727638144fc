import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely
from pyproj import Geod

from fieldroutes.model.errors import InputError, StoppedError
from fieldroutes.model.progress import Monitor
from fieldroutes.travel import open_travel
from tests.travel.reference import TARGETS, errors, on_streets, read_positions
from tests.travel.towns import Town, grid, metres


def near(expected):
    return pytest.approx(np.array(expected), abs=0.3)


def length(line):
    lats, lons = zip(*line, strict=True)
    return Geod(ellps="WGS84").line_length(lons, lats)


@pytest.mark.parametrize("lon", [10, 179.998])
@pytest.mark.parametrize("mode", ["walk", "bike", "drive"])
def test_shops_snap_between_junctions(tmp_path, mode, lon):
    travel = grid(lon=lon).travel(tmp_path, [(0.3, 0.1), (0.8, -0.2), (3.1, 2.5)], mode)
    assert metres(travel) == near([[0, 50, 520], [50, 0, 470], [520, 470, 0]])
    assert not travel.flags


@pytest.mark.parametrize("mode", ["walk", "drive"])
def test_shops_at_junctions_are_on_all_their_streets(tmp_path, mode):
    points = [(east, north) for east in range(4) for north in range(4)] + [(1.5, 1)]
    blocks = np.abs(np.array(points)[:, None] - points).sum(axis=2)
    assert metres(grid(4).travel(tmp_path, points, mode)) == near(100 * blocks)


def test_one_way_street_takes_cars_round_the_block(tmp_path):
    town = Town()
    town.way((0, 0), (1, 0), (1, 1), (0, 1), (0, 0), oneway="yes")
    points = [(0.2, 0), (0.5, 0), (0.5, 0)]
    driven = town.travel(tmp_path, points, "drive")
    assert metres(driven) == near([[0, 30, 30], [370, 0, 0], [370, 0, 0]])
    assert length(driven.describe([1], [0])[0].line) == near(370)
    walked = town.travel(tmp_path, points).describe([1], [0])[0]
    assert (walked.metres, walked.seconds) == (30, 22)


def test_cars_take_the_fastest_way_and_lose_time_at_turns_and_signals(tmp_path):
    town = Town()
    town.way((0, 0), (5, 0), (10, 0), highway="living_street")
    town.way((0, 0), (0, 1), (5, 1), (10, 1), (10, 0), maxspeed="45")
    (free,) = town.travel(tmp_path, [(0, 0), (10, 0)], "drive").describe([0], [1])
    assert (round(free.metres), free.seconds) == (1200, 120)
    town.node((5, 1), highway="traffic_signals")
    town.way((0, 1), (0, 2))
    (slowed,) = town.travel(tmp_path, [(0, 0), (10, 0)], "drive").describe([0], [1])
    assert slowed.seconds == pytest.approx(120 + 2 + 4.5, abs=0.5)


def test_a_bollard_stops_only_cars(tmp_path):
    town = Town()
    town.way((0, 0), (1, 0), (2, 0), (2, 1), (0, 1), (0, 0))
    town.node((1, 0), barrier="bollard")
    points = [(0.5, 0), (1.5, 0)]
    assert metres(town.travel(tmp_path, points, "drive"))[0, 1] == near(500)
    assert metres(town.travel(tmp_path, points, "bike"))[0, 1] == near(100)


def test_a_street_for_access_only_is_no_short_cut(tmp_path):
    town = Town()
    town.way((-1, 0), (0, 0), (0, 1), (2, 1), (2, 0), (3, 0))
    town.way((0, 0), (2, 0), access="destination")
    travel = town.travel(tmp_path, [(-0.5, 0), (2.5, 0), (1, 0)], "drive")
    assert metres(travel)[0] == near([0, 500, 150])


@pytest.mark.parametrize(
    "trap",
    [
        lambda town: town.way((0.4, 0.4), (0.6, 0.4)),
        lambda town: town.way((0, 0), (0.5, 0.4), oneway="yes"),
        lambda town: town.way((0, 0), (0.5, 0.4), (1, 0), tunnel="yes"),
    ],
    ids=["island", "one-way dead end", "tunnel"],
)
def test_shops_pass_over_streets_they_could_not_use(tmp_path, trap):
    town = grid()
    trap(town)
    travel = town.travel(tmp_path, [(0.5, 0.4), (0.9, 0)], "drive")
    assert metres(travel) == near([[0, 40], [40, 0]])


def test_snapping_agrees_with_shapely(tmp_path):
    random = np.random.default_rng(3)
    corners = [tuple(point) for point in random.uniform(0, 30, (40, 2))]
    town = Town()
    town.way(*corners)
    points = random.uniform(-10, 40, (300, 2))
    expected = 100 * shapely.distance(shapely.LineString(corners), shapely.points(points))
    assert town.travel(tmp_path, points)._spots.gap == near(expected)


def test_far_shops_are_flagged_and_their_legs_marked(tmp_path):
    travel = grid().travel(tmp_path, [(0, 0), (4, 4), (2, -3), (2, 54), (2.5, 54)])
    assert metres(travel)[0, 1:4] == near([800, 200 + 300, 600 + 5000])
    assert sorted(travel.flags) == [2, 3, 4]
    assert "300 m" in str(travel.flags[2]) and "outside the street map, 5 km" in str(
        travel.flags[3]
    )
    plain, far, outside, stay = travel.describe([0, 0, 3, 3], [1, 2, 4, 3])
    assert [leg.estimated for leg in (plain, far, outside, stay)] == [False, True, True, False]
    assert length(far.line) == near(500)
    assert (outside.metres, outside.line) == (50, ())


def test_each_island_keeps_its_streets(tmp_path):
    town = grid(9)
    town.way((0, 50), (80, 50), (80, 90))
    travel = town.travel(tmp_path, [(0, 0), (79, 50), (80, 51), (0, 50)])
    assert metres(travel)[[1, 0], [2, 3]] == near([200, 5000])
    assert [leg.estimated for leg in travel.describe([1, 0], [2, 3])] == [False, True]


def test_straight_lines_never_replace_the_streets(tmp_path):
    with pytest.raises(InputError, match=r"town\.osm: The street map does not cover the shops"):
        grid().travel(tmp_path, [(500, 0), (501, 0)])
    for tags in ({"highway": "footway"}, {"oneway": "yes"}):
        town = Town()
        town.way((0, 0), (1, 0), **tags)
        with pytest.raises(InputError, match="no connected streets"):
            town.travel(tmp_path, [(0, 0)], "drive")


def test_progress_is_reported_and_a_stop_is_heard(tmp_path):
    seen, stop = {}, threading.Event()
    grid().travel(tmp_path, [(0, 0)], monitor=Monitor(lambda s, done: seen.update({str(s): done})))
    assert len(seen) == 3 and seen["Measuring along the streets"] == 1
    with pytest.raises(StoppedError):
        grid(6).travel(tmp_path, [(0, 0)], monitor=Monitor(lambda *_: stop.set(), stop))


@pytest.mark.parametrize("mode", ["walk", "drive"])
@pytest.mark.parametrize("town", ["porto", "las_palmas"])
def test_close_to_osrm(shared, town, mode):
    off = errors(shared, town, mode)
    for (of_mode, unit, percentile), target in TARGETS.items():
        assert of_mode != mode or np.percentile(off[unit], percentile) <= target


@pytest.mark.parametrize("mode", ["walk", "bike", "drive"])
def test_porto_lines_blocks_and_row_order(shared, mode):
    positions = read_positions(shared / "shops" / "porto.csv")
    travel = open_travel(positions, on_streets(shared, "porto", mode))
    whole = metres(travel)
    assert (whole != whole.T).any() or mode == "walk"

    subsets = np.random.default_rng(0).integers(0, len(positions), (8, 300))
    with ThreadPoolExecutor(4) as pool:
        for places, block in zip(subsets, pool.map(travel.block, subsets), strict=True):
            assert np.array_equal(block[0] / 10, whole[np.ix_(places, places)])
    backwards = open_travel(positions[::-1], on_streets(shared, "porto", mode))
    assert np.array_equal(metres(backwards), whole[::-1, ::-1])

    gaps = travel._spots.gap
    for a, b, leg in zip(*subsets[:2], travel.describe(*subsets[:2]), strict=True):
        if leg.metres and not leg.estimated:
            assert (leg.line[0], leg.line[-1]) == (positions[a], positions[b])
            assert length(leg.line) == pytest.approx(
                leg.metres + gaps[a] + gaps[b], abs=1.5, rel=1e-3
            )
