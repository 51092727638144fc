"""Looks addresses up in the sources that the settings name: the extract first, then the web."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence

from fieldroutes.geocoding.ground import Neighbourhood
from fieldroutes.geocoding.hits import Hit, choose
from fieldroutes.model.folders import typed_path
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.team import Position


def has_source(settings: Settings) -> bool:
    return bool(settings.osm or settings.geocoder or settings.geocoder_url)


def find_all(
    addresses: Collection[str], settings: Settings, known: Sequence[Position], monitor: Monitor
) -> dict[str, Hit]:
    """`known` are the positions of the other shops, which decide between namesakes."""
    hits = dict.fromkeys(addresses, Hit())
    if settings.osm and hits:
        from fieldroutes.geocoding.offline.loading import open_extract

        offline = open_extract(typed_path(settings.osm), monitor)
        hits = find_with(offline.candidates, addresses, known, monitor)
    unsure = [address for address, hit in hits.items() if not hit.exact]
    if (settings.geocoder or settings.geocoder_url) and unsure:
        from fieldroutes.geocoding.web.geocoder import WebGeocoder

        web = WebGeocoder(settings, monitor)
        found = find_with(web.candidates, unsure, [*known, *_exact(hits.values())], monitor)
        web.finish()
        for address, hit in found.items():
            if hit.rank < hits[address].rank or (hit.failure and not hits[address].usable):
                hits[address] = hit
    return hits


def find_with(
    candidates: Callable[[str], list[Hit]],
    addresses: Collection[str],
    known: Sequence[Position],
    monitor: Monitor,
) -> dict[str, Hit]:
    """The addresses that have one clear answer help to settle those that have several."""
    stage = Message("Finding addresses")
    found = {}
    for count, address in enumerate(addresses):
        monitor.raise_if_stopped()
        monitor.report(stage, count / len(addresses))
        found[address] = candidates(address)
    monitor.report(stage, 1.0)
    shops = Neighbourhood([*known, *_exact([choose(hits) for hits in found.values()])])
    return {address: choose(hits, shops) for address, hits in found.items()}


def _exact(hits: Collection[Hit]) -> list[Position]:
    return [hit.position for hit in hits if hit.exact and hit.position]
