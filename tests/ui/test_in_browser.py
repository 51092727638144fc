"""The dashboard as a dispatcher meets it: in Chromium, with no network."""

import datetime as dt

import pytest

from fieldroutes.engine.solver import warm_up
from tests.browser import offline_page
from tests.loopback import LoopbackServer, QuietHandler
from tests.ui.samples import HOSTILE, as_csv, read_csv, shop_rows
from tests.ui.served import Dispatcher, dashboard

VIEW = "() => [Fieldroutes.map.getZoom(), Fieldroutes.map.getCenter().lat.toFixed(5)]"


class NoTiles(QuietHandler):
    def do_GET(self):
        self.server.asked = True
        self.answer(404, b"", {})


@pytest.fixture(scope="module")
def tiles():
    with LoopbackServer(NoTiles) as server:
        server.asked = False
        yield server


@pytest.fixture(scope="module")
def url(tmp_path_factory, tiles):
    warm_up()  # once for this process and the server
    home = tmp_path_factory.mktemp("dashboard")
    with dashboard(
        home,
        FIELDROUTES_TILES=tiles.url + "/{z}/{x}/{y}.png",
        FIELDROUTES_TILES_ATTRIBUTION="Made-up tiles",
    ) as address:
        yield address
    assert "Traceback" not in (home / "server.log").read_text()


@pytest.fixture(scope="module")
def tab(chromium, url):
    """One for all the tests: loading Streamlit's scripts costs more than most of their steps."""
    return Dispatcher(offline_page(chromium, reduced_motion="reduce"), url)


@pytest.fixture
def user(tab):
    tab.page.get_by_test_id("stSidebarNav").get_by_text("Projects", exact=True).click()
    tab.arrives("Short, fair routes for your reps")
    yield tab
    assert tab.page.errors == tab.page.blocked == []


def start_project(user, rows):
    user.press("Start a project")
    user.arrives("Shops")
    user.upload("shops.csv", as_csv(rows))
    user.sees("ready to plan")


def test_the_demo_is_on_the_map_after_one_click(user, tiles):
    user.press("Plan the demo")
    stops = user.routes_drawn(300)
    assert len({stop["route"] for stop in stops}) == 10
    user.map().get_by_text("Made-up tiles").wait_for()
    assert tiles.asked


def test_the_whole_week(user):
    page, rows = user.page, shop_rows()
    start_project(user, [rows[0] | {"lat": "134"}, *rows[1:]])
    user.type("Row 2, lat", rows[0]["lat"])
    user.sees("12 of 12 shops")
    user.drawn("pin", 12)

    user.press("Next: the team")
    user.arrives("Team")
    user.type("How many reps?", "2")
    user.press("Next: the plan")
    user.sees("Chosen for you: a week")
    user.sees("Working days")
    user.press("Plan routes")
    user.routes_drawn(12)
    user.choose("Reps", "Rep 2")
    user.drawn("stop", 6)
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Clear all").click()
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


def report_and_replan(user):
    """Of eight published visits, one is found closed and one missed. Gives those two rows."""
    page = user.page
    user.press("Next: export")
    user.press("Publish")
    user.sees("· published")
    closed, *_, missed = read_csv(user.download("Table of visits (CSV)"))

    user.open("Visit log")
    report = {"shop_id": closed["shop_id"], "date": closed["day"], "outcome": "closed"}
    user.upload("visits.csv", as_csv([report | {"note": HOSTILE[5]}]))
    user.sees(HOSTILE[5])
    user.press("Take off the list")
    user.sees("Taken off the list as closed: 1")
    user.tab("Tick off by hand")
    user.type(f"Note on {missed['name']}", "Flat tyre")
    ticks = page.get_by_role("radiogroup", name=f"Outcome at {missed['name']}")
    ticks.get_by_role("radio", name="Visited", exact=True, checked=True).wait_for(state="attached")
    ticks.get_by_text("Not visited").click()
    user.tab("Planned and made")
    (week,) = read_csv(user.download("Planned and made (CSV)"))
    assert [week[name] for name in ("planned", "made", "missed", "closed")] == ["8", "6", "1", "1"]
    assert "Flat tyre" in [row["note"] for row in read_csv(user.download("The whole log (CSV)"))]

    user.press("Next: re-plan")
    user.sees("come back by themselves: 1")
    user.press("Re-plan routes")
    return closed, missed


def test_a_week_with_reports(user):
    monday = dt.date(2024, 1, 1)  # long gone, so that it can be reported on
    start_project(user, shop_rows(8))
    user.press("Next: the team")
    user.arrives("Team")
    user.type("How many reps?", "1")
    user.press("Next: the plan")
    user.arrives("Plan")
    user.choose("Plan for", "One day")
    user.pick_day(monday)
    user.sees("Reps would be sent out on: Monday 2024-01-01")
    user.pick_day(monday + dt.timedelta(1))
    user.press("Use its public holidays")
    user.sees("No public holiday falls")
    user.press("Plan routes")
    user.routes_drawn(8)
    closed, _ = report_and_replan(user)
    assert closed["shop_id"] not in [stop["shop_id"] for stop in user.routes_drawn(7)]


def test_names_appear_as_typed_and_a_lasso_picks_shops(user):
    page, shortcuts = user.page, ":smile: :red[x] a -> b www.shop.example"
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


def test_rolling_weeks_with_reports(user):
    page, monday = user.page, dt.date(2024, 1, 1)  # long gone, so that it can be reported on
    rhythm = {"every_days": 42, "last_visit": monday - dt.timedelta(50)}
    start_project(user, [row | rhythm for row in shop_rows(8)])
    user.press("Next: the team")
    user.arrives("Team")
    user.type("How many reps?", "1")
    user.press("Next: the plan")
    user.sees("A rolling plan follows them")
    page.get_by_text("Rolling plan: only").click()
    user.sees("Working days")
    user.pick_day(monday)
    user.sees("Reps would be sent out on: Monday 2024-01-01")
    user.press("Use its public holidays")
    user.sees("No visits on: Monday 2024-01-01")
    user.press("Plan routes")
    user.routes_drawn(8)
    assert {row["days_overdue"] for row in read_csv(user.download("Coverage (CSV)"))} == {"8"}
    _, missed = report_and_replan(user)
    assert [stop["shop_id"] for stop in user.routes_drawn(1)] == [missed["shop_id"]]


def test_territories_are_edited_on_the_map_and_shared_with_a_newcomer(user):
    page, team = user.page, [{"name": name} for name in HOSTILE[2:5]]
    start_project(user, shop_rows())
    user.open("Team")
    user.upload("team.csv", as_csv(team[:2]))
    user.sees("Reps on the team: 2")
    user.open("Territories")
    user.press("Draw territories")
    user.sees("Over/under")
    user.drawn("territory", 2)
    user.drawn("owned", 12)

    user.click_shop("S1")
    user.sees("Now with")
    user.draw_round_everything()
    user.sees("12 shops")
    user.choose("To rep", HOSTILE[3])
    page.locator(".legend").get_by_text("-100%").wait_for()  # before anything is saved
    user.map().evaluate("Fieldroutes.map.zoomOut(0.5, {animate: false}) && null")
    view = user.map().evaluate(VIEW)
    user.press("Hand over")
    user.sees("Gave 12 shops")
    user.await_drawn("territory", 1)
    assert user.map().evaluate(VIEW) == view
    user.press("Undo")
    user.await_drawn("territory", 2)
    user.tab("Download")
    rows = read_csv(user.download("Each shop's rep (CSV)"))
    assert sorted(row["rep"] for row in rows) == sorted(HOSTILE[2:4] * 6)

    user.open("Team")
    page.get_by_text("Replace the list").click()
    user.upload("team.csv", as_csv(team))
    user.sees("Reps on the team: 3")
    user.open("Territories")
    user.press("Show proposals")
    user.sees(f"{HOSTILE[4]} would best start near")
    user.settle()
    user.drawn("pin", 1)
    user.press("Use this one")
    user.sees("Over/under")
    user.settle()  # until the proposals' maps have gone
    user.await_drawn("territory", 3)
    assert [frame.evaluate("window.hacked") for frame in page.frames] == [None] * len(page.frames)
