import datetime as dt
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest

from fieldroutes import InputError, Pin, Rep, check
from fieldroutes.planning import edits
from fieldroutes.planning.result.coverage import coverage
from fieldroutes.planning.rules.owners import owners_of
from tests.planning.making import (
    CENTRE,
    altered,
    calls,
    chained,
    counts,
    day,
    days_of,
    first_weeks,
    moved_east,
    planned,
    said,
    scattered,
)

ROLLING = {"days": "mon-fri", "rolling": True}


def mixed(count):
    return [replace(s, frequency=(1, 0.5, 0.25)[n % 3]) for n, s in enumerate(scattered(count))]


def test_a_cycle_planned_again_each_monday_goes_on():
    days = first_weeks(chained(mixed(60), 1, 4, weeks=4))
    assert all(len(days[shop.id]) == 4 * shop.frequency for shop in mixed(60))


def test_shops_never_visited_are_spread_so_that_weeks_are_level():
    plans = chained(mixed(60), 1, 4, rolling=True)
    assert all(len(first_weeks(plans)[shop.id]) == 4 * shop.frequency for shop in mixed(60))
    assert all(33 <= counts(plan).total() <= 37 for plan in plans)
    assert not {change.change for plan in plans[1:] for change in plan.changes} - {"day_changed"}


def test_territories_are_even_over_the_weeks_though_drawn_on_the_first():
    plans = chained(scattered(240, every_days=28), 3, 4, rolling=True)
    total = sum(map(counts, plans), Counter())
    assert len(first_weeks(plans)) == 240 and max(total.values()) - min(total.values()) <= 6


@pytest.mark.parametrize(
    ("every_days", "fewest", "most"),
    [(1, 40, 40), (3, 16, 16), (5, 8, 12), (10, 5, 7), (30, 2, 2), (365, 1, 1)],
)
def test_any_rhythm_is_kept(every_days, fewest, most):
    shops = altered(
        scattered(6, every_days=7), s000={"every_days": every_days, "last_visit": day(-every_days)}
    )
    days = first_weeks(chained(shops, 1, 8, rolling=True, iterations=200))["s000"]
    assert fewest <= len(days) <= most
    assert every_days < 5 or all(b - a >= 0.7 * every_days for a, b in pairwise(days))


def test_only_what_is_due_is_planned_and_on_its_usual_weekday():
    shops = [
        replace(s, every_days=28, last_visit=day(n % 5 - 7 * (n // 5 + 1)))
        for n, s in enumerate(scattered(20))
    ]
    plan = planned(shops, 1, **ROLLING)
    assert calls(plan) == {f"s{15 + n:03d}": [("Rep 1", n)] for n in range(5)}
    assert [row.due for row in coverage(plan)] == [
        shop.last_visit + dt.timedelta(28) for shop in shops
    ]


def test_a_week_in_which_nothing_is_due_is_an_empty_plan():
    plan = planned(scattered(4, every_days=90, last_visit=day(-1)), 2, **ROLLING)
    assert (calls(plan), plan.unassigned, check(plan)) == ({}, (), [])


def test_a_village_is_seen_on_one_trip_but_no_shop_before_70_percent():
    village = moved_east(scattered(4, 1, "v", every_days=28), 0.3)
    village = [
        replace(s, lat=41.15, lon=-8.31 + n / 1000, last_visit=day(-ago))
        for n, (s, ago) in enumerate(zip(village, (28, 21, 20, 12), strict=True))
    ]
    plan = planned(
        [*scattered(10, every_days=7), *village], [Rep("A", start=CENTRE)], mode="drive", **ROLLING
    )
    assert days_of(plan, "v000") == days_of(plan, "v001") == days_of(plan, "v002") != []
    assert days_of(plan, "v003") == []


def test_a_shop_waits_for_its_owner_if_it_is_then_still_on_time():
    shops = [*scattered(8, every_days=7), *scattered(16, 1, "m", every_days=28)]
    team = [Rep("A", absent=tuple(map(day, range(7, 12)))), Rep("B")]
    plans = chained(shops, team, 5, rolling=True)
    cover = {v.shop_id[0] for r in plans[1].routes for v in r.visits if v.cover_for}
    assert cover == {"s"} and len(first_weeks(plans)) == 24


@pytest.mark.parametrize("options", [{"rolling": True}, {"weeks": 4}])
def test_allowed_weeks_and_a_fixed_date(options):
    shops = altered(
        scattered(8, frequency=1),
        s000={"weeks": (2, 4)},
        s001={"frequency": 0.25, "weeks": (3,)},
        s002={"frequency": None, "visit_date": day(9)},
        s003={"visit_date": day(18)},
    )
    days = first_weeks(chained(shops, 1, 4, **options))
    assert [[each // 7 + 1 for each in days[id_]] for id_ in ("s000", "s001")] == [[2, 4], [3]]
    assert days["s002"] == [9] and 18 in days["s003"]


def test_a_date_on_a_day_off_or_outside_the_plan_is_named():
    shops = altered(scattered(4), s000={"visit_date": day(5)}, s001={"visit_date": day(40)})
    plan = planned(shops, 1, days="mon-fri")
    assert [(out.shop_id, "not a working day" in str(out.reason)) for out in plan.unassigned] == [
        ("s000", True)
    ]
    assert "outside this plan (1): Shop s1" in said(plan.remarks)


def test_a_pin_or_a_move_takes_up_a_shop_that_is_not_due():
    shops = altered(scattered(5, every_days=7), s000={"every_days": 28, "last_visit": day(-18)})
    plan = planned(shops, 1, **ROLLING)
    assert days_of(plan, "s000") == []
    edited = edits.move(plan, ["s000"], day=day(0))
    assert (check(edited), days_of(edits.reoptimise(edited, ["s000"]), "s000")) == ([], [0])
    assert days_of(planned(shops, 1, pins=[Pin("s000", day=day(0))], **ROLLING), "s000") == [0]


def test_a_plan_that_is_not_rolling_says_that_it_ignores_last_visits():
    assert "--rolling" in said(planned(scattered(3, last_visit=day(-3)), 1).remarks)


def test_public_holidays_are_days_off_by_country_and_region():
    def week(start, **options):
        return planned(scattered(10), 1, days="mon-fri", start_date=start, **options)

    new_year, canary_day = dt.date(2027, 1, 1), dt.date(2025, 5, 30)
    assert "public holiday in most countries" in said(week(dt.date(2026, 12, 28)).remarks)
    assert new_year not in week(dt.date(2026, 12, 28), country="br").days
    assert canary_day in week(dt.date(2025, 5, 26), country="ES").days
    plan = week(dt.date(2025, 5, 26), country="ES-CN")
    assert canary_day not in plan.days and "Canarias" in said(plan.remarks)
    with pytest.raises(InputError, match="ES-CN"):
        week(new_year, country="ES-XX")


def test_a_few_rare_shops_are_not_all_left_for_later():
    assert calls(planned(scattered(9, every_days=365), 3, **ROLLING))


def test_a_part_timer_keeps_a_territory_when_days_are_planned_one_at_a_time():
    shops, team = scattered(64, every_days=14), [Rep("A"), Rep("B", days=(0, 1, 2))]
    plan, owners, made = None, [], Counter()
    for offset in (3, 4, 7, 8, 9, 10, 11, 14, 15, 16, 17, 18):
        plan = planned(shops, team, previous=plan, rolling=True, start_date=day(offset))
        owners.append(owners_of(plan))
        made.update(calls(plan).keys())
    assert all(each == owners[0] for each in owners)
    assert Counter(owners[0].values()) == {"A": 40, "B": 24}
    assert len(made) >= 60 and max(made.values()) <= 2
