from collections import Counter
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

from tests.planning.making import altered, chained, first_weeks, said, scattered


def left_out(plan):
    return {entry.shop_id for entry in plan.unassigned}


def test_what_was_left_out_goes_first_but_only_within_its_priority():
    shops = altered(scattered(27), s000={"priority": 3}, s001={"priority": 1})
    plans = chained(shops, 1, 5, max_stops=4)
    for before, after in pairwise(plans):
        assert left_out(before) & left_out(after) == {"s000"}
    assert not any("s001" in left_out(plan) for plan in plans)


def test_with_far_too_much_work_all_take_turns():
    turns = Counter(
        id_ for plan in chained(scattered(30), 1, 6, max_stops=2) for id_ in left_out(plan)
    )
    assert set(turns.values()) == {4}


def test_intervals_stretch_evenly_and_the_plan_says_by_how_much():
    # 24 visits a week of each rhythm, 72 in all, for a team that can make 60.
    shops = [
        shop
        for days in (7, 14, 28)
        for shop in scattered(24 * days // 7, days, f"{days}-", every_days=days)
    ]
    plans = chained(shops, 2, 20, rolling=True, max_stops=6, iterations=600)
    gaps = {7: [], 14: [], 28: []}
    for shop in shops:
        days = sorted(first_weeks(plans)[shop.id])
        gaps[shop.every_days] += [(b - a) / shop.every_days for a, b in pairwise(days) if a > 27]
    assert all(1.1 < fmean(own) < 1.3 and max(own) <= 2 for own in gaps.values())
    assert "priority 2 wait 20% longer" in said(plans[-1].remarks)


def test_a_lower_priority_takes_all_of_the_stretch():
    shops = [replace(s, priority=1 + n % 2, every_days=7) for n, s in enumerate(scattered(24))]
    remarks = said(chained(shops, 1, 2, rolling=True, max_stops=4)[-1].remarks)
    assert "priority 2 wait 50% longer" in remarks and "priority 1" not in remarks
