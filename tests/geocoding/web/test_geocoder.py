import pytest

from fieldroutes.geocoding import locate, search
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop, ShopList
from tests.geocoding.server import Reply, nominatim, photon

ADDRESS = "R. das Flores 114, Porto"


def settings(server, geocoder="nominatim", path=""):
    return Settings(geocoder=geocoder, geocoder_url=server.url + path)


def test_only_the_address_is_sent_under_our_own_name(server):
    shop = Shop("7", "Farmácia Sol", address="Rua A&B=1 #5 114, loja 3", city="Porto", notes="x")
    locate(ShopList((shop, Shop("8", "", 41.1, -8.6))), None, settings(server))
    (request,) = server.requests
    assert request.query == {
        "q": "Rua A&B=1 #5 114, Porto",
        "format": "jsonv2",
        "addressdetails": "1",
        "limit": "5",
    }
    assert request.headers["User-Agent"].startswith("Fieldroutes/")


@pytest.mark.parametrize(
    ("geocoder", "given", "path"),
    [
        ("nominatim", "/", "/search"),
        ("nominatim", "/osm/search.php", "/osm/search.php"),
        ("nominatim", "/v1?key=k", "/v1/search"),
        ("photon", "", "/api"),
        ("photon", "/api/", "/api"),
    ],
)
def test_the_url_may_be_the_server_or_its_endpoint(server, geocoder, given, path):
    server.replies = [Reply([] if geocoder == "nominatim" else {"features": []})]
    assert search(ADDRESS, settings(server, geocoder, given)).precision == "none"
    assert server.requests[0].path == path
    assert ("key" in server.requests[0].query) == ("key" in given)


LINE = {"osm_type": "way", "category": "place", "type": "house"}


@pytest.mark.parametrize(
    ("result", "precision"),
    [
        (nominatim("Rua das Flores", "114"), "house"),
        (nominatim("Rua das Flores", "112;114"), "house"),
        (nominatim("Rua das Flores", "114") | {"address": {}}, "house"),
        (nominatim("Rua das Flores", "114", **LINE), "interpolated"),
        (nominatim("Rua das Flores", "20"), "street"),
        (nominatim("Rua das Flores", name="Café"), "street"),
        (nominatim("Rua das Flores", rank=26), "street"),
        (nominatim("Travessa das Flores", "114"), "street"),
        (nominatim("Avenida dos Aliados", "1", name="Câmara do Porto"), "none"),
        (nominatim(None, name="Porto"), "none"),  # the station
        (nominatim(None, rank=16), "area"),
        (nominatim(None, rank=21), "area"),
    ],
)
def test_nominatim_precision_is_checked_against_the_question(server, result, precision):
    server.replies = [Reply([result])]
    assert search(ADDRESS, settings(server)).precision == precision


@pytest.mark.parametrize(
    ("properties", "precision", "matched"),
    [
        ({"street": "Rua das Flores", "housenumber": "114"}, "house", "Rua das Flores 114"),
        ({"type": "street", "name": "Rua das Flores"}, "street", "Rua das Flores"),
        ({"type": "city", "name": "Porto", "city": "Porto"}, "area", "Porto"),
        ({}, "area", ""),
    ],
)
def test_photon_is_read_with_longitude_first(server, properties, precision, matched):
    server.replies = [Reply(photon(41.1, -8.6, **properties))]
    hit = search(ADDRESS, settings(server, "photon"))
    assert (hit.position, hit.precision, hit.matched) == ((41.1, -8.6), precision, matched)
    assert set(server.requests[0].query) == {"q", "limit"}


def test_namesakes_are_settled_by_the_town_or_by_the_other_shops(server):
    lisbon = nominatim("Rua das Flores", "114", 38.71, -9.14, city="Lisboa")
    server.replies = [Reply([lisbon, nominatim("Rua das Flores", "114")])] * 2
    assert search(ADDRESS, settings(server)).position == (41.15, -8.61)
    assert search("Rua das Flores 114", settings(server)).precision == "street"
    hit = search("Rua das Flores 114", settings(server), near=[Shop("1", "", 41.16, -8.6)])
    assert (hit.position, hit.precision) == ((41.15, -8.61), "house")


def test_the_server_is_asked_only_for_what_the_extract_lacks(server, town):
    shops = ShopList((Shop("1", address="Corrientes 100"), Shop("2", address="Calle Nueva 5")))
    both = Settings(osm=str(town), geocoder="nominatim", geocoder_url=server.url)
    located, _ = locate(shops, None, both)
    assert [shop.precision for shop in located] == ["house", "house"]
    assert server.asked == ["Calle Nueva 5"]
