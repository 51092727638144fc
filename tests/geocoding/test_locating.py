import shutil
import subprocess
import sys
from dataclasses import replace

import pytest

from fieldroutes.geocoding import address_key, doubtful, doubtful_reps, locate
from fieldroutes.geocoding.locating import find_all
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.model.team import Rep, Team
from tests.geocoding.town import at, metres

SHOPS = ShopList(
    (
        Shop("given", "", *at(0, 0), address="Corrientes 700", row=2),
        Shop("house", street="Corrientes", number="100", city="Villa Clara", row=3),
        Shop("corner", address="Corrientes y Callao", row=4),
        Shop("street", address="Callao", row=5),
        Shop("area", address="Calle Falsa 1", city="Villa Clara", row=6),
        Shop("none", address="Calle Falsa 2", row=7),
        Shop("far", address="Calle del Faro 1", row=8),
    ),
    file="shops.csv",
    headers={"address": "Dirección"},
)


@pytest.fixture
def offline(town):
    return Settings(osm=str(town))


def test_each_shop_gets_its_precision_and_no_town_centre_becomes_a_shop(offline):
    shops, _ = locate(SHOPS, None, offline)
    assert shops[0] == SHOPS[0]
    precisions = ["", "house", "interpolated", "street", "area", "none", "house"]
    assert [shop.precision for shop in shops] == precisions
    assert [shop.id for shop in shops if shop.lat is None] == ["area", "none"]
    assert [shop.id for shop in shops if shop.fault] == ["area", "none"]
    assert str(shops[4].fault).startswith('shops.csv, row 6, column "Dirección": For "Calle Falsa')


def test_the_doubtful_are_listed_and_remarked_on(offline):
    shops, _ = locate(SHOPS, None, offline)
    doubts = {shop.id: str(doubt) for shop, doubt in doubtful(shops)}
    assert list(doubts) == ["street", "area", "none", "far"]
    assert doubts["far"] == "It was found 39 km from the other shops: Calle del Faro 1."
    assert [remark.row for remark in shops.remarks] == [5, 6, 7, 8]
    assert locate(shops, None, offline)[0] == shops


def test_corrections_end_the_doubt_and_hold_for_next_weeks_list(offline):
    shops, _ = locate(SHOPS, None, offline)
    corrections = {address_key(shop): at(10 * shop.row, 0) for shop in shops}
    next_week = replace(SHOPS, shops=tuple(replace(s, address=s.address.upper()) for s in SHOPS))
    for listed in (shops, next_week):
        corrected, _ = locate(listed, None, Settings(), corrections=corrections)
        assert (doubtful(corrected), corrected.remarks) == ([], ())
        assert not any(shop.fault for shop in corrected)
        assert [(s.lat, s.lon) for s in corrected] == [at(0, 0), *list(corrections.values())[1:]]


def test_shops_that_share_a_vague_address_are_corrected_one_by_one():
    assert address_key(Shop("1", address="Ruta s/n")) != address_key(Shop("2", address="Ruta s/n"))
    assert address_key(Shop("1", address="Colón, 5")) == address_key(Shop("2", address="COLON 5"))


def test_a_fault_from_reading_the_list_stays(offline):
    fault = Remark(Message("The hours cannot be read."))
    shops, _ = locate(ShopList((replace(SHOPS[1], fault=fault),)), None, offline)
    assert (shops[0].precision, shops[0].fault) == ("house", fault)


def test_without_a_source_the_shops_with_positions_can_still_be_planned(offline):
    shops, _ = locate(SHOPS, None, Settings())
    assert all("--osm" in str(shop.fault) for shop in shops.shops[1:])
    assert locate(shops, None, offline) == locate(SHOPS, None, offline)
    with pytest.raises(InputError, match="addresses but no positions"):
        locate(replace(SHOPS, shops=SHOPS.shops[1:]), None, Settings())


def test_reps_are_placed_near_the_shops(offline):
    team = Team((Rep("Ana", start_address="Calle Mayor 10", end_address="Corrientes 600"),))
    _, (ana,) = locate(ShopList(SHOPS.shops[:1]), team, offline)
    assert metres(ana.start, at(50, -590)) < 1
    assert metres(ana.end, at(600, 20)) < 1


def test_a_rep_who_cannot_be_placed_is_an_error_until_corrected(offline):
    reps = (Rep("Ana", start_address="Villa Clara", row=2), Rep("Bo", start_address="Callao"))
    team = Team(reps, file="team.csv")
    with pytest.raises(InputError, match=r'team.csv, row 2, column "start_address": Ana'):
        locate(SHOPS, team, offline)
    _, team = locate(SHOPS, team, offline, strict_team=False)
    assert [address for _, address, _ in doubtful_reps(team)] == ["Villa Clara", "Callao"]
    corrections = {address_key("villa clara"): at(1, 1), address_key("Callao"): at(2, 2)}
    _, team = locate(SHOPS, team, offline, corrections=corrections)
    assert ([rep.start for rep in team], team.remarks) == ([at(1, 1), at(2, 2)], ())


NOTHING_TO_DO = """
import sys
from fieldroutes.geocoding import doubtful, locate
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop, ShopList

shops = ShopList((Shop("1", "", 1.0, 2.0, address="Callao 1"),))
assert locate(shops, None, Settings(osm="absent.osm"))[0] is shops and not doubtful(shops)
assert not {"numpy", "osmium", "requests", "shapely"} & set(sys.modules)
"""


def test_a_list_with_positions_loads_nothing_heavy():
    assert subprocess.run([sys.executable, "-c", NOTHING_TO_DO]).returncode == 0


@pytest.mark.parametrize(
    ("typed", "file"), [("~/town.osm", "home/town.osm"), ("~old town.osm", "~old town.osm")]
)
def test_a_tilde_is_the_home_folder_or_part_of_a_name(typed, file, town, tmp_path, monkeypatch):
    (tmp_path / "home").mkdir()
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    shutil.copy(town, file)
    hits = find_all(["Corrientes 120"], Settings(osm=typed), [], Monitor())
    assert hits["Corrientes 120"].exact
