"""The least change that makes the work fit, or fills the days. Each is tried on the estimate."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

from fieldroutes.model.clock import clock
from fieldroutes.model.errors import InputError
from fieldroutes.planning.advice.changes import Change
from fieldroutes.planning.advice.estimate import Estimate, Estimator
from fieldroutes.planning.advice.modes import faster_modes
from fieldroutes.planning.advice.teams import ORDINARY_DAY, tied_names
from fieldroutes.planning.case.settings_and_team import MAX_REPS
from fieldroutes.planning.case.shifts import DEFAULT_START
from fieldroutes.text.weekdays import parse_weekdays
from fieldroutes.text.words import fold

COMFORTABLE = 0.95  # the load that a remedy aims at: no search fills every minute
_AFTER_SHRINKING = 0.85  # more careful still, since nothing was wrong before
_MORE_TRAVEL = 0.1  # of the hours that are left, which shrinking may add
MUCH_TRAVEL = 0.3  # of the hours needed
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_WORKING_WEEK = 5


@dataclass(frozen=True)
class Remedy:
    change: Change
    estimate: Estimate  # with the change made
    or_reps: int | None = None  # a team that would do instead of more days


class Remedies:
    def __init__(self, estimator: Estimator) -> None:
        self._estimator, self._case = estimator, estimator.case
        self._now = estimator.as_given

    def relief(self, load: float = COMFORTABLE) -> Remedy | None:
        """Faster travel if travel is the trouble; then looser ties, more days, or more reps."""
        base = self._faster(load)
        if found := self._fitting(base, load):
            return Remedy(base | self.day_end(), found) if base.settings else None
        for change in (*self._looser_ties(), *self._more_days()):
            if found := self._fitting(base | change, load):
                or_reps = None if base.settings else self._fewest_reps(base, load)
                return Remedy(base | change | self.day_end(), found, or_reps)
        reps = self._fewest_reps(base, load)
        # Newcomers are of no use while the shops are tied to others.
        for change in () if reps else self._looser_ties():
            base |= change
            reps = self._fewest_reps(base, load)
        if reps and (found := self._fitting(base | Change(reps=reps), load)):
            return Remedy(base | Change(reps=reps) | self.day_end(), found)
        return None

    def day_end(self) -> Change:
        """Where nothing evens out the hours, more room is only used if the shifts end."""
        settings, team = self._case.settings, self._case.team
        is_uneven = settings.objective == "vehicles" or settings.balance == "none"
        has_hours = any(rep.shift_start is not None or rep.shift_end is not None for rep in team)
        if not is_uneven or has_hours or settings.shift:
            return Change()
        return Change({"shift": f"{clock(DEFAULT_START)}-{clock(DEFAULT_START + ORDINARY_DAY)}"})

    def economy(self, sparse: float) -> Remedy | None:
        """Fewer days; or fewer reps, if even the fewest days would be as `sparse` as that."""

        def loses_nothing(change: Change) -> Estimate | None:
            found, now = self._fitting(change, _AFTER_SHRINKING), self._now
            if not found or found.out_of_reach > now.out_of_reach:
                return None
            # Routes that start at their first shop get longer as they get fewer.
            added = found.travel_seconds - now.travel_seconds
            return found if added <= _MORE_TRAVEL * found.whole.room else None

        tries = ((change, loses_nothing(change)) for change in self._fewer_days())
        days = next((Remedy(change, found) for change, found in tries if found), None)
        if days and days.estimate.whole.load >= sparse:
            return days
        size = len(self._case.team)
        needed = sum(fold(rep.name) in self._tied for rep in self._case.team)
        if any(pin.rep for pin in self._case.pins):  # whoever left might be the one pinned
            return days
        least = _least(lambda count: loses_nothing(Change(reps=count)), max(1, needed), size - 1)
        if least and (found := self.tried(change := Change(reps=least))):
            return Remedy(change, found)
        return days

    def tried(self, change: Change) -> Estimate | None:
        case = self._case
        try:
            return self._estimator.estimate(*change.tried_on(case.team, case.settings, self._tied))
        except InputError:  # such as days that are all holidays
            return None

    @cached_property
    def _tied(self) -> frozenset[str]:
        return tied_names(self._case.shops, self._case.settings)

    def _faster(self, load: float) -> Change:
        """The slowest mode that does as well as the fastest, if travel matters."""
        chosen, reach = Change(), self._now.out_of_reach
        if reach or self._now.travel_seconds > MUCH_TRAVEL * self._now.whole.seconds:
            for mode in reversed(faster_modes(self._case.shops, self._case.settings)):
                found = self.tried(change := Change({"mode": mode})) or self._now
                if not chosen.settings or (found.load <= load and found.out_of_reach <= reach):
                    chosen, reach = change, found.out_of_reach
        return chosen

    def _fitting(self, change: Change, load: float) -> Estimate | None:
        """Work that fits only because visits have become impossible does not count."""
        found = self.tried(change)
        return found if found and found.load <= load and found.barred <= self._now.barred else None

    def _fewest_reps(self, base: Change, load: float) -> int | None:
        size, most = len(self._case.team), min(MAX_REPS, len(self._case.shops))
        ample = math.ceil(3 * size * max(1, (self.tried(base) or self._now).load))
        return _least(
            lambda count: self._fitting(base | Change(reps=count), load), size + 1, min(most, ample)
        )

    def _looser_ties(self) -> Iterator[Change]:
        is_tied = self._case.settings.rep_column == "tie" and any(s.reps for s in self._case.shops)
        if is_tied:
            yield Change({"rep_column": "current"})

    def _more_days(self) -> Iterator[Change]:
        cycle, worked = self._case.cycle, self._weekdays()
        days = set(worked)
        for weekday in range(_WORKING_WEEK):
            if weekday not in days:
                days.add(weekday)
                if len(days) > 1:
                    yield Change({"days": _typed(days)}, None, self._case.cycle.weeks > 1)
        longer = {"days": _typed(days)} if days != worked else {}
        for weeks in range(max(1, cycle.weeks) + 1, 5):
            yield Change({**longer, "weeks": weeks})

    def _fewer_days(self) -> Iterator[Change]:
        """Days that follow each other, unless some shops are visited several times a week."""
        case, worked = self._case, sorted(self._weekdays())
        pinned = {pin.day.weekday() for pin in case.pins if pin.day}
        has_repeats = any((shop.interval or 7) < 7 for shop in case.shops)
        for count in range(1, len(worked)):
            step = (len(worked) - (count > 2)) / (count - (count > 2)) if has_repeats else 1
            days = {worked[math.ceil(number * step)] for number in range(count)}
            if pinned <= days:
                yield Change({"days": _typed(days)}, None, self._case.cycle.weeks > 1)

    def _weekdays(self) -> set[int]:
        settings = self._case.settings
        return set(parse_weekdays(settings.days or "mon-fri") if self._case.cycle.weeks else ())


def _least(passes: Callable[[int], object], low: int, high: int) -> int | None:
    """By halving: more reps never make the work harder."""
    if low > high or not passes(high):
        return None
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if passes(middle) else (middle + 1, high)
    return high


def _typed(days: Collection[int]) -> str:
    names = [_WEEKDAYS[day] for day in sorted(days)]
    is_run = len(days) > 2 and max(days) - min(days) == len(days) - 1
    return f"{names[0]}-{names[-1]}" if is_run else ",".join(names)
