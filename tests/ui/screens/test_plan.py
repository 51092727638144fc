import datetime as dt
import threading
from pathlib import Path

from fieldroutes.planning import planner
from fieldroutes.ui import runner, work
from tests.travel.towns import Town, at
from tests.ui.app import MONDAY, PATIENCE, App
from tests.ui.samples import as_csv, shop_rows


def test_looking_at_the_pages_changes_no_setting(app):
    before = app.with_shops(days="mon-fri", max_stops=9, seconds=2.5).project.settings
    assert app.open("team").open("plan").project.settings == before


def test_the_week_is_planned_as_chosen(app):
    app.with_shops().open("plan").set("Plan for", 1).set("Working days", ["mon", "wed", "thu"])
    app.set("Other holidays", [MONDAY + dt.timedelta(2)]).set("Keep territories apart", 1.0)
    app.press("Plan routes").wait()
    assert app.title == "Routes"
    assert app.plan.days == (MONDAY, MONDAY + dt.timedelta(3))
    assert app.plan.settings.compactness == 1


def test_an_uploaded_table_of_distances_is_used(app):
    ids = ["S1", "S2", "S3"]
    table = [{"id": one} | {other: 700 * (one != other) for other in ids} for one in ids]
    app.with_shops(shop_rows(3), reps=1).open("plan").set("Measure distances", "matrix")
    app.upload("Metres", "mine.csv", as_csv(table)).press("Use this table")
    assert app.press("Plan routes").wait().metric("Total distance") == "1.4 km"


def test_a_street_file_is_used_and_estimates_are_marked(app, tmp_path):
    town = Town()
    town.way((0, 0), (1, 0), (1, 1), (30, 1), (31, 1))
    places = {"A": (0, 0), "B": (1, 1), "C": (31, 1), "Off the map": (41, 1)}
    rows = [
        dict(zip(("name", "lat", "lon"), (name, *at(*place)), strict=True))
        for name, place in places.items()
    ]
    app.with_shops(rows).open("plan").set("Measure distances", "streets")
    app.upload("Street file", "town.osm", Path(town.write(tmp_path / "town.osm")).read_bytes())
    app.press("Plan routes").wait()
    assert app.metric("Total distance") == "~1.2 km"
    assert app.metric("Longest / shortest rep") == r"\~1.0 km / 200 m"
    legend = "".join(element.proto.body for element in app.at.get("html"))
    assert "<td>~1.0 km</td>" in legend and "<td>200 m</td>" in legend
    assert sum(leg.startswith("~") for leg in app.table("Arrival")["Trip there"]) == 1
    assert "Dotted legs" in app.text and "Off the map" in app.text
    app.open("plan").press("Plan routes").wait().open("history")
    assert app.metric("Total distance") == "~1.2 km"


def test_what_cannot_be_planned_is_explained(app):
    app.planned(reps=13)
    assert "more reps (13) than shops (12)" in app.text and app.project.plans() == []


def test_a_run_outlives_its_tab_and_stopping_keeps_the_best(app, monkeypatch):
    found = threading.Event()
    offer = runner.BackgroundJob.offer
    monkeypatch.setattr(
        runner.BackgroundJob, "offer", lambda job, best: (offer(job, best), found.set())
    )
    runner.find("compiling").wait(PATIENCE)
    found.clear()
    app.with_shops(iterations=None, seconds=PATIENCE).open("plan").press("Plan routes")
    assert found.wait(PATIENCE)
    reloaded = App(project=app.project.id).open("routes")
    assert "Best so far" in reloaded.text
    reloaded.press("Stop and keep the best").wait(work.PLANNING)
    assert reloaded.metric("Visits") == "12"


def test_four_tabs_planning_at_once_all_finish(app, monkeypatch):
    together, solve = threading.Barrier(4), planner.plan

    def plan_together(*arguments, **options):
        together.wait(PATIENCE)
        return solve(*arguments, **options)

    monkeypatch.setattr(planner, "plan", plan_together)
    tabs = {40: app, 41: App(), 42: App(), 43: App()}
    for count, tab in tabs.items():
        tab.with_shops(shop_rows(count), iterations=5_000, threads=2).open("plan")
        tab.press("Plan routes")
    assert [tab.wait().metric("Visits") for tab in tabs.values()] == list(map(str, tabs))


def test_the_country_is_suggested_and_applied_only_when_asked(app):
    new_year = dt.date(2027, 1, 1)
    app.with_shops(days="mon-fri", start_date=new_year - dt.timedelta(4)).open("plan")
    assert "in Argentina. Reps would be sent out on: Friday 2027-01-01" in app.text
    assert app.project.settings.country is None
    app.press("Use its public holidays").set("Region", "C").press("Plan routes").wait()
    assert app.plan.settings.country == "AR-C"
    assert new_year not in {route.day for route in app.plan.routes if route.visits}
    assert "No visits on: Friday 2027-01-01" in app.open("plan").text
    assert app.set("Public holidays of", "PT").project.settings.country == "PT"
