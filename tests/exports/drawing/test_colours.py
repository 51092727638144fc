from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from colorspacious import cspace_convert, deltaE

from fieldroutes.exports.drawing.colours import PALETTE, look, looks
from fieldroutes.model.slots import COLOUR_COUNT, assign_slots
from fieldroutes.model.team import Rep
from tests.exports.plans import plan_of


def rgb(colour):
    return np.array(list(bytes.fromhex(colour[1:]))) / 255


@pytest.mark.parametrize("sight", [None, "protanomaly", "deuteranomaly", "tritanomaly"])
def test_colour_blind_readers_can_tell_any_two_colours_apart(sight):
    space = {"name": "sRGB1+CVD", "cvd_type": sight, "severity": 100} if sight else "sRGB1"
    seen = [cspace_convert(rgb(colour), space, "sRGB1").clip(0, 1) for colour in PALETTE]
    assert min(deltaE(a, b) for a, b in combinations(seen, 2)) > 17


def test_numbers_have_the_contrast_that_wcag_asks():
    for slot in range(COLOUR_COUNT):
        pair = [rgb(look(slot).colour), rgb(look(slot).ink)]
        dark, light = sorted(cspace_convert(pair, "sRGB1", "XYZ1")[:, 1])
        assert (light + 0.05) / (dark + 0.05) >= 4.5


def test_ten_reps_differ_in_colour_and_two_hundred_in_some_way():
    def team_looks(count):
        team = tuple(Rep(f"Rep {number}") for number in range(count))
        return looks(plan_of([], [], team=team)).values()

    assert len({look.colour for look in team_looks(10)}) == len(PALETTE) == COLOUR_COUNT
    assert len({replace(look, slot=0) for look in team_looks(200)}) == 200


def test_reps_keep_their_slots_as_others_come_and_go():
    slots = assign_slots(f"Rep {number}" for number in range(12))
    for week in range(30):
        stay = [name for index, name in enumerate(slots) if index != week % 12]
        after = assign_slots([f"A new {week}", *stay], slots)
        assert all(after[name] == slots[name] for name in stay)
        assert len(set(after.values())) == 12
        slots = after


def test_a_plans_own_slots_decide_and_order_does_not():
    assert assign_slots("abcdef") == assign_slots("fedcba")
    plan = plan_of([], [], team=(Rep("Ana"),), slots={"Ana": 13})
    assert (looks(plan)["Ana"].colour, looks(plan)["Ana"].shape) == (PALETTE[3], "square")
