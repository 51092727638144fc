"""Ways to even the territories again when a rep joins or leaves, or the balance has drifted."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple, cast

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.model.message import Message
from fieldroutes.model.progress import Monitor
from fieldroutes.model.team import Position
from fieldroutes.model.territories import Measure, Proposal, StartingPlace
from fieldroutes.planning.territories.drawing import DRAWING, corrected, problem_of
from fieldroutes.planning.territories.market import Market, measures
from fieldroutes.planning.territories.summaries import described, overlap
from fieldroutes.territories import NOBODY, Division, Problem, divide

# Prices of a move, in squared radii of a territory. Which of them gives what depends on the map.
_MOVE_PRICES = (0.0, 0.3, 0.8, 1.5, 3.0, 8.0, 100.0, 2000.0)
_HALVINGS = 3
_FOR_SITES = 2.5
_LONG_LIST = 20_000  # shops, from which only a few of the prices are tried
_TOLERANCE = 0.03
_CLEAN, _TIDY = 0.01, 0.05  # overlap, beyond what the rules force
_FAIR_COUNTS = 0.007  # a tolerance within that of a plan's counts
_BEFORE_ROUTES = 0.035  # the search adds a little
_DISTINCT = 0.01  # of the shops
_FEW_MORE = 0.025  # moves, as a part of the shops, that are not worth far-flung territories


class _Option(NamedTuple):
    price: float
    division: Division
    moves: int
    overlap: float


def proposals(
    market: Market,
    owners: Mapping[str, str],
    even: str | Iterable[str] = "workload",
    monitor: Monitor | None = None,
) -> tuple[Proposal, ...]:
    """Up to three, from fewest moves to cleanest borders. None if nothing would change.

    The market has the new team. `owners` are today's, and may name a rep who has left.
    """
    even, monitor, present = measures(even), monitor or Monitor(), market.numbered(owners)
    newcomers = np.setdiff1d(np.flatnonzero(market.shares), present)
    options = _all_options(market, even, present, _TOLERANCE, _TIDY, monitor)
    found = []
    for title, option in _chosen(options, len(present)):
        after = option.division.owners
        moved = np.flatnonzero((after != present) & (after != NOBODY))
        found.append(
            Proposal(
                title=title,
                territories=described(market, after, even, is_drawn=True),
                moved=tuple(market.case.shops[shop].id for shop in moved),
                value_moved=float(market.values[moved].sum()),
                overlap=option.overlap,
                starting_places=tuple(_starting_places(market, after, newcomers)),
            )
        )
    return tuple(proposal for proposal in found if proposal.moved)


def realigned(
    market: Market, present: Array, even: Measure, compactness: float, monitor: Monitor
) -> Array:
    """For a re-plan, which cannot ask: the fewest moves that overlap no more than is wanted."""
    allowed = float(np.interp(compactness, (0, 0.25, 0.5, 1), (1, 0.15, _BEFORE_ROUTES, 0.002)))
    options = _all_options(market, (even,), present, _FAIR_COUNTS, allowed, monitor)
    least = min(option.overlap for option in options)
    within = (option for option in options if option.overlap <= least + allowed)
    return min(within, key=lambda option: (option.moves, option.overlap)).division.owners


def _all_options(
    market: Market,
    even: tuple[Measure, ...],
    present: Array,
    tolerance: float,
    tidy: float,
    monitor: Monitor,
) -> list[_Option]:
    newcomers = np.setdiff1d(np.flatnonzero(market.shares), present)
    problem = problem_of(market, even)
    problem = replace(problem, present=present, tolerance=max(problem.tolerance, tolerance))
    if len(newcomers):
        sites = divide(replace(problem, move_price=_FOR_SITES, starts=2 * problem.starts - 1))
        problem = replace(problem, centres=sites.centres)
    return _options(market, even, replace(problem, starts=1), present, tidy, monitor)


def _options(
    market: Market,
    even: tuple[Measure, ...],
    problem: Problem,
    present: Array,
    tidy: float,
    monitor: Monitor,
) -> list[_Option]:
    is_short = len(present) < _LONG_LIST
    prices, halvings = (_MOVE_PRICES, _HALVINGS) if is_short else (_MOVE_PRICES[::3], 0)
    options: list[_Option] = []

    def add(price: float) -> None:
        monitor.raise_if_stopped()
        monitor.report(DRAWING, len(options) / (len(prices) + halvings))
        priced = replace(problem, move_price=price)
        division = corrected(market, even, priced, divide(priced), monitor)
        moves = int((division.owners != present).sum())
        options.append(
            _Option(price, division, moves, overlap(market, market.named(division.owners)))
        )

    for price in prices:
        add(price)
    # Overlap sets in suddenly. The middle way lies just below the price at which it does.
    for _ in range(halvings):
        limit = min(option.overlap for option in options) + tidy
        low = max(option.price for option in options if option.overlap <= limit)
        if higher := [option.price for option in options if option.price > low]:
            add((low + min(higher)) / 2)
    return options


def _chosen(options: list[_Option], shops: int) -> list[tuple[Message, _Option]]:
    least = min(option.overlap for option in options)

    def fewest_moves(overlap: float) -> _Option:
        within = (option for option in options if option.overlap <= least + overlap)
        return min(within, key=lambda option: (option.moves, option.overlap))

    enough = fewest_moves(1).moves + _FEW_MORE * shops
    fewest = min((each for each in options if each.moves <= enough), key=lambda each: each.overlap)
    middle, cleanest = fewest_moves(_TIDY), fewest_moves(_CLEAN)

    def differ(one: _Option, other: _Option) -> bool:
        return abs(one.moves - other.moves) > _DISTINCT * shops / 2

    if cleanest.moves <= fewest.moves or not differ(fewest, cleanest):
        return [(Message("Few moves and clean borders"), cleanest)]
    chosen = [(Message("Fewest moves"), fewest), (Message("Cleanest borders"), cleanest)]
    if differ(fewest, middle) and differ(middle, cleanest):
        chosen.insert(1, (Message("A middle way"), middle))
    return chosen


def _starting_places(market: Market, owners: Array, newcomers: Array) -> Iterator[StartingPlace]:
    for rep in newcomers.tolist():
        own = np.flatnonzero(owners == rep)
        if len(own) and not market.case.reps[rep].start:
            # The median, and a shop: the mean of a territory may be in a field or at sea.
            away = market.points[own] - np.median(market.points[own], axis=0)
            shop = market.case.shops[own[np.hypot(*away.T).argmin()]]
            position = cast(Position, (shop.lat, shop.lon))
            yield StartingPlace(market.case.reps[rep].name, position, shop.id)
