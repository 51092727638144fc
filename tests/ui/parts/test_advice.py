from tests.ui.samples import as_csv

BUSY = {"shift": "09:00-11:00", "service_min": 60.0}
NAMES = ["Ana", "Bruno", "Carla", "Diego", "Elena", "Fede"]


def test_advice_is_applied_and_undone(app):
    before = app.with_shops(**BUSY).open("plan").project.settings
    assert "12 visits need about" in app.text and "--" not in app.text
    app.press("Apply")
    assert app.project.settings.days and "Applied: Plan" in app.text
    assert "visits need about" not in app.text
    app.set("Random seed", 7).press("Undo")
    assert (app.project.settings.days, app.project.settings.seed) == (before.days, 7)
    assert "12 visits need about" in app.text and "Undo" not in app.labels()


def test_undo_goes_once_the_same_thing_is_changed_by_hand(app):
    app.with_shops(**BUSY).open("plan").press("Apply").set("Plan for", 0)
    assert "Undo" not in app.labels()


def test_a_smaller_team_is_named_and_the_list_comes_back_whole(app):
    data = as_csv([{"name": name, "phone": "555"} for name in NAMES])
    app.with_shops(shift="09:00-18:00").open("team").upload("A list with", "team.csv", data)
    team = app.project.team
    app.open("plan").press("Apply")
    assert len(app.project.team) < len(NAMES) and "Leaving: " in app.text
    app.press("Undo")
    assert (app.project.team, app.project.blob("team-file")) == (team, data)


def test_a_replan_gets_advice_too(app):
    app.planned(**BUSY).open("replan").press("Apply")
    assert app.project.settings.days and "Undo" in app.labels()
