from fieldroutes import store
from fieldroutes.planning import plan_file
from tests.ui.app import App


def test_a_download_is_restored_as_a_new_project(app):
    app.planned()
    restored = App().upload("Fieldroutes wrote", *app.project.download())
    assert restored.project.id != app.project.id
    assert restored.title == "Routes" and restored.plan == app.plan
    assert "12 of 12" in restored.open("shops").text


def test_a_plan_file_opens_ready_to_be_replanned(app):
    text = plan_file.dumps(app.planned().plan)
    opened = App().upload("Fieldroutes wrote", "plan.json", text.encode())
    assert "The shops are the same" in opened.open("replan").text
    assert opened.press("Re-plan routes").wait().plan.changes == ()


def test_a_damaged_file_makes_no_project(app):
    assert app.upload("Fieldroutes wrote", "a.fieldroutes", b"rubbish").errors
    assert app.upload("Fieldroutes wrote", "plan.json", b"{").errors
    assert store.list_projects() == []


def test_a_project_is_renamed_and_deleted(app):
    app.press("Start a project").open("projects")
    app.at.text_input[1].set_value("North")
    assert app.run().project.name == "North"
    app.set("I want to delete", True).press("Delete")
    assert store.list_projects() == []
