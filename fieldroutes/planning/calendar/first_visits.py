"""When shops that have never been visited fall due, so that the weeks are level from the start."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cache

import numpy as np

from fieldroutes.engine.metric import Array
from fieldroutes.planning.calendar.cycle import Cycle

_FEWEST_DAYS_AHEAD = 84  # in which rhythms of 2, 3, 4 and 6 weeks all come round
_MIDWEEK = 3
_BY_THE_DAY = 21  # up to this interval, a rhythm that is not in whole weeks is spread over days


def first_due_dates(
    areas: Iterable[tuple[str, list[int]]],
    intervals: Mapping[int, int],
    known: Iterable[tuple[str, int, int]],
    cycle: Cycle,
) -> dict[int, int]:
    """Days after the start for each shop. `known` are the owner, due date and interval of others.

    Each area in turn takes the phase that adds to the lightest weeks of its owner and of the team.
    All its shops share it, so a monthly shop falls due in a week in which its fortnightly
    neighbours do.
    """
    step = 7 if cycle.weeks else 1
    ahead = 7 * -(-max([_FEWEST_DAYS_AHEAD, *intervals.values()]) // 7)
    phases = [day for day in range(ahead) if cycle.weeks or _may_be_worked(day, cycle)]

    @cache
    def visits(due: int, interval: int) -> Array:
        """In each week ahead, or each day if days are planned one at a time."""
        return np.bincount(np.arange(due, ahead, interval) // step, minlength=ahead // step)

    @cache
    def visits_by_phase(interval: int) -> Array:
        return np.array([visits(_due(phase, interval, cycle), interval) for phase in phases])

    load = np.zeros(ahead // step, np.int64)
    found: dict[int, int] = {}
    own_load: dict[str, Array] = defaultdict(lambda: np.zeros_like(load))
    for (owner, due, interval), count in Counter(known).items():
        load += count * visits(max(due, 0), interval)
        own_load[owner] += count * visits(max(due, 0), interval)
    for owner, area in areas:
        rhythms = Counter(intervals[shop] for shop in area)
        added = np.sum([count * visits_by_phase(each) for each, count in rhythms.items()], axis=0)
        busy = (added * (load + own_load[owner] + added)).sum(axis=1) / added.sum(axis=1)
        best = int(busy.round(9).argmin())
        load += added[best]
        own_load[owner] += added[best]
        found |= {shop: _due(phases[best], intervals[shop], cycle) for shop in area}
    return found


def _due(phase: int, interval: int, cycle: Cycle) -> int:
    if not cycle.weeks or (interval % 7 and interval <= _BY_THE_DAY):
        return phase % interval
    return phase // 7 % max(1, round(interval / 7)) * 7 + _MIDWEEK


def _may_be_worked(offset: int, cycle: Cycle) -> bool:
    """A plan of one day does not say which others are worked: Monday to Friday are assumed."""
    return not offset or (cycle.start.weekday() + offset) % 7 < 5
