"""Set the prices so that loads are even, move each centre to the middle of its shops, repeat."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fieldroutes.territories.attainable import attainable
from fieldroutes.territories.barriers import Barriers
from fieldroutes.territories.candidates import candidates_of, squares
from fieldroutes.territories.prices import Pricing, Spread
from fieldroutes.territories.problem import NOBODY, Array, Division, Problem
from fieldroutes.territories.rounding import whole_owners
from fieldroutes.territories.start import first_centres
from fieldroutes.territories.tilting import tilted
from fieldroutes.territories.trimming import trimmed
from fieldroutes.territories.units import Units, sums, units_of

_BLUR = 0.1  # of borders while the centres move, in squared radii of a territory
_SHARPENING = (0.1, 0.03, 0.01)
_AT_REST = 0.01  # a centre's move, in radii of its territory
_STEPS = 60
_ROUNDS_WITH_BARRIERS = 12
_REPAIRS = 4
_STRAIN = 20


class _Layout(NamedTuple):
    centres: Array
    prices: Array
    owners: Array


def divide(problem: Problem) -> Division:
    """Even, compact territories. The same problem always has the same answer."""
    units = units_of(problem)
    homes = np.full((units.reps, 2), np.nan)
    if problem.homes is not None:
        homes[:] = problem.homes
    if not len(units):
        return Division(units.of_shop, np.nan_to_num(homes), np.zeros(units.targets.shape), 0.0)
    units = _within_reach(units)
    barriers = Barriers(units, problem.links) if problem.links else None
    layouts = [_laid_out(problem, units, homes, n, barriers) for n in range(max(1, problem.starts))]
    if len(layouts) > 1:
        layouts.sort(
            key=lambda each: (
                _cost(problem, units, homes, each, barriers) * _strain(problem, units, each)
            )
        )
    layout = _sharpened(problem, units, layouts[0], barriers)
    if barriers:
        layout = _connected(problem, units, layout, barriers)
    owners = np.where(units.of_shop == NOBODY, NOBODY, layout.owners[units.of_shop])
    cost = _cost(problem, units, homes, layout, barriers)
    return Division(owners, layout.centres, layout.prices, cost)


def _within_reach(units: Units) -> Units:
    weights = sums(units.row, units.weights, len(units.allowed))
    allowed, targets = attainable(units.allowed, weights, units.targets)
    return replace(units, allowed=allowed, targets=targets)


def _laid_out(
    problem: Problem, units: Units, homes: Array, start: int, barriers: Barriers | None
) -> _Layout:
    measures, one = units.targets.shape[1], units.blended()
    exact = problem if measures == 1 else replace(problem, tolerance=0.0)
    centres, owners = first_centres(problem, units, homes, start)
    layout = _Layout(centres, np.zeros(one.targets.shape), owners)
    if not barriers or problem.centres is None:
        layout = _moved(exact, one, homes, layout, problem.rounds, None)
    if barriers:
        rounds = min(problem.rounds, _ROUNDS_WITH_BARRIERS)
        layout = _moved(exact, one, homes, layout, rounds, barriers)
    if measures == 1 and problem.rounds:
        return layout
    spread = Pricing(one, exact.tolerance, barriers).settle(*layout, _BLUR, _STEPS, within=0.01)
    centres, prices, owners = (
        layout.centres,
        spread.prices,
        spread.candidates.best(one, spread.prices),
    )
    if measures > 1:
        centres, prices = tilted(units, centres, prices, owners, problem.tolerance, barriers)
        owners = candidates_of(one, centres, prices, owners, barriers).best(one, prices)
    return _Layout(centres, prices.repeat(measures, axis=1), owners)


def _moved(
    problem: Problem,
    units: Units,
    homes: Array,
    layout: _Layout,
    rounds: int,
    barriers: Barriers | None,
) -> _Layout:
    (centres, prices, owners), pricing = layout, Pricing(units, problem.tolerance, barriers)
    for _ in range(rounds):
        spread = pricing.settle(centres, prices, owners, _BLUR, _STEPS // 2, within=0.03)
        owners = spread.candidates.best(units, spread.prices)
        middles, reach = _middles(units, spread, centres)
        moved = np.where(np.isnan(homes), middles, middles + problem.home_pull * (homes - middles))
        is_at_rest = (((moved - centres) ** 2).sum(axis=1) < _AT_REST**2 * reach).all()
        centres, prices = moved, pricing.following(spread, centres, moved)
        if is_at_rest:
            break
    return _Layout(centres, prices, owners)


def _middles(units: Units, spread: Spread, centres: Array) -> tuple[Array, Array]:
    """The middle and the squared radius of each territory. An empty one stays where it is."""
    reps, held = spread.candidates.reps.ravel(), spread.parts * units.mass
    mass = spread.loads.sum(axis=1)
    x, y, reach = (
        np.bincount(reps, (held * values).ravel(), units.reps) / np.maximum(mass, 1e-9)
        for values in (*units.points.T, units.reach)
    )
    is_empty = mass < 1e-9
    return np.where(is_empty[:, None], centres, np.c_[x, y]), np.where(is_empty, np.inf, reach)


def _sharpened(
    problem: Problem, units: Units, layout: _Layout, barriers: Barriers | None
) -> _Layout:
    centres, prices, owners = layout
    # Several measures get prices of their own only as far as one price leaves them uneven.
    usual = prices.mean(axis=1, keepdims=True) if prices.shape[1] > 1 else 0.0
    pricing = Pricing(units, problem.tolerance, barriers, usual)
    within = max(0.01 * units.reps / len(units), 1e-5)  # a hundredth of a shop
    for blur in _SHARPENING:
        spread = pricing.settle(centres, prices, owners, blur, _STEPS, within)
        prices, owners = spread.prices, spread.candidates.best(units, spread.prices)
    owners, prices = whole_owners(units, spread)
    if prices.shape[1] > 1:
        owners = trimmed(units, spread, owners, problem.tolerance)
    return _Layout(centres, prices, owners)


def _connected(problem: Problem, units: Units, layout: _Layout, barriers: Barriers) -> _Layout:
    """A rep is barred from their fragments, and the borders are drawn again."""
    is_cut_off = barriers.fragments(units.mass, layout.owners)
    best, fewest = layout, is_cut_off.sum()
    targets = units.targets
    for _ in range(_REPAIRS):
        is_kept = (units.present == layout.owners) & (units.move_cost > 0)
        loose = np.flatnonzero(is_cut_off & ~is_kept & (units.allowed.sum(axis=1) > 1)[units.row])
        if not len(loose):
            break
        bans, which = np.unique(np.c_[units.row, layout.owners][loose], axis=0, return_inverse=True)
        narrower, row = units.allowed[bans[:, 0]], units.row.copy()
        narrower[np.arange(len(bans)), bans[:, 1]] = False
        row[loose] = len(units.allowed) + which
        units = _within_reach(replace(units, allowed=np.vstack([units.allowed, narrower]), row=row))
        if (np.abs(units.targets - targets) > 0.01 * targets.mean()).any():
            break
        layout = _sharpened(problem, units, layout, barriers)
        is_cut_off = barriers.fragments(units.mass, layout.owners)
        if is_cut_off.sum() < fewest:
            best, fewest = layout, is_cut_off.sum()
    return best


def _strain(problem: Problem, units: Units, layout: _Layout) -> float:
    """A factor on the cost of cells that only interleaving could make even in each measure."""
    if units.targets.shape[1] == 1:
        return 1.0
    off = np.abs(sums(layout.owners, units.weights, units.reps) - units.targets)
    return 1 + _STRAIN * float(
        (off - problem.tolerance * units.targets).clip(0).sum() / units.mass.sum()
    )


def _cost(
    problem: Problem, units: Units, homes: Array, layout: _Layout, barriers: Barriers | None
) -> float:
    """What the rounds lower: a centre drawn to a home is the least sum of these two squares."""
    centres, _, owners = layout
    costs = squares(units.points, centres, owners)
    if barriers:
        costs = barriers.squares(costs, owners, owners)
    pull = problem.home_pull / max(1 - problem.home_pull, 1e-9)
    costs += pull * np.nan_to_num(((centres - homes) ** 2).sum(axis=1))[owners]
    costs += units.move_cost * ((units.present != NOBODY) & (units.present != owners))
    return float(np.average(costs, weights=units.mass))
