import json
from collections import Counter
from pathlib import Path

import pytest
from shapely import box

import fieldroutes
from tests.cli.helpers import QUICK, table


def owners(file):
    return {row["shop_id"]: row["rep"] for row in table(file)}


@pytest.fixture
def drawn(run):
    assert run("territories shops.csv --team team.csv --even visits --out t").code == 0
    return owners("t/territories.csv")


def test_territories_are_drawn_and_written(run):
    done = run("territories shops.csv --reps 3 --even visits --csv-style semicolon --out t")
    assert done.code == 0 and "24 shops for 3 reps, within 0.0% of even on visits" in done.out
    names = {"territories.csv", "territory_summary.csv", "territories.geojson", "map.html"}
    assert {path.name for path in Path("t").iterdir()} == names
    assert [row["shops"] for row in table("t/territory_summary.csv", ";")] == ["8"] * 3


def test_a_plan_and_its_replan_keep_the_owners_of_an_edited_table(run, drawn):
    edited = drawn | dict.fromkeys(list(drawn)[:12], "Ana")
    rows = "".join(f"{int(shop)};{rep}\n" for shop, rep in edited.items())
    Path("mine.csv").write_text(f"shop_id;rep\n{rows}")
    assert run("plan shops.csv --territories mine.csv --out p", QUICK).code == 0
    assert run("plan shops.csv --previous p --out q", QUICK).code == 0
    assert owners("p/routes.csv") == owners("q/routes.csv") == edited


def test_a_newcomer_gets_proposals_and_one_is_chosen(run, drawn):
    line = "territories shops.csv --previous t/territories.csv --reps 3 --even visits --out u"
    done = run(line, "--proposal 1")
    assert "Rep 3 should start near Almacén" in done.out and "Proposal 1 is written" in done.out
    after = owners("u/territories.csv")
    assert Counter(after.values()) == {"Ana": 8, "Beto": 8, "Rep 3": 8}
    moved = sum(after[shop] != drawn[shop] for shop in drawn)
    assert done.out.splitlines()[1].split()[-7] == str(moved)
    assert run(line, "--proposal 0").code == 0 and owners("u/territories.csv") == drawn


def test_a_plan_lends_its_owners_and_a_leavers_shops_are_shared_out(run):
    run("plan shops.csv --reps 3 --days mon-fri --out p", QUICK)
    assert run("territories shops.csv --previous p --proposal 0 --out t").code == 0
    assert owners("t/territories.csv") == owners("p/routes.csv")
    assert run("territories shops.csv --previous p/plan.json --reps 2 --out u").code == 0
    assert set(owners("u/territories.csv").values()) == {"Rep 1", "Rep 2"}


def test_the_lists_own_column_may_be_todays_territories(run):
    done = run("territories shops.csv --column rep=zone --rep-column current --proposal 0 --out t")
    assert done.code == 0 and list(owners("t/territories.csv").values()) == ["Z0", "Z1"] * 12


def test_areas_give_owners_and_shops_outside_them_are_named(run, drawn):
    assert run("territories shops.csv --areas t/territories.geojson --out u").code == 0
    assert owners("u/territories.csv") == drawn
    west = box(-58.5, -34.7, -58.41, -34.5).__geo_interface__
    feature = {"type": "Feature", "properties": {"who": "ana", "name": "W"}, "geometry": west}
    Path("west.json").write_text(json.dumps(feature))
    done = run("territories shops.csv --team team.csv --areas west.json --out u")
    expected = {row["id"]: "Ana" * (float(row["lon"]) < -58.41) for row in table("shops.csv")}
    assert owners("u/territories.csv") == expected
    assert done.err.count("outside every area") == list(expected.values()).count("")
    Path("west.json").write_text(
        json.dumps(feature | {"geometry": box(0, 0, 1, 1).__geo_interface__})
    )
    assert "No shop lies in" in run("territories shops.csv --areas west.json --out v").err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("territories shops.csv --out u", "--reps"),
        ("territories shops.csv --reps 2 --even money --out u", "--even: "),
        ("territories shops.csv --reps 2 --even value --out u", "No shop has a value"),
        ("territories shops.csv --reps 2 --proposal 1 --out u", "Add --previous"),
        ("territories shops.csv --reps 2 --areas-crs 4326 --out u", "Add --areas"),
        ("territories shops.csv --previous t --areas a.kml --out u", "not both"),
        ("territories shops.csv --previous t --out t", "would replace the input"),
        ("territories shops.csv --previous t --reps 1 --out u", "who leaves"),
        ("territories shops.csv --previous team.csv --out u", "not a table of territories"),
        ("territories shops.csv --areas shops.csv --out u", "holds no areas"),
        ("plan shops.csv --territories none.csv --out u", "none.csv: There is no such file"),
        ("plan shops.csv --territories t --team others.csv --out u", "None of its reps"),
    ],
)
def test_what_cannot_be_done_is_refused(run, drawn, line, words):
    Path("others.csv").write_text("name\nCruz\n")
    done = run(line)
    assert (done.code, words in done.err, Path("u").exists()) == (2, True, False), done.err


def test_a_script_draws_writes_reads_and_plans(run):
    shops, team = fieldroutes.read_shops("shops.csv"), fieldroutes.read_team("team.csv")
    drawn = fieldroutes.draw_territories(shops, team, even=["visits", "workload"])
    fieldroutes.write_territories(drawn, shops, "t")
    read = fieldroutes.read_territories("t/territories.csv", shops)
    plan = fieldroutes.plan(shops, team, fieldroutes.Settings(iterations=200), territories=read)
    assert {v.shop_id: route.rep for route in plan.routes for v in route.visits} == drawn.owners
