"""Territories: whose shop is whose from week to week, and how even that is."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, get_args

from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import LeftOut
from fieldroutes.model.team import Position

Measure = Literal["visits", "workload", "value"]
MEASURES: tuple[Measure, ...] = get_args(Measure)


@dataclass(frozen=True, slots=True)
class Territory:
    """One rep's row of the summary. Visits and hours are those of a usual week."""

    rep: str
    shops: int = 0
    visits: float = 0.0
    value: float = 0.0
    work_hours: float = 0.0  # visits and travel: the workload
    travel_hours: float = 0.0
    available_hours: float | None = None  # None: the shift has no end
    share: float = 0.0  # the part of the whole that would be even
    deviation: float = 0.0  # from that, in the worst of the measures evened: 0.03 is 3% over
    deviations: dict[str, float] = field(default_factory=dict, hash=False)  # by each measure


@dataclass(frozen=True, kw_only=True)
class Territories:
    """Every row of the list is in `owners`, or in `unowned` with its reason."""

    owners: dict[str, str] = field(default_factory=dict, hash=False)  # shop id -> rep
    even: tuple[Measure, ...] = ("workload",)
    summary: tuple[Territory, ...] = ()  # in the team's order
    unowned: tuple[LeftOut, ...] = ()
    remarks: tuple[Remark, ...] = ()

    @property
    def work_hours(self) -> float:
        return sum(row.work_hours for row in self.summary)

    @property
    def travel_hours(self) -> float:
        return sum(row.travel_hours for row in self.summary)

    @property
    def deviation(self) -> float:
        """How far from even the furthest rep is."""
        return max((abs(row.deviation) for row in self.summary), default=0.0)


@dataclass(frozen=True, slots=True)
class StartingPlace:
    """Where a newcomer with no home would best start: at this shop, amid their territory."""

    rep: str
    position: Position
    shop_id: str


@dataclass(frozen=True, kw_only=True)
class Proposal:
    """One way to even the territories again."""

    title: Message
    territories: Territories
    moved: tuple[str, ...] = ()  # ids of the shops that change rep, or had none
    value_moved: float = 0.0
    overlap: float = 0.0  # the part of the shops that lie inside another rep's convex hull
    starting_places: tuple[StartingPlace, ...] = ()

    @property
    def kept(self) -> float:
        """The part of the shops that keep their rep."""
        return 1 - len(self.moved) / max(1, len(self.territories.owners))
