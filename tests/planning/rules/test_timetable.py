import random

from fieldroutes import Rep
from fieldroutes.engine.problem import INFINITY
from fieldroutes.planning.case.shifts import Lunch, Shift
from fieldroutes.planning.rules.timetable import earliest_end, steps_of, timetable
from tests.planning.making import MONDAY


def shift_with(lunch):
    return Shift(Rep("a"), 0, MONDAY, 0, None, None, 0, 200, lunch, 0, None)


def end_by_the_clock(start, steps, lunch, lunch_before):
    """Waits a tick at a time. None if a window or the break is missed."""
    time = start
    for index, (seconds, windows) in enumerate(steps):
        if index == lunch_before:
            if time > lunch.latest:
                return None
            time = max(time, lunch.earliest) + lunch.length
        while windows is not None and not any(a <= time <= b for a, b in windows):
            time += 1
            if time > 100:
                return None
        time += seconds
    has_eaten = lunch is None or lunch_before is not None or start >= lunch.earliest + lunch.length
    return time if has_eaten or time <= lunch.latest else None


def test_the_earliest_end_and_then_the_latest_start_equal_brute_force():
    rng, feasible, with_lunch = random.Random(1), 0, 0
    for _ in range(400):
        stops = []
        for _ in range(rng.randint(1, 4)):
            a, b, c, d = sorted(rng.sample(range(70), 4))
            stops.append((rng.randint(0, 6), rng.choice([None, ((a, c),), ((a, b), (c, d))])))
        steps = steps_of(stops, [rng.randint(0, 8) for _ in range(len(stops) + 1)])
        opens = rng.randint(0, 30)
        lunch = rng.choice(
            [None, *[Lunch(rng.randint(1, 9), opens, opens + rng.randint(0, 9))] * 3]
        )
        options = [
            (end, -start)
            for start in range(75)
            for slot in [None, *(range(len(steps)) if lunch else ())]
            if (end := end_by_the_clock(start, steps, lunch, slot)) is not None
        ]
        times = timetable(shift_with(lunch), steps)
        assert len(times.visits) == len(stops)
        if not options:
            assert earliest_end(shift_with(lunch), steps) >= INFINITY
            continue
        assert (times.end, -times.start) == min(options)
        feasible, with_lunch = feasible + 1, with_lunch + bool(times.lunch)
    assert feasible > 150
    assert with_lunch > 30


def test_a_rep_leaves_late_rather_than_waits_at_the_first_door():
    times = timetable(shift_with(None), steps_of([(5, ((50, 90),))], [10, 10]))
    assert (times.start, times.visits, times.end) == (40, [(50, 50, 55)], 65)
