"""Any owners in figures: a row for each rep, the shops that have none, and what to know."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.clock import HOUR
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.plan import LeftOut
from fieldroutes.model.territories import Measure, Territories, Territory
from fieldroutes.planning.case.bad_rows import CORRECT_THE_ROW
from fieldroutes.planning.result import figures
from fieldroutes.planning.territories.market import Market, measures
from fieldroutes.planning.territories.remarks import remarks_on
from fieldroutes.territories import NOBODY

GIVE_IT_A_REP = Message("Give it to a rep, or even the territories again.")


def summary(
    market: Market, owners: Mapping[str, str], even: str | Iterable[str] = "workload"
) -> Territories:
    """These owners (shop id to rep) as they are, with their figures. A broken rule is remarked."""
    return described(market, market.numbered(owners), measures(even), given=owners)


def described(
    market: Market,
    owners: Array,
    even: tuple[Measure, ...],
    *,
    given: Mapping[str, str] | None = None,
    is_drawn: bool = False,
) -> Territories:
    rows = _rows(market, owners, even)
    return Territories(
        owners=market.named(owners),
        even=even,
        summary=rows,
        unowned=tuple(_unowned(market, owners, given or {})),
        remarks=tuple(remarks_on(market, owners, even, rows, is_drawn)),
    )


def overlap(market: Market, owners: Mapping[str, str]) -> float:
    """The part of the shops inside another rep's convex hull, measured as that of a plan is."""
    return figures.overlap_of(market.case.shops, owners.items())


def by_rep(market: Market, owners: Array, amounts: Array) -> Array:
    return np.bincount(owners + 1, amounts, len(market.shares) + 1)[1:]


def travel_seconds(market: Market, owners: Array) -> Array:
    owners = np.where(market.is_stray, NOBODY, owners)
    order = np.argsort(owners, kind="stable")
    shops = np.split(order, np.searchsorted(owners[order], np.arange(len(market.shares))))[1:]
    return np.array([market.travel_times.seconds(rep, own) for rep, own in enumerate(shops)])


def deviations(market: Market, loads: Array) -> Array:
    """A rep with no share is over by all that they have, in mean shares."""
    fair = market.shares * loads.sum()
    return (loads - fair) / np.where(fair > 0, fair, loads.mean() or 1)


def _rows(market: Market, owners: Array, even: Sequence[Measure]) -> tuple[Territory, ...]:
    counts, travel = by_rep(market, owners, np.ones(len(owners))), travel_seconds(market, owners)
    loads = {
        "visits": by_rep(market, owners, market.visits),
        "workload": (by_rep(market, owners, market.service) + travel) / HOUR,
        "value": by_rep(market, owners, market.values),
    }
    off = {measure: deviations(market, load) for measure, load in loads.items()}
    rows = {
        rep.name: Territory(
            rep.name,
            shops=int(counts[n]),
            visits=float(loads["visits"][n]),
            value=float(loads["value"][n]),
            work_hours=float(loads["workload"][n]),
            travel_hours=float(travel[n] / HOUR),
            available_hours=market.available[n],
            share=float(market.shares[n]),
            deviation=max((float(off[measure][n]) for measure in even), key=abs),
            deviations={measure: float(each[n]) for measure, each in off.items()},
        )
        for n, rep in enumerate(market.case.reps)
    }
    return tuple(rows[rep.name] for rep in market.case.team)


def _unowned(market: Market, owners: Array, given: Mapping[str, str]) -> Iterator[LeftOut]:
    for shop, fault in market.case.set_aside:
        reason = Remark(fault.text, None, fault.file, fault.row, fault.column).message
        yield LeftOut(shop.id, "bad_row", reason, fault.remedy or CORRECT_THE_ROW)
    for number in np.flatnonzero(owners == NOBODY).tolist():
        shop = market.case.shops[number]
        if not market.access.is_possible[number]:
            yield market.access.why_impossible(number)
        elif name := given.get(shop.id):
            reason = Message("Its rep, {rep}, is not on the team.", rep=name)
            yield LeftOut(shop.id, "crowded_out", reason, GIVE_IT_A_REP)
        else:
            yield LeftOut(shop.id, "crowded_out", Message("It has no rep."), GIVE_IT_A_REP)
