"""Whose shop is whose when a plan's search begins, and whether the search may change that."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.clock import HOUR
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Plan
from fieldroutes.model.progress import Monitor
from fieldroutes.model.team import Rep, Team
from fieldroutes.model.territories import Measure
from fieldroutes.planning.calendar.areas import villages
from fieldroutes.planning.calendar.periods import interval_of
from fieldroutes.planning.case.case import Case, label
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.case.remarks import some_of
from fieldroutes.planning.rules.owners import Ownership
from fieldroutes.planning.rules.prices import overlap_price
from fieldroutes.planning.territories.carrying import joined
from fieldroutes.planning.territories.drawing import DRAWING, corrected, problem_of
from fieldroutes.planning.territories.fields import group_of
from fieldroutes.planning.territories.market import Market
from fieldroutes.planning.territories.realigning import realigned
from fieldroutes.territories import NOBODY, divide
from fieldroutes.text.words import fold

_WORKING_WEEK = 5  # days, where plans of one day do not say
_FULL = 0.9  # of the team's hours
_AFTER_REALIGNING = 20  # on the price of overlap: keeping shops with their reps has made enough
_VILLAGE = 0.25  # of a rep's shops: a settlement up to this size is not shared by two reps


def ownership(
    case: Case,
    team: Team,
    places: Places,
    previous: Plan | None,
    given: Mapping[str, str] | None,
    is_under_way: bool,
    monitor: Monitor,
) -> Ownership:
    """`case` is as if nobody of the `team` were away. `is_under_way`: it has frozen routes."""
    settings = case.settings
    inherited = {id_: past.owner for id_, past in case.history.items() if past.owner}
    if settings.keep == "none":
        inherited, previous = {}, None
    # The fewest reps are found by a search, so territories can only follow it.
    is_rolling = case.cycle.is_rolling and (settings.objective != "vehicles" or bool(inherited))
    is_firm = given is not None or is_rolling or bool(previous and previous.firm_owners)
    has_borders = _has_borders(case) and settings.keep != "order"
    grouped = frozenset(shop.id for shop in case.shops if group_of(shop))
    if not (is_firm or has_borders or grouped):
        return Ownership(inherited)
    market = Market(case, places, _visits_a_week(case))
    if case.cycle.is_rolling and not case.cycle.weeks:  # one day's shares, but a week's shops
        worked = {rep.name: min(len(rep.days) or _WORKING_WEEK, _WORKING_WEEK) for rep in team}
        shares = market.shares * [worked[rep.name] for rep in case.reps]
        market.shares = shares / (shares.sum() or 1)
    even: Measure = "workload" if settings.balance == "time" or _is_full(market) else "visits"
    owners = market.numbered(inherited if given is None else given)
    price = overlap_price(settings.compactness) * has_borders
    may_realign = given is None and settings.keep == "reps" and not is_under_way
    if (owners == NOBODY).all() or not market.shares.any():
        owners = _drawn(market, even, monitor)
    elif (
        may_realign
        and previous
        and (is_firm or has_borders)
        and _is_other_team(market, team, previous, owners)
    ):
        owners = realigned(market, owners, even, settings.compactness, monitor)
        price *= _AFTER_REALIGNING
    else:
        owners = joined(market, owners, whole_groups=given is None)
    named = market.named(owners)
    remarks = (
        *market.access.parted_groups(owners),
        *_on_given(case, given or {}, named, given is not None),
    )
    if is_firm or has_borders:
        return Ownership(named, is_firm, price, grouped, remarks)
    return Ownership(
        inherited | {id_: named[id_] for id_ in grouped & named.keys()},
        grouped=grouped,
        remarks=remarks,
    )


def _has_borders(case: Case) -> bool:
    settings = case.settings
    is_evened = settings.balance in ("count", "time") and settings.objective == "total"
    is_shared = len(case.cycle.days) > 1 and len(case.reps) > 1
    return is_shared and is_evened and settings.compactness > 0 and settings.method == "best"


def _is_full(market: Market) -> bool:
    """With equal counts, the rep who travels most would then fall furthest behind."""
    case = market.case
    if not case.cycle.is_rolling or None in market.available:
        return False
    hours = sum(filter(None, market.available)) / max(1, case.cycle.weeks)
    return bool(market.workloads.sum() > _FULL * hours * HOUR)


def _visits_a_week(case: Case) -> Array:
    """A rolling plan's territories are even over the weeks, not on what is due in this one."""
    cycle = case.cycle
    if not cycle.is_rolling:
        return np.maximum(case.due, 1e-3) / max(1, cycle.weeks)
    plans_a_week = 1 / cycle.weeks if cycle.weeks else _WORKING_WEEK
    visits = [
        min(7 / interval_of(shop, cycle), len(cycle.days) * plans_a_week) for shop in case.shops
    ]
    return np.array(visits) / (1 if cycle.weeks else plans_a_week)


def _drawn(market: Market, even: Measure, monitor: Monitor) -> Array:
    if not market.shares.any():
        return np.full(len(market.points), NOBODY)
    monitor.report(DRAWING, 0)
    groups, most = market.access.groups.copy(), _VILLAGE * len(market.points) / len(market.shares)
    for number, shops in enumerate(villages(market.points, market.places.base_points, most)):
        if len(shops) > 1 and (groups[shops] == NOBODY).all():
            groups[shops] = len(market.access.members) + number
    problem = replace(problem_of(market, [even]), groups=groups)
    return corrected(market, [even], problem, divide(problem), monitor).owners


def _is_other_team(market: Market, team: Team, previous: Plan, owners: Array) -> bool:
    """Whether someone has joined, left or changed their hours, or has no shops yet."""

    def part(rep: Rep) -> object:
        return fold(rep.name), rep.share, rep.days, rep.shift_start, rep.shift_end

    case = market.case
    if case.settings.objective == "vehicles":
        return False
    is_able = market.access.allowed.any(axis=0) & (market.shares > 0)
    idle = np.setdiff1d(np.flatnonzero(is_able), owners)
    was_idle = {rep.name for rep in previous.team if not rep.absent}
    has_newcomer = any(case.reps[rep].name not in was_idle for rep in idle)
    return has_newcomer or set(map(part, previous.team)) != set(map(part, team))


def _on_given(
    case: Case, given: Mapping[str, str], owners: Mapping[str, str], is_given: bool
) -> Iterator[Remark]:
    if strangers := sorted(given.keys() - {shop.id for shop in case.rows}):
        text = Message(
            "The territories have shops that are not in the list ({count}): {shops}.",
            count=len(strangers),
            shops=some_of(strangers),
        )
        yield Remark(text)
    moved = [
        label(shop)
        for shop in case.shops
        if is_given
        and shop.id in owners
        and owners[shop.id] != case.names.find(given.get(shop.id, ""))
    ]
    if moved:
        yield Remark(
            Message(
                "Shops that the territories give to no rep who can visit them ({count}): {shops}.",
                count=len(moved),
                shops=some_of(moved),
            ),
            Message("Each has joined the nearest territory. Update the territories to choose."),
        )
