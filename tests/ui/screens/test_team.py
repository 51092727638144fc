from tests.ui.samples import as_csv


def test_a_rule_is_added_as_a_column_and_typed_in(app):
    app.with_shops().open("team").set("How many reps?", 3).press("Type them in a table")
    app.set("Add a column for a rule", "capacity")
    edits = {"edited_rows": {0: {"column 0": "Ana", "column 1": "40"}}}
    app.at.session_state[app.at.data_editor[0].key] = edits
    team = [(rep.name, rep.capacity) for rep in app.run().project.team]
    assert team == [("Ana", 40), ("Rep 2", None), ("Rep 3", None)]


def test_a_bad_row_holds_up_planning_until_it_is_fixed(app):
    rows = [{"name": "Ana", "shift_start": "soon"}, {"name": "Bea", "shift_start": "9:00"}]
    app.with_shops().open("team").upload("one row for each rep", "team.csv", as_csv(rows))
    assert "Plan routes" not in app.open("plan").labels()
    app.press("Go to Team").set("Row 2, shift", "8:30")
    assert app.project.team[0].shift_start == 8.5 * 3600


def test_the_working_day_is_checked_before_it_is_saved(app):
    app.with_shops().open("team").set("Working hours", "all the time")
    assert app.errors and app.project.settings.shift is None
    settings = app.set("Working hours", "8-14").set("Common", "-34.6, -58.4").project.settings
    assert (settings.shift, settings.depot) == ("8-14", (-34.6, -58.4))
