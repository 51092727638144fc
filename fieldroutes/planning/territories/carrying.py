"""Owners from an earlier plan, a table or the list itself, carried to today's shops."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import Plan
from fieldroutes.model.shop import Shop
from fieldroutes.model.territories import Territories
from fieldroutes.planning.case.case import label
from fieldroutes.planning.case.remarks import some_of
from fieldroutes.planning.replanning.matching import match
from fieldroutes.planning.rules.owners import owners_of
from fieldroutes.planning.territories.market import Market, measures
from fieldroutes.planning.territories.summaries import described
from fieldroutes.territories import NOBODY
from fieldroutes.text.words import fold

Even = str | Iterable[str]


def from_plan(market: Market, previous: Plan, even: Even = "workload") -> Territories:
    return from_table(market, owners_of(previous), previous.shops, even)


def from_table(
    market: Market, owners: Mapping[str, str], shops: Iterable[Shop] = (), even: Even = "workload"
) -> Territories:
    """`owners` go by the ids of the earlier `shops`, whose names and positions help to match."""
    known = {id_: Shop(id_) for id_ in owners} | {shop.id: shop for shop in shops}
    if _are_renumbered(known, market.case.shops):
        owners = {f"\0{id_}": rep for id_, rep in owners.items()}
        known = {id_: replace(shop, id=f"\0{id_}") for id_, shop in known.items()}
    settings = market.case.settings
    earlier = Plan(shops=tuple(known.values()), team=(), settings=settings, days=(), routes=())
    new_ids = match(earlier, market.case.rows).new_ids
    return completed(market, {new_ids[i]: rep for i, rep in owners.items() if i in new_ids}, even)


def from_list(market: Market, even: Even = "workload") -> Territories:
    """As the list's `rep` column has them."""
    return completed(market, {s.id: s.reps[0] for s in market.case.shops if s.reps}, even)


def completed(market: Market, owners: Mapping[str, str], even: Even = "workload") -> Territories:
    """A shop with no owner, or one who may not have it, joins its group or the nearest territory.

    The shops of a rep who has left stay unowned: sharing them out is for `proposals`.
    """
    case, given = market.case, market.numbered(owners)
    has_left = (given == NOBODY) & np.array([bool(owners.get(shop.id)) for shop in case.shops])
    found = joined(market, given, but=has_left)
    result = described(market, found, measures(even), given=owners)
    new = [label(case.shops[shop]) for shop in np.flatnonzero((found != given) & (found != NOBODY))]
    if not new:
        return result
    text = Message(
        "Shops that joined the nearest territory that may have them ({count}): {shops}.",
        count=len(new),
        shops=some_of(new),
    )
    return replace(result, remarks=(Remark(text), *result.remarks))


def joined(
    market: Market, owners: Array, but: Array | bool = False, whole_groups: bool = False
) -> Array:
    """With `whole_groups`, a group that has several owners goes to the one who has most of it."""
    found = np.where(market.access.permits(owners), owners, NOBODY)
    loose = np.flatnonzero((found == NOBODY) & ~np.array(but) & market.access.is_possible)
    found[loose] = _nearest(market, found, loose)
    for shops in map(np.array, market.access.members):
        _join_group(market, found, shops, np.isin(shops, loose))
        if whole_groups:
            _join_group(market, found, shops, np.ones(len(shops), bool))
    return found


def _are_renumbered(known: Mapping[str, Shop], shops: Iterable[Shop]) -> bool:
    """`match` tells that from positions, which a table may lack. Then names must do."""
    pairs = [(known[shop.id], shop) for shop in shops if shop.id in known]
    named = [(old, new) for old, new in pairs if old.lat is None and old.name and new.name]
    return sum(fold(old.name) != fold(new.name) for old, new in named) >= max(3, len(named) / 2)


def _nearest(market: Market, owners: Array, shops: Array) -> Array:
    from scipy.spatial import KDTree

    access, found = market.access, np.full(len(shops), NOBODY)
    for row in np.unique(access.row[shops]):
        alike = access.row[shops] == row
        owned = np.flatnonzero((owners != NOBODY) & access.allowed[row, owners])
        if len(owned):
            nearest = KDTree(market.points[owned]).query(market.points[shops[alike]])[1]
            found[alike] = owners[owned[nearest]]
        elif access.allowed[row].sum() == 1:
            found[alike] = access.allowed[row].argmax()
    return found


def _join_group(market: Market, owners: Array, shops: Array, is_new: Array) -> None:
    """The new shops of a group go to the owner of most of the others, if they may."""
    allowed = market.access.allowed[market.access.row[shops[is_new]]].all(axis=0)
    for voters in (shops[~is_new], shops):
        votes = Counter(rep for rep in owners[voters].tolist() if rep != NOBODY and allowed[rep])
        if votes:
            owners[shops[is_new]] = votes.most_common(1)[0][0]
            return
