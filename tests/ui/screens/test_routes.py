import datetime as dt
from dataclasses import replace

from fieldroutes.model.plan import Pin, ShopHistory
from tests.ui.app import MONDAY, rep_of
from tests.ui.samples import shop_rows


def other_rep(app, shop_id):
    return next(rep.name for rep in app.plan.team if rep.name != rep_of(app.plan)[shop_id])


def on_show(app, plan):
    project = app.project
    project.save(states={"shown": project.add_plan(plan).id})
    return app.open("routes")


def test_figures_and_stops_are_filtered_together(app):
    app.planned(days="mon-tue").set("Reps", ["Rep 2"]).set("Day", MONDAY)
    (route,) = (r for r in app.plan.routes if (r.rep, r.day) == ("Rep 2", MONDAY))
    assert app.metric("Visits") == str(len(route.visits))
    assert list(app.table("Arrival")["Shop"]) == [f"Shop {v.shop_id[1:]}" for v in route.visits]


def test_distances_follow_the_units(app):
    metres = app.planned().plan.metres
    assert app.metric("Total distance") == f"{metres / 1000:.1f} km"
    assert app.set("Distances", "mi").metric("Total distance") == f"{metres / 1609.344:.1f} mi"


def test_visits_left_out_come_with_their_reasons(app):
    rows = shop_rows()
    rows[0]["skills"] = "cold chain"
    (row,) = app.planned(rows).table("Reason").to_dict("records")
    assert (row["Shop"], row["Kind"]) == ("Shop 1", "Impossible even alone")
    assert "cold chain" in row["Reason"] + row["What to do"]


def test_an_edit_is_checked_at_once_and_can_be_mended_or_undone(app):
    first, rep = app.planned(max_stops=6).plan, other_rep(app, "S1")
    app.set("Find a shop", "S1").fill("To rep", rep).press("Move")
    assert rep_of(app.plan)["S1"] == rep
    assert "This change: +" in app.text and "7" in app.errors[0]
    app.press("Re-optimise").wait()
    assert rep_of(app.plan)["S1"] == rep and app.errors == []
    assert app.press("Undo").press("Undo").plan == first
    assert "Undo" not in app.labels()


def test_several_shops_are_handed_over(app):
    app.planned().set("Find a shop", "hop 1").fill("To rep", "Rep 2").press("Hand over")
    assert {rep_of(app.plan)[shop] for shop in ("S1", "S10", "S11", "S12")} == {"Rep 2"}


def test_a_shop_is_pinned_and_unpinned(app):
    app.planned().set("Find a shop", "S1").press("Pin")
    assert app.plan.pins == (Pin("S1", rep_of(app.plan)["S1"]),)
    assert app.press("Remove the pins").plan.pins == ()


def test_a_level_of_fairness_can_be_picked(app):
    app.planned().press("Plan at five settings").wait("fairness-1")
    app.set("Setting", 0).press("Use this plan")
    assert app.plan.settings.fairness == app.project.settings.fairness == 0


def test_the_saving_against_the_lists_own_assignment(app):
    rows = [row | {"rep": "Ana" if at < 6 else "Bea"} for at, row in enumerate(shop_rows())]
    listed = app.planned(rows).plan.metres
    app.press("Work out the saving").wait("saving-1").press("Use the new sharing")
    assert app.plan.metres < listed / 2


def test_cover_is_marked_and_can_be_seen_alone(app):
    plan = app.planned().plan
    assert not [label for label in app.labels() if "Only cover" in label]
    route, *others = plan.routes
    covered = replace(route.visits[0], cover_for="*Ana*")
    route = replace(route, visits=(covered, *route.visits[1:]))
    assert "cover for a colleague: 1." in on_show(app, replace(plan, routes=(route, *others))).text
    stops = app.set("Only cover", True).table("Exception")[["Shop", "Exception"]]
    assert stops.values.tolist() == [[f"Shop {covered.shop_id[1:]}", "Cover for *Ana*"]]


def test_coverage_has_the_most_urgent_shops_first(app):
    rows = [row | {"rep": f"Rep {at % 2 + 1}"} for at, row in enumerate(shop_rows(4))]
    plan = app.planned(rows, days="mon-fri").plan

    def due(rep, days):
        return ShopHistory(rep, MONDAY - dt.timedelta(20), due=MONDAY + dt.timedelta(days))

    history = {"S1": due("Rep 1", 30), "S2": due("Rep 2", 2), "S3": due("Rep 1", -5)}
    routes = tuple(
        replace(route, visits=tuple(visit for visit in route.visits if visit.shop_id != "S1"))
        for route in plan.routes
    )
    settings = replace(plan.settings, rolling=True)
    on_show(app, replace(plan, settings=settings, routes=routes, history=history))
    table = app.table("Status")
    assert table[["Shop", "Status"]].values.tolist() == [
        ["Shop 3", "Overdue"],
        ["Shop 4", "Never visited"],
        ["Shop 2", "Due"],
        ["Shop 1", "Not due yet"],
    ]
    assert table["Days overdue"][0] == 5 and app.metric("Overdue") == "1"
    assert list(app.set("Reps", ["Rep 1"]).table("Status")["Shop"]) == ["Shop 3", "Shop 1"]
    assert list(app.set("Only those not in", True).table("Status")["Shop"]) == ["Shop 1"]


def test_a_shop_that_is_not_due_can_be_found_and_added(app):
    rows = [
        row | {"every_days": 42, "last_visit": MONDAY - dt.timedelta(50)} for row in shop_rows()
    ]
    rows[11]["last_visit"] = MONDAY - dt.timedelta(3)
    owner = app.planned(rows, rolling=True, days="mon-tue").plan.history["S12"].owner
    app.set("Find a shop", "hop 1").fill("To rep", owner).press("Hand over")
    assert "S12" not in rep_of(app.plan)
    assert "Last visit: Friday 2027-02-26" in app.set("Find a shop", "S12").text
    app.press("Add to this plan")
    assert rep_of(app.plan)["S12"] == owner and app.errors == []
    assert rep_of(app.press("Re-optimise").wait().plan)["S12"] == owner
