"""What a geocoder found for an address, and the choice among several finds."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, get_args

from fieldroutes.geocoding.ground import Neighbourhood
from fieldroutes.model.message import Message
from fieldroutes.model.team import Position

Precision = Literal["house", "interpolated", "street", "area", "none"]

SAME_PLACE_METRES = 200.0
NEARER_BY_METRES = 3000.0  # a find this much closer to the other shops beats its namesake


@dataclass(frozen=True)
class Hit:
    position: Position | None = None
    precision: Precision = "none"
    matched: str = ""
    failure: Message | None = None  # why the service gave no answer for this address

    @property
    def rank(self) -> int:
        """Lower is more precise."""
        return get_args(Precision).index(self.precision)

    @property
    def exact(self) -> bool:
        return self.precision in ("house", "interpolated")

    @property
    def usable(self) -> bool:
        """Can a rep be sent there? Not to the centre of a town."""
        return self.exact or self.precision == "street"

    def as_guess(self) -> Hit:
        """The same place, marked for review."""
        return replace(self, precision="street") if self.exact else self


def choose(hits: Sequence[Hit], shops: Neighbourhood | None = None) -> Hit:
    """The best of the finds. While a rival fits too, it is only a guess."""
    placed = [(hit, hit.position) for hit in hits if hit.position]
    if not placed:
        return hits[0] if hits else Hit()
    if shops and len(placed) > 1:
        away = {position: shops.metres_to(position) for _, position in placed}
        limit = min(away.values()) + NEARER_BY_METRES
        placed = [(hit, position) for hit, position in placed if away[position] <= limit]
    best = min((hit for hit, _ in placed), key=lambda hit: hit.rank)
    return best.as_guess() if len(placed) > 1 else best
