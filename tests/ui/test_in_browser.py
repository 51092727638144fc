"""The dashboard as a dispatcher meets it: in Chromium, with no network."""

import pytest

from fieldroutes import Settings, read_shops, store
from fieldroutes.engine.solver import warm_up
from tests.ui.samples import HOSTILE, as_csv, read_csv, shop_rows
from tests.ui.served import Dispatcher, dashboard

VIEW = "() => [Fieldroutes.map.getZoom(), Fieldroutes.map.getCenter().lat.toFixed(5)]"


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("dashboard")


@pytest.fixture(scope="module")
def url(home):
    warm_up()  # once for this process and the server
    with dashboard(home) as address:
        yield address
    assert "Traceback" not in (home / "server.log").read_text()


def start_project(user, rows):
    user.press("Start a project")
    user.arrives("Shops")
    user.upload("shops.csv", as_csv(rows))
    user.sees("ready to plan")


def test_the_demo_is_on_the_map_after_one_click(page, url):
    user = Dispatcher(page, url)
    user.press("Plan the demo")
    stops = user.routes_drawn(300)
    assert len({stop["route"] for stop in stops}) == 10
    assert page.errors == []
    assert all(blocked.startswith("https://tile.openstreetmap.org/") for blocked in page.blocked)


def test_the_whole_week(page, url):
    user, rows = Dispatcher(page, url), shop_rows()
    start_project(user, [rows[0] | {"lat": "134"}, *rows[1:]])
    user.type("Row 2, lat", rows[0]["lat"])
    user.sees("12 of 12 shops")
    user.drawn("pin", 12)

    user.press("Next: the team")
    user.arrives("Team")
    user.type("How many reps?", "2")
    user.press("Next: the plan")
    user.choose("Plan for", "A week")
    user.sees("Working days")
    user.press("Plan routes")
    user.routes_drawn(12)

    user.map().evaluate("Fieldroutes.map.zoomOut(0.5, {animate: false}) && null")
    view = user.map().evaluate(VIEW)
    user.click_shop("S1")
    user.sees("As stop number")
    other = "Rep 2" if page.get_by_text("Rep 1, ").count() else "Rep 1"
    user.choose("To rep", other)
    user.press("Move")
    user.sees("No rule is broken")
    user.settle()
    assert user.map().evaluate(VIEW) == view

    user.press("Next: export")
    user.press("Publish")
    user.sees("· published")
    visits = {row["shop_id"]: row for row in read_csv(user.download("Table of visits (CSV)"))}
    assert len(visits) == 12 and visits["S1"]["rep"] == other
    assert user.download("Sheets to print (PDF)").startswith(b"%PDF")

    page.reload()
    user.sees("Moved Shop 1")
    user.press("Next week: re-plan")
    user.arrives("Re-plan")
    user.upload("next week.csv", as_csv([rows[0], *shop_rows(14)[2:]]))
    page.get_by_test_id("stMetric").filter(has_text="Opened").get_by_text("2").wait_for()
    user.press("Re-plan routes")
    user.routes_drawn(13)
    user.sees("Shops that keep their rep")
    user.open("Export")
    changes = {row["shop_id"]: row["change"] for row in read_csv(user.download("Changes (CSV)"))}
    assert (changes["S2"], changes["S13"], changes["S14"]) == ("removed", "added", "added")
    assert page.errors == []


def test_names_appear_as_typed_and_a_lasso_picks_shops(page, url):
    user, shortcuts = Dispatcher(page, url), ":smile: :red[x] a -> b www.shop.example"
    names = [*HOSTILE, shortcuts]
    rows = [row | {"name": name} for row, name in zip(shop_rows(), names, strict=False)]
    start_project(user, rows)
    user.open("Team")
    user.upload("team.csv", as_csv([{"name": name} for name in HOSTILE[2:4]]))
    user.sees("Reps on the team: 2")
    user.press("Next: the plan")
    user.press("Plan routes")
    user.routes_drawn(len(rows))
    for rep in HOSTILE[2:4]:
        page.locator(".legend").get_by_text(rep, exact=True).wait_for()

    user.click_shop("S1")
    user.map().locator(".fr-tooltip").get_by_text(HOSTILE[0]).wait_for()
    user.sees("As stop number")
    user.draw_round_everything()
    user.sees("Hand over")
    listed = page.get_by_test_id("stCaptionContainer").filter(has_text=HOSTILE[0]).first
    assert listed.inner_text().replace("\u2060", "") == ", ".join(names)
    assert listed.locator("a, strong, em, code, .katex").count() == 0
    assert [frame.evaluate("window.hacked") for frame in page.frames] == [None] * len(page.frames)
    assert page.errors == []


def test_four_tabs_planning_at_once_all_finish(new_page, url, home, monkeypatch):
    monkeypatch.setenv("FIELDROUTES_HOME", str(home))
    users = []
    for number in range(4):
        project = store.create_project(f"Tab {number}")
        # A search that only the Stop button ends, so that all four surely run together.
        settings = Settings(reps=2, seconds=3600, threads=1)
        project.save(shops=read_shops(as_csv(shop_rows(40 + number))), settings=settings)
        users.append(Dispatcher(new_page(), f"{url}/plan?project={project.id}"))
    for user in users:
        user.button("Plan routes").wait_for()
    for user in users:
        user.press("Plan routes")
    for user in users:
        user.sees("Best so far")
    for user in users:
        user.button("Stop and keep the best").click()
    for number, user in enumerate(users):
        user.routes_drawn(40 + number)
