"""Territories as the layers of a map."""

from __future__ import annotations

from collections.abc import Collection
from statistics import median

import folium

from fieldroutes.exports import maps
from fieldroutes.exports.drawing.areas import Areas, areas_of
from fieldroutes.exports.drawing.colours import Look, looks_of
from fieldroutes.exports.drawing.geometry import shop_positions
from fieldroutes.model.message import Message
from fieldroutes.model.team import Position
from fieldroutes.model.territories import Proposal
from fieldroutes.planning.territories import Market
from fieldroutes.ui import tab
from fieldroutes.ui.parts.territories.saved import Standing
from fieldroutes.ui.words import plain, wording

_ROOM_FOR_A_NAME = 0.1  # of the map's side


def slots() -> dict[str, int] | None:
    """Those of the plan on show, so that each rep has the colour of their routes."""
    info = tab.plan_info()
    return tab.plan(info.id).slots if info else None


def looks(market: Market) -> dict[str, Look]:
    return looks_of([rep.name for rep in market.case.team], slots())


def frame(market: Market) -> list[Position]:
    return list(shop_positions(market.case.shops).values())


def to_edit(market: Market, now: Standing, picked: Collection[str]) -> list[folium.FeatureGroup]:
    shops, rep_looks = market.case.shops, looks(market)
    # With those of reps who have left, whose ground stays blank until it is shared out.
    areas = tab.memo("territory-areas", (market, now.owners), lambda: areas_of(shops, now.owners))
    return [
        maps.areas_layer(areas, rep_looks, named=_have_room_for_names(areas)),
        maps.owners_layer(shops, now.owners, rep_looks, selected=picked),
        maps.unowned_layer(
            shops, now.figures.unowned, selected=picked, language=wording().language
        ),
    ]


def _have_room_for_names(areas: Areas) -> bool:
    """In a dense town with far villages, the names would hide the very areas that they name."""
    import shapely

    if not areas:
        return False
    west, south, east, north = shapely.total_bounds(list(areas.values()))
    usual = median(area.area for area in areas.values())
    return bool(usual >= (_ROOM_FOR_A_NAME * max(east - west, north - south)) ** 2)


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
