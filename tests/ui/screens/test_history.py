def test_plans_are_compared_published_and_deleted(app):
    app.planned().set("Find a shop", "hop 1").fill("To rep", "Rep 2").press("Hand over")
    app.open("history")
    assert set(app.table("To rep")["To rep"]) == {"Rep 2"}
    app.press("Publish").set("Plan", 1).press("Delete this plan for good")
    assert [(info.id, info.published) for info in app.project.plans()] == [(2, True)]
