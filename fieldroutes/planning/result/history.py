"""What a plan leaves for the next one to know, now that its routes say who owns which shop."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from fieldroutes.model.plan import Plan, ShopHistory
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.rules.eligibility import Eligibility
from fieldroutes.planning.rules.fair_shares import weights
from fieldroutes.planning.rules.owners import Owners, nearest_owners, owners_of


def history_after(
    plan: Plan, eligibility: Eligibility, places: Places, owners: Mapping[int, int], is_firm: bool
) -> dict[str, ShopHistory]:
    """`eligibility` is as if nobody were away, and `owners` are as the search left them.

    A plan that is not rolling keeps only what cannot be told from its routes.
    """
    case, routed = eligibility.case, owners_of(replace(plan, history={}))
    if case.cycle.is_rolling and not is_firm:
        owners = _with_the_unvisited(plan, eligibility, places, owners)
    names = {case.shops[shop].id: case.reps[rep].name for shop, rep in owners.items()}
    history = {}
    for shop in case.rows if case.history or plan.unassigned else ():
        past = case.past(shop)
        owner = routed.get(shop.id) or names.get(shop.id, past.owner)
        past = replace(past, owner=owner if case.cycle.is_rolling or shop.id not in routed else "")
        if past != ShopHistory():
            history[shop.id] = past
    return history


def _with_the_unvisited(
    plan: Plan, eligibility: Eligibility, places: Places, owners: Mapping[int, int]
) -> Owners:
    """Territories were drawn on the shops that are due. The others go with their neighbours."""
    case = eligibility.case
    ids = {visit.shop_id for route in plan.routes for visit in route.visits}
    ids.update(id_ for route in plan.away_routes for id_ in route.shop_ids)
    visited = {shop: rep for shop, rep in owners.items() if case.shops[shop].id in ids}
    others = [shop for shop in range(len(case.shops)) if shop not in visited]
    nearest = nearest_owners(eligibility, places, visited, others, weights(case))
    if case.settings.keep == "none":
        return {**owners, **nearest}
    # Between two reps who have traded no shop, nothing needs to move.
    traded = {(case.past(case.shops[s]).owner, rep) for s, rep in visited.items()}
    return dict(owners) | {
        shop: rep
        for shop, rep in nearest.items()
        if shop not in owners or (case.reps[owners[shop]].name, rep) in traded
    }
