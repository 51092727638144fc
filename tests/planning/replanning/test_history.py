from dataclasses import replace

import pytest

from fieldroutes import Freeze, VisitReport, check
from fieldroutes.planning.result.coverage import coverage
from tests.planning.making import (
    NEXT_MONDAY,
    altered,
    calls,
    day,
    days_of,
    planned,
    said,
    scattered,
)

SHOPS = [replace(s, every_days=28, last_visit=day(n % 5 - 28)) for n, s in enumerate(scattered(10))]
WEEK = {"days": "mon-fri", "rolling": True}


@pytest.fixture(scope="module")
def first():
    return planned(SHOPS, 1, **WEEK)


def report(plan, id_, outcome, **fields):
    return VisitReport(id_, day(days_of(plan, id_)[0]), outcome, **fields)


def following(plan, visits, shops=SHOPS, **options):
    return planned(
        shops, previous=plan, visits=visits, **{"start_date": NEXT_MONDAY, **WEEK, **options}
    )


def test_planned_visits_count_as_made_and_missed_ones_come_back(first):
    plan = following(first, [report(first, "s001", "missed"), report(first, "s002", "closed")])
    assert set(calls(plan)) == {"s001", "s002"}
    assert "Found closed, and due again (1): Shop s2" in said(plan.remarks)
    assert [(row.days_overdue, row.status) for row in coverage(plan)[:2]] == [
        (0, "later"),
        (6, "overdue"),
    ]


def test_a_later_report_corrects_an_earlier_and_one_given_twice_changes_nothing(first):
    missed, made = (report(first, "s001", o, recorded=t) for o, t in (("missed", 1), ("made", 2)))
    assert calls(following(first, [made, missed])) == calls(following(first, [missed, made])) == {}
    assert following(first, [missed, missed]) == following(first, [missed])


def test_a_report_that_comes_a_week_late_still_counts(first):
    second = following(first, [])
    plan = following(second, [report(first, "s001", "missed")], start_date=day(14))
    assert set(calls(plan)) == {"s001"}
    assert plan.history["s001"].last_visit == SHOPS[1].last_visit


def test_an_unknown_shop_and_a_future_date_are_named_and_the_rest_counts(first):
    far = VisitReport("s003", day(36500), "missed", file="v.csv", row=3)
    plan = following(
        first, [VisitReport("x", day(0), file="v.csv", row=2), far, report(first, "s001", "missed")]
    )
    assert [remark.row for remark in plan.remarks if remark.file == "v.csv"] == [2, 3]
    assert set(calls(plan)) == {"s001"}


def test_reports_follow_a_shop_whose_id_has_changed(first):
    shops = [replace(shop, id=f"n{shop.id}") for shop in SHOPS]
    assert set(calls(following(first, [report(first, "s001", "missed")], shops))) == {"ns001"}


def test_with_a_complete_log_a_visit_that_is_not_in_it_was_not_made(first):
    plan = following(first, [report(first, "s001", "made")], assume_made=False)
    assert set(calls(plan)) == {shop.id for shop in SHOPS} - {"s001"}


def test_a_visit_missed_in_a_week_under_way_is_made_later_in_it(first):
    lost = next(id_ for id_ in calls(first) if days_of(first, id_) == [0])
    options = {"start_date": day(0), "frozen": [Freeze(day=day(0))]}
    plan = following(first, [report(first, lost, "missed")], **options)
    assert days_of(plan, lost) in ([1], [2])
    assert calls(following(plan, [])) == {}


def test_a_last_visit_that_is_still_to_come_is_named():
    plan = planned(altered(SHOPS, s000={"last_visit": day(36500)}), 1, **WEEK)
    assert "in the future were not used: 1" in said(plan.remarks)


def test_the_checker_knows_when_a_visit_is_too_soon_or_missing(first):
    def with_past(**fields):
        return replace(
            first, history=first.history | {"s000": replace(first.history["s000"], **fields)}
        )

    assert "too soon" in said(check(with_past(last_visit=day(-2))))
    empty = following(first, [])
    late = replace(empty.history["s000"], due=day(-30))
    assert "is overdue" in said(check(replace(empty, history=empty.history | {"s000": late})))
