"""Territories as the layers of a map."""

from __future__ import annotations

from collections.abc import Collection

import folium

from fieldroutes.exports import maps
from fieldroutes.exports.drawing.areas import areas_of
from fieldroutes.exports.drawing.colours import Look, looks_of
from fieldroutes.exports.drawing.geometry import shop_positions
from fieldroutes.model.message import Message
from fieldroutes.model.team import Position
from fieldroutes.model.territories import Proposal, Territories
from fieldroutes.planning.territories import Market
from fieldroutes.ui import tab
from fieldroutes.ui.words import plain, wording


def slots() -> dict[str, int] | None:
    """Those of the plan on show, so that each rep has the colour of their routes."""
    info = tab.plan_info()
    return tab.plan(info.id).slots if info else None


def looks(market: Market) -> dict[str, Look]:
    return looks_of([rep.name for rep in market.case.team], slots())


def frame(market: Market) -> list[Position]:
    return list(shop_positions(market.case.shops).values())


def to_edit(market: Market, now: Territories, picked: Collection[str]) -> list[folium.FeatureGroup]:
    shops, rep_looks = market.case.shops, looks(market)
    areas = tab.memo("territory-areas", (market, now.owners), lambda: areas_of(shops, now.owners))
    return [
        maps.areas_layer(areas, rep_looks, named=True),
        maps.owners_layer(shops, now.owners, rep_looks, selected=picked),
        maps.unowned_layer(shops, now.unowned, selected=picked, language=wording().language),
    ]


def of_proposal(market: Market, proposal: Proposal) -> list[folium.FeatureGroup]:
    """The new areas, the shops that move, and a ring where each newcomer should start."""
    shops, rep_looks, owners = market.case.shops, looks(market), proposal.territories.owners
    note = plain(Message("The best place to start"))
    starts = [maps.Marker(p.shop_id, p.position, p.rep, note) for p in proposal.starting_places]
    return [
        maps.areas_layer(areas_of(shops, owners), rep_looks),
        maps.owners_layer(shops, {id_: owners[id_] for id_ in proposal.moved}, rep_looks),
        maps.pins_layer(starts, selected=[start.id for start in starts]),
    ]
