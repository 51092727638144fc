import xml.etree.ElementTree as ET

from fieldroutes.exports import render
from fieldroutes.model.shop import Shop
from tests.exports.plans import AWKWARD, MONDAY, plan_of, route

NS = {"": "http://www.topografix.com/GPX/1/1"}


def read(plan, **options):
    return ET.fromstring(render(plan, "gpx", **options)[1])


def names(element, path):
    return [found.findtext("name", namespaces=NS) for found in element.findall(path, NS)]


def test_waypoints_routes_and_tracks_in_the_schemas_order(week):
    root = read(week, rep="Ana", language="pt")
    assert (root.get("version"), root.get("creator")) == ("1.1", "Fieldroutes")
    tags = [child.tag.split("}")[1] for child in root]
    assert tags == ["metadata", *["wpt"] * 9, "rte", "rte", "trk"]
    assert names(root.findall("rte", NS)[1], "rtept") == [
        "Ponto de partida",
        *(f"{number}. Farmacia Ñandú {number + 5}" for number in (1, 2, 3)),
        "Ponto de chegada",
    ]
    corner = root.findall("trk/trkseg/trkpt", NS)[2]
    assert corner.attrib == {"lat": "-34.603", "lon": "-58.415"}
    assert "linha reta" in root.findtext("rte/desc", namespaces=NS)


def test_text_stays_text(awkward):
    assert names(read(awkward), "wpt") == [f"1. {text}" for text in AWKWARD]


def test_coordinates_are_plain_decimals_and_control_characters_go():
    shops = [Shop("a", "a\x01b", 0.00001, 180.0)]
    root = read(plan_of(shops, [route("Ana", MONDAY, shops)]))
    assert root.find("wpt", NS).attrib == {"lat": "0.00001", "lon": "-180.0"}
    assert names(root, "wpt") == ["1. a b"]
