"""Each layout is read as an independent reader reads it, and bad files are refused by row."""

import numpy as np
import pytest
import vrplib

from fieldroutes.intake.instances import is_instance, read_instance
from fieldroutes.model.errors import InputError
from fieldroutes.model.instance import Vehicle

VRP = """NAME : three
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
DEMAND_SECTION
1 0
2 4
3 7
DEPOT_SECTION
1
-1
EOF
"""
PERIODIC = """5 1 2 3
90 10
90 10
0 20
0 0 0 0 0 0 0 0 99
1 3 4 2 5 1 1 4 0 50
2 6 8 2 5 2 2 6 5 10 60
"""


@pytest.fixture
def read(tmp_path):
    def from_text(text, encoding="utf-8"):
        (tmp_path / "case.txt").write_text(text, encoding=encoding)
        return read_instance(tmp_path / "case.txt")

    return from_text


@pytest.mark.parametrize("name", ["cvrp/X-n101-k25", "mdvrptw/PR11A", "sdvrptw/PR01"])
def test_vrplib_files_agree_with_the_vrplib_package(shared, name):
    path = shared / "benchmarks" / f"{name}.vrp"
    ours, theirs = read_instance(path), vrplib.read_instance(path, compute_edge_weights=False)
    assert np.array_equal(ours.coordinates, theirs["node_coord"])
    assert np.array_equal(ours.demand, theirs["demand"])
    assert np.array_equal(ours.windows, theirs.get("time_window"))
    assert len(ours.vehicles) == theirs.get("vehicles", 1)
    assert np.all([vehicle.capacity for vehicle in ours.vehicles] == np.array(theirs["capacity"]))
    assert ours.vehicles[0].max_duration == theirs.get("vehicles_max_duration", np.inf)


@pytest.mark.parametrize("name", ["solomon/RC201", "homberger/C1_2_1"])
def test_solomon_and_vrplib_layouts_hold_the_same_instance(shared, name):
    text, vrp = (read_instance(shared / "benchmarks" / f"{name}.{end}") for end in ("txt", "vrp"))
    for column in ("coordinates", "demand", "windows", "service"):
        assert np.array_equal(getattr(text, column)[1:], getattr(vrp, column)[1:])
    assert text.vehicles == vrp.vehicles


def test_cordeau_depots_come_last(shared):
    instance = read_instance(shared / "benchmarks/mdvrp/pr01.txt")
    assert instance.depots == (48, 49, 50, 51)
    assert instance.vehicles[3] == Vehicle(depot=51, capacity=200, max_duration=500)
    assert (*instance.coordinates[0], instance.service[0]) == (-29.73, 64.136, 2)


def test_cordeau_periodic_with_windows(read):
    instance = read(PERIODIC)
    assert instance.patterns == ((), (0b001,), (0b011, 0b101))
    assert instance.windows.tolist() == [[0, 99], [0, 50], [10, 60]]
    assert instance.vehicles[2] == Vehicle(day=2, capacity=20)


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "9 1 2 3 1 9 4 5\n2 4 9 6 3 5 6 9"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_every_matrix_layout(read, layout, numbers):
    head = f"TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}"
    weights = read(f"{head}\nEDGE_WEIGHT_SECTION\n{numbers}").weights
    assert weights.tolist() == [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_windows_encodings_and_rows_in_any_order(read, encoding):
    instance = read(VRP.replace("2 4\n3 7", "3 7\n2 4").replace("\n", "\r\n"), encoding)
    assert (instance.demand.tolist(), instance.fleet) == ([0, 4, 7], "free")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "not a TSPLIB"),
        ("id,lat,lon\n1,2,3", "use the plan command"),
        (VRP.replace("2 3 4", "2 3 four"), 'row 8, column "3": "four"'),
        (VRP.replace("2 3 4", "2 3 nan"), 'row 8, column "3": "nan"'),
        (VRP.replace("2 3 4", "2 3"), "row 8: Expected 3 numbers"),
        (VRP.replace("2 3 4\n", ""), "row 6: Expected 3 rows"),
        (VRP.replace("2 3 4", "3 3 4"), "row 9: 3 is given twice"),
        (VRP.replace("2 4", "2 -4"), "row 12: -4 cannot be negative"),
        (VRP.replace("1\n-1", "9\n-1"), "row 15: Expected a whole number from 1 to 3"),
        (VRP.replace("1\n-1", "1\n2\n-1"), "has no VEHICLES_DEPOT_SECTION"),
        (VRP.replace("DIMENSION : 3\n", ""), "has no DIMENSION"),
        (VRP.replace("EUC_2D", "XRAY1"), 'row 4: "XRAY1"'),
        (VRP.replace("CVRP", "SOP"), "row 2: Fieldroutes does not model SOP"),
        (VRP.replace("EOF", "BACKHAUL_SECTION\n1 0"), "row 17: Fieldroutes does not model BACK"),
        (VRP.replace("EOF", "TIME_WINDOW_SECTION\n1 0 9\n2 5 4\n3 0 9"), "row 19: The time window"),
        (PERIODIC.replace("2 6 5", "2 6 7"), "row 7: The visit patterns"),
        (PERIODIC.rpartition("2 6 8")[0], "row 1: Expected 6 rows"),
    ],
)
def test_bad_files_are_refused_with_the_place(read, text, words):
    with pytest.raises(InputError, match=r"^case\.txt") as caught:
        read(text)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("name", "feature"), [("pcvrptw/C1_10_1", "PRIZE"), ("hfvrp/X110-HD", "UNIT_DISTANCE_COST")]
)
def test_what_is_not_modelled_is_never_ignored(shared, name, feature):
    with pytest.raises(InputError, match=f"does not model .*{feature}"):
        read_instance(shared / "benchmarks" / f"{name}.vrp")


def test_instances_are_told_from_shop_lists(shared):
    instances = ("tsplib/gr17.tsp", "solomon/C101.txt", "pvrp/p01.txt", "cvrp/Ghent1.vrp")
    assert all(is_instance(shared / "benchmarks" / name) for name in instances)
    assert not any(map(is_instance, [*shared.glob("lists/*"), *shared.glob("shops/*")]))
