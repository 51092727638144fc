"""The times of one route: it ends as early as it can, and starts as late as it then can."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from fieldroutes.engine.problem import INFINITY
from fieldroutes.planning.case.shifts import Lunch, Shift

Windows = tuple[tuple[int, int], ...] | None  # earliest and latest starts; None: any time
Step = tuple[int, Windows]  # a leg or a visit: its seconds, and when it may start


@dataclass(frozen=True)
class Timetable:
    start: int
    end: int
    visits: list[tuple[int, int, int]]  # arrival, start, departure
    lunch: tuple[int, int] | None


def steps_of(stops: Sequence[Step], leg_seconds: Sequence[int]) -> list[Step]:
    """Legs and visits by turns. A break can be taken before any step."""
    steps: list[Step] = [(leg_seconds[0], None)]
    for stop, seconds in zip(stops, leg_seconds[1:], strict=True):
        steps += [stop, (seconds, None)]
    return steps


def earliest_end(shift: Shift, steps: Sequence[Step]) -> int:
    """`INFINITY` or more if the hours of the shops or of the break cannot be kept."""
    lunch, before_break, after_break = shift.lunch, shift.earliest, INFINITY
    for step in steps:
        if lunch:
            after_break = _after(min(after_break, _after_lunch(before_break, lunch)), step)
        before_break = _after(before_break, step)
    return after_break if lunch and before_break > lunch.latest else before_break


def timetable(shift: Shift, steps: Sequence[Step]) -> Timetable:
    """Also for a route that cannot keep its hours: the checker then says where it is late."""
    end = earliest_end(shift, steps)
    if end >= INFINITY:
        return _late_timetable(shift, steps)
    latest = [end]  # to begin each step, with no break still to take
    for step in reversed(steps):
        latest.append(_before(latest[-1], step))
    latest.reverse()
    lunch = shift.lunch
    if not lunch or end <= lunch.latest or latest[0] >= lunch.earliest + lunch.length:
        return _walk(latest[0], steps)
    start = -INFINITY
    for index in reversed(range(len(steps))):
        lunch_start = min(latest[index] - lunch.length, lunch.latest)
        here = lunch_start if lunch_start >= lunch.earliest else -INFINITY
        start = max(_before(start, steps[index]), here)
    return _walk(start, steps, lunch, _best_lunch(start, steps, latest, lunch))


def _after(time: int, step: Step) -> int:
    seconds, windows = step
    if windows is None:
        return time + seconds
    for earliest, latest in windows:
        if time <= latest:
            return max(time, earliest) + seconds
    return INFINITY


def _before(time: int, step: Step) -> int:
    seconds, windows = step
    if windows is None:
        return time - seconds
    for earliest, latest in reversed(windows):
        if time - seconds >= earliest:
            return min(time - seconds, latest)
    return -INFINITY


def _after_lunch(time: int, lunch: Lunch) -> int:
    return max(time, lunch.earliest) + lunch.length if time <= lunch.latest else INFINITY


def _best_lunch(time: int, steps: Sequence[Step], latest: list[int], lunch: Lunch) -> int:
    """The first step before which the break delays nothing and need least be waited for."""
    options = []
    for index, step in enumerate(steps):
        if _after_lunch(time, lunch) <= latest[index]:
            options.append((max(0, lunch.earliest - time), index))
        time = _after(time, step)
    return min(options)[1]


def _late_timetable(shift: Shift, steps: Sequence[Step]) -> Timetable:
    plain, lunch = _walk(shift.earliest, steps), shift.lunch
    if not lunch or plain.end <= lunch.latest:
        return plain
    begins = [shift.earliest, *(time for come, _, go in plain.visits for time in (come, go))]
    in_time = [index for index, time in enumerate(begins) if time <= lunch.latest]
    due = [index for index in in_time if begins[index] >= lunch.earliest]
    return _walk(shift.earliest, steps, lunch, due[0] if due else in_time[-1])


def _walk(
    start: int, steps: Sequence[Step], lunch: Lunch | None = None, lunch_step: int = 0
) -> Timetable:
    time, visits, taken = start, [], None
    for index, step in enumerate(steps):
        arrival = time
        if lunch and index == lunch_step:
            time = _after_lunch(time, lunch)
            taken = (time - lunch.length, time)
        done = _after(time, step)
        time = done if done < INFINITY else time + step[0]
        if index % 2:
            visits.append((arrival, time - step[0], time))
    return Timetable(start, time, visits, taken)
