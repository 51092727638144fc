"""Set partitioning: list every possible route, bound by the linear programme, search the rest."""

from __future__ import annotations

from collections.abc import Callable
from math import comb

import numpy as np
from scipy.optimize import linprog

from fieldroutes.engine.metric import Array
from fieldroutes.methods.exact.core import Core, Lists, Proof
from fieldroutes.methods.exact.covering import Columns, Cover
from fieldroutes.methods.exact.paths import all_subsets, shortest_order

# Together these keep the solver within about 1 GB.
MAX_COLUMNS = 4_000_000
MAX_PATHS = 20_000_000
MAX_JOBS = 62  # the bits of a mask
MAX_STOPS = 20

# Low cutoffs are cheap to search, and each one that finds nothing raises the bound.
_PARTS_OF_THE_GAP = (0.1, 0.2, 0.35, 0.5, 0.7, 1.0)


def can_list(core: Core) -> bool:
    if core.size > MAX_JOBS or core.high.max() > MAX_STOPS:
        return False
    paths = max(comb(core.size, count) * count for count in range(core.high.max() + 1))
    columns = sum(
        comb(core.size, count)
        for shift in _one_of_each_kind(core)
        for count in range(core.low[shift], core.high[shift] + 1)
    )
    return paths <= MAX_PATHS and columns <= MAX_COLUMNS


def prove_by_partitioning(proof: Proof, in_time: Callable[[], bool]) -> None:
    core = proof.core
    columns = _list_routes(proof, in_time)
    if columns is None:
        return
    linear_bound, columns = _price(proof, columns, in_time)
    proof.raise_bound(core.bound_from_total(linear_bound))
    floor, gap = proof.bound, proof.cost - proof.bound
    for part in _PARTS_OF_THE_GAP:
        if proof.done or not in_time():
            return
        cutoff = min(floor + part * gap, proof.cutoff)
        total = cutoff * core.share.sum() if core.longest else cutoff
        useful = np.flatnonzero(columns.reduced <= total * (1 + 1e-11) - linear_bound)
        useful = useful[columns.mask[useful] != 0]
        within = columns.where(useful[np.argsort(columns.reduced[useful], kind="stable")])
        cover = Cover(core, within, linear_bound, cutoff)
        while not cover.finished:
            if not in_time():
                return
            if (chosen := cover.advance()) is not None:
                proof.offer(_as_lists(core, within.where(chosen)))
        proof.raise_bound(cutoff)


def _one_of_each_kind(core: Core) -> Array:
    return np.unique(core.kind, return_index=True)[1]


def _bits(masks: Array, size: int) -> Array:
    return masks[:, None] >> np.arange(size) & 1


def _sums(masks: Array, values: Array) -> Array:
    """The sum of the values of each mask's members."""
    sums = np.zeros(len(masks), values.dtype)
    for first in range(0, len(values), 13):
        part = values[first : first + 13]
        table = _bits(np.arange(1 << len(part)), len(part)) @ part
        sums += table[masks >> first & (len(table) - 1)]
    return sums


def _list_routes(proof: Proof, in_time: Callable[[], bool]) -> Columns | None:
    core, parts = proof.core, []
    layers, bases = None, b""
    for kind, shift in enumerate(_one_of_each_kind(core)):
        out, back = core.out[shift], core.back[shift]
        if out.tobytes() + back.tobytes() != bases:
            bases = out.tobytes() + back.tobytes()
            layers = all_subsets(core.between, out, back, core.high.max(), in_time)
        if layers is None or not in_time():
            return None
        barred = sum(1 << int(job) for job in np.flatnonzero(~core.allowed[shift]))
        limit = core.max_length[shift]
        if core.longest:
            limit = min(limit, proof.cost * core.share[shift] + 1e-3)
        for count in range(core.low[shift], core.high[shift] + 1):
            masks, lengths = layers[count]
            lawful = (masks & barred == 0) & (lengths <= limit)
            if core.demand.sum() > core.capacity[shift]:
                lawful &= _sums(masks, core.demand) <= core.capacity[shift]
            ones = np.ones(lawful.sum(), np.int16)
            steps = ones * int(core.steps(shift, np.array(count)))
            parts.append((masks[lawful], ones * kind, lengths[lawful], ones * count, steps))
    values = [np.concatenate(part) for part in zip(*parts, strict=True)]
    return Columns._make([*values, np.zeros(0)])


def _price(proof: Proof, columns: Columns, in_time: Callable[[], bool]) -> tuple[float, Columns]:
    """Solve the linear programme by bringing in the best columns a few at a time.

    The bound is worked out here from the jobs' prices, so it holds however rough they are.
    """
    core, shifts = proof.core, _one_of_each_kind(proof.core)
    copies = np.bincount(core.kind)
    cost = columns.length + core.fixed[shifts][columns.kind] * (columns.sizes > 0)
    unit = max(cost.max(), 1) / 1_000
    edges = np.searchsorted(columns.kind, np.arange(len(shifts)))
    held = np.flatnonzero(np.isin(columns.mask, [(1 << route).sum() for route in proof.lists]))
    best = 0.0, cost.astype(float)
    batch = min(50 + len(cost) // 10_000, 200)  # more where each pricing is dear
    while in_time():
        rows = np.hstack(
            [_bits(columns.mask[held], core.size), np.eye(len(shifts))[columns.kind[held]]]
        )
        wanted = np.append(np.ones(core.size), copies)
        answer = linprog(
            cost[held] / unit,
            A_eq=rows.T,
            b_eq=wanted,
            method="highs-ipm",
            options={"presolve": False},
        )
        if not answer.success:
            break
        prices = answer.eqlin.marginals * unit
        reduced = cost - _sums(columns.mask, prices[: core.size])
        least = np.minimum.reduceat(reduced, edges)
        bound = prices[: core.size].sum() + least @ copies
        if bound > best[0]:
            best = bound, reduced - least[columns.kind]
        reduced -= prices[core.size :][columns.kind]
        gaining = np.flatnonzero(reduced < -1e-6 * unit)
        if len(gaining) > batch:
            gaining = gaining[np.argpartition(reduced[gaining], batch)[:batch]]
        if np.isin(gaining, held).all():
            break
        held = np.union1d(held, gaining)
    return best[0], columns._replace(reduced=best[1])


def _as_lists(core: Core, chosen: Columns) -> Lists:
    lists = [np.zeros(0, np.int64)] * len(core.kind)
    free = np.ones(len(core.kind), bool)
    for members, kind in zip(_bits(chosen.mask, core.size), chosen.kind, strict=True):
        shift = np.argmax(free & (core.kind == kind))
        free[shift] = False
        jobs = np.flatnonzero(members)
        lists[shift] = shortest_order(core.between, core.out[shift], core.back[shift], jobs)
    return lists
