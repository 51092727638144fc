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
