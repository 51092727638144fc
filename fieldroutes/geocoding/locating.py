"""Gives positions to the shops and reps that have only an address."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from fieldroutes.geocoding import review
from fieldroutes.geocoding.address import address_key, address_line
from fieldroutes.geocoding.ground import Neighbourhood
from fieldroutes.geocoding.hits import Hit, choose
from fieldroutes.model.errors import InputError
from fieldroutes.model.folders import typed_path
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.model.team import Position, Rep, Team

FAR_HOME_METRES = 50_000.0  # from the nearest shop

Corrections = Mapping[str, Position]


def locate(
    shops: ShopList,
    team: Team | None,
    settings: Settings,
    monitor: Monitor | None = None,
    *,
    corrections: Corrections | None = None,
    strict_team: bool = True,
) -> tuple[ShopList, Team | None]:
    """Fill in the missing positions. One that the list gave is never changed.

    A shop that cannot be placed gets a `fault`. A rep who cannot is an error, since every route
    of theirs would be wrong; without `strict_team` it is a remark.
    """
    monitor = monitor or Monitor()
    shops = _locate_shops(shops, settings, monitor, corrections or {})
    if team is not None:
        team = _locate_team(team, shops, settings, monitor, corrections or {})
        for remark in team.remarks if strict_team else ():
            if review.is_ours(remark) and remark.remedy != review.CHECK_IT:
                raise InputError(
                    remark.text, remark.remedy, file=team.file, row=remark.row, column=remark.column
                )
    return shops, team


def search(
    address: str, settings: Settings, monitor: Monitor | None = None, *, near: Iterable[Shop] = ()
) -> Hit:
    """Look up one address, such as one that the user has retyped."""
    address = " ".join(address.split())
    if not address:
        return Hit()
    if not _has_source(settings):
        raise InputError(_no_source(), review.CHOOSE_A_SOURCE)
    return find_all([address], settings, review.positions(near), monitor or Monitor())[address]


def _locate_shops(
    shops: ShopList, settings: Settings, monitor: Monitor, corrections: Corrections
) -> ShopList:
    rows = [_corrected(shop, corrections) for shop in shops] if corrections else list(shops)
    lines = {at: address_line(shop) for at, shop in enumerate(rows) if _lacks_position(shop)}
    lines = {at: line for at, line in lines.items() if line}
    if not lines and all(new is old for new, old in zip(rows, shops, strict=True)):
        return shops
    known = review.positions(rows)
    if not (known or _has_source(settings)):
        nothing = Message("The list has addresses but no positions.")
        raise InputError(nothing, review.CHOOSE_A_SOURCE, file=shops.file)
    hits = find_all(dict.fromkeys(lines.values()), settings, known, monitor)
    column = shops.headers.get("address") or shops.headers.get("street", "")
    for at, line in lines.items():
        text, remedy = _complaint(hits[line], line, settings)
        fault = Remark(text, remedy, shops.file, rows[at].row, column) if text else None
        rows[at] = _placed(rows[at], hits[line], fault)
    earlier = (remark for remark in shops.remarks if not review.is_ours(remark))
    remarks = (*earlier, *_shop_remarks(rows, shops.file, column))
    return replace(shops, shops=tuple(rows), remarks=remarks)


def _lacks_position(shop: Shop) -> bool:
    return shop.lat is None or shop.lon is None


def _corrected(shop: Shop, corrections: Corrections) -> Shop:
    if shop.precision or _lacks_position(shop):
        position = corrections.get(address_key(shop))
        if position:
            return _placed(shop, Hit(position, "house"), None)
    return shop


def _placed(shop: Shop, hit: Hit, fault: Remark | None) -> Shop:
    lat, lon = hit.position if hit.position and hit.usable else (None, None)
    if shop.fault and not review.is_ours(shop.fault):
        fault = shop.fault
    elif hit.usable:
        fault = None
    return replace(
        shop, lat=lat, lon=lon, precision=hit.precision, matched=hit.matched, fault=fault
    )


def _complaint(hit: Hit, address: str, settings: Settings) -> tuple[Message | None, Message]:
    """What is wrong with a find, if anything, and the remedy."""
    if not _has_source(settings):
        return _no_source(), review.CHOOSE_A_SOURCE
    return review.doubt_about(hit, address), review.CHECK_IT if hit.usable else review.FIX_IT


def _no_source() -> Message:
    return Message("There is an address but no position, and no way to look it up was chosen.")


def _shop_remarks(shops: list[Shop], file: str, column: str) -> Iterator[Remark]:
    for shop, doubt in review.doubtful(shops):
        if not _lacks_position(shop):
            text = review.about(shop.name or shop.id, address_line(shop), doubt)
            yield Remark(text, review.CHECK_IT, file, shop.row, column)
        elif shop.fault and review.is_ours(shop.fault):
            yield shop.fault


def _locate_team(
    team: Team, shops: ShopList, settings: Settings, monitor: Monitor, corrections: Corrections
) -> Team:
    in_doubt = {(rep.name, address) for rep, address, _ in review.doubtful_reps(team)}
    bases = [
        (at, side, address)
        for at, rep in enumerate(team)
        for side, position, address in _bases(rep)
        if address and (position is None or (rep.name, address) in in_doubt)
    ]
    if not bases:
        return team
    known = review.positions(shops)
    unknown = [address for _, _, address in bases if address_key(address) not in corrections]
    hits = find_all(dict.fromkeys(unknown), settings, known, monitor)
    reps, neighbourhood = list(team), Neighbourhood(known)
    remarks = [remark for remark in team.remarks if not review.is_ours(remark)]
    for at, side, address in bases:
        position = corrections.get(address_key(address))
        if position is None:
            hit = hits[address]
            position = hit.position if hit.usable else None
            doubt, remedy = _complaint(hit, address, settings)
            if doubt := doubt or _far_home(hit, neighbourhood):
                text = review.about(reps[at].name, address, doubt)
                column = team.headers.get(f"{side}_address", f"{side}_address")
                remarks.append(Remark(text, remedy, team.file, reps[at].row, column))
        change: dict[str, Any] = {side: position}
        reps[at] = replace(reps[at], **change)
    return replace(team, reps=tuple(reps), remarks=tuple(remarks))


def _bases(rep: Rep) -> tuple[tuple[str, Position | None, str], ...]:
    return ("start", rep.start, rep.start_address), ("end", rep.end, rep.end_address)


def _far_home(hit: Hit, shops: Neighbourhood) -> Message | None:
    metres = shops.metres_to(hit.position) if shops and hit.position else 0.0
    return review.far_away(hit.matched, metres) if metres > FAR_HOME_METRES else None


def _has_source(settings: Settings) -> bool:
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
