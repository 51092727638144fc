import datetime as dt
from urllib.parse import parse_qs, urlsplit

from tests.exports.plans import AWKWARD, large_plan


def links(page, selector):
    return [link.get_attribute("href") for link in page.locator(selector).all()]


def test_a_stop_has_its_details_and_links(open_sheet, week):
    page = open_sheet(week, rep="Ana", language="pt")
    second = page.locator("article").nth(1).inner_text()
    for expected in ("09:31–09:46", "Ñandú 1", "Córdoba 101", "Horário: 09:00–13:00", "Ring twice"):
        assert expected in second
    assert links(page, "article a")[:2] == [
        "https://www.google.com/maps/dir/?api=1"
        "&destination=-34.603000%2C-58.418000&travelmode=walking",
        "https://waze.com/ul?ll=-34.603000%2C-58.418000&navigate=yes",
    ]
    assert "11:09–11:39 Intervalo" in page.inner_text("body")


def test_legs_keep_to_three_waypoints_and_join_up(open_sheet):
    plan = large_plan(14, 1)
    places = []
    for link in links(open_sheet(plan), "a.part"):
        query = parse_qs(urlsplit(link).query)
        waypoints = query["waypoints"][0].split("|")
        assert len(waypoints) <= 3
        assert query.get("origin", []) == places[-1:]
        places += waypoints + query["destination"]
    assert places == [f"{shop.lat:.6f},{shop.lon:.6f}" for shop in plan.shops]


def test_today_is_open_and_ticks_survive_a_reload(open_sheet, week):
    page = open_sheet(week, rep="Ana", today=dt.datetime(2027, 3, 2, 12))
    assert page.locator("details[open] h2").all_inner_texts() == ["Tuesday 2027-03-02"]
    page.locator("details[open] [value=made]").nth(1).click()
    page.reload()
    assert page.locator("[aria-pressed=true]").count() == 1
    assert page.inner_text("details[open] output") == "✓ 1/3"


def test_it_works_where_scripts_do_not_run(open_sheet, week):
    page = open_sheet(week, rep="Ana", scripts=False)
    page.get_by_text("Tuesday").click()
    assert page.get_by_text("Farmacia Ñandú 6").is_visible()
    assert "open this file in a browser" in page.inner_text("body")
    page.locator("details[open] input").first.check()
    assert page.locator("details[open] nav:visible").count() == 3  # two stops and the way back


def test_text_appears_as_typed_and_fits_the_screen(open_sheet, awkward):
    page = open_sheet(awkward)
    for selector in ("h1", "h3", ".notes"):
        assert page.locator(selector).all_text_contents() == AWKWARD
    page.evaluate("document.querySelectorAll('details').forEach((day) => (day.open = true))")
    assert page.evaluate("[window.hacked, document.documentElement.scrollWidth]") == [None, 360]
