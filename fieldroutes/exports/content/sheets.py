"""A plan as the route sheets tell it, whatever their format."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from fieldroutes.columns.headers import matches
from fieldroutes.exports.content import links
from fieldroutes.exports.content.options import Options
from fieldroutes.exports.drawing.areas import Areas, plan_areas
from fieldroutes.exports.drawing.backdrop import Backdrop, streets_of
from fieldroutes.exports.drawing.colours import Look, looks
from fieldroutes.exports.drawing.geometry import shop_positions
from fieldroutes.exports.tables.csv_files import kept_columns
from fieldroutes.exports.wording import Wording
from fieldroutes.model.clock import DAY
from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.plan import Plan, Route, Visit
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Position
from fieldroutes.planning.result.coverage import Coverage, coverage
from fieldroutes.text.hours import read_hours

_FEW_COLUMNS = 4
_STREET_POINTS = 500_000  # each sheet shows a small part of them, close up
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Without the control characters that XML and iCalendar forbid. Line breaks stay."""
    if text.isprintable():
        return text
    return _UNPRINTABLE.sub(" ", "\n".join(text.splitlines()))


@dataclass(frozen=True, slots=True)
class Stop:
    """One visit, worded."""

    number: int
    visit: Visit
    shop: Shop
    position: Position
    name: str
    hours: str  # on the day of the visit
    leg: str  # empty at the first shop of a route with no start place
    facts: tuple[str, ...]  # category, hours, wait, load and chosen columns
    exception: str  # cover for a colleague, or a move from the usual day

    @property
    def place(self) -> str:
        return self.shop.address or "{:.6f}, {:.6f}".format(*self.position)


@dataclass(frozen=True, slots=True)
class NavigationLink:
    """As many consecutive stops as one Google Maps link takes. The last may lead to the end."""

    stops: tuple[Stop, ...]
    to_end: bool
    label: str
    link: str


@dataclass(frozen=True)
class Sheet:
    """One route, worded."""

    route: Route
    look: Look
    stops: tuple[Stop, ...]
    figures: tuple[str, ...]
    estimated: bool
    lunch_before: int | None  # the number of the stop; one past the last for the way back


class Export:
    """A plan with the options of one export, and what its formats share.

    A export made by `of` is for one rep, and takes its columns and streets from `team`.
    """

    def __init__(self, plan: Plan, options: Options, team: Export | None = None) -> None:
        self.plan, self.options, self._team = plan, options, team
        self.wording = Wording(options.language, options.units)
        self.shops = {shop.id: shop for shop in plan.shops}
        self.positions = shop_positions(plan.shops)
        _check_positions(plan, self.positions)
        self.looks = looks(plan)
        self._members = {member.name: member for member in plan.team}
        self.routes = [route for route in plan.routes if route.visits]
        self.routes_of: dict[str, list[Route]] = {rep: [] for rep in self.looks}
        for route in sorted(self.routes, key=lambda route: route.day):
            self.routes_of[route.rep].append(route)
        self.columns: Sequence[str] = team.columns if team else _columns(plan, options.columns)
        self.rep: str | None = next(iter(self.looks)) if team else None
        self.title = self.wording("Routes") if self.rep is None else self.rep

    def of(self, rep: str) -> Export:
        """One rep's routes and shops, and nobody else's."""
        if rep not in self.routes_of:
            raise InputError(Message('This plan has no rep called "{rep}".', rep=rep))
        routes = tuple(self.routes_of[rep])
        visited = dict.fromkeys(visit.shop_id for route in routes for visit in route.visits)
        own = replace(
            self.plan,
            shops=tuple(self.shops[shop_id] for shop_id in visited),
            team=(self._members[rep],) if rep in self._members else (),
            routes=routes,
            unassigned=(),
            remarks=(),
            changes=None,
            slots={rep: self.looks[rep].slot},
        )
        return Export(own, self.options, self)

    @cached_property
    def streets(self) -> Backdrop:
        return self._team.streets if self._team else Backdrop(streets_of(self.plan, _STREET_POINTS))

    @cached_property
    def areas(self) -> Areas:
        """One rep's area is cut from the team's, so that it ends where the neighbours' begin."""
        whole = self._team.areas if self._team else plan_areas(self.plan)
        return {rep: whole[rep] for rep in self.looks if rep in whole}

    def coverage(self) -> list[Coverage]:
        """Of every shop, or of those that the one rep owns, whoever visits them."""
        if self._team:
            return self._team.coverage_by_owner.get(self.rep or "", [])
        return coverage(self.plan)

    @cached_property
    def coverage_by_owner(self) -> dict[str, list[Coverage]]:
        rows: dict[str, list[Coverage]] = {}
        for row in coverage(self.plan):
            rows.setdefault(row.rep, []).append(row)
        return rows

    def shop_name(self, shop_id: str) -> str:
        shop = self.shops.get(shop_id)
        return shop.name if shop and shop.name else shop_id

    def sheets(self, rep: str | None = None) -> Iterator[Sheet]:
        """Rep by rep and day by day."""
        for name in self.routes_of if rep is None else [rep]:
            yield from map(self._sheet, self.routes_of[name])

    def parts(self, sheet: Sheet) -> Iterator[NavigationLink]:
        route, size = sheet.route, links.PLACES_PER_LINK
        places = [stop.position for stop in sheet.stops]
        places += [route.end_place] if route.end_place else []
        for first in range(0, len(places), size):
            stops, targets = sheet.stops[first : first + size], places[first : first + size]
            origin = places[first - 1] if first else route.start_place
            link = links.google_maps(targets, self.plan.settings.mode, origin)
            yield NavigationLink(stops, len(targets) > len(stops), self._label(stops), link)

    def _label(self, stops: Sequence[Stop]) -> str:
        t = self.wording
        if len(stops) > 1:
            return t("Stops {first}–{last}", first=stops[0].number, last=stops[-1].number)
        return t("Stop {number}", number=stops[0].number) if stops else t("End point")

    def _sheet(self, route: Route) -> Sheet:
        t = self.wording
        stops = tuple(self._stop(route, number) for number in range(1, len(route.visits) + 1))
        figures = [
            t.visits(len(stops)),
            t.span(route.start, route.end),
            t.length(route),
            t("{time} of travel", time=t.duration(route.travel_seconds)),
        ]
        if route.load:
            figures.append(t("Load: {amount}", amount=t.amount(route.load)))
        if covered := sum(bool(visit.cover_for) for visit in route.visits):
            figures.append(t("As cover: {count}", count=t.number(covered)))
        lunch_before = None
        if route.lunch:
            lunch_before = 1 + sum(visit.start < route.lunch[1] for visit in route.visits)
        look = self.looks[route.rep]
        estimated = any(leg.estimated for leg in route.legs)
        return Sheet(route, look, stops, tuple(figures), estimated, lunch_before)

    def _stop(self, route: Route, number: int) -> Stop:
        t, visit = self.wording, route.visits[number - 1]
        shop = self.shops[visit.shop_id]
        hours = self._hours(shop, route.day)
        facts = [shop.category] if shop.category else []
        if hours:
            facts.append(t("Opening hours: {hours}", hours=hours))
        if wait := _wait(route, visit):
            facts.append(t("Wait before the visit: {time}", time=t.duration(wait)))
        if shop.demand:
            facts.append(t("Load: {amount}", amount=t.amount(shop.demand)))
        facts += [f"{name}: {shop.extra[name]}" for name in self.columns if shop.extra.get(name)]
        leg = t.leg(visit.leg) if number > 1 or route.start_place else ""
        name = self.shop_name(shop.id)
        position, exception = self.positions[shop.id], t.exception(visit, route.day)
        return Stop(number, visit, shop, position, name, hours, leg, tuple(facts), exception)

    def _hours(self, shop: Shop, day: dt.date) -> str:
        if not shop.hours:
            return ""
        t = self.wording
        intervals = read_hours(shop.hours).on(day)
        if any(start <= 0 and end >= DAY for start, end in intervals):
            return "24 h"
        spans = (t.span(start % DAY, end % DAY) for start, end in intervals if start < DAY)
        return ", ".join(spans) or t("closed on this day")


def _wait(route: Route, visit: Visit) -> int:
    """Seconds at the door outside the break, if they come to a minute."""
    seconds = visit.start - visit.arrival
    if route.lunch:
        seconds -= max(0, min(visit.start, route.lunch[1]) - max(visit.arrival, route.lunch[0]))
    return seconds if seconds >= 60 else 0


def _check_positions(plan: Plan, positions: Mapping[str, Position]) -> None:
    """A plan file may have been edited by hand."""
    for shop_id in (visit.shop_id for route in plan.routes for visit in route.visits):
        if shop_id not in positions:
            raise InputError(
                Message('The plan visits "{shop}", but has no position for it.', shop=shop_id),
                Message("Plan again from the shop list."),
            )


def _columns(plan: Plan, chosen: Sequence[str] | None) -> Sequence[str]:
    kept = kept_columns(plan.shops)
    if chosen is None:
        useful = [header for header in kept if _is_worth_printing(header, plan)]
        return useful if len(useful) <= _FEW_COLUMNS else ()
    for name in chosen:
        if name not in kept:
            raise InputError(
                Message('The shop list has no extra column "{name}" to print.', name=name),
                Message("Choose from: {choices}.", choices=", ".join(kept)) if kept else None,
            )
    return list(dict.fromkeys(chosen))


def _is_worth_printing(header: str, plan: Plan) -> bool:
    """After the first rolling plan, the last visit that the list gives is out of date."""
    if plan.settings.rolling and any(m.field == "last_visit" for m in matches(header, "shops")):
        return False
    return any(shop.extra.get(header) for shop in plan.shops)
