import random
import subprocess
import sys
from dataclasses import replace

import pytest
from pyproj import Geod

import fieldroutes
from fieldroutes import InputError, Monitor, Rep, Shop
from fieldroutes.model.shop import ShopList
from fieldroutes.model.team import Team
from fieldroutes.planning import plan_file
from fieldroutes.planning.result.checker import audit
from tests.planning.making import (
    CENTRE,
    HOUR,
    altered,
    calls,
    counts,
    day,
    orders,
    planned,
    said,
    scattered,
    team,
)  # fmt: skip
from tests.travel.towns import at, grid_town

NAN = float("nan")


def test_counts_are_within_one_and_legs_are_true_ground_distances():
    shops = scattered(23)
    plan = planned(shops, 4)
    assert sorted(counts(plan).values()) == [5, 6, 6, 6]
    assert plan.remarks == ()
    where = {shop.id: shop for shop in shops}
    for route in plan.routes:
        stops = [where[visit.shop_id] for visit in route.visits]
        length = Geod(ellps="WGS84").line_length([s.lon for s in stops], [s.lat for s in stops])
        assert route.metres == pytest.approx(length, abs=0.5)
        assert route.start == 9 * HOUR


def test_row_order_never_changes_a_plan():
    shops, reps = scattered(30, frequency=1), team("Ana Luis Zoe")
    shuffled = random.Random(1).sample(shops, len(shops))
    first = planned(shops, reps, days="mon,wed")
    assert orders(first) == orders(planned(shuffled, reps[::-1], days="mon,wed"))


@pytest.mark.parametrize(("count", "reps"), [(1, 1), (6, 1), (6, 6), (6, 2)])
def test_shops_at_one_point_and_the_smallest_plans_work(count, reps):
    plan = planned([Shop(str(n), lat=1.0, lon=2.0) for n in range(count)], reps)
    assert (list(counts(plan).values()), plan.metres) == ([count // reps] * reps, 0)


def test_shares_and_stop_bounds_shape_the_fair_counts():
    plan = planned(scattered(30), [Rep("A"), Rep("B"), Rep("Half", share=0.5)])
    assert counts(plan) == {"A": 12, "B": 12, "Half": 6}
    plan = planned(scattered(30), [Rep("A"), Rep("Few", max_stops=3), Rep("Half", share=0.5)])
    assert counts(plan) == {"A": 18, "Few": 3, "Half": 9}
    assert "not even: Few has 3," in said(plan.remarks)


def test_ties_outrank_balance_and_the_other_reps_stay_even():
    shops = scattered(12, reps=("ANA",)) + scattered(8, 1, "t")
    plan = planned(shops, team("Ana Luis Zoe"))
    assert counts(plan) == {"Ana": 12, "Luis": 4, "Zoe": 4}
    assert "The visits are not even" in said(plan.remarks)
    assert max(counts(planned(shops, team("Ana Luis Zoe"), rep_column="current")).values()) == 7


def test_shops_out_of_reach_do_not_count_towards_fair_shares():
    far = [replace(shop, lat=45.0) for shop in scattered(9, 1, "far")]
    reps = [Rep("A"), Rep("Half", share=0.5)]
    plan = planned(scattered(12) + far, reps, depot=CENTRE, shift="09:00-18:00")
    assert counts(plan) == {"A": 8, "Half": 4}


def test_time_balance_evens_working_time_and_not_counts():
    shops = scattered(2, service_min=120) + scattered(22, 1, "t", service_min=5)
    shops = altered(shops, s000={"reps": ("A",)}, s001={"reps": ("A",)})
    plan = planned(shops, team("A B"), balance="time")
    first, second = (route.working_seconds for route in plan.routes)
    assert counts(plan)["A"] <= 4
    assert abs(first - second) < HOUR


def test_the_vehicles_objective_finds_how_many_reps_are_needed():
    shops = scattered(12, demand=0.1)
    plan = planned(shops, team("A B C D E F", capacity=0.3), objective="vehicles", depot=CENTRE)
    assert list(counts(plan).values()) == [3] * 4


def test_each_rep_has_their_own_start_and_end():
    home, office = (41.16, -8.6), (41.14, -8.62)
    reps = [
        Rep("A"),
        Rep("B", start=home),
        Rep("C", start=home, returns=False),
        Rep("D", end=office),
    ]
    plan = planned(scattered(12), reps, depot=CENTRE)
    assert [(route.start_place, route.end_place) for route in plan.routes] == [
        (CENTRE, CENTRE), (home, home), (home, None), (CENTRE, office),
    ]  # fmt: skip


def test_a_break_without_hours_is_taken_at_lunchtime():
    (route,) = planned(scattered(25), team("A", break_min=45)).routes
    assert 12 * HOUR <= route.lunch[0] == route.lunch[1] - 45 * 60 < 13 * HOUR


def test_the_window_rule_decides_whether_a_visit_may_run_past_closing():
    shops = scattered(1, hours="08:00-09:10")
    assert len(planned(shops, 1).unassigned) == 1
    assert not planned(shops, 1, window_rule="start").unassigned


def test_hours_and_shifts_may_pass_midnight():
    shops = altered(
        scattered(3), s000={"hours": "20:00-02:00"}, s001={"hours": "Tu 03:00-04:00"},
        s002={"hours": "24/7"},
    )  # fmt: skip
    (route,) = planned(shops, team("A", shift_start=23 * HOUR, shift_end=30 * HOUR)).routes
    starts = {visit.shop_id: visit.start / HOUR for visit in route.visits}
    assert 23 <= starts["s000"] <= 25.75
    assert 27 <= starts["s001"] <= 27.75
    assert len(starts) == 3


def test_a_minimum_that_the_rules_prevent_is_admitted():
    plan = planned(scattered(6, skills=("x",)), [Rep("A", skills=("X",)), Rep("B")], min_stops=2)
    assert "fewer stops than their minimum: 1" in said(plan.remarks)
    assert fieldroutes.check(plan) == []


def test_the_reps_whom_the_list_names_are_the_team_when_there_is_no_other():
    shops = scattered(3, reps=("José",)) + scattered(2, 1, "t", reps=("Ana",))
    assert counts(planned(shops)) == counts(planned(shops, 2)) == {"José": 3, "Ana": 2}


def test_on_streets_legs_have_lines_far_shops_are_flagged_and_the_checker_measures_again(tmp_path):
    spots = [(0, 0.5), (1.5, 1), (3, 2.5), (9, 2)]
    shops = [Shop(f"s{n}", "", *at(*spot)) for n, spot in enumerate(spots)]
    plan = planned(shops, 1, osm=str(grid_town(tmp_path / "town.osm")), depot=at(0, 0))
    assert any(len(leg.line) > 2 for leg in plan.routes[0].legs)
    assert [str(remark)[:3] for remark in plan.remarks] == ["s3:"]
    result = audit(plan_file.loads(plan_file.dumps(plan)))
    assert (result.broken, result.remeasured) == ([], True)


def test_dates_and_the_depot_may_be_given_as_on_the_command_line():
    plan = planned(scattered(3), 1, start_date="2027-03-02", depot="41.15,-8.61", seed=-1)
    assert (plan.days, plan.routes[0].start_place) == ((day(1),), CENTRE)


def test_the_best_so_far_is_shown_and_a_stop_keeps_it():
    monitor, seen = Monitor(), []

    def stop(best):
        seen.append(best)
        monitor.stop.set()

    plan = planned(scattered(80), 4, iterations=10**10, monitor=monitor, on_best=stop)
    assert len(calls(plan)) == len(calls(seen[0])) == 80


@pytest.mark.parametrize(
    ("fields", "column"),
    [
        ({"lat": 134.0}, "lat"),
        ({"lon": NAN}, "lat"),
        ({"lat": None}, "lat"),
        ({"demand": -1}, "demand"),
        ({"service_min": float("inf")}, "service_min"),
        ({"priority": 0}, "priority"),
        ({"frequency": 9}, "frequency"),
        ({"every_days": 0}, "every_days"),
        ({"weeks": (5,)}, "weeks"),
        ({"last_visit": "yesterday"}, "last_visit"),
        ({"frequency": -1}, "frequency"),
        ({"days": (9,)}, "days"),
        ({"hours": "when she feels like it"}, "hours"),
        ({"reps": ("Nobody",)}, "Vendedor"),
    ],
)
def test_a_bad_row_is_set_aside_by_row_and_column(fields, column):
    rows = altered(scattered(5), s002={**fields, "row": 4})
    plan = planned(ShopList(tuple(rows), file="a.csv", headers={"rep": "Vendedor"}), team("A B"))
    (entry,) = plan.unassigned
    assert (entry.shop_id, entry.kind, len(calls(plan))) == ("s002", "bad_row", 4)
    assert "position" in str(entry.reason) or f'a.csv, row 4, column "{column}"' in str(
        entry.reason
    )
    assert fieldroutes.check(plan_file.loads(plan_file.dumps(plan))) == []


@pytest.mark.parametrize(
    ("reps", "options", "words"),
    [
        (None, {}, "no reps"),
        (0, {}, '"reps" must be a whole number from 1'),
        ([], {}, "The team has 0 reps"),
        (6, {}, r"more reps \(6\) than shops \(5\)"),
        (2, {"min_stops": 3}, "total 6, but there are 5 visits"),
        (2, {"min_stops": 2, "max_stops": 1}, "at least 2 stops and at most 1"),
        (2, {"fairness": NAN}, "fairness"),
        (2, {"service_min": -5}, "service_min"),
        (2, {"weeks": 5}, "from 1 to 4"),
        (2, {"balance": "fair"}, "count, time, distance, none"),
        (2, {"depot": (134, 0)}, "not a position"),
        (2, {"start_date": "tomorrow"}, "not a date"),
        (2, {"holidays": (day(0),)}, "no working day"),
        (2, {"method": "magic"}, "magic"),
        (team("Ana ana"), {}, "Two reps are called"),
        (team("Ana", days=(5,)), {}, "Nobody on the team works"),
        (team("Ana", share=0), {}, 'Ana: "share"'),
        (team("Ana", break_min=90, break_from=0, break_until=HOUR), {}, "does not fit"),
        (
            Team((Rep("Ana", shift_end=8 * HOUR, row=2),), file="team.csv"),
            {},
            'team.csv, row 2, column "shift_end": The shift would start at 09:00 and end at 08:00',
        ),
    ],
)
def test_what_cannot_be_planned_is_refused_in_plain_words(reps, options, words):
    with pytest.raises(InputError, match=words):
        planned(scattered(5), reps, **options)


@pytest.mark.parametrize(
    ("shops", "words"),
    [([], "no shops"), (scattered(1) * 2, "repeated"), (scattered(2, demand=-1), "No row can")],
)
def test_an_unusable_list_is_refused(shops, words):
    with pytest.raises(InputError, match=words):
        planned(shops, 1)


def test_the_public_api_is_whole_and_importing_it_loads_nothing_heavy():
    assert all(getattr(fieldroutes, name) for name in fieldroutes.__all__)
    code = (
        "import sys, fieldroutes; fieldroutes.Settings, fieldroutes.read_plan;"
        "print(sorted({'numba', 'numpy', 'streamlit', 'osmnx'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_names_that_differ_only_by_an_accent_are_one_rep_twice():
    with pytest.raises(InputError, match="Two reps are called"):
        planned(scattered(4), team("José Jose"))
