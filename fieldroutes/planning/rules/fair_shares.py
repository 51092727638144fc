"""How many visits are fair for each rep and each day, and what to say when they are not met."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fieldroutes.model.message import Message, Remark
from fieldroutes.planning.case.case import Case, ShopRoutes
from fieldroutes.planning.masks import lowest
from fieldroutes.planning.rules.eligibility import Eligibility

REP_TOLERANCE = 0.02  # between the busiest and the least busy rep of a cycle
DAY_TOLERANCE = 0.08  # either side of a rep's mean day
REPLAN_DAY_TOLERANCE = 0.12

Bounds = tuple[int, int]


@dataclass(frozen=True)
class FairCounts:
    reps: dict[int, Bounds]  # visits on the rep's open shifts
    days: dict[int, Bounds]  # on each one of them


def weights(case: Case) -> list[float]:
    """Each rep's part of the work, 1 at most: the share, or the days worked if they are fewer.

    A half-timer who works three days of five is not halved twice. Absences count on top.
    """
    days, top = case.cycle.days, max(rep.share for rep in case.reps)
    worked = Counter(shift.rep_index for shift in case.shifts)
    found = []
    for index, rep in enumerate(case.reps):
        usual = sum(not rep.days or day.weekday() in rep.days for day in days)
        found.append(min(rep.share / top, usual / len(days)) * worked[index] / max(usual, 1))
    return found


def fair_counts(
    eligibility: Eligibility,
    job_counts: Mapping[tuple[int, int], int],
    open_shifts: int,
    frozen_visits: Mapping[int, int],
    replanning: bool,
) -> FairCounts:
    """Bounds for jobs counted by (allowed shifts, visits), given each rep's frozen visits.

    A rep who must take more or cannot take as much is held there, and the others share the rest.
    """
    case = eligibility.case
    reps = [rep for rep, shifts in eligibility.of_rep.items() if shifts & open_shifts]
    visits_by_access: Counter[int] = Counter()
    for (allowed, visits), count in job_counts.items():
        visits_by_access[allowed] += visits * count
    done = np.array([frozen_visits.get(rep, 0) for rep in reps])
    possible, tied = _possible_and_tied(eligibility, visits_by_access)
    limits = np.array(
        [_limits(eligibility, rep, open_shifts, possible[rep], tied[rep]) for rep in reps]
    )
    weight = np.array(weights(case))[reps]
    total = sum(visits_by_access.values()) + done.sum()
    targets = _share_out(total, weight, limits[:, 0] + done, limits[:, 1] + done)
    step = math.gcd(*(visits for _, visits in job_counts)) if not done.any() else 1
    tolerance = REPLAN_DAY_TOLERANCE if replanning else DAY_TOLERANCE
    fair = FairCounts({}, {})
    for rep, target, made in zip(reps, targets.tolist(), done.tolist(), strict=True):
        fewest, most = rep_bounds(case, target, step or 1)
        fair.reps[rep] = (max(0, fewest - made), max(0, most - made))
        days = (eligibility.of_rep[rep] & open_shifts).bit_count()
        if len(case.cycle.days) > 1:
            fair.days[rep] = _day_bounds(fair.reps[rep], days, tolerance)
    return fair


def rep_bounds(case: Case, target: float, step: int = 1) -> Bounds:
    """The whole numbers on either side of the target, or 2% around it in a cycle."""
    units = round(target / step, 6)
    fewest, most = math.floor(units), math.ceil(units)
    width = int(REP_TOLERANCE * units / (1 + REP_TOLERANCE))
    if len(case.cycle.days) > 1 and width > 1:
        fewest = round(units - width / 2)
        most = fewest + width
    return fewest * step, most * step


def balance_remarks(case: Case, routes: ShopRoutes, has_cover: bool = False) -> Iterator[Remark]:
    if short := short_routes(case, routes):
        yield Remark(
            Message("Routes with fewer stops than their minimum: {count}.", count=len(short)),
            Message("Lower the minimum, or loosen the rules that keep shops from those routes."),
        )
    if case.settings.balance != "count" or has_cover or not any(routes):
        return
    by_rep: list[list[int]] = [[] for _ in case.reps]
    for shift, route in zip(case.shifts, routes, strict=True):
        by_rep[shift.rep_index].append(len(route))
    # Territories are even over the weeks, but what is due in one of them need not be.
    counts = [sum(days) for days in by_rep]
    uneven = (not case.cycle.is_rolling and _uneven_reps(case, counts)) or _uneven_days(
        case, by_rep
    )
    if uneven:
        yield Remark(
            uneven,
            Message("Hours, limits, ties, pins and routes kept as they were come before balance."),
        )


def short_routes(case: Case, routes: ShopRoutes) -> list[int]:
    may_idle = case.settings.objective == "vehicles"
    return [
        index
        for index, (shift, route) in enumerate(zip(case.shifts, routes, strict=True))
        if len(route) < shift.min_stops and (route or not may_idle)
    ]


def _possible_and_tied(
    eligibility: Eligibility, visits: Mapping[int, int]
) -> tuple[list[int], list[int]]:
    """For each rep, the visits that they may make, and those that nobody else may."""
    possible, tied = np.zeros((2, len(eligibility.case.reps)), np.int64)
    for allowed, count in visits.items():
        reps = eligibility.reps_among(allowed)
        possible[reps] += count
        if len(reps) == 1:
            tied[reps] += count
    return possible.tolist(), tied.tolist()


def _limits(
    eligibility: Eligibility, rep: int, open_shifts: int, possible: int, tied: int
) -> Bounds:
    own = eligibility.of_rep[rep] & open_shifts
    shift, days = eligibility.case.shifts[lowest(own)], own.bit_count()
    most = possible if shift.max_stops is None else min(possible, shift.max_stops * days)
    return min(most, max(tied, shift.min_stops * days)), most


def _share_out(
    total: float, weight: np.ndarray, fewest: np.ndarray, most: np.ndarray
) -> np.ndarray:
    low, high = 0.0, total / weight.min() + 1
    for _ in range(80):
        level = (low + high) / 2
        if np.clip(level * weight, fewest, most).sum() < total:
            low = level
        else:
            high = level
    return np.clip(high * weight, fewest, most)


def _day_bounds(visits: Bounds, days: int, tolerance: float) -> Bounds:
    mean = sum(visits) / 2 / days
    return (
        min(visits[0] // days, math.ceil(mean * (1 - tolerance))),
        max(math.ceil(visits[1] / days), math.floor(mean * (1 + tolerance))),
    )


def _uneven_reps(case: Case, counts: Sequence[int]) -> Message | None:
    weight = weights(case)
    if case.settings.objective == "vehicles":
        weight = [part if count else 0 for part, count in zip(weight, counts, strict=True)]
    each = sum(counts) / sum(weight)
    step = math.gcd(*set(case.due)) or 1
    strays = []
    for rep, count, part in zip(case.reps, counts, weight, strict=True):
        fewest, most = rep_bounds(case, each * part, step)
        if not fewest <= count <= most:
            strays.append((abs(count - each * part), rep.name, count, round(each * part, 1)))
    if not strays:
        return None
    _, name, count, fair = max(strays)
    return Message(
        "Balance was relaxed: {rep} has {count} visits, where an even share is {fair:g}.",
        rep=name,
        count=count,
        fair=fair,
    )


def _uneven_days(case: Case, by_rep: Sequence[Sequence[int]]) -> Message | None:
    for rep, days in zip(case.reps, by_rep, strict=True):
        if days and max(days) - min(days) > 2 + 2 * REPLAN_DAY_TOLERANCE * sum(days) / len(days):
            return Message(
                "Balance was relaxed: the days of {rep} have from {fewest} to {most} visits.",
                rep=rep.name,
                fewest=min(days),
                most=max(days),
            )
    return None
