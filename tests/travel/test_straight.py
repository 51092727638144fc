import subprocess
import sys

import numpy as np
import pytest
from pyproj import Geod

from fieldroutes.model.settings import Settings
from fieldroutes.travel import SPEEDS, open_travel

WGS84 = Geod(ellps="WGS84")


def scatter(lat, lon, metres, count=60):
    random = np.random.default_rng(1)
    bearings, reaches = random.uniform(0, 360, count), random.uniform(0, metres, count)
    lons, lats, _ = WGS84.fwd([lon] * count, [lat] * count, bearings, reaches)
    return list(zip(lats, lons, strict=True))


def true_metres(positions):
    return np.array([[WGS84.inv(*a[::-1], *b[::-1])[2] for b in positions] for a in positions])


@pytest.mark.parametrize("reach", [500, 50e3, 400e3, 2_500e3, 20_000e3])
@pytest.mark.parametrize("middle", [(-34.6, -58.4), (0, 0), (-16.8, 180), (78.2, 15.6), (90, 0)])
def test_blocks_and_legs_are_the_geodesic(middle, reach):
    positions = scatter(*middle, reach)
    travel = open_travel(positions, Settings())
    decimetres, seconds = travel.block(np.arange(60))
    assert decimetres.dtype == seconds.dtype == np.int32
    expected = true_metres(positions)
    assert decimetres / 10 == pytest.approx(expected, abs=0.08, rel=1e-5 if reach > 1e6 else 0)
    assert (decimetres == decimetres.T).all()
    origins, destinations = np.indices((60, 60)).reshape(2, -1)
    assert np.array_equal(travel.legs(origins, destinations), [decimetres.ravel(), seconds.ravel()])


def test_antipodes_are_half_a_meridian_apart():
    travel = open_travel([(0, 0), (0, 180)], Settings())
    assert travel.block([0, 1])[0][0, 1] == 200_039_315


@pytest.mark.parametrize("mode", SPEEDS)
def test_time_follows_the_mode(mode):
    (leg,) = open_travel([(0, 0), (0, 1)], Settings(mode=mode)).describe([0], [1])
    assert leg.metres == 111_319.5
    assert leg.seconds == round(leg.metres / SPEEDS[mode] * 3.6)
    assert not leg.estimated and not leg.line


@pytest.mark.parametrize("middle", [(41.1, -8.6), (-16.8, 180), (90, 0)])
def test_points_keep_distances(middle):
    positions = scatter(*middle, 50e3)
    points = open_travel(positions, Settings()).points / 10
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    assert apart == pytest.approx(true_metres(positions), rel=1e-4)


def test_no_places_and_repeated_places():
    assert open_travel([], Settings()).block([])[0].shape == (0, 0)
    assert open_travel([], Settings()).describe([], []) == []
    assert not open_travel([(1, 2), (1, 2)], Settings()).block([0, 1, 0])[0].any()


def test_single_legs_load_no_heavy_library():
    script = (
        "import sys; from fieldroutes.travel import open_travel;"
        "from fieldroutes.model.settings import Settings;"
        "open_travel([(0, 0), (0, 1)], Settings()).describe([0], [1]);"
        "assert not {'numba', 'osmnx', 'scipy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
