"""Finding the positions of addresses, and the review of the doubtful ones."""

from __future__ import annotations

from dataclasses import dataclass

import streamlit as st

from fieldroutes import geocoding
from fieldroutes.columns import Kind
from fieldroutes.exports import maps
from fieldroutes.exports.drawing.geometry import shop_positions
from fieldroutes.model.message import Message
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.model.team import Position, Team
from fieldroutes.ui import tab, work
from fieldroutes.ui.guard import plain_errors
from fieldroutes.ui.parts.settings import sources
from fieldroutes.ui.parts.widgets import fields, map_view, progress
from fieldroutes.ui.runner import BackgroundJob
from fieldroutes.ui.words import say, shop_name, t

_JOB = "addresses"


@dataclass(frozen=True)
class Doubt:
    key: str  # under which its correction is remembered
    name: str
    address: str
    reason: Message
    position: Position | None = None


def show(kind: Kind) -> None:
    project = tab.project()
    if project.shops is None:
        return
    waiting, doubts = _waiting(kind), _doubts(kind)
    if waiting or doubts:
        with st.container(border=True):
            st.subheader(t("Addresses"), anchor=False)
            if waiting:
                st.markdown(t("Addresses that still need a position: {count}", count=waiting))
            with st.expander(t("Where to look them up"), expanded=not doubts):
                _choose_source()
            _take_result()
            if doubts:
                _review(doubts)
    is_located = any(shop.precision for shop in project.shops)
    if is_located and (credit := geocoding.credit(tab.settings())):
        st.caption(say(credit))


def _waiting(kind: Kind) -> int:
    """How many addresses have not been looked up yet."""
    project = tab.project()
    if kind == "shops":
        unplaced = (shop for shop in project.shops or () if shop.lat is None and not shop.fault)
        return sum(bool(geocoding.address_line(shop)) and not shop.precision for shop in unplaced)
    tried = {address for _, address, _ in geocoding.doubtful_reps(project.team)}
    return sum(
        bool(address) and position is None and address not in tried
        for rep in project.team or ()
        for position, address in ((rep.start, rep.start_address), (rep.end, rep.end_address))
    )


def _doubts(kind: Kind) -> list[Doubt]:
    project = tab.project()
    if kind == "shops":
        return [_about(shop, reason) for shop, reason in geocoding.doubtful(project.shops or ())]
    return [
        Doubt(geocoding.address_key(address), rep.name, address, reason)
        for rep, address, reason in geocoding.doubtful_reps(project.team)
    ]


def _about(shop: Shop, reason: Message) -> Doubt:
    position = shop_positions([shop]).get(shop.id)
    return Doubt(
        geocoding.address_key(shop), shop_name(shop), geocoding.address_line(shop), reason, position
    )


def _choose_source() -> None:
    offline, online = st.columns(2, gap="large")
    with offline, plain_errors():
        sources.extract()
        st.caption(t("With a street file, no address is sent to an outside service."))
    with online, plain_errors():
        sources.geocoder()
    settings = tab.settings()
    usable = bool(settings.osm or settings.geocoder)
    with st.container(horizontal=True):
        asked = st.button(t("Find the addresses"), type="primary", disabled=not usable)
        has_map = any(shop.lat is not None for shop in tab.project().shops or ())
        # With no source, every address comes back as doubtful, and so reaches the review.
        if asked or (has_map and not usable and st.button(t("Place them by hand"))):
            _start()


def _start() -> None:
    project, settings = tab.project(), tab.settings()
    shops, team, corrections = project.shops, project.team, project.corrections
    assert shops is not None

    def locate(job: BackgroundJob) -> tuple[object, tuple[ShopList, Team | None]]:
        located = geocoding.locate(
            shops, team, settings, job.monitor, corrections=corrections, strict_team=False
        )
        return (shops, team), located

    work.start(_JOB, locate)


def _take_result() -> None:
    if job := progress.finished(_JOB):
        asked, (shops, team) = job.result
        work.forget(_JOB)
        if asked == (tab.project().shops, tab.project().team):  # else corrected meanwhile
            tab.save(shops=shops, team=team)
        st.rerun()


def _review(doubts: list[Doubt]) -> None:
    form, chart = st.columns([2, 3], gap="large")
    with form:
        at = st.selectbox(
            t("Doubtful addresses: {count}", count=len(doubts)),
            range(len(doubts)),
            format_func=lambda at: f"{at + 1}. {doubts[at].name} · {doubts[at].address}",
            key=tab.key(f"doubt-{len(doubts)}"),
        )
        doubt = doubts[at]
        st.warning(say(doubt.reason))
        proposals = st.session_state.setdefault("proposals", {})
        if clicked := maps.clicked_position(map_view.news("review-map")):
            proposals[doubt.key] = clicked
        with plain_errors():
            _retype(doubt, proposals)
        position = proposals.get(doubt.key, doubt.position)
        st.caption(t("Or click the right place on the map."))
        if st.button(t("Use the marked place"), type="primary", disabled=not position) and position:
            _correct(doubt, position)
    with chart:
        _show_map(doubt, position)


def _retype(doubt: Doubt, proposals: dict[str, Position]) -> None:
    with st.form(f"retype-{doubt.key}", border=False):
        typed = fields.text(t("Retype the address"), doubt.address, f"address-{doubt.key}")
        if not st.form_submit_button(t("Look it up")):
            return
    with st.spinner(t("Looking it up")):
        hit = geocoding.search(typed, tab.settings(), near=tab.project().shops or ())
    if hit.usable and hit.position:
        proposals[doubt.key] = hit.position
        st.success(t("Found and marked on the map: {place}", place=hit.matched))
    else:
        st.error(say(hit.failure or Message("That was not found either.")))


def _correct(doubt: Doubt, position: Position) -> None:
    project, settings = tab.project(), tab.settings()
    corrections = project.corrections | {doubt.key: position}
    assert project.shops is not None
    with st.spinner(t("Looking it up")):
        shops, team = geocoding.locate(
            project.shops, project.team, settings, corrections=corrections, strict_team=False
        )
    tab.save(corrections=corrections, shops=shops, team=team)
    tab.notify(Message("The place of {name} is remembered.", name=doubt.name))
    st.rerun()


def _show_map(doubt: Doubt, position: Position | None) -> None:
    shops = tab.project().shops or ShopList(())
    known = shop_positions(shops)
    pins = [
        maps.Marker(shop.id, known[shop.id], shop_name(shop)) for shop in shops if shop.id in known
    ]
    marked = [maps.Marker("", position, doubt.name, warning=True)] if position else []
    # Opened on the same places all through the review, so that a correction keeps the view.
    frame = tab.memo("review-frame", (shops.file, bool(known)), lambda: list(known.values()))
    layer = maps.pins_layer([*pins, *marked], selected=[""])
    map_view.show("review-map", frame, [layer], tab.settings(), reports=map_view.PLACE_CLICKS)
