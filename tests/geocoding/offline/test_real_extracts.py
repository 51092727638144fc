from dataclasses import replace

import pytest

from fieldroutes.geocoding.hits import choose
from fieldroutes.geocoding.offline.extract import read_features
from fieldroutes.geocoding.offline.geocoder import OfflineGeocoder
from fieldroutes.model.progress import Monitor
from tests.geocoding import real_shops as real
from tests.geocoding.town import metres


@pytest.fixture(scope="module")
def porto(shared):
    features = read_features(shared / "osm/porto_2020.osm.pbf", Monitor())
    return features, real.addressed_shops(shared / "shops/porto.csv")


@pytest.mark.parametrize(("write", "target"), [(real.as_mapped, 0.95), (real.retyped, 0.90)])
def test_porto_shops_are_found_from_their_text(porto, write, target):
    outcomes = real.geocode(*porto, write)
    assert len(outcomes) == 261
    assert real.share_within(outcomes, 50) >= target
    assert real.wrong_streets(outcomes) == []


def test_porto_shops_are_found_without_their_own_nodes(porto):
    features, shops = porto
    outcomes = real.geocode(real.without_nodes(features, shops), shops)
    assert real.share_within(outcomes, 50) >= 0.85
    assert real.wrong_streets(outcomes) == []


@pytest.mark.parametrize(
    "street",
    ["Rua de Cedofeita", "Travessa de Cedofeita", "Rua Marquês Sá da Bandeira", "Rua da Boavista"],
)
def test_a_missing_street_is_not_replaced_by_one_with_a_like_name(porto, street):
    features, shops = porto
    shops = [shop for shop in shops if shop["street"] == street]
    outcomes = real.geocode(real.without_street(features, street), shops)
    assert {outcome.hit.exact for outcome in outcomes} == {False}


def test_tandil_interpolation_lines_lead_to_the_doors_mapped_on_them(shared):
    features = read_features(shared / "osm/tandil_2013.osm", Monitor())
    geocoder = OfflineGeocoder(replace(features, houses=[]))
    errors = []
    for span in features.spans:
        hit = choose(geocoder.candidates(f"{span.street} {span.first}, Tandil"))
        errors.append(metres(hit.position, span.line[0]))
    assert len(errors) > 450
    assert sum(error < 50 for error in errors) >= 0.95 * len(errors)
