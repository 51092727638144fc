"""What a manager should know about some territories."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.territories import Measure, Territory
from fieldroutes.planning.case.case import label
from fieldroutes.planning.case.remarks import some_of
from fieldroutes.planning.territories.fields import value_of
from fieldroutes.planning.territories.market import Market
from fieldroutes.territories import NOBODY

EVEN_ENOUGH = 0.05


def remarks_on(
    market: Market,
    owners: Array,
    even: Sequence[Measure],
    rows: Sequence[Territory],
    is_drawn: bool,
) -> Iterator[Remark]:
    case = market.case
    yield from {str(remark.text): remark for remark in case.unknown_reps}.values()
    yield from market.places.remarks()
    yield from market.access.parted_groups(owners)
    if len(wrong := np.flatnonzero((owners != NOBODY) & ~market.access.permits(owners))):
        yield Remark(
            Message(
                "Shops whose rep may not visit them ({count}): {shops}.",
                count=len(wrong),
                shops=some_of([label(case.shops[shop]) for shop in wrong]),
            ),
            Message("Check their ties, skills and days, or give them to another rep."),
        )
    if strays := [label(case.shops[shop]) for shop in np.flatnonzero(market.is_stray)]:
        yield Remark(
            Message(
                "Far from all other shops, so the way there is not counted ({count}): {shops}.",
                count=len(strays),
                shops=some_of(strays),
            ),
            Message("Check their positions."),
        )
    if "value" in even and (blank := [label(s) for s in case.shops if value_of(s) is None]):
        yield Remark(
            Message(
                "Shops with no usable value, counted as 0 ({count}): {shops}.",
                count=len(blank),
                shops=some_of(blank),
            )
        )
    yield from _on_balance(market, even, rows, is_drawn)
    yield from _on_hours(rows)


def _on_balance(
    market: Market, even: Sequence[Measure], rows: Sequence[Territory], is_drawn: bool
) -> Iterator[Remark]:
    for measure in even:
        row = max(rows, key=lambda row: abs(row.deviations[measure]))
        if abs(off := row.deviations[measure]) > EVEN_ENOUGH:
            text = _uneven(measure, row.rep, off)
            yield Remark(text, _hindrance(market, measure, even, row) if is_drawn else None)


def _uneven(measure: Measure, rep: str, off: float) -> Message:
    if measure == "visits":
        return Message("{rep} is {off:+.0%} from an even share of the visits.", rep=rep, off=off)
    if measure == "value":
        return Message("{rep} is {off:+.0%} from an even share of the value.", rep=rep, off=off)
    return Message("{rep} is {off:+.0%} from an even share of the workload.", rep=rep, off=off)


def _hindrance(
    market: Market, measure: Measure, even: Sequence[Measure], row: Territory
) -> Message:
    """The likeliest reason why this rep could not be evened."""
    access, rep = market.access, [rep.name for rep in market.case.reps].index(row.rep)
    amount = market.amounts(measure) * access.is_possible
    fair = amount.sum() * row.share
    grouped = np.bincount(access.groups + 1, amount)[1:].max(initial=0)
    # Some set of reps must take more than their share, or this rep cannot take enough.
    by_row = np.bincount(access.row, amount)
    is_bound = (by_row > (access.allowed @ market.shares + 1e-9) * amount.sum()).any()
    if is_bound or by_row[access.allowed[:, rep]].sum() < fair:
        return Message("Too many shops can only go to certain reps. Loosen some ties or skills.")
    if grouped > max(amount.max(), 2 * EVEN_ENOUGH * fair):
        return Message("The groups that keep one rep are too large to share evenly. Split some.")
    if amount.max() > EVEN_ENOUGH * fair:
        return Message("Single shops count for too much to share them more evenly.")
    if len(even) > 1:
        return Message("The measures pull against each other. Even fewer of them at once.")
    return Message("Long journeys, ties or skills allow no better. Check where the reps start.")


def _on_hours(rows: Sequence[Territory]) -> Iterator[Remark]:
    over = [r for r in rows if r.available_hours and r.work_hours > r.available_hours + 0.5]
    if over:
        row = max(over, key=lambda row: row.work_hours / (row.available_hours or 1))
        yield Remark(
            Message(
                "Reps with more work than hours: {count}. "
                "{rep} needs about {needed:.0f} hours a week and has {hours:.0f}.",
                count=len(over),
                rep=row.rep,
                needed=row.work_hours,
                hours=row.available_hours,
            ),
            Message("Add reps or hours, or visit some shops less often."),
        )
