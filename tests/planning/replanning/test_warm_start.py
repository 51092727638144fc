import datetime as dt
from dataclasses import replace

import pytest

import fieldroutes
from fieldroutes import Freeze, InputError, Pin, Rep
from fieldroutes.planning.replanning.changes import by_rep, stability
from tests.planning.making import (
    HOUR,
    NEXT_MONDAY,
    altered,
    calls,
    counts,
    day,
    days_of,
    orders,
    planned,
    said,
    scattered,
    team,
)  # fmt: skip

SHOPS = scattered(15, frequency=2) + scattered(60, 1, "t")
TEAM = team("Ana Luis Zoe")


@pytest.fixture(scope="module")
def week():
    return planned(SHOPS, TEAM, days="mon-fri", iterations=6000)


def again(week, shops=SHOPS, reps=TEAM, **options):
    return planned(
        shops, reps, previous=week, **{"days": "mon-fri", "start_date": NEXT_MONDAY, **options}
    )


def test_with_nothing_changed_nothing_moves_even_in_a_poor_plan():
    poor = planned(SHOPS, TEAM, days="mon-fri", iterations=1)
    renamed = [replace(shop, id=f"x{shop.id}", notes="ring first") for shop in reversed(SHOPS)]
    plan = again(poor, renamed, None, seed=5)
    assert plan.changes == ()
    assert orders(plan) == {key: [f"x{id_}" for id_ in ids] for key, ids in orders(poor).items()}


def test_a_previous_plan_lends_its_team_and_settings(week):
    assert fieldroutes.plan(SHOPS, previous=week).routes == week.routes


def test_keeping_the_order_only_inserts_and_removes(week):
    shops = altered(SHOPS[3:], t000={"frequency": 2}, s005={"frequency": 1}) + scattered(4, 2, "n")
    plan = again(week, shops, keep="order")
    for key, before in orders(week).items():
        after = orders(plan)[key]
        assert [id_ for id_ in after if id_ in before] == [id_ for id_ in before if id_ in after]
    kinds = [change.change for change in plan.changes]
    assert (kinds.count("added"), kinds.count("removed"), len(kinds)) == (5, 7, 12)


def test_keeping_the_order_still_makes_room_for_a_higher_tier():
    shops = scattered(4)
    before = planned(shops, 1, max_stops=4)
    urgent = scattered(1, 1, "urgent", priority=1)
    plan = planned(shops + urgent, 1, max_stops=4, previous=before, keep="order")
    assert sorted(change.change for change in plan.changes) == ["added", "left_out"]


def test_keeping_reps_moves_few_and_starting_afresh_is_a_fresh_plan(week):
    shops = SHOPS[:-2] + scattered(2, 2, "n")
    kept = stability(week, again(week, shops))
    assert kept.kept_rep >= 0.93
    assert kept.kept_days >= 0.85
    fresh = planned(shops, TEAM, days="mon-fri")
    assert orders(again(week, shops, keep="none")) == orders(fresh)


def test_a_rep_who_joins_gets_a_share_and_little_else_moves(week):
    plan = again(week, reps=[*TEAM, Rep("New")], iterations=6000)
    assert sorted(counts(plan).values()) == [22, 22, 23, 23]
    assert stability(week, plan).kept_rep >= 0.65
    assert by_rep(plan.changes)["New"].lost == ()
    assert {name: plan.slots[name] for name in week.slots} == week.slots


def test_the_shops_of_a_rep_who_leaves_are_shared_out(week):
    plan = again(week, reps=TEAM[:2], iterations=6000)
    assert counts(plan) == {"Ana": 45, "Luis": 45}
    turnover = by_rep(plan.changes)
    assert len(turnover["Ana"].lost) + len(turnover["Luis"].lost) <= 10


def test_a_rep_falls_sick_in_midweek_and_past_days_stay(week):
    reps = [replace(TEAM[0], absent=(day(2), day(3), day(4))), *TEAM[1:]]
    plan = again(
        week, reps=reps, start_date=day(0), frozen=[Freeze(day=day(0)), Freeze(day=day(1))]
    )
    past = [route for route in week.routes if route.day <= day(1)]
    assert [route for route in plan.routes if route.day <= day(1)] == past
    assert not plan.unassigned
    assert fieldroutes.check(plan) == []


def test_a_frozen_rep_neither_gains_nor_loses_even_when_starting_afresh(week):
    plan = again(week, SHOPS + scattered(9, 2, "n"), keep="none", frozen=[Freeze(rep="Luis")])
    assert all(orders(plan)["Luis", d] == orders(week)["Luis", d] for d in range(5))


def test_a_frozen_route_says_what_it_had_to_give_up(week):
    id_ = orders(week)["Ana", 0][0]
    plan = again(week, altered(SHOPS, **{id_: {"days": (1, 4)}}), frozen=[Freeze("Ana", day(0))])
    assert orders(plan)["Ana", 0] == orders(week)["Ana", 0][1:]
    assert "lost visits" in said(plan.remarks)


def test_pins_hold_and_follow_the_weekday_into_the_next_week():
    pins = [Pin("t001", rep="zoe"), Pin("s001", day=day(2)), Pin("t003", "Ana", day(4), 11 * HOUR)]
    first = planned(SHOPS, TEAM, days="mon-fri", pins=pins)
    for plan in (first, again(first, keep="none")):
        assert calls(plan)["t001"][0][0] == "Zoe"
        assert days_of(plan, "s001") in ([0, 2], [2, 4])
        assert calls(plan)["t003"] == [("Ana", 4)]
        visits = [visit for route in plan.routes for visit in route.visits]
        assert [visit.start for visit in visits if visit.shop_id == "t003"] == [11 * HOUR]


def test_pins_that_no_longer_apply_are_dropped_aloud(week):
    pins = [Pin("gone", "Ana"), Pin("t001", "Pedro"), Pin("t002", day=day(5))]
    plan = again(week, pins=pins)
    assert plan.pins == ()
    assert said(plan.remarks).count("was dropped") == 3


def test_a_visit_missed_on_monday_is_made_later_in_the_week(week):
    id_ = next(id_ for id_ in calls(week) if days_of(week, id_) == [0])
    plan = again(week, start_date=day(0), frozen=[Freeze(day=day(0))], missed=[id_])
    assert days_of(plan, id_) in ([1], [2])


def test_a_missed_shop_is_carried_into_a_list_without_it_and_goes_first():
    monday = planned(scattered(3), 1)
    plan = planned(scattered(3, 1, "t"), 1, max_stops=3, previous=monday, missed=["s001"])
    assert "s001" in calls(plan)
    with pytest.raises(InputError, match="not in the previous plan"):
        planned(scattered(3), 1, previous=monday, missed=["nobody"])


@pytest.mark.parametrize(
    ("days_ago", "freezes", "stays"),
    [(-9, False, True), (0, False, True), (2, False, False), (2, True, True), (14, True, False)],
)
def test_a_plan_that_has_begun_gives_way_to_the_coming_monday(days_ago, freezes, stays):
    today = dt.date.today()
    start = today - dt.timedelta(days_ago)
    shops = scattered(14)
    before = planned(shops, 1, days="mon-sun", start_date=start)
    after = fieldroutes.plan(shops, previous=before, frozen=[Freeze(day=start)] * freezes)
    assert after.start_date == (start if stays else today + dt.timedelta(7 - today.weekday()))
    assert after.changes == ()


def test_with_order_kept_new_shops_even_the_counts():
    shops = scattered(60)
    before = planned(shops, 2)
    closed = {visit.shop_id for visit in before.routes[0].visits[:3]}
    beside = next(shop for shop in shops if shop.id == before.routes[1].visits[15].shop_id)
    opened = [replace(beside, id=f"new{n}", name=f"New {n}") for n in range(3)]
    now = [shop for shop in shops if shop.id not in closed] + opened
    assert list(counts(planned(now, previous=before, keep="order")).values()) == [30, 30]
