"""A plan: all routes of a day or cycle, and the visits left out."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass, field
from typing import Literal

from fieldroutes.model.message import Message, Remark
from fieldroutes.model.reports import VisitReport
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Position, Rep


@dataclass(frozen=True, slots=True)
class Leg:
    """The way from one place to the next."""

    metres: float = 0.0
    seconds: int = 0
    estimated: bool = False  # a straight line in a plan that is otherwise on streets
    line: tuple[Position, ...] = ()  # along the streets; empty: straight


@dataclass(frozen=True, slots=True)
class Visit:
    """One call at one shop. Times are seconds after the day's midnight and may pass 24 h."""

    shop_id: str
    leg: Leg  # that leads here
    arrival: int
    start: int
    departure: int
    cover_for: str = ""  # the shop's owner, if a colleague makes this visit
    usual_day: dt.date | None = None  # the day that it would have had, were the owner not away

    @property
    def is_moved(self) -> bool:
        """Whether it is off its owner's usual route for this once."""
        return bool(self.cover_for or self.usual_day)


@dataclass(frozen=True, slots=True)
class Route:
    """The ordered visits of one shift. A shift with no visits has a route with none."""

    rep: str
    day: dt.date
    visits: tuple[Visit, ...]
    start: int
    end: int
    start_place: Position | None = None
    end_place: Position | None = None
    last_leg: Leg | None = None  # to the end place
    lunch: tuple[int, int] | None = None  # start and end of the break, if it falls in the route
    load: float = 0.0

    @property
    def legs(self) -> tuple[Leg, ...]:
        legs = tuple(visit.leg for visit in self.visits)
        return (*legs, self.last_leg) if self.last_leg else legs

    @property
    def metres(self) -> float:
        return sum(leg.metres for leg in self.legs)

    @property
    def travel_seconds(self) -> int:
        return sum(leg.seconds for leg in self.legs)

    @property
    def service_seconds(self) -> int:
        return sum(visit.departure - visit.start for visit in self.visits)

    @property
    def working_seconds(self) -> int:
        """Travel, visits and waiting: the day without its break."""
        return self.end - self.start - (self.lunch[1] - self.lunch[0] if self.lunch else 0)

    @property
    def wait_seconds(self) -> int:
        return self.working_seconds - self.travel_seconds - self.service_seconds


@dataclass(frozen=True, slots=True)
class LeftOut:
    """One required visit that is in no route."""

    shop_id: str
    kind: Literal["bad_row", "impossible", "crowded_out"]
    reason: Message
    remedy: Message


@dataclass(frozen=True, slots=True)
class Pin:
    """Holds a shop to a rep, a day, a start time, or several of these."""

    shop_id: str
    rep: str | None = None
    day: dt.date | None = None
    time: int | None = None


@dataclass(frozen=True, slots=True)
class Freeze:
    """Keeps routes of the previous plan as they are: a rep's, a day's, or one rep's on one day."""

    rep: str | None = None
    day: dt.date | None = None


@dataclass(frozen=True, slots=True)
class Change:
    """One difference between two plans: a row of `changes.csv`."""

    shop_id: str
    name: str
    change: str
    from_rep: str = ""
    to_rep: str = ""
    from_day: dt.date | None = None
    to_day: dt.date | None = None


@dataclass(frozen=True, slots=True)
class AwayRoute:
    """The route that a rep would have had on a day of absence. The next plan gives it back."""

    rep: str
    day: dt.date
    shop_ids: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class ShopHistory:
    """What a plan remembers of a shop. Dates are as they stood when the plan began."""

    owner: str = ""
    last_visit: dt.date | None = None
    visit_before: dt.date | None = None  # counts again if the last one turns out to be missed
    due: dt.date | None = None
    is_planned: bool = False  # a rolling plan has taken up the visit that is due
    is_asked: bool = False  # the dispatcher added that visit by hand, however soon it comes
    is_owed: bool = False  # it was left out or missed, and has had no visit since
    waited: float = 0.0  # weeks spent left out, recent ones counting most


@dataclass(frozen=True, slots=True)
class SearchReport:
    """How the search went. Only an exact method proves anything or gives a gap."""

    seconds: float = 0.0
    iterations: int = 0
    proven: bool = False
    gap: float | None = None  # to the proven bound, as a part of the cost


@dataclass(frozen=True, kw_only=True)
class Plan:
    """The inputs, the routes, and a reason for every visit left out."""

    shops: tuple[Shop, ...]
    team: tuple[Rep, ...]
    settings: Settings
    days: tuple[dt.date, ...]
    routes: tuple[Route, ...]
    unassigned: tuple[LeftOut, ...] = ()
    remarks: tuple[Remark, ...] = ()  # such as "balance was relaxed"
    pins: tuple[Pin, ...] = ()
    changes: tuple[Change, ...] | None = None  # None unless this is a re-plan
    start_date: dt.date | None = None  # of the cycle, which may begin with a day off
    frozen: tuple[Freeze, ...] = ()
    carried: tuple[str, ...] = ()  # ids of shops whose missed visit was carried forward
    short_routes: bool = False  # the search could not give every route its `min_stops`
    slots: dict[str, int] = field(default_factory=dict, hash=False)  # each rep's look on maps
    search: SearchReport = field(default=SearchReport(), compare=False)
    cycle_start: dt.date | None = None  # of week 1, if this plan continues an earlier one's cycle
    history: dict[str, ShopHistory] = field(default_factory=dict, hash=False)  # by shop id
    away_routes: tuple[AwayRoute, ...] = ()
    reports: tuple[VisitReport, ...] = ()  # on this plan's own days, for the next plan to count
    public_holidays: tuple[dt.date, ...] = ()  # of `settings.country`, among the days planned
    firm_owners: bool = False  # territories were settled before the search, and re-plans keep them

    @property
    def metres(self) -> float:
        return sum(route.metres for route in self.routes)
