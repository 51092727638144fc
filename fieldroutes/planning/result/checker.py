"""Recomputes a plan from its own inputs and lists the rules that it breaks.

It shares nothing with the search or with the code that times routes, only the reading of inputs.
"""

from __future__ import annotations

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace

from fieldroutes.model.errors import FieldroutesError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Freeze, Plan, Route
from fieldroutes.model.shop import Shop
from fieldroutes.planning.calendar.cycle import cycle_of
from fieldroutes.planning.calendar.periods import visits_in
from fieldroutes.planning.case.case import Case, is_frozen, label
from fieldroutes.planning.case.places import Places, is_at_hand
from fieldroutes.planning.masks import bits
from fieldroutes.planning.result.date_checks import date_faults
from fieldroutes.planning.result.route_checks import leg_faults, route_faults


@dataclass(frozen=True)
class Audit:
    broken: list[Remark]
    notes: list[Remark]  # what was not checked, and what the plan itself admits to
    remeasured: bool


def check(plan: Plan, *, remeasure: bool = True) -> list[Remark]:
    """The rules that the plan breaks: none, if it is sound."""
    return audit(plan, remeasure=remeasure).broken


def audit(plan: Plan, *, remeasure: bool = True) -> Audit:
    """Legs are measured again if that needs no server, and are otherwise taken as stated."""
    try:
        case = Case.of(plan)
        # Holidays count as the plan found them: a government may have moved one since.
        off = (*plan.settings.holidays, *plan.public_holidays)
        settings = replace(plan.settings, start_date=case.cycle.start, holidays=off, country=None)
        days = cycle_of(settings).days
    except FieldroutesError as error:
        return Audit([error.remark], [], False)
    places, notes = None, []
    if remeasure and case.shops and is_at_hand(plan.settings):
        try:
            places = Places(case)
        except FieldroutesError as error:
            notes.append(error.remark)
    if places is None:
        trust = Message("Distances were not checked: the street map or matrix is not at hand.")
        notes.append(
            Remark(trust, Message("Everything else was checked with the plan's own distances."))
        )
    broken = broken_rules(plan, case, places)
    if days != plan.days:
        broken.append(Remark(Message("The days of the plan are not those of its settings.")))
    return Audit(broken, [*notes, *plan.remarks], places is not None)


def broken_rules(plan: Plan, case: Case, places: Places | None) -> list[Remark]:
    faults = [*_of_routes(plan, case, places), *_of_minimums(plan, case), *_of_shops(plan, case)]
    return [Remark(fault) for fault in faults]


def _of_routes(plan: Plan, case: Case, places: Places | None) -> Iterator[Message]:
    sound: dict[int, tuple[Route, list[int]]] = {}
    for route in (route for route in plan.routes if route.visits):
        shift = case.shift_at.get((route.rep, route.day))
        strangers = [visit.shop_id for visit in route.visits if visit.shop_id not in case.index]
        if shift is None:
            yield _at(route, Message("No such rep works on this day."))
        elif shift in sound:
            yield _at(route, Message("The rep has two routes on this day."))
        elif strangers:
            text = Message('"{id}" is not a shop that can be planned.', id="; ".join(strangers))
            yield _at(route, text)
        else:
            sound[shift] = route, [case.index[visit.shop_id] for visit in route.visits]
    for shift, (route, shops) in sound.items():
        for fault in route_faults(case, case.shifts[shift], route, [case.shops[s] for s in shops]):
            yield _at(route, fault)
    if places:
        measured = places.measure((shift, shops) for shift, (_, shops) in sound.items())
        for (route, _), legs in zip(sound.values(), measured, strict=True):
            yield from (_at(route, fault) for fault in leg_faults(route, legs))


def _of_minimums(plan: Plan, case: Case) -> Iterator[Message]:
    if plan.short_routes:
        return
    stops = {(route.rep, route.day): len(route.visits) for route in plan.routes}
    for shift in case.shifts:
        count = stops.get((shift.rep.name, shift.day), 0)
        if count < shift.min_stops and (count or plan.settings.objective != "vehicles"):
            text = Message(
                "The route has {count} stops; the fewest allowed is {fewest}.",
                count=count,
                fewest=shift.min_stops,
            )
            yield Message("{rep}, {day}: {text}", rep=shift.rep.name, day=shift.day, text=text)


def _of_shops(plan: Plan, case: Case) -> Iterator[Message]:
    routed = defaultdict(list)
    cover: dict[str, dict[dt.date, str]] = defaultdict(dict)
    for route in plan.routes:
        for visit in route.visits:
            routed[visit.shop_id].append(route)
            if visit.cover_for:
                cover[visit.shop_id][route.day] = visit.cover_for
    explained = Counter(entry.shop_id for entry in plan.unassigned)
    frozen = frozenset(plan.frozen)
    for shop in plan.shops:
        routes, due = routed.get(shop.id, ()), visits_in(case.periods_of(shop))
        if len(routes) + (left_out := explained.pop(shop.id, 0)) != due:
            yield Message(
                "{shop} is due {due} visits, but has {routed} in routes and {left_out} left out.",
                shop=label(shop),
                due=due,
                routed=len(routes),
                left_out=left_out,
            )
        if len(routes) > 1 or (routes and shop.id in case.pins_of):
            yield from _of_repeats(case, shop, routes)
        if len(routes) > 1 or shop.id in cover:
            yield from _of_reps(case, shop, routes, cover.get(shop.id, {}), frozen)
        if shop.id in case.index and (case.cycle.is_rolling or shop.weeks or shop.visit_date):
            yield from date_faults(case, shop, [route.day for route in routes], left_out)
    for stranger in explained:
        yield Message('"{id}" is left out, but is not in the list.', id=stranger)


def _of_reps(
    case: Case,
    shop: Shop,
    routes: Sequence[Route],
    cover: Mapping[dt.date, str],
    frozen: Set[Freeze],
) -> Iterator[Message]:
    """`cover` has the owner for each day on which a colleague stands in."""
    routes = [route for route in routes if not is_frozen(frozen, route.rep, route.day)]
    if len({cover.get(route.day, route.rep) for route in routes}) > 1:
        yield Message("{shop} is visited by more than one rep.", shop=label(shop))
    cycle = case.cycle
    owners = {cover[route.day] for route in routes if route.day in cover}
    away = {rep.name for rep in case.reps if set(rep.absent) & set(cycle.days)} if owners else ()
    if not case.firm_owners and owners.difference(away):
        yield Message("{shop} is covered, though its rep is not away.", shop=label(shop))


def _of_repeats(case: Case, shop: Shop, routes: Sequence[Route]) -> Iterator[Message]:
    offsets = {case.cycle.offset(route.day) for route in routes}
    if len(offsets) < len(routes):
        yield Message("{shop} is visited twice on one day.", shop=label(shop))
    cycle, pins = case.cycle, {pin.day for pin in case.pins_of.get(shop.id, ())}
    for period in case.periods_of(shop):
        # A pin yields to the shop's weeks and date, with a remark.
        pinned = {
            cycle.offset(cycle.days[day]) for day in bits(period.days) if cycle.days[day] in pins
        }
        span = set(range(period.first, period.first + period.length))
        if len(offsets & span) > period.visits:
            yield Message("The visits to {shop} are not spread over the weeks.", shop=label(shop))
        elif offsets & span - pinned and len((offsets | pinned) & span) > period.visits:
            yield Message("{shop} is pinned to another day.", shop=label(shop))


def _at(route: Route, text: Message) -> Message:
    return Message("{rep}, {day}: {text}", rep=route.rep, day=route.day, text=text)
