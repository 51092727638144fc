"""Where distances and addresses come from. Paths and URLs are asked for only here."""

from __future__ import annotations

from typing import Any

import streamlit as st

from fieldroutes import geocoding
from fieldroutes.model.message import Message
from fieldroutes.travel import source_of
from fieldroutes.ui import deployment, tab
from fieldroutes.ui.parts.widgets import fields
from fieldroutes.ui.words import plain, say, t

REFUSED = Message("This project names a file or a server that cannot be used here.")

_MODES = {"walk": Message("On foot"), "bike": Message("By bicycle"), "drive": Message("By car")}
_TRAVEL = {
    "straight": Message("In straight lines"),
    "streets": Message("Along the streets"),
    "osrm": Message("By an OSRM server"),
    "matrix": Message("From my own table of distances"),
}
_GEOCODERS = {
    None: Message("None: send no address anywhere"),
    "nominatim": Message("Nominatim"),
    "photon": Message("Photon"),
}


def travel() -> None:
    settings = tab.settings()
    mode = fields.radio(t("Reps travel"), _MODES, settings.mode, "mode", horizontal=True)
    options = dict(_TRAVEL)
    if deployment.is_shared() and not deployment.offered("osrm_url"):
        del options["osrm"]
    was = source_of(settings)
    source = fields.radio(t("Measure distances"), options, was, "travel")
    # Naming a source is enough to choose it, so those not chosen must be cleared.
    changes: dict[str, Any] = {"osrm_url": None, "matrix": None}
    if source == "straight":
        st.caption(t("Quick, and needs no internet. Real trips are longer."))
        if was != "straight":
            changes["osm"] = None
    elif source == "osrm":
        changes["osrm_url"] = _url("osrm_url", t("Address of the OSRM server"), settings.osrm_url)
    elif source == "matrix":
        changes["matrix"] = settings.matrix
    tab.change_settings(mode=mode, travel=source, **changes)
    if source == "streets":
        extract()
        if not tab.settings().osm:
            st.caption(
                t(
                    "Without a file, the streets round your shops are downloaded from "
                    "OpenStreetMap. Only the outline of the area is sent."
                )
            )
    elif source == "matrix":
        _matrix()


def extract() -> None:
    """A street file, uploaded or named, for distances and for addresses alike."""
    path, offer = tab.settings().osm, deployment.offered("osm")
    if path and (deployment.is_upload(path) or path == offer):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":material/check_circle: {t('A street file is in use.')}")
            if st.button(t("Stop using it")):
                _take(osm=None)
        return
    label = t("Street file from OpenStreetMap (.osm.pbf or .osm)")
    where = t("Files for each country and region are free at download.geofabrik.de.")
    if file := fields.upload(label, "extract", help=where):
        name = "streets.osm" if file.name.lower().endswith(".osm") else "streets.osm.pbf"
        _take(osm=str(deployment.keep_upload({name: file.getvalue()}) / name))
    if offer and st.button(t("Use this server's street file")):
        _take(osm=offer)
    if not deployment.is_shared():
        typed = fields.text(t("Or the path of a street file on this computer"), path, "osm")
        tab.change_settings(osm=typed.strip('"') or None)


def geocoder() -> None:
    settings = tab.settings()
    service = fields.radio(t("Address service"), _GEOCODERS, settings.geocoder, "geocoder")
    label = t("Address of your own server (empty for the public one)")
    url = _url("geocoder_url", label, settings.geocoder_url) if service else None
    tab.change_settings(geocoder=service, geocoder_url=url)
    if terms := geocoding.policy(tab.settings()):
        st.info("\n\n".join(map(_with_link, terms)), icon=":material/policy:")


def _with_link(term: Message) -> str:
    """A policy's address, which is ours and not the user's, stays a link."""
    return plain(term) if "url" in term.values else say(term)


def _url(setting: str, label: str, value: str | None) -> str | None:
    offer = deployment.offered(setting)
    if deployment.is_shared():
        return offer
    return fields.text(label, value or offer, setting, placeholder="http://localhost:5000") or None


def _matrix() -> None:
    if tab.settings().matrix:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":material/check_circle: {t('Your table is in use.')}")
            if st.button(t("Stop using it")):
                _take(matrix=None)
        return
    st.caption(t("A CSV file with the shops' ids across the top and down the side."))
    files = {
        "metres.csv": fields.upload(t("Metres"), "metres"),
        "seconds.csv": fields.upload(t("Seconds (optional)"), "seconds-table"),
    }
    if st.button(t("Use this table"), disabled=not files["metres.csv"]):
        given = {name: file.getvalue() for name, file in files.items() if file}
        _take(matrix=str(deployment.keep_upload(given)))


def _take(**changes: Any) -> None:
    tab.change_settings(**changes)
    tab.reset_widgets()
    st.rerun()
