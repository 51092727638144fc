import datetime as dt
import json
from collections import Counter
from pathlib import Path

import pytest

from fieldroutes.planning.plan_file import read_plan
from tests.cli.helpers import QUICK, table

WEEK = "--team team.csv --days mon-wed --start-date 2027-03-01"
REPLAN = "plan shops.csv --previous week/plan.json --out next"


def visits(folder):
    return {row["shop_id"]: (row["rep"], row["day"]) for row in table(f"{folder}/routes.csv")}


def test_plan_writes_a_plan_that_check_accepts(run):
    done = run("plan shops.csv --reps 3 --out out", QUICK)
    assert (done.code, "24 visits on 3 routes" in done.out) == (0, True)
    names = {"routes.csv", "summary.csv", "unassigned.csv", "plan.json", "map.html"}
    assert {file.name for file in Path("out").iterdir()} == names
    assert sorted(visits("out")) == [f"{n:03}" for n in range(24)]
    assert set(Counter(visits("out").values()).values()) == {8}
    assert run("check out/plan.json").code == 0


def test_check_lists_the_rules_that_a_tampered_plan_breaks(run):
    run("plan shops.csv --reps 3 --out out", QUICK)
    saved = json.loads(Path("out/plan.json").read_text(encoding="utf-8"))
    saved["settings"]["max_stops"] = 7
    Path("out/plan.json").write_text(json.dumps(saved), encoding="utf-8")
    done = run("check out/plan.json")
    assert (done.code, "breaks 3 rules" in done.err) == (3, True)


def test_options_reach_the_settings(run):
    done = run(
        "plan shops.csv --out out --reps 2 --depot -34.61,-58.41 --no-return --balance time",
        "--fairness 0 --min-stops 1 --max-stops 20 --shift 08:00-17:00 --service-min 5 --mode bike",
        "--window-rule start --days mon-wed --weeks 2 --start-date 2027-03-01 --seed 7",
        "--holidays 2027-03-02,2027-03-09 --compactness 0",
        QUICK,
    )
    assert done.code == 0, done.err
    plan = read_plan("out/plan.json")
    chosen = plan.settings
    assert (chosen.depot, chosen.no_return, chosen.mode) == ((-34.61, -58.41), True, "bike")
    assert (chosen.fairness, chosen.compactness, chosen.seed, chosen.service_min) == (0, 0, 7, 5)
    assert [day.day for day in plan.days] == [1, 3, 8, 10]
    assert {row["start"] for row in table("out/summary.csv")} == {"08:00"}


def test_the_demo_brings_its_team_and_formats_can_be_added_later(run):
    assert run("plan --demo --out out", QUICK).code == 0
    assert len(visits("out")) > 250
    assert (
        run("export out/plan.json --out more --export gpx,geojson --csv-style semicolon").code == 0
    )
    assert len(table("more/routes.csv", ";")) == len(table("out/routes.csv"))
    assert json.loads(Path("more/routes.geojson").read_bytes())["type"] == "FeatureCollection"


@pytest.mark.parametrize(("flag", "code"), [("", 0), ("--strict", 3)])
def test_visits_left_out_are_counted_and_the_files_still_written(run, flag, code):
    with Path("shops.csv").open("a", encoding="utf-8") as file:
        file.write("bad,Nowhere,134,-258,Z0\n")
    done = run("plan shops.csv --reps 2 --out out", QUICK, flag)
    assert (done.code, "1 visit left out" in done.err, "row 26" in done.err) == (code, True, True)
    assert [row["shop_id"] for row in table("out/unassigned.csv")] == ["bad"]


def test_a_replan_inherits_team_and_settings_and_moves_nothing(run):
    run("plan shops.csv --out week --mode bike", WEEK, QUICK)
    assert run(REPLAN, QUICK).code == 0
    assert visits("next") == visits("week")
    assert table("next/changes.csv") == []
    assert read_plan("next/plan.json").settings.mode == "bike"


def test_pins_hold_are_inherited_and_can_be_dropped(run):
    pins = "--pin-rep 001=Beto --pin-day 001=2027-03-03 --pin-time 001=11:30 --pin-rep 002=Ana"
    assert run("plan shops.csv --out week", WEEK, pins, QUICK).code == 0
    (row,) = (row for row in table("week/routes.csv") if row["shop_id"] == "001")
    assert (row["rep"], row["day"], row["start"]) == ("Beto", "2027-03-03", "11:30")
    assert run(REPLAN, "--start-date 2027-03-08 --unpin 002 --pin-rep 003=Ana", QUICK).code == 0
    assert visits("next")["001"] == ("Beto", "2027-03-10")
    assert {pin.shop_id for pin in read_plan("next/plan.json").pins} == {"001", "003"}


def test_a_frozen_day_stays_and_its_missed_visit_moves_on(run):
    run("plan shops.csv --out week", WEEK, QUICK)
    monday = {shop: at for shop, at in visits("week").items() if at[1] == "2027-03-01"}
    missed, _ = monday.popitem()
    done = run(REPLAN, f"--freeze-day 2027-03-01 --missed {missed}=2027-03-01 --seed 5", QUICK)
    assert done.code == 0, done.err
    assert {shop: at for shop, at in visits("next").items() if at[1] == "2027-03-01"} == monday
    assert visits("next")[missed][1] > "2027-03-01"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("plan --reps 2", "--demo"),
        ("plan shops.csv --demo", "--demo"),
        ("plan gone.csv --reps 2", "gone.csv"),
        ("plan shops.csv", "--reps"),
        ("plan shops.csv --reps 0", "reps"),
        ("plan shops.csv --reps 25", "more reps"),
        ("plan shops.csv --reps 2 --team team.csv", "not both"),
        ("plan shops.csv --reps 2 --depot here", "--depot"),
        ("plan shops.csv --reps 2 --start-date 1/3/2027", "YYYY-MM-DD"),
        ("plan shops.csv --reps 2 --shift never", "never"),
        ("plan shops.csv --reps 2 --seconds nan", "--seconds"),
        ("plan shops.csv --reps 2 --balance fair", "--balance"),
        ("plan shops.csv --reps 2 --method magic", "magic"),
        ("plan shops.csv --reps 2 --export docx", "docx"),
        ("plan shops.csv --reps 2 --print-column owner", "Choose from: zone"),
        ("plan shops.csv --reps 2 --column lat", "--column"),
        ("plan shops.csv --reps 2 --pin-rep 001=", "--pin-rep"),
        ("plan shops.csv --reps 2 --keep order", "--previous"),
        ("plan shops.csv --previous team.csv", "team.csv"),
        ("export shops.csv", "shops.csv"),
    ],
)
def test_unusable_input_is_named_and_nothing_is_written(run, line, words):
    done = run(line, "--out out")
    assert (done.code, done.out, words in done.err) == (2, "", True), done.err
    assert not Path("out").exists()


@pytest.mark.parametrize("out", ["team.csv", "team.csv/below", "."])
def test_output_never_replaces_input(run, out):
    before = Path("shops.csv").rename("routes.csv").read_bytes()
    done = run("plan routes.csv --reps 2 --out", out)
    assert (done.code, "--out" in done.err, Path("routes.csv").read_bytes()) == (2, True, before)


def test_a_past_week_is_replanned_for_the_coming_one(run):
    run("plan shops.csv --reps 2 --days mon-fri --start-date 2024-03-04 --out week", QUICK)
    done = run(REPLAN, QUICK)
    first = min(row["day"] for row in table("next/routes.csv"))
    assert first > dt.date.today().isoformat()
    assert f"Planning from {first}" in done.err
    assert table("next/changes.csv") == []
