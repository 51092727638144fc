import pytest

from fieldroutes.ui.screens import shops
from tests.ui.app import App

PAGES = ["shops", "team", "territories", "plan", "routes", "replan", "export", "visits"]
PAGES += ["size", "history", "methods"]


def test_every_page_says_what_to_do_before_there_is_anything(app):
    assert "Start or open a project first" in app.open("routes").text
    app.press("Go to Projects").press("Start a project")
    for name in PAGES[2:]:
        assert any(label.startswith("Go to") for label in app.open(name).labels()), name


@pytest.mark.parametrize(("language", "word"), [("es", "Comercios"), ("pt", "Lojas")])
def test_every_page_shows_in_each_language(app, language, word):
    app.planned(days="mon-tue").set("Language", language)
    assert app.open("shops").title == word
    for name in PAGES:
        assert app.open(name).errors == []


def test_a_reload_finds_the_project_and_the_preferences(app):
    app.with_shops().set("Distances", "mi").set("Language", "pt")
    again = App(**app.at.query_params).open("shops")
    assert "12 de 12 lojas" in again.text
    assert App().at.session_state["units"] == "mi"


def test_an_address_with_no_such_project_gets_a_message():
    tab = App(project="../gone", language="xx")
    assert len(tab.errors) == 1 and "Plan the demo" in tab.labels()


def test_a_fault_of_ours_shows_no_traceback(app, monkeypatch):
    app.press("Start a project")
    monkeypatch.setattr(shops, "show", lambda: 1 / 0)
    app.at.run()
    assert not app.at.exception
    assert "Something went wrong" in app.text and "ZeroDivision" not in app.text


@pytest.mark.parametrize(
    ("choice", "reps"), [("Load the newer version", 3), ("Save mine over it", 4)]
)
def test_two_tabs_never_overwrite_each_other_silently(app, choice, reps):
    app.with_shops().open("team")
    other = App(project=app.project.id).open("team")
    app.set("How many reps?", 3)
    other.set("How many reps?", 4)
    assert "changed in another tab" in other.text and app.project.settings.reps == 3
    other.press(choice)
    assert app.project.settings.reps == other.widget("How many reps?").value == reps
    assert app.run().widget("How many reps?").value == reps


def test_a_tile_server_needs_its_attribution(app):
    app.set("Map background", "own").set("Tile address", "http://127.0.0.1/{z}/{x}/{y}.png")
    assert "needs an attribution" in app.text
    assert app.set("Attribution", "Our maps").errors == []
