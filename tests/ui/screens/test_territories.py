import json
from collections import Counter
from dataclasses import replace

from tests.ui.app import rep_of
from tests.ui.samples import as_csv, shop_rows

WEST = {f"S{number}" for number in range(1, 13, 2)}


def owners(app):
    return app.project.territories.listed


def drawn(app, rows=None, **settings):
    app.with_shops(rows, **settings).open("territories")
    return app.press("Draw territories").wait("territories")


def hand_over(app, shop):
    other = "Rep 2" if owners(app)[shop] == "Rep 1" else "Rep 1"
    app.set("Find a shop", shop).set("To rep", other).press("Hand over")
    return other


def test_they_are_drawn_edited_and_undone(app):
    first = owners(drawn(app))
    assert {shop for shop, rep in first.items() if rep == first["S1"]} == WEST
    other = hand_over(app, "S1")
    assert owners(app) == first | {"S1": other} and f"Gave Shop 1 to {other}" in app.text
    assert sorted(app.table("Over/under")["Shops"]) == [5, 7] and "are uneven" in app.text
    assert owners(app.press("Remove the territories")) == {}
    assert owners(app.press("Undo").press("Undo")) == first
    assert owners(app.press("Undo")) == {} and "Undo" not in app.labels()


def test_plans_keep_to_them_unless_told_not_to(app):
    hand_over(drawn(app, balance="none"), "S1")
    app.open("plan").press("Plan routes").wait()
    assert rep_of(app.plan) == owners(app) and "in the territories" in app.text
    hand_over(app.open("territories"), "S2")
    assert rep_of(app.open("replan").press("Re-plan routes").wait().plan) == owners(app)
    assert app.plan.firm_owners
    app.open("replan").set("Keep to the saved", False).press("Re-plan routes").wait()
    assert not app.plan.firm_owners
    app.open("plan").press("Plan routes").wait()
    assert rep_of(app.plan)["S1"] == rep_of(app.plan)["S3"] and owners(app)


def test_they_follow_a_new_list(app):
    first = owners(drawn(app))
    rows = [row | {"id": f"N{row['id']}"} for row in shop_rows(13)[1:]]
    app.open("shops").upload("Excel, CSV", "next.csv", as_csv(rows)).open("territories")
    assert owners(app) == {f"N{shop}": rep for shop, rep in first.items() if shop != "S1"}
    assert "nearest territory (1): Shop 13" in app.text
    assert list(app.table("Over/under")["Shops"]) == [6, 6]


def test_a_newcomer_gets_proposals_and_a_place_to_start(app):
    first = owners(drawn(app))
    app.open("team").set("How many reps?", 3).open("plan")
    assert "Has no territory yet: Rep 3" in app.text
    app.press("Go to Territories").open("territories").press("Show proposals").wait("proposals")
    assert "Shops that change rep" in app.text and "Rep 3 would best start near" in app.text
    app.press("Use this one")
    assert set(owners(app).values()) == {"Rep 1", "Rep 2", "Rep 3"}
    assert "Show proposals" not in app.labels()
    assert owners(app.press("Undo")) == first


def test_after_a_rep_leaves_the_plan_gives_the_territories_to_share_out(app):
    app.planned(reps=3).open("team").set("How many reps?", 2).open("replan")
    assert "The team has changed" in app.text
    app.open("territories").press("Take from the present plan")
    assert owners(app) == rep_of(app.plan) and "not on the team: Rep 3" in app.text
    app.press("Show proposals").wait("proposals").press("Use this one")
    assert Counter(owners(app).values()) == {"Rep 1": 6, "Rep 2": 6}


def test_a_successor_takes_a_whole_territory(app):
    first = owners(drawn(app))
    team = as_csv([{"name": "Rep 1"}, {"name": "Ana"}])
    app.open("team").upload("A list with", "team.csv", team).open("territories")
    app.set("Pick all the shops", "Rep 2").set("To rep", "Ana").press("Hand over")
    assert owners(app) == {shop: rep.replace("Rep 2", "Ana") for shop, rep in first.items()}


def test_a_table_is_shown_before_it_is_used_and_a_bad_file_changes_nothing(app):
    first = owners(drawn(app))
    rows = [{"shop_id": shop, "rep": "rep 2"} for shop in ("S1", "S2", "GONE")]
    app.upload("A territories.csv", "mine.csv", as_csv(rows))
    assert "2 of your 12" in app.text and "GONE" in app.text and owners(app) == first
    app.press("Use these territories")
    assert list(app.table("Over/under")["Shops"]) == [0, 12]
    for name in ("junk.csv", "junk.zip"):
        assert len(app.upload("A territories.csv", name, b"\x00\x01junk").errors) == 1
    assert owners(app.press("Undo")) == first


def test_areas_give_owners_and_those_named_otherwise_stay_whole(app):
    def area(name, west, east, north):
        ring = [[west, -35], [east, -35], [east, north], [west, north], [west, -35]]
        shape = {"type": "Polygon", "coordinates": [ring]}
        return {"type": "Feature", "properties": {"rep": name}, "geometry": shape}

    features = [area("Rep 1", -59, -58.41, -34), area("East", -58.41, -58, -34.595)]
    data = json.dumps({"type": "FeatureCollection", "features": features}).encode()
    app.with_shops().open("territories").upload("A territories.csv", "mine.geojson", data)
    assert "Shop 12: It lies outside" in app.text and "not on the team: East" in app.text
    app.press("Use these territories")
    assert Counter(owners(app).values()) == {"Rep 1": 6, "East": 5}


def test_value_is_offered_if_the_list_has_it_and_shown_in_proposals(app):
    rows = [row | {"value": 300 if n < 4 else 100} for n, row in enumerate(shop_rows())]
    app.with_shops(rows).open("territories").set("an even share of", ["visits", "value"])
    app.press("Draw territories").wait("territories")
    assert app.project.territories.even == ("visits", "value")
    assert list(app.table("Over/under")["Value"]) == [1000, 1000]
    hand_over(app, "S1")
    assert "Value that changes rep" in app.press("Show proposals").wait("proposals").text
    edited = owners(app)
    assert owners(app.press("Keep them as they are")) == edited and "Find a shop" in app.labels()


def test_streets_that_cannot_be_had_get_a_message_and_do_not_block_planning(app, tmp_path):
    drawn(app).at.session_state["project"].save(
        settings=replace(app.project.settings, travel="streets", osm=str(tmp_path / "none.osm"))
    )
    assert len(app.run().wait("market").errors) == 1 and "Try again" in app.labels()
    assert app.open("plan").errors == [] and "Keep to the saved territories" in app.labels()
