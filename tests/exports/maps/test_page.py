import io
from dataclasses import replace

import pytest
from PIL import Image, ImageColor

from fieldroutes.exports import maps, render
from fieldroutes.exports.drawing.colours import looks
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop
from tests.exports.plans import AWKWARD, MONDAY, date_line_plan, large_plan, plan_of, route
from tests.exports.pointing import shown, spot, tooltip
from tests.loopback import LoopbackServer, QuietHandler

GREEN = (0, 255, 0)


@pytest.fixture
def open_map(page, tmp_path):
    def opened(plan, **options):
        (tmp_path / "map.html").write_bytes(render(plan, "map", **options)[1])
        page.goto((tmp_path / "map.html").as_uri())
        return page

    yield opened
    assert page.errors == page.blocked == []


@pytest.fixture
def tile_server():
    """Answers with a picture even when it refuses, as OpenStreetMap's does."""
    picture = io.BytesIO()
    Image.new("RGB", (256, 256), GREEN).save(picture, "png")

    class Handler(QuietHandler):
        def do_GET(self):
            status = int(self.path.split("/")[1])
            self.answer(status, picture.getvalue(), {"Access-Control-Allow-Origin": "*"})

    with LoopbackServer(Handler) as server:
        yield lambda status: f"{server.url}/{status}/{{z}}/{{x}}/{{y}}.png"


def screenshot(page):
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def test_routes_are_painted_in_their_colours_with_numbers(open_map, week):
    page = open_map(week)
    picture = screenshot(page)
    for rep, shop_id in (("Ana", "003"), ("João", "010")):
        x, y = spot(page, shop_id).values()
        colour = ImageColor.getrgb(looks(week)[rep].colour)
        assert picture.getpixel((x - 7, y)) == colour
        assert len(picture.crop((x - 4, y - 4, x + 4, y + 4)).getcolors()) > 5
    assert [line["estimated"] for line in shown(page, "line")] == [False, True, False, False, False]
    assert (len(shown(page, "base")), len(shown(page, "territory"))) == (1, 2)
    assert tooltip(page, "001") == [
        "2. Farmacia Ñandú 1",
        "Av. Córdoba 101",
        "09:31–09:46",
        "Ana · Monday 2027-03-01",
    ]


def test_the_legend_chooses_reps_and_days(open_map, week):
    page = open_map(week, language="es", units="mi")
    team = page.locator("tr", has_text="Todo el equipo")
    assert team.inner_text().split()[-2:] == ["12", "4,9"]
    page.select_option("select", label="Martes 02/03/2027")
    assert [stop["shop_id"] for stop in shown(page, "stop")] == ["006", "007", "008"]
    assert team.inner_text().split()[-2:] == ["3", "1,2"]
    page.select_option("select", index=0)
    page.get_by_role("button", name="João").click()
    assert [stop["shop_id"] for stop in shown(page, "stop")] == ["009", "010", "011"]
    assert shown(page, "base") == []
    team.get_by_role("checkbox").check()
    assert (len(shown(page, "stop")), len(shown(page, "left_out"))) == (12, 1)
    page.get_by_label("Visitas sin asignar: 2").uncheck()
    assert shown(page, "left_out") == []


def test_text_appears_as_typed(open_map, awkward):
    page = open_map(awkward)
    assert page.locator(".fr-legend bdi").all_inner_texts()[1:] == AWKWARD
    for text in AWKWARD:
        name, address, _, rep = tooltip(page, text)
        assert (name, address, rep) == (f"1. {text}", text, f"{text} · Monday 2027-03-01")
    assert tooltip(page, "out")[1] == "Left out: " + " ".join(AWKWARD)
    assert page.evaluate("window.hacked") is None
    for rep in AWKWARD[:4]:
        assert open_map(awkward, rep=rep).title() == rep


def test_shops_at_one_point_can_each_be_clicked(open_map):
    shops = [Shop(name, name, 1.0, 1.0) for name in "abcd"]
    page = open_map(plan_of(shops, [route("Ana", MONDAY, shops, base=(1.0, 1.0))]))
    assert [tooltip(page, name)[0] for name in "abcd"] == ["1. a", "2. b", "3. c", "4. d"]


def test_the_date_line_cuts_nothing(open_map):
    page = open_map(date_line_plan())
    across = [spot(page, f"s{index}")["x"] for index in range(4)]
    assert across == sorted(across)
    assert 0 < across[0] < across[-1] - 300 < 980


def test_a_stray_shop_left_out_does_not_set_the_view(open_map, week):
    shops = tuple(replace(s, lat=0.0, lon=0.0) if s.id == "012" else s for s in week.shops)
    assert open_map(replace(week, shops=shops)).evaluate("Fieldroutes.map.getZoom()") > 13


def test_an_empty_plan_still_draws(open_map):
    assert open_map(plan_of([], [])).locator(".fr-legend").is_visible()


def test_thousands_of_shops_make_no_elements(open_map):
    page = open_map(large_plan(2000, 20))
    assert page.locator(".leaflet-map-pane *").count() < 20
    page.get_by_role("button", name="Rep 7").click()
    assert len(shown(page, "stop")) == 100


def test_streets_are_the_background(open_map, tmp_path):
    nodes = "".join(f'<node id="{i + 1}" lat="1" lon="{1 + i / 100}"/>' for i in range(2))
    way = '<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way>'
    (tmp_path / "town.osm").write_text(f'<osm version="0.6">{nodes}{way}</osm>')
    shops = [Shop("a", "", 0.998, 1.002), Shop("b", "", 0.998, 1.008)]
    settings = Settings(osm=str(tmp_path / "town.osm"))
    page = open_map(plan_of(shops, [route("Ana", MONDAY, shops)], settings=settings))
    street = page.evaluate("Fieldroutes.map.latLngToContainerPoint([1, 1.005])")
    assert screenshot(page).getpixel((street["x"], street["y"])) == ImageColor.getrgb("#cfccc4")
    assert "OpenStreetMap" in page.inner_text(".leaflet-control-attribution")


def test_tiles_come_from_the_configured_server(open_map, week, tile_server, monkeypatch):
    monkeypatch.setenv("FIELDROUTES_TILES", tile_server(200))
    monkeypatch.setenv("FIELDROUTES_TILES_ATTRIBUTION", "© <Us> {{7*7}}")
    page = open_map(week)
    page.wait_for_selector(".leaflet-tile-loaded")
    assert "© <Us> {{7*7}}" in page.inner_text(".leaflet-control-attribution")


@pytest.mark.parametrize("status", [200, 403])
def test_a_server_that_refuses_is_not_shown(open_map, week, tile_server, status):
    page = open_map(week, tiles=maps.Tiles(tile_server(status), "Us", ask_first=True))
    page.wait_for_load_state("networkidle")
    assert bool(page.locator(".leaflet-tile").count()) == (status == 200)
