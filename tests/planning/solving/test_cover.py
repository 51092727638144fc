from collections import Counter
from dataclasses import replace

import pytest

from fieldroutes import Freeze, Pin, Rep, check
from fieldroutes.planning import edits
from fieldroutes.planning.result.figures import overlap
from tests.planning.making import (
    CENTRE,
    NEXT_MONDAY,
    altered,
    calls,
    day,
    moved_east,
    orders,
    planned,
    said,
    scattered,
)

WEEK = {"days": "mon-fri", "mode": "drive"}
WEST, EAST = scattered(10, 1, "w", frequency=1), moved_east(scattered(10, 2, "e", frequency=1), 0.2)
SHOPS = WEST + EAST


def reps(ada=(), bo=(), **fields):
    return [
        Rep("Ada", start=CENTRE, absent=tuple(map(day, ada)), **fields),
        Rep("Bo", start=(CENTRE[0], CENTRE[1] + 0.2), absent=tuple(map(day, bo)), **fields),
    ]


def covered(plan):
    return [(r, v) for r in plan.routes for v in r.visits if v.cover_for]


@pytest.fixture(scope="module")
def usual():
    return planned(SHOPS, reps(), **WEEK)


@pytest.fixture(scope="module")
def on_leave(usual):
    return planned(SHOPS, reps(range(7, 12)), previous=usual, start_date=NEXT_MONDAY, **WEEK)


def test_a_week_of_leave_in_a_month_is_one_trip_of_cover():
    plan = planned(SHOPS, reps(range(7, 12)), weeks=4, **WEEK)
    assert Counter(rep for shop in WEST for rep, _ in calls(plan)[shop.id]) == {"Ada": 30, "Bo": 10}
    assert len({route.day for route, _ in covered(plan)}) == 1
    assert {visit.cover_for for _, visit in covered(plan)} == {"Ada"}
    assert "cover for Ada: 10" in said(plan.remarks)
    assert overlap(plan) == 0


def test_two_reps_cover_for_each_other_in_turn():
    plan = planned(SHOPS, reps(range(7, 12), range(14, 19)), weeks=4, **WEEK)
    assert (plan.unassigned, len(covered(plan))) == ((), 20)


def test_a_monthly_shop_waits_for_its_owner():
    shops = [replace(shop, frequency=0.25) for shop in SHOPS]
    plan = planned(shops, reps(range(7, 12)), weeks=4, **WEEK)
    assert (plan.unassigned, covered(plan)) == ((), [])


def test_a_day_off_moves_only_its_visits_to_the_owners_other_days(usual):
    plan = planned(SHOPS, reps([2]), previous=usual, **WEEK)
    moved = set(orders(usual)["Ada", 2])
    assert {change.shop_id for change in plan.changes} == moved != set()
    assert {change.change for change in plan.changes} == {"day_changed"}
    back = planned(SHOPS, reps([2]), previous=plan, start_date=NEXT_MONDAY, **WEEK)
    assert calls(back) == calls(usual)


def test_the_shops_are_the_owners_again_in_the_next_plan(usual, on_leave):
    assert Counter(change.change for change in on_leave.changes) == {"cover": 10}
    back = planned(SHOPS, previous=on_leave, start_date=day(14), **WEEK)
    assert calls(back) == calls(usual)
    assert Counter(change.change for change in back.changes) == {"returned": 10}


def test_a_second_week_of_leave_is_still_cover(usual, on_leave):
    second = planned(SHOPS, reps(range(14, 19)), previous=on_leave, start_date=day(14), **WEEK)
    assert len(covered(second)) == 10
    assert calls(planned(SHOPS, previous=second, start_date=day(21), **WEEK)) == calls(usual)


def test_planning_the_week_of_leave_again_changes_nothing(on_leave):
    again = planned(SHOPS, previous=on_leave, start_date=NEXT_MONDAY, seed=5, **WEEK)
    assert (again.routes, again.changes) == (on_leave.routes, ())


def test_cover_on_a_frozen_day_is_not_made_again_when_the_owner_is_back(on_leave):
    made = covered(on_leave)[0][0].day
    frozen = [Freeze(day=each) for each in on_leave.days if each <= made]
    team = reps(range(7, (made - day(0)).days + 1))
    plan = planned(SHOPS, team, previous=on_leave, start_date=NEXT_MONDAY, frozen=frozen, **WEEK)
    assert (covered(plan), plan.unassigned) == (covered(on_leave), ())


@pytest.mark.parametrize("allowed", [False, True])
def test_a_tied_shop_is_covered_only_if_the_dispatcher_allows_it(usual, allowed):
    shops = altered(SHOPS, w000={"reps": ("Ada",)})
    plan = planned(shops, reps(range(5)), previous=usual, cover_tied=allowed, **WEEK)
    assert ("w000" in calls(plan)) == allowed
    assert ["--cover-tied" in str(out.remedy) for out in plan.unassigned] == [True] * (not allowed)


def test_a_shop_pinned_to_a_rep_who_is_away_is_never_covered(usual):
    pins = [Pin("w000", "Ada")]
    plan = planned(SHOPS, reps(range(5)), previous=usual, cover_tied=True, pins=pins, **WEEK)
    assert [out.shop_id for out in plan.unassigned] == ["w000"]


def test_cover_displaces_only_a_lower_priority():
    shops = altered(SHOPS, w000={"priority": 1})
    full = planned(shops, reps(max_stops=2), **WEEK)
    plan = planned(shops, reps(range(5), max_stops=2), previous=full, **WEEK)
    assert [visit.shop_id for _, visit in covered(plan)] == ["w000"]
    assert Counter(out.shop_id[0] for out in plan.unassigned) == {"w": 9, "e": 1}


def test_cover_moved_by_hand_is_still_cover(usual, on_leave):
    route, visit = covered(on_leave)[0]
    other = next(each for each in on_leave.days if each != route.day)
    edited = edits.reoptimise(edits.move(on_leave, [visit.shop_id], day=other), [visit.shop_id])
    assert (other, "Ada") in {
        (r.day, v.cover_for) for r, v in covered(edited) if v.shop_id == visit.shop_id
    }
    back = planned(SHOPS, previous=edited, start_date=day(14), **WEEK)
    assert {rep for shop in WEST for rep, _ in calls(back)[shop.id]} == {"Ada"}


def test_the_checker_refuses_cover_for_a_rep_who_is_at_work(on_leave):
    assert "though its rep is not away" in said(check(replace(on_leave, team=tuple(reps()))))
