def test_methods_are_ranked_and_shown_side_by_side(app):
    app.with_shops().open("methods").set("Methods", ["best", "nearest-neighbour"])
    table = app.press("Compare").wait("methods").table("Cost")
    assert set(table["Method"]) == {"best", "nearest-neighbour"}
    assert table["Above the best (%)"][0] == 0
    assert {"On the left", "On the right"} <= set(app.labels())


def test_the_experiment_is_charted(app):
    app.with_shops().open("methods").press("Run the experiment").wait("experiment")
    assert app.errors == [] and len(app.at.get("vega_lite_chart")) == 1
