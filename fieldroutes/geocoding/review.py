"""Which geocoded positions a person should look at, and why."""

from __future__ import annotations

from collections.abc import Iterable

from fieldroutes.geocoding.address import address_line
from fieldroutes.geocoding.ground import Neighbourhood
from fieldroutes.geocoding.hits import Hit
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Position, Rep, Team

FIX_IT = Message("Correct the address, place it on the map, or give its latitude and longitude.")
CHECK_IT = Message("Check it on the map.")
CHOOSE_A_SOURCE = Message(
    "Choose a map extract (--osm) or a geocoder (--geocoder), or give latitude and longitude."
)


def is_ours(remark: Remark | None) -> bool:
    """Geocoding's remarks are known by their remedies, so that a second run can replace them."""
    return remark is not None and remark.remedy in (FIX_IT, CHECK_IT, CHOOSE_A_SOURCE)


def doubtful(shops: Iterable[Shop]) -> list[tuple[Shop, Message]]:
    """Shops that were not found, found only roughly, or found far from the others."""
    shops = list(shops)
    if not any(shop.precision for shop in shops):
        return []
    far = Neighbourhood(positions(shops)).outliers()
    doubts = ((shop, _doubt(shop, far)) for shop in shops if shop.precision)
    return [(shop, doubt) for shop, doubt in doubts if doubt]


def doubtful_reps(team: Team | None) -> list[tuple[Rep, str, Message]]:
    """Reps with the address in doubt, as `locate` noted them."""
    if team is None:
        return []
    reps = {rep.name: rep for rep in team}
    noted = (remark.text.values for remark in team.remarks if is_ours(remark))
    return [(reps[v["name"]], v["address"], v["doubt"]) for v in noted if v["name"] in reps]


def about(name: str, address: str, doubt: Message) -> Message:
    return Message("{name} ({address}): {doubt}", name=name, address=address, doubt=doubt)


def positions(shops: Iterable[Shop]) -> list[Position]:
    return [(shop.lat, shop.lon) for shop in shops if shop.lat is not None and shop.lon is not None]


def doubt_about(hit: Hit, address: str) -> Message | None:
    if hit.failure:
        return Message(
            'The address "{address}" could not be looked up. {failure}',
            address=address,
            failure=hit.failure,
        )
    if hit.precision == "none":
        return Message('The address "{address}" was not found.', address=address)
    if hit.precision == "area":
        return Message(
            'For "{address}" only the town or district was found: {matched}.',
            address=address,
            matched=hit.matched,
        )
    if hit.precision == "street":
        return Message("The position is a guess: {matched}.", matched=hit.matched)
    return None


def far_away(matched: str, metres: float) -> Message:
    return Message(
        "It was found {km} km from the other shops: {matched}.",
        km=round(metres / 1000),
        matched=matched,
    )


def _doubt(shop: Shop, far: dict[Position, float]) -> Message | None:
    if shop.lat is None or shop.lon is None:
        if shop.fault and is_ours(shop.fault):
            return shop.fault.text
        missed = Hit(None, "area" if shop.precision == "area" else "none", shop.matched)
        return doubt_about(missed, address_line(shop))
    if shop.matched and (shop.lat, shop.lon) in far:  # a corrected shop has no `matched`
        return far_away(shop.matched, far[shop.lat, shop.lon])
    if shop.precision == "street":
        return doubt_about(Hit(None, "street", shop.matched), address_line(shop))
    return None
