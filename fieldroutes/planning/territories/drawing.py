"""Territories drawn afresh: pose the problem, divide, and correct the workloads by routes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message, Remark
from fieldroutes.model.progress import Monitor
from fieldroutes.model.territories import Measure, Territories
from fieldroutes.planning.territories.market import Market, measures
from fieldroutes.planning.territories.summaries import (
    by_rep,
    described,
    deviations,
    overlap,
    travel_seconds,
)
from fieldroutes.territories import Division, Problem, divide

DRAWING = Message("Drawing territories")

_TOLERANCE = 0.03  # with several measures; whole shops and routed travel add to it
_CORRECTED = 0.02  # a workload this near its share needs no further correction
_SHOPS_FOR_TRIES = 16_000  # a list of this length gets one try, and a shorter one more
_ROUNDS, _MOST_STARTS, _MOST_CORRECTIONS = 40, 8, 4
_INTERLEAVED = 0.1  # overlap


def draw(
    market: Market, even: str | Iterable[str] = "workload", monitor: Monitor | None = None
) -> Territories:
    """Compact territories that are even on these measures, pro rata to the reps' hours."""
    even, monitor = measures(even), monitor or Monitor()
    monitor.report(DRAWING, 0)
    problem = problem_of(market, even)
    division = divide(problem)
    monitor.report(DRAWING, 0.6)
    division = corrected(market, even, problem, division, monitor)
    drawn = described(market, division.owners, even, is_drawn=True)
    if len(even) == 1 or (part := overlap(market, drawn.owners)) < _INTERLEAVED:
        return drawn
    remark = Remark(
        Message(
            "The territories reach into each other: {part:.0%} of the shops lie among others'.",
            part=part,
        ),
        Message("The measures pull against each other. Even fewer of them at once."),
    )
    return replace(drawn, remarks=(*drawn.remarks, remark))


def problem_of(market: Market, even: Sequence[Measure]) -> Problem:
    if "value" in even and not market.values.any():
        raise InputError(
            Message("No shop has a value to even the territories on."),
            Message("Add a value column with each shop's sales, or even on visits or workload."),
            file=market.case.rows.file,
        )
    return Problem(
        points=market.points,
        shares=market.shares,
        weights=np.column_stack([market.amounts(measure) for measure in even]),
        tolerance=_TOLERANCE if len(even) > 1 else 0.0,
        homes=market.homes,
        allowed=market.access.allowed,
        allowed_row=market.access.row,
        groups=market.access.groups,
        rounds=_ROUNDS if _tries(market, 2) > 1 else _ROUNDS // 2,
        starts=_tries(market, _MOST_STARTS // len(even)),
        links=market.links,
        seed=market.case.settings.seed,
    )


def corrected(
    market: Market, even: Sequence[Measure], problem: Problem, division: Division, monitor: Monitor
) -> Division:
    """Routes each territory, and gives a rep less where that takes longer than was estimated."""
    if "workload" not in even:
        return division
    tried, unforeseen = list[tuple[float, Division]](), np.zeros(len(market.shares))
    corrections = _tries(market, _MOST_CORRECTIONS)
    for number in range(corrections + 1):
        monitor.raise_if_stopped()
        owners = division.owners
        routed = by_rep(market, owners, market.service) + travel_seconds(market, owners)
        loads = [
            routed if m == "workload" else by_rep(market, owners, market.amounts(m)) for m in even
        ]
        tried.append((max(np.abs(deviations(market, load)).max() for load in loads), division))
        if number == corrections or tried[-1][0] <= max(_CORRECTED, problem.tolerance + 0.015):
            break
        # Later corrections go part of the way: a far village can tip a border to and fro.
        estimated = by_rep(market, owners, market.workloads)
        unforeseen += (routed - estimated - unforeseen) * (0.6 if number else 1)
        fair = market.shares * (estimated + unforeseen).sum()
        targets = np.repeat(market.shares[:, None], len(even), axis=1)
        targets[:, even.index("workload")] = np.maximum(fair - unforeseen, fair / 10) / (
            estimated.sum() or 1
        )
        division = divide(
            replace(problem, targets=targets, centres=division.centres, rounds=0, starts=1)
        )
    return min(tried, key=lambda each: each[0])[1]


def _tries(market: Market, most: int) -> int:
    return int(np.clip(_SHOPS_FOR_TRIES // len(market.points), 1, most))
