from dataclasses import replace

import pytest

import fieldroutes
from fieldroutes import Rep
from fieldroutes.planning.replanning.changes import stability
from fieldroutes.planning.result.figures import overlap, workloads
from fieldroutes.planning.rules.owners import owners_of
from tests.planning.making import (
    NEXT_MONDAY,
    altered,
    calls,
    counts,
    day,
    planned,
    said,
    scattered,
    settings,
    team,
)

SHOPS = scattered(300)
WEEK = {"days": "mon-fri", "iterations": 10_000}
WEST_IS_A = {shop.id: "A" if shop.lon < -8.607 else "B" for shop in SHOPS[:60]}


@pytest.fixture(scope="module")
def week():
    return planned(SHOPS, 4, **WEEK)


def with_territories(shops, reps, territories, previous=None, **options):
    options = settings(**{"days": "mon-fri", **options})
    return fieldroutes.plan(shops, reps, options, territories=territories, previous=previous)


def test_overlap_falls_with_compactness_and_counts_stay_even(week):
    loose, strict = (planned(SHOPS, 4, compactness=level, **WEEK) for level in (0, 1))
    assert overlap(loose) >= overlap(week) >= overlap(strict) == 0
    assert overlap(week) <= 0.05 and set(counts(strict).values()) == {75}


@pytest.mark.parametrize("reps", [3, 5])
def test_territories_stay_apart_when_a_rep_joins_or_leaves(week, reps):
    plan = planned(SHOPS, reps, previous=week, **WEEK)
    assert overlap(plan) <= 0.06 and stability(week, plan).kept_rep >= 0.6
    assert set(counts(plan).values()) == {300 // reps}


def test_even_time_gives_the_rep_with_long_visits_fewer():
    shops = [replace(s, service_min=30 if s.lon < -8.615 else 10) for s in SHOPS]
    hours = [load.working_seconds for load in workloads(planned(shops, 4, balance="time", **WEEK))]
    assert max(hours) <= 1.03 * min(hours)


@pytest.mark.parametrize("days", [None, "mon-fri"])
def test_given_territories_hold_however_uneven_and_in_later_plans(days):
    plan = with_territories(SHOPS[:60], team("A B"), WEST_IS_A, days=days)
    assert owners_of(plan) == WEST_IS_A and "not even" not in said(plan.remarks)
    later = planned(SHOPS[5:70], previous=plan, start_date=NEXT_MONDAY, days=days)
    assert all(owners_of(later)[shop.id] == WEST_IS_A[shop.id] for shop in SHOPS[5:60])
    assert set(counts(planned(SHOPS[:60], previous=later, keep="none", days=days)).values()) == {30}


def test_new_territories_overrule_the_previous_plan():
    before = planned(SHOPS[:60], team("A B"), days="mon-fri")
    assert owners_of(with_territories(SHOPS[:60], None, WEST_IS_A, before)) == WEST_IS_A


def test_what_the_territories_lack_or_cannot_give_is_named():
    given = {**WEST_IS_A, "s000": "Nobody", "gone": "A"}
    plan = with_territories(SHOPS[:61], team("A B"), given)
    assert "not in the list (1): gone" in said(plan.remarks)
    assert "who can visit them (2): Shop s0; Shop s60" in said(plan.remarks)
    assert len(calls(plan)) == 61


def test_an_owner_who_is_away_or_has_no_room_is_covered_for():
    for rep in (Rep("A", absent=tuple(map(day, range(5)))), Rep("A", max_stops=2)):
        plan = with_territories(SHOPS[:60], [rep, Rep("B")], WEST_IS_A)
        assert (owners_of(plan), plan.unassigned, fieldroutes.check(plan)) == (WEST_IS_A, (), [])
        assert counts(plan)["A"] <= 10


@pytest.mark.parametrize("options", [{}, {"days": "mon-fri"}, {"balance": "none"}])
def test_shops_that_are_kept_together_have_one_rep_also_in_a_replan(options):
    by_lon = sorted(SHOPS[:60], key=lambda shop: shop.lon)
    ids = [by_lon[0].id, by_lon[30].id, by_lon[-1].id]
    shops = altered(by_lon, **{id_: {"keep_with": "Chain"} for id_ in ids})
    for previous in (None, planned(by_lon, 3, **options)):
        owners = owners_of(planned(shops, 3, previous=previous, **options))
        assert len({owners[id_] for id_ in ids}) == 1


@pytest.mark.parametrize(
    "options", [{"balance": "time"}, {"rolling": True, "shift": "09:00-13:00"}]
)
def test_a_shop_at_sea_does_not_upset_the_territories(options):
    shops = [*SHOPS[:60], replace(SHOPS[60], lat=0.5, lon=0.5)]
    plan = planned(
        shops, 3, days="mon-fri", depot=(41.15, -8.61), **{"shift": "09:00-18:00", **options}
    )
    assert len(plan.unassigned) == 1 and min(counts(plan).values()) >= 17
