"""What an extract says about addresses."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from fieldroutes.model.team import Position

Line = list[Position]


class House(NamedTuple):
    street: str
    number: str  # as mapped: "12", "12A", "46;48", "61-65"
    position: Position
    town: str
    postcode: str
    osm_id: str  # "n123", "w123" or "r123"


class Span(NamedTuple):
    """A stretch of an interpolation line, between two numbered nodes."""

    street: str
    first: int
    last: int
    step: int
    line: Line


class Road(NamedTuple):
    street: str
    other_names: list[str]
    line: Line


class Place(NamedTuple):
    """A town, district or region: its centre or the pieces of its boundary, if it has them."""

    names: list[str]
    position: Position | None
    boundary: list[Line]


@dataclass
class Features:
    houses: list[House] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    roads: list[Road] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)
