"""Advice before the search, judged by the plans that come of following it."""

import socket
from dataclasses import replace

import pytest

import fieldroutes
from fieldroutes import Rep, Shop
from fieldroutes.language import translate
from fieldroutes.planning.advice import Change, advise
from tests.planning.advice.lists import DAY_SHIFT, followed, longest_hours, region
from tests.planning.making import CENTRE, altered, day, scattered, settings, team


def only(shops, listed=None, **options):
    (advice,) = advise(shops, listed, settings(**options))
    return advice


def test_work_that_fits_gets_no_advice():
    assert advise(scattered(80), None, settings(reps=3)) == []
    assert advise(scattered(120), None, settings(reps=1, days="mon-fri", shift=DAY_SHIFT)) == []
    assert advise(scattered(6), None, settings(reps=2)) == []


def test_a_week_of_work_in_one_day_is_given_the_days_that_it_needs():
    shops = scattered(140)
    advice = only(shops, reps=1)
    assert str(advice.remark).startswith(
        "140 visits need about 39 hours. One rep has 9 in one day."
    )
    assert advice.change == Change({"days": "mon-fri"})
    assert translate(advice.change.label, "es") == "Planificar 5 días"
    assert longest_hours(followed(advice, shops, reps=1)) < 9.5


def test_more_days_are_not_proposed_where_they_bring_more_visits():
    shops = scattered(60, frequency=5)
    advice = only(shops, reps=1, shift=DAY_SHIFT)
    assert advice.change == Change(reps=3)
    assert not followed(advice, shops, reps=1, shift=DAY_SHIFT).unassigned


def test_walking_a_region_is_answered_with_driving():
    options = {"reps": 2, "days": "mon-fri", "shift": DAY_SHIFT, "depot": CENTRE}
    advice = only(region(70), **options)
    assert advice.change == Change({"mode": "drive"}) and "Driving" in str(advice.remark)
    assert not followed(advice, region(70), **options).unassigned


def test_a_matrix_or_server_is_never_asked_and_its_travel_times_are_not_ours_to_change(monkeypatch):
    monkeypatch.setattr(socket, "socket", None)
    for source in ({"matrix": "nowhere"}, {"travel": "osrm"}):
        assert "mode" not in only(region(70), reps=2, **source).change.settings
    assert only(region(70), reps=2, travel="streets").change.settings["mode"] == "drive"


def test_a_depot_in_the_wrong_place_is_not_answered_with_more_reps():
    advice = only(scattered(4), reps=4, depot=(8.61, 41.15), mode="drive", shift=DAY_SHIFT)
    assert advice.change is None and "where the reps start" in str(advice.remark)


def test_a_stray_is_named_with_its_row_and_does_not_count_as_work():
    shops = [*scattered(20), Shop("x", "Harbour Stores", 38.0, -20.0, row=22)]
    advice = only(shops, reps=1)
    assert (advice.kind, advice.remark.row, advice.change) == ("stray", 22, None)
    assert "Harbour Stores" in str(advice.remark)


def test_a_village_or_a_shop_beside_a_reps_home_is_no_stray():
    village = [replace(shop, lat=shop.lat + 0.4) for shop in scattered(5, prefix="v")]
    assert advise([*scattered(40), *village], None, settings(reps=2, mode="drive")) == []
    reps = [Rep("A", start=CENTRE), Rep("B", start=(41.55, -8.61))]
    assert advise([*scattered(20), village[0]], reps, settings(mode="drive")) == []


def test_a_week_that_is_hardly_filled_is_told_that_fewer_days_would_do():
    options = {"reps": 3, "days": "mon-fri", "mode": "drive", "depot": CENTRE}
    advice = only(region(30), **options)
    assert advice.change == Change({"days": "mon"})
    week = fieldroutes.plan(region(30), None, settings(**options))
    shorter = followed(advice, region(30), **options)
    assert not shorter.unassigned and shorter.metres < week.metres


def test_fewer_days_keep_the_days_that_shops_need():
    twice = only(scattered(10, frequency=2), reps=1, days="mon-fri")
    assert twice.change == Change({"days": "mon,thu"})
    shops = altered(scattered(20), s000={"days": (4,)}, s001={"visit_date": day(3)})
    assert only(shops, reps=3, days="mon-fri").change == Change(reps=1)


def test_a_team_far_too_large_keeps_the_reps_whom_shops_are_tied_to():
    shops, reps = altered(scattered(20), s000={"reps": ("h",)}), team("A B C D E F G H")
    advice = only(shops, reps)
    assert [rep.name for rep in advice.change.apply(shops, reps, settings())[0]] == ["H"]
    assert advise(shops, reps, settings(objective="vehicles")) == []


def test_a_rep_whose_own_shops_are_too_many_is_not_helped_by_newcomers():
    shops = scattered(50, reps=("A",))
    advice = only(shops, team("A B"), shift=DAY_SHIFT)
    assert "only A may make" in str(advice.remark)
    assert advice.change == Change({"rep_column": "current"})
    assert not followed(advice, shops, team("A B"), shift=DAY_SHIFT).unassigned


def test_a_rolling_plan_counts_what_the_rhythms_ask_for():
    shops = scattered(400, every_days=28)
    assert advise(shops, None, settings(reps=1, days="mon-fri", rolling=True)) == []
    assert only(shops, reps=1, days="mon-fri").kind == "too_much"


@pytest.mark.parametrize(
    "shops",
    [
        [],
        [Shop("a")],
        [Shop("a", lat=float("nan"), lon=0.0), *scattered(1)],
        [Shop(f"s{n}", lat=1.0, lon=1.0, service_min=0) for n in range(60)],
        [Shop(f"s{n}", lat=0.0, lon=(179.97 + n / 1000 + 180) % 360 - 180) for n in range(60)],
        scattered(60, skills=("nobody's",)),
    ],
)
def test_odd_lists_raise_nothing_and_are_not_too_much_work(shops):
    assert advise(shops, None, settings(reps=3)) == []
    assert advise(shops, None, settings(reps=0)) == []
