"""How many visits are fair for each rep and each day, and what to say when they are not met."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fieldroutes.engine.problem import NO_LIMIT
from fieldroutes.model.clock import HOUR
from fieldroutes.model.message import Message, Remark
from fieldroutes.planning.case.case import Case, ShopRoutes
from fieldroutes.planning.masks import lowest
from fieldroutes.planning.rules.eligibility import Eligibility

USUAL_WORK = 8 * HOUR  # of work, in a shift with no end
REP_TOLERANCE = 0.02  # between the busiest and the least busy rep of a cycle
DAY_TOLERANCE = 0.08  # either side of a rep's mean day
REPLAN_DAY_TOLERANCE = 0.12

Bounds = tuple[int, int]


@dataclass(frozen=True)
class FairCounts:
    reps: dict[int, Bounds]  # visits on the rep's open shifts
    days: dict[int, Bounds]  # on each one of them


def weights(case: Case) -> list[float]:
    """Each rep's part of the work, 1 at most: the share, or the hours worked if they are fewer.

    A half-timer who works three days of five is not halved twice. Absences count on top.
    """
    days, top = case.cycle.days, max(rep.share for rep in case.reps)
    worked = Counter(shift.rep_index for shift in case.shifts)
    hours = _hours_a_day(case)
    found = []
    for index, rep in enumerate(case.reps):
        usual = sum(not rep.days or day.weekday() in rep.days for day in days)
        part = usual / len(days) * hours.get(index, 0)
        found.append(min(rep.share / top, part) * worked[index] / max(usual, 1))
    return found


def _hours_a_day(case: Case) -> dict[int, float]:
    """As a part of the longest day. A shift with no end is a full one."""
    shifts = {shift.rep_index: shift for shift in case.shifts}
    seconds = {
        rep: max(1, shift.latest - shift.earliest - (shift.lunch.length if shift.lunch else 0))
        for rep, shift in shifts.items()
        if shift.latest < NO_LIMIT
    }
    longest = max([*seconds.values(), USUAL_WORK * (len(seconds) < len(shifts))])
    return {rep: seconds.get(rep, longest) / longest for rep in shifts}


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


def balance_remarks(case: Case, routes: ShopRoutes, could_be_even: bool) -> Iterator[Remark]:
    if short := short_routes(case, routes):
        yield Remark(
            Message("Routes with fewer stops than their minimum: {count}.", count=len(short)),
            Message("Lower the minimum, or loosen the rules that keep shops from those routes."),
        )
    # Firm territories are even over the weeks, or as their maker wanted them.
    if case.settings.balance != "count" or not could_be_even or case.firm_owners or not any(routes):
        return
    counts = [0] * len(case.reps)
    for shift, route in zip(case.shifts, routes, strict=True):
        counts[shift.rep_index] += len(route)
    if uneven := _uneven_reps(case, counts):
        yield Remark(uneven, _why_uneven(case))


def _why_uneven(case: Case) -> Message:
    if case.settings.keep == "order":
        return Message("Every visit was kept where it was. Let shops change rep to even this out.")
    if case.pins or any(case.ties(shop) or shop.skills or shop.keep_with for shop in case.shops):
        return Message(
            "Some shops can only go to certain reps. Free a few of them to even this out."
        )
    return Message(
        "The reps' hours and limits, or routes that are frozen, allow no better. "
        "If some shops take longer, even the working time instead."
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
        "The visits are not even: {rep} has {count}, and a fair share is {fair:g}.",
        rep=name,
        count=count,
        fair=fair,
    )
