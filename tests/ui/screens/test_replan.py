import datetime as dt

from tests.ui.app import MONDAY, App, rep_of
from tests.ui.samples import as_csv, shop_rows


def test_changes_are_shown_before_planning_and_after(app):
    before = rep_of(app.planned(days="mon-fri").plan)
    rows = shop_rows(13)[1:]
    rows[0]["lat"] = "-34.602"
    app.open("replan").upload("The new list", "next.csv", as_csv(rows))
    assert [app.metric(name) for name in ("Opened", "Closed down", "Moved")] == ["1", "1", "1"]
    app.set("Keep", "order").press("Re-plan routes").wait()
    assert app.plan.days[0] == MONDAY + dt.timedelta(7)
    assert all(before.get(shop, rep) == rep for shop, rep in rep_of(app.plan).items())
    changes = dict(app.table("Change")[["Shop", "Change"]].values)
    assert (changes["Shop 1"], changes["Shop 13"]) == ("Removed", "Added")


def test_a_week_under_way_is_mended(app):
    first = app.planned(days="mon-wed").plan
    missed = next(r for r in first.routes if r.day == MONDAY).visits[0].shop_id
    tuesday = MONDAY + dt.timedelta(1)
    app.open("replan").set("Starting on", MONDAY).set("Freeze", [f"|{MONDAY}"])
    app.set("Who is off sick", ["Rep 2"]).set("Rep 2 is away on", [str(tuesday)])
    app.set("Single visits", [f"{missed}|{MONDAY}"])
    reloaded = App(project=app.project.id).open("replan").press("Re-plan routes").wait()
    routes = {(route.rep, route.day): route for route in reloaded.plan.routes if route.visits}
    assert routes["Rep 2", MONDAY] in first.routes
    assert ("Rep 2", tuesday) not in routes
    later = [v.shop_id for (_, day), route in routes.items() if day > MONDAY for v in route.visits]
    assert missed in later


def test_it_starts_from_the_published_plan_and_not_from_a_later_try(app):
    app.planned().open("export").press("Publish").open("plan").press("Plan routes").wait()
    assert app.open("replan").widget("Start from").value == 1


def test_cover_for_tied_shops_can_be_allowed(app):
    rows = [row | {"rep": f"Rep {at % 2 + 1}"} for at, row in enumerate(shop_rows(6))]
    assert not app.planned(rows, days="mon-tue").plan.settings.cover_tied
    app.open("replan").set("Colleagues may cover", True).press("Re-plan routes").wait()
    assert app.plan.settings.cover_tied


def test_tied_shops_are_covered_if_that_is_allowed_and_marked_so(app):
    rows = [row | {"rep": f"Rep {at % 2 + 1}"} for at, row in enumerate(shop_rows(6))]
    app.planned(rows, days="mon-tue").open("replan").set("Who is off sick", ["Rep 2"])
    app.set("Colleagues may cover", True).press("Re-plan routes").wait()
    marks = dict(app.table("Exception")[["Shop", "Exception"]].values)
    covered = {shop for shop, mark in marks.items() if "Cover for Rep 2" in mark}
    assert covered == {"Shop 2", "Shop 4", "Shop 6"}


def test_mending_a_week_keeps_its_absences_until_they_are_taken_back(app):
    def working():
        return {route.rep for route in app.plan.routes if route.visits}

    second = MONDAY + dt.timedelta(7)
    app.planned(days="mon-tue").open("replan").set("Who is off sick", ["Rep 2"])
    app.press("Re-plan routes").wait().open("replan")
    assert app.widget("Who is off sick").value == []
    app.set("Starting on", second).press("Re-plan routes").wait()
    assert working() == {"Rep 1"}
    app.open("replan").set("Starting on", second).set("Who is off sick", [])
    app.press("Re-plan routes").wait()
    assert working() == {"Rep 1", "Rep 2"}


def test_rolling_weeks_with_other_shops_are_not_called_the_same(app):
    rows = [row | {"every_days": 28} for row in shop_rows()]
    app.planned(rows, rolling=True, days="mon-fri").open("export").press("Publish")
    app.open("replan").press("Re-plan routes").wait()
    assert "Other shops are due" in app.text and "the same rep and days" not in app.text
