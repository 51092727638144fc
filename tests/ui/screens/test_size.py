def test_the_answer_can_be_taken_up_and_undone(app):
    app.with_shops(shift="09:00-12:30", service_min=60.0).open("size")
    app.press("Work it out").wait("sizing")
    assert "has 4 reps" in app.text and "You have 2" in app.text  # three visits each
    sizes = app.table("Does the work").set_index("Reps")["Does the work"]
    assert (sizes[3], sizes[4]) == ("No", "Yes")
    assert app.press("Use a team of that size").project.settings.reps == 4
    assert app.press("Undo").project.settings.reps == 2

    app.open("team").set("Working hours", "09:00-18:00").open("size")
    assert "have changed since" in app.text and "Use a team of that size" not in app.labels()


def test_it_needs_no_team(app):
    app.with_shops(reps=None).open("size").press("Work it out").wait("sizing")
    assert "One rep can do the work" in app.text and "--shift" not in app.text
    assert app.press("Use a team of that size").project.settings.reps == 1
