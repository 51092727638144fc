"""What a plan leaves for the next one to know, now that its routes say who owns which shop."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from fieldroutes.model.plan import Plan, ShopHistory
from fieldroutes.planning.case.case import Case
from fieldroutes.planning.rules.owners import owners_of


def history_after(plan: Plan, case: Case, owners: Mapping[int, int]) -> dict[str, ShopHistory]:
    """A plan that is not rolling keeps only what cannot be told from its routes."""
    routed = owners_of(replace(plan, history={}))
    names = {case.shops[shop].id: case.reps[rep].name for shop, rep in owners.items()}
    history = {}
    for shop in case.rows if case.history or len(routed) < len(case.rows) else ():
        past = case.past(shop)
        owner = routed.get(shop.id) or names.get(shop.id, past.owner)
        past = replace(past, owner=owner if case.cycle.is_rolling or shop.id not in routed else "")
        if past != ShopHistory():
            history[shop.id] = past
    return history
