import csv
import io
import json
from itertools import combinations

import pyogrio
import pytest
import shapely

from fieldroutes import Shop, Territories, read_territories, write_territories
from fieldroutes.exports import TERRITORY_FILES, render, render_territories
from fieldroutes.model.message import Message
from fieldroutes.model.plan import LeftOut
from fieldroutes.model.territories import Territory
from tests.exports.plans import AWKWARD, MONDAY, plan_of, route
from tests.exports.pointing import shown, tooltip

# The middle of a square of nine is Bo's, so that convex hulls would overlap.
SHOPS = [Shop(f"00{n}", f"Sol {n}", 40 + n // 3 / 100, -4 + n % 3 / 100) for n in range(9)]
SHOPS += [Shop("far", "Luna", 40.03, -4.0), Shop("bad", "Mar")]
OWNERS = {shop.id: "Bo" if shop.id == "004" else "Inés" for shop in SHOPS[:9]}
DRAWN = Territories(
    owners=OWNERS,
    summary=(
        Territory("Inés", 8, 8.5, 1200.5, 3.256, 1, 40, 0.5, 0.2, {"workload": 0.2}),
        Territory("Bo", 1, 1, 0, 0.25, 0, None, 0.5),
    ),
    unowned=tuple(
        LeftOut(id_, "crowded_out", Message("It has no rep."), Message("Check it on the map."))
        for id_ in ("far", "bad")
    ),
)


@pytest.fixture
def open_map(page, tmp_path):
    def opened(territories, shops, **options):
        write_territories(territories, shops, tmp_path, **options)
        page.goto((tmp_path / "map.html").as_uri())
        return page

    yield opened
    assert page.errors == page.blocked == []


@pytest.mark.parametrize(("style", "separator", "mark"), [("comma", *",."), ("semicolon", *";,")])
def test_the_tables_have_every_shop_and_rep(tmp_path, style, separator, mark):
    paths = write_territories(DRAWN, SHOPS, tmp_path, csv_style=style)
    assert [path.name for path in paths] == list(TERRITORY_FILES)
    owners, summary = (
        list(csv.DictReader(path.read_text("utf-8-sig").splitlines(), delimiter=separator))
        for path in paths[:2]
    )
    assert len(owners) == 11 and owners[-1] == {"shop_id": "bad", "name": "Mar", "rep": ""}
    assert read_territories(paths[0]) == OWNERS
    assert (summary[0]["work_hours"], summary[0]["workload_deviation_pct"]) == (f"3{mark}26", "20")
    assert [row["available_hours"] for row in summary] == ["40", ""]


def areas_in(data):
    frame = pyogrio.read_dataframe(io.BytesIO(data))
    return frame[frame.kind == "territory"].set_index("rep")


def assert_apart_and_round_their_shops(areas):
    assert all((one & other).area < 1e-12 for one, other in combinations(areas.geometry, 2))
    for shop in SHOPS[:9]:
        assert areas.geometry[OWNERS[shop.id]].contains(shapely.Point(shop.lon, shop.lat))


def test_areas_do_not_overlap_and_carry_the_figures():
    areas = areas_in(render_territories(DRAWN, SHOPS, "territories.geojson"))
    assert_apart_and_round_their_shops(areas)
    assert list(areas.shops) == [8, 1] and areas.value["Inés"] == 1200.5


def test_a_plan_has_the_same_areas_also_in_one_reps_file():
    own = {rep: [s for s in SHOPS if OWNERS.get(s.id) == rep] for rep in ("Inés", "Bo")}
    plan = plan_of(SHOPS[:9], [route(rep, MONDAY, shops) for rep, shops in own.items()])
    areas = areas_in(render(plan, "geojson")[1])
    assert_apart_and_round_their_shops(areas)
    alone = areas_in(render(plan, "geojson", rep="Inés")[1])
    assert list(alone.geometry) == [areas.geometry["Inés"]]


def test_the_map_has_figures_crosses_and_a_choice_of_reps(open_map):
    page = open_map(DRAWN, SHOPS, language="es")
    assert page.title() == "Territorios"
    team = page.locator("tr", has_text="Todo el equipo")
    assert team.inner_text().split()[-3:] == ["9", "3,5", "1.200"]
    assert [len(shown(page, kind)) for kind in ("territory", "owned", "left_out")] == [2, 9, 1]
    assert tooltip(page, "000") == ["Sol 0", "Inés"]
    page.get_by_role("button", name="Bo").click()
    assert len(shown(page, "owned")) == 1
    page.wait_for_function("document.querySelectorAll('.fr-name').length === 1")


def test_text_stays_text(open_map):
    shops = [Shop(str(n), name, 40 + n / 100, -4 + n % 2 / 100) for n, name in enumerate(AWKWARD)]
    drawn = Territories(owners={shop.id: shop.name for shop in shops})
    page = open_map(drawn, shops)
    assert page.locator(".fr-name").all_text_contents() == AWKWARD
    assert page.locator("bdi").all_text_contents()[1:] == AWKWARD
    features = json.loads(render_territories(drawn, shops, "territories.geojson"))["features"]
    assert [feature["properties"]["rep"] for feature in features] == AWKWARD


def test_territories_with_no_owner_or_position_are_written(open_map):
    assert shown(open_map(Territories(), [Shop("a")]), "territory") == []


def test_a_stray_sets_no_view_and_names_hide_when_their_areas_are_tiny(open_map):
    shops = [*SHOPS, Shop("sea", "Sea", 38, -20)]
    page = open_map(Territories(owners=OWNERS | {"sea": "Inés"}), shops)
    assert page.evaluate("Fieldroutes.map.getZoom()") > 12
    visible = "[...document.querySelectorAll('.fr-name')].filter((e) => e.style.opacity > 0).length"
    assert page.evaluate(visible) == 2
    page.evaluate("Fieldroutes.map.setZoom(8, { animate: false }), 0")
    assert page.evaluate(visible) == 0
