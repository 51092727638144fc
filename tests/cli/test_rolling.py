"""From week to week: rolling plans, what really happened, holidays and cover."""

import datetime as dt
from pathlib import Path

import pytest

from tests.cli.helpers import QUICK, table

MONDAY = dt.date(2024, 5, 20)  # long gone, so that it can be reported on
WEEKLY, OVERDUE, NOT_DUE = {"W0", "W1", "W2", "W3"}, {"O0", "O1"}, {"N0", "N1"}
NEXT = f"plan rhythms.csv --previous first/plan.json --start-date 2024-05-27 {QUICK} --out next"


@pytest.fixture
def first(run):
    """A rolling week in `first/`. W0 is tied to Ana."""
    rhythms = {"W": (7, 5), "O": (42, 50), "N": (90, 3)}
    lines = ["id,name,lat,lon,every_days,last_visit,rep"]
    for at, id_ in enumerate(sorted(WEEKLY | OVERDUE | NOT_DUE)):
        every, ago = rhythms[id_[0]]
        last, rep = MONDAY - dt.timedelta(ago), "Ana" if id_ == "W0" else ""
        lines.append(f"{id_},Tienda {id_},{28.1 + at / 500:.3f},-15.43,{every},{last},{rep}")
    write("rhythms.csv", *lines)
    week = f"--days mon-fri --start-date {MONDAY}"
    done = run(f"plan rhythms.csv --team team.csv --rolling {week} {QUICK} --out first")
    assert done.code == 0
    return done


def write(name, *lines):
    Path(name).write_text("\n".join(lines) + "\n", encoding="utf-8")


def by_shop(path):
    return {row["shop_id"]: row for row in table(path)}


def test_only_what_is_due_is_planned_and_the_rest_is_in_the_coverage(first):
    visits, coverage = by_shop("first/routes.csv"), by_shop("first/coverage.csv")
    assert visits.keys() == WEEKLY | OVERDUE and table("first/unassigned.csv") == []
    assert ",".join(coverage["O0"]) == "shop_id,name,rep,last_visit,due,next_visit,days_overdue"
    assert list(coverage["O0"].values())[2:] == [
        *(visits["O0"]["rep"], "2024-03-31", "2024-05-12", visits["O0"]["day"], "8")
    ]
    assert {id_ for id_, row in coverage.items() if not row["next_visit"]} == NOT_DUE
    assert "6 of 8 shops get a visit. 2 overdue at the start." in first.out


def test_the_next_week_is_rolling_too_and_counts_planned_visits_as_made(first, run):
    done = run(NEXT)
    assert done.code == 0 and "neither plan" not in done.err
    before, coverage = by_shop("first/routes.csv"), by_shop("next/coverage.csv")
    assert by_shop("next/routes.csv").keys() == WEEKLY
    for id_, visit in before.items():
        assert (coverage[id_]["last_visit"], coverage[id_]["rep"]) == (visit["day"], visit["rep"])


def test_skipped_weeks_are_named(first, run):
    done = run(NEXT.replace("2024-05-27", "2024-06-10"))
    assert "The days from 2024-05-27 to 2024-06-09 are in neither plan" in done.err


def test_bad_reports_are_named_once_and_the_rest_count(first, run):
    days = {id_: row["day"] for id_, row in by_shop("first/routes.csv").items()}
    header = "shop_id,date,outcome"
    write("ana.csv", header, f"O0,{days['O0']},missed", "X9,2024-05-21,made", "N0,2999-01-01,made")
    write("beto.csv", header, f"O1,{days['O1']},closed", "N1,2024-05-22,made")
    Path("damaged.xlsx").write_bytes(b"PK\x03\x04" + bytes(40))
    files = ("ana.csv", "damaged.xlsx", "beto.csv", "ana.csv")
    done = run(NEXT, *(f"--visits {name}" for name in files))
    assert done.code == 0
    for named in ("damaged.xlsx", '"X9"', "2999-01-01", "Tienda O1"):
        assert done.err.count(named) == 1
    assert by_shop("next/routes.csv").keys() == WEEKLY | OVERDUE
    last = {id_: row["last_visit"] for id_, row in by_shop("next/coverage.csv").items()}
    assert (last["O0"], last["N0"], last["N1"]) == ("2024-03-31", "2024-05-17", "2024-05-22")


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ("--visits absent.csv", "absent.csv"),
        ("--visits team.csv", "team.csv"),
        ("--visits team.csv --no-rolling", "--no-rolling"),
        ("--country XX", '"XX"'),
    ],
)
def test_what_cannot_be_used_is_refused(run, options, named):
    done = run("plan shops.csv --reps 2 --out next", options)
    assert done.code == 2 and named in done.err and not Path("next").exists()


def test_visits_imply_a_rolling_plan(run):
    write("visits.csv", "shop_id,date,outcome", "003,2024-05-17,made")
    run(f"plan shops.csv --reps 2 --visits visits.csv --start-date {MONDAY} {QUICK} --out next")
    assert by_shop("next/coverage.csv")["003"]["last_visit"] == "2024-05-17"


@pytest.mark.parametrize(("country", "is_off"), [("ES-CN", True), ("ES", False)])
def test_a_region_has_holidays_of_its_own(run, country, is_off):
    week = "--days mon-fri --start-date 2024-05-27"  # the 30th is the Day of the Canaries
    done = run(f"plan shops.csv --reps 1 {week} --country {country} {QUICK} --out next")
    assert ("2024-05-30" in done.err) is is_off
    assert ("2024-05-30" not in {row["day"] for row in table("next/routes.csv")}) is is_off


def test_a_tied_shop_is_covered_only_if_that_is_allowed(first, run):
    write("leave.csv", "name,absent", "Ana,2024-05-27 - 2024-05-31", "Beto,")
    run(NEXT, "--team leave.csv")
    assert "--cover-tied" in by_shop("next/unassigned.csv")["W0"]["remedy"]
    run(NEXT, "--team leave.csv --cover-tied")
    visit = by_shop("next/routes.csv")["W0"]
    assert (visit["rep"], visit["cover_for"]) == ("Beto", "Ana")
    assert by_shop("next/changes.csv")["W0"]["change"] == "cover"
    assert by_shop("next/coverage.csv")["W0"]["rep"] == "Ana"
    assert run("check next/plan.json").code == 0


def test_no_rolling_plans_every_shop_and_leaves_no_old_coverage(first, run):
    run(NEXT)
    done = run(NEXT, "--no-rolling")
    assert "--rolling" in done.err and not Path("next/coverage.csv").exists()
    assert by_shop("next/routes.csv").keys() == WEEKLY | OVERDUE | NOT_DUE


def test_a_saved_rolling_plan_is_checked_and_exported_as_it_was(first, run):
    checked = run("check first/plan.json")
    assert checked.code == 0 and "6 of 8 shops" in checked.out
    assert run("export first/plan.json --out again").code == 0
    assert table("again/coverage.csv") == table("first/coverage.csv")
