import pytest

from tests.travel.towns import Town, metres

SOUTH, WEST, NORTH, EAST = (0, -0.5), (-0.5, 0), (0, 0.5), (0.5, 0)


@pytest.fixture
def crossing():
    """Four arms of 300 m. A car that may not turn goes to the end of one and comes back."""
    town = Town()
    ends = {"south": (0, -3), "west": (-3, 0), "north": (0, 3), "east": (3, 0)}
    return town, {name: town.way(end, (0, 0)) for name, end in ends.items()}


def from_south(town, folder, mode="drive"):
    return metres(town.travel(folder, [SOUTH, WEST, NORTH, EAST], mode))[0, 1:].round().tolist()


def test_no_turn(crossing, tmp_path):
    town, arm = crossing
    town.restrict("no_left_turn", arm["south"], (0, 0), arm["west"])
    assert from_south(town, tmp_path) == [700, 100, 100]
    assert from_south(town, tmp_path, "walk") == [100, 100, 100]


def test_only_turn(crossing, tmp_path):
    town, arm = crossing
    town.restrict("only_straight_on", arm["south"], (0, 0), arm["north"])
    assert from_south(town, tmp_path) == [700, 100, 700]


def test_broken_restrictions_bind_nobody(crossing, tmp_path):
    town, arm = crossing
    town.restrict("only_left_turn", arm["south"], (0, 0), 999)
    town.restrict("no_left_turn", arm["south"], (9, 9), arm["west"])
    town.restrict("no_left_turn", arm["south"], [998], arm["west"])
    assert from_south(town, tmp_path) == [100, 100, 100]


def test_no_u_turn_in_the_middle_of_a_way_leaves_it_open(tmp_path):
    town = Town()
    main = town.way((0, -3), (0, 0), (0, 3))
    town.way((-3, 0), (0, 0), (3, 0))
    town.restrict("no_u_turn", main, (0, 0), main)
    assert from_south(town, tmp_path) == [100, 100, 100]


@pytest.mark.parametrize(
    ("rule", "expected"), [("no_u_turn", [900, 300, 150]), ("only_u_turn", [300, 900, 150])]
)
def test_a_restriction_through_ways_binds_only_who_follows_them(tmp_path, rule, expected):
    town = Town()
    up, down = town.way((0, -3), (0, 0)), town.way((2, 0), (2, -3))
    vias = [town.way((0, 0), (0.5, 0)), town.way((2, 0), (0.5, 0))]
    town.way((0, 0), (0, 4))
    town.way((2, 0), (2, 3))
    town.restrict(rule, up, vias, down)
    table = metres(town.travel(tmp_path, [SOUTH, (2, -0.5), (2, 0.5), (1, 0), NORTH], "drive"))
    assert table[0, 1:4].round().tolist() == expected
    assert table[4, 1:3].round().tolist() == [300, 300]
