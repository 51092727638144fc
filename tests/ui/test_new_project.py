from fieldroutes.ui import lunch
from tests.ui.samples import as_csv, shop_rows


def start(app, rows):
    return app.press("Start a project").upload("Excel, CSV", "shops.csv", as_csv(rows))


def spread_out():
    return [row | {"lat": -34 - 0.04 * n} for n, row in enumerate(shop_rows())]


def test_a_new_project_has_a_real_week_and_says_so(app):
    start(app, spread_out()).open("team").open("plan")
    for words in ("Monday to Friday", "09:00-18:00", "45 minutes for lunch", "by car"):
        assert words in app.text
    plan = app.set("Iterations", 200).press("Plan routes").wait().plan
    assert (len(plan.days), plan.settings.balance, plan.settings.mode) == (5, "time", "drive")
    assert [rep.break_min for rep in plan.team] == [45]
    assert "Chosen for you" not in app.open("plan").text
    app.open("team").set("Minutes for lunch", 0).open("replan").press("Re-plan routes").wait()
    assert [rep.break_min for rep in app.plan.team] == [0]


def test_the_mode_follows_the_list_until_the_user_chooses(app):
    assert start(app, shop_rows()).project.settings.mode == "walk"
    app.open("team").open("plan").set("Reps travel", "bike")
    app.open("shops").upload("Excel, CSV", "far.csv", as_csv(spread_out()))
    assert app.project.settings.mode == "bike"


def test_lunch_is_only_for_reps_without_a_day_of_their_own(app):
    team = [{"name": "Ana"}, {"name": "Bruno", "shift_start": "09:00", "shift_end": "13:00"}]
    start(app, shop_rows()).open("team").upload("A list with", "team.csv", as_csv(team))
    app.open("plan").set("Iterations", 200).press("Plan routes").wait()
    assert [rep.break_min for rep in app.plan.team] == [45, 0]


def test_an_older_project_keeps_its_settings(app):
    app.with_shops(spread_out()).open("team").open("plan")
    project = app.project
    assert (project.settings.mode, project.state(lunch.STATE)) == ("walk", None)
    assert "Chosen for you" not in app.text
