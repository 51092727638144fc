"""Whose shop is whose."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from fieldroutes.model.message import Remark
from fieldroutes.model.plan import Plan


@dataclass(frozen=True)
class Ownership:
    """As it is before the search. A shop that has no owner yet goes where the search puts it."""

    owners: Mapping[str, str]  # by shop id
    is_firm: bool = False  # the search changes no owner
    overlap_price: float = 0.0  # in mean legs, for each shop that a change puts in another's hull
    grouped: frozenset[str] = frozenset()  # shops with a `keep_with`, whose owners are always firm
    remarks: tuple[Remark, ...] = ()


def owners_of(plan: Plan) -> dict[str, str]:
    """By shop id. Cover changes no owner."""
    owners = {id_: past.owner for id_, past in plan.history.items() if past.owner}
    for route in sorted(plan.routes, key=lambda route: route.day):
        owners |= {visit.shop_id: visit.cover_for or route.rep for visit in route.visits}
    return owners
