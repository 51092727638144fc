from dataclasses import replace
from types import SimpleNamespace

import pytest
import streamlit as st

import fieldroutes
from fieldroutes import store
from fieldroutes.model.settings import Settings
from fieldroutes.planning import plan_file
from fieldroutes.ui import deployment
from tests.ui.app import App
from tests.ui.samples import as_csv, shop_rows

NAMING = ("path of", "Address of", "Tile address")
UPLOADS = ("plan file", "project file")


@pytest.fixture
def is_shared(monkeypatch):
    monkeypatch.setenv("FIELDROUTES_SHARED", "1")


@pytest.mark.parametrize(
    ("address", "shared"),
    [("127.0.0.1", False), ("::1", False), ("localhost", False), ("0.0.0.0", True), (None, True)],
)
def test_any_address_but_loopback_is_shared(monkeypatch, address, shared):
    monkeypatch.setattr(st, "get_option", lambda name: address)
    assert deployment.is_shared() is shared


@pytest.mark.parametrize(
    ("headers", "shared"),
    [
        ({"Host": "[::1]:8501"}, False),
        ({"Host": "routes.example"}, True),
        ({"Host": "127.0.0.1:8501", "X-Forwarded-For": "192.0.2.1"}, True),
    ],
)
def test_a_request_through_a_proxy_is_shared(monkeypatch, headers, shared):
    monkeypatch.setattr(st, "context", SimpleNamespace(headers=headers))
    assert deployment.is_shared() is shared


def test_only_uploads_and_the_servers_own_sources_are_permitted(is_shared, monkeypatch, server):
    folder = deployment.keep_upload({"streets.osm": b"<osm/>"})
    monkeypatch.setenv("FIELDROUTES_OSRM_URL", server.url)
    allowed = Settings(osm=str(folder / "streets.osm"), matrix=str(folder), osrm_url=server.url)
    assert deployment.permitted(allowed) == allowed
    named = Settings(
        osm=str(folder / ".." / ".." / "streets.osm"),
        matrix=f"{folder.parent}-elsewhere/table",
        osrm_url=f"{server.url}/other",
        geocoder="nominatim",
        geocoder_url=server.url,
    )
    assert deployment.permitted(named) == Settings(travel="matrix")


def test_a_dropped_street_file_does_not_turn_into_straight_lines(is_shared):
    assert deployment.permitted(Settings(osm="city.osm.pbf")) == Settings(travel="streets")


def test_an_offered_geocoder_takes_the_place_of_the_public_ones(is_shared, monkeypatch, server):
    public = Settings(geocoder="photon")
    assert deployment.permitted(public) == public
    monkeypatch.setenv("FIELDROUTES_GEOCODER_URL", server.url)
    own = replace(public, geocoder_url=server.url)
    assert (deployment.permitted(public), deployment.permitted(own)) == (Settings(), own)


@pytest.mark.parametrize("shared", [False, True])
def test_paths_and_urls_are_asked_for_only_on_ones_own_computer(app, monkeypatch, shared):
    monkeypatch.setenv("FIELDROUTES_SHARED", str(int(shared)))
    app.with_shops([{"name": "A", "address": "Corrientes 100"}]).set("Address service", "photon")
    assert sum(word in label for word in NAMING for label in app.labels()) == (0 if shared else 2)
    assert len(app.widget("Map background").options) == (2 if shared else 3)
    offered = app.open("plan").widget("Measure distances").options
    assert ("By an OSRM server" in offered) is not shared


def bring(app, way, **sources):
    """A tab on a plan whose settings, and whose project's, name these sources."""
    shops = fieldroutes.read_shops(as_csv(shop_rows()))
    plan = fieldroutes.plan(shops, settings=Settings(reps=2, iterations=100, threads=1))
    plan = replace(plan, settings=replace(plan.settings, **sources))
    project = store.create_project("Theirs")
    project.save(shops=shops, settings=plan.settings)
    project.add_plan(plan)
    if way == "plan file":
        return app.upload("Fieldroutes wrote", "plan.json", plan_file.dumps(plan).encode())
    if way == "project file":
        return app.upload("Fieldroutes wrote", *project.download())
    return App(project=project.id).open("routes")


@pytest.mark.parametrize("way", [*UPLOADS, "already on the server"])
def test_a_stored_url_is_never_asked_on_a_shared_server(app, is_shared, server, way):
    app = bring(app, way, osrm_url=server.url)
    app.set("Find a shop", "S1").fill("As stop number", 3).press("Move")
    assert "No OSRM server" in app.text
    app.open("replan").press("Re-plan routes").wait()
    assert "No OSRM server" in app.text
    assert server.requests == []


@pytest.mark.parametrize("way", [*UPLOADS, "already on the server"])
def test_a_stored_path_is_never_read_on_a_shared_server(app, is_shared, tmp_path, way):
    app = bring(app, way, matrix=str(tmp_path))
    app.set("Find a shop", "S1").fill("As stop number", 3).press("Move")
    assert "No matrix was given" in app.text


@pytest.mark.parametrize("way", UPLOADS)
def test_an_upload_is_stored_with_only_the_sources_that_are_permitted(
    app, is_shared, server, monkeypatch, tmp_path, way
):
    monkeypatch.setenv("FIELDROUTES_OSRM_URL", server.url)
    bring(app, way, travel="osrm", osrm_url=server.url, osm=str(tmp_path), geocoder="photon")
    assert "cannot be used here" in app.text
    for settings in (app.project.settings, app.plan.settings):
        assert (settings.osrm_url, settings.osm, settings.geocoder) == (server.url, None, None)
