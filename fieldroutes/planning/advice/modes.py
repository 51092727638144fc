"""The way of travelling that suits how far apart the shops are."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from fieldroutes.model.settings import Mode, Settings
from fieldroutes.model.shop import Shop
from fieldroutes.planning.advice import spread
from fieldroutes.planning.case.settings_and_team import is_position
from fieldroutes.travel import SPEEDS, source_of

# Metres at most: from shop to shop on average, and from the middle to nearly every shop.
_REACH: dict[Mode, tuple[float, float]] = {"walk": (400, 3_500), "bike": (1_000, 8_000)}
_NEARLY_EVERY = 0.95
_NEIGHBOURHOOD = 1_500  # metres from the middle, within which even sparse shops are walked


def suitable_mode(shops: Iterable[Shop]) -> Mode:
    """Strays and shops with no position do not count. With nothing to go by, it is walking."""
    points = spread.points_of(
        (shop.lat, shop.lon)
        for shop in shops
        if shop.lat is not None and shop.lon is not None and is_position((shop.lat, shop.lon))
    )
    points = np.delete(points, list(spread.strays(points, points[:0])), axis=0)
    if len(points) < 2:
        return "walk"
    leg = spread.links(points).sum() / (len(points) - 1)
    radius = np.quantile(spread.from_middle(points), _NEARLY_EVERY)
    suiting = (mode for mode, most in _REACH.items() if leg <= most[0] and radius <= most[1])
    return "walk" if radius <= _NEIGHBOURHOOD else next(suiting, "drive")


def faster_modes(shops: Iterable[Shop], settings: Settings) -> list[Mode]:
    """Those worth proposing, slowest first. A matrix or a server has its own travel times."""
    if settings.mode == "drive" or source_of(settings) in ("matrix", "osrm"):
        return []
    least = SPEEDS[suitable_mode(shops)]
    return [m for m, speed in SPEEDS.items() if speed > SPEEDS[settings.mode] and speed >= least]
