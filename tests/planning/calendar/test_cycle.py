import datetime as dt
from dataclasses import replace

import pytest

from fieldroutes import Rep, Settings
from fieldroutes.planning.calendar.cycle import cycle_of
from fieldroutes.planning.result.figures import overlap
from tests.planning.making import altered, calls, counts, day, days_of, planned, said, scattered


def test_without_days_the_plan_is_for_the_coming_monday():
    (only,) = cycle_of(Settings()).days
    assert only.weekday() == 0
    assert 1 <= (only - dt.date.today()).days <= 7


def test_a_cycle_may_start_in_midweek_and_skips_holidays():
    cycle = cycle_of(Settings(days="mon-fri", start_date=day(2), holidays=(day(4),)))
    assert cycle.days == (day(2), day(3), day(7), day(8))


def test_repeat_visits_are_spread_and_made_by_one_rep():
    frequencies = [None, 0.25, 0.5, 1, 2, 3, 5] * 3
    shops = [replace(s, frequency=f) for s, f in zip(scattered(21), frequencies, strict=True)]
    plan = planned(shops, 3, days="mon-fri", weeks=4)
    weekly = {2: [(0, 3), (1, 4), (0, 4)], 3: [(0, 2, 4)], 5: [(0, 1, 2, 3, 4)]}
    weekly[1] = [(weekday,) for weekday in range(5)]
    for shop in shops:
        days = days_of(plan, shop.id)
        assert len({rep for rep, _ in calls(plan)[shop.id]}) == 1
        if shop.frequency in weekly:
            expected = [[7 * w + d for w in range(4) for d in p] for p in weekly[shop.frequency]]
            assert days in expected
        elif shop.frequency == 0.5:
            assert days == [days[0], days[0] + 14]
        else:
            assert len(days) == 1


def test_a_holiday_moves_only_that_weeks_visit():
    shops = scattered(20, frequency=1)
    plan = planned(shops, 1, days="mon-fri", weeks=2, holidays=(day(7),))
    assert not plan.unassigned
    for shop in shops:
        first, second = days_of(plan, shop.id)
        assert second == (8 if first == 0 else first + 7)
    assert any(days_of(plan, shop.id)[0] == 0 for shop in shops)


def test_allowed_days_hours_by_weekday_working_days_and_absences_hold():
    shops = altered(scattered(12), s000={"days": (3,)}, s001={"hours": "We 10:00-12:00"})
    reps = [Rep("Ana", days=(0, 1)), Rep("Luis", absent=(day(4),))]
    plan = planned(shops, reps, days="mon-fri")
    assert (calls(plan)["s000"], calls(plan)["s001"]) == ([("Luis", 3)], [("Luis", 2)])
    assert [(route.rep, route.day.weekday()) for route in plan.routes] == [
        ("Ana", 0), ("Ana", 1), ("Luis", 0), ("Luis", 1), ("Luis", 2), ("Luis", 3),
    ]  # fmt: skip
    assert counts(plan) == {"Ana": 4, "Luis": 8}


def test_a_daily_shop_gets_every_day_there_is_and_the_rest_are_explained():
    plan = planned(altered(scattered(4), s000={"frequency": 7}), 1, days="mon-fri")
    assert days_of(plan, "s000") == [0, 1, 2, 3, 4]
    assert [(entry.shop_id, entry.kind) for entry in plan.unassigned] == [
        ("s000", "impossible")
    ] * 2


def test_a_shop_that_does_not_fit_whole_keeps_the_visits_that_do():
    shops = altered(scattered(3, priority=1), s000={"days": (0,)}, s001={"days": (4,)})
    shops = altered(shops, s002={"frequency": 5, "priority": 2})
    plan = planned(shops, 1, days="mon-fri", max_stops=1)
    assert days_of(plan, "s002") == [1, 2, 3]
    assert [entry.kind for entry in plan.unassigned] == ["crowded_out"] * 2


def test_part_of_a_first_tier_shop_goes_before_lower_tiers():
    shops = altered(scattered(8, priority=3), s000={"days": (0,), "priority": 1})
    shops = altered(shops, s001={"frequency": 3, "days": (0, 2, 4), "priority": 2})
    plan = planned(shops, 1, days="mon-fri", max_stops=1)
    assert (days_of(plan, "s000"), days_of(plan, "s001")) == ([0], [2, 4])


def test_days_stay_even_when_every_shop_is_visited_twice_a_week():
    plan = planned(scattered(25, frequency=2), 1, days="mon-fri")
    assert all(9 <= len(route.visits) <= 11 for route in plan.routes)
    assert all(b - a >= 2 for (_, a), (_, b) in calls(plan).values())


@pytest.mark.parametrize(
    ("options", "words"), [({"days": "mon-fri"}, "more often"), ({}, "whatever its frequency")]
)
def test_a_cycle_too_short_for_a_frequency_visits_once_and_says_so(options, words):
    plan = planned(scattered(5, frequency=0.5), 1, **options)
    assert sum(counts(plan).values()) == 5
    assert words in said(plan.remarks)


def test_compactness_lowers_the_overlap():
    shops = scattered(200)
    loose, tight = (
        planned(shops, 4, days="mon-fri", compactness=level, iterations=6000) for level in (0, 1)
    )
    assert overlap(tight) < min(overlap(loose), 0.15)


def test_a_friday_holiday_moves_that_visit_to_thursday():
    plan = planned(scattered(1, frequency=3), 1, days="mon-fri", weeks=2, holidays=(day(4),))
    assert days_of(plan, "s000") == [0, 2, 3, 7, 9, 11]
