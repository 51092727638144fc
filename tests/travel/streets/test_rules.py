import pytest

from fieldroutes.travel.streets.rules import BLOCKED, node_delay, speed_limit, turn_rule, way_rule


def tags(text):
    return dict(pair.split("=") for pair in text.split())


@pytest.mark.parametrize(
    ("text", "walk_bike_drive"),
    [
        ("highway=residential", "<> <> <>"),
        ("highway=residential oneway=yes", "<> > >"),
        ("highway=residential oneway=-1", "<> < <"),
        ("highway=residential oneway=yes oneway:bicycle=no", "<> <> >"),
        ("highway=residential oneway=yes cycleway=opposite_lane", "<> <> >"),
        ("highway=residential oneway=reversible", "<> - -"),
        ("highway=residential oneway=alternating", "<> <> <>"),
        ("highway=primary junction=roundabout", "<> > >"),
        ("highway=primary junction=circular oneway=no", "<> <> <>"),
        ("highway=primary motor_vehicle:backward=no", "<> <> >"),
        ("highway=motorway", "- - >"),
        ("highway=trunk", "<> <> <>"),
        ("highway=trunk maxspeed=100", "- - <>"),
        ("highway=primary motorroad=yes", "- - <>"),
        ("highway=footway", "<> <> -"),
        ("highway=footway oneway:foot=yes", "> > -"),
        ("highway=pedestrian motor_vehicle=delivery", "<> <> <>"),
        ("highway=residential access=no", "- - -"),
        ("highway=residential access=no foot=yes", "<> - -"),
        ("highway=residential vehicle=no bicycle=yes", "<> <> -"),
        ("highway=residential motor_vehicle=no motorcar=yes", "<> <> <>"),
        ("highway=residential motor_vehicle=agricultural;forestry", "<> <> -"),
        ("highway=service access=private", "- - -"),
        ("highway=service area=yes", "<> <> -"),
        ("highway=construction foot=yes", "- - -"),
        ("highway=proposed", "- - -"),
    ],
)
def test_who_may_go_which_way(text, walk_bike_drive):
    rules = [way_rule(tags(text), mode) for mode in ("walk", "bike", "drive")]
    arrows = ["<" * bool(r.backward) + ">" * bool(r.forward) if r else "-" for r in rules]
    assert " ".join(arrows) == walk_bike_drive


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("50", 50),
        ("30 mph", 48.28),
        ("10 knots", 18.52),
        ("IT:urban", 50),
        ("DE:zone:30", 30),
        ("60;80", 60),
        ("walk", 7),
        ("none", 140),
        ("signals", None),
        ("0", None),
        ("nan", None),
    ],
)
def test_speed_limits(text, limit):
    assert speed_limit(text) == pytest.approx(limit, abs=0.01)


def test_speeds_follow_limit_direction_and_surface():
    assert way_rule(tags("highway=primary maxspeed=50 maxspeed:backward=30"), "drive")[:2] == (
        40,
        24,
    )
    assert way_rule(tags("highway=primary surface=cobblestone"), "drive").forward == 30
    assert way_rule(tags("highway=footway"), "bike").forward == 4
    assert way_rule(tags("highway=footway bicycle=yes"), "bike").forward == 15


@pytest.mark.parametrize(
    ("text", "delays"),
    [
        ("barrier=bollard", [0, 0, BLOCKED]),
        ("barrier=bollard motor_vehicle=yes", [0, 0, 0]),
        ("barrier=gate", [0, 0, 60]),
        ("barrier=gate access=no", [BLOCKED] * 3),
        ("barrier=stile bicycle=no", [0, 0, BLOCKED]),
        ("barrier=wall", [BLOCKED] * 3),
        ("highway=traffic_signals", [0, 2, 2]),
    ],
)
def test_obstacles(text, delays):
    assert [node_delay(tags(text), mode) for mode in ("walk", "bike", "drive")] == delays


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("type=restriction restriction=no_left_turn except=bicycle;psv", "no_left_turn"),
        ("type=restriction restriction:motorcar=only_right_turn", "only_right_turn"),
        ("type=restriction restriction=no_left_turn except=psv;motorcar", ""),
        ("type=restriction restriction:hgv=no_left_turn", ""),
        ("type=restriction:bus restriction=no_left_turn", ""),
        ("type=restriction restriction=no_right_turn_on_red", ""),
    ],
)
def test_turn_restrictions_that_bind_cars(text, rule):
    assert turn_rule(tags(text)) == rule
