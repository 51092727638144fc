import io
import json
import re
import zipfile

from fieldroutes.exports import team_zip
from fieldroutes.exports.drawing import backdrop
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop
from fieldroutes.travel.streets import files, outline
from tests.exports.plans import MONDAY, plan_of, route
from tests.travel.towns import Town, at


def test_a_large_extract_is_read_once_for_all_the_reps_maps(tmp_path, monkeypatch):
    monkeypatch.setenv("FIELDROUTES_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(files, "WHOLE_BYTES", 0)
    reads, read = [], outline.read_extract
    monkeypatch.setattr(outline, "read_extract", lambda *a: reads.append(a) or read(*a))
    town, shops = Town(), [Shop(str(east), "", *at(east, 0)) for east in (0, 500)]
    town.way((0, 0), (0, 1))
    town.way((500, 0), (500, 1))
    routes = [route(shop.id, MONDAY, [shop]) for shop in shops]
    plan = plan_of(shops, routes, settings=Settings(osm=town.write(tmp_path / "region.osm")))

    archive = zipfile.ZipFile(io.BytesIO(team_zip(plan, ["map"])[1]))
    for shop in shops:
        page = archive.read(f"{shop.id}.map.html").decode()
        (street,) = json.loads(re.search(r'"streets":(.*?),"streetCredit"', page)[1])
        assert street[:2] == [0, round(shop.lon * 1e5)]
    assert len(reads) == 1


def test_the_first_lines_are_kept_when_there_are_too_many(monkeypatch):
    monkeypatch.setattr(backdrop, "_POINTS_ON_A_MAP", 5)
    lines = [[(0, 179.999), (0.001 * number, 179.999)] for number in range(3)]
    assert backdrop.Backdrop(lines).around([(0, -179.999)]) == lines[:2]
