"""How many reps the work needs, on lists for which the answer can be worked out by hand."""

import pytest

from fieldroutes import InputError, Rep
from fieldroutes.model.errors import StoppedError
from fieldroutes.model.progress import Monitor
from fieldroutes.model.team import Team
from fieldroutes.planning.advice.teams import resized
from fieldroutes.planning.sizing import size_team
from tests.planning.making import HOUR, altered, day, said, scattered, settings, team

BRIEF = settings(iterations=200, mode="drive")


def long_visits(count, **fields):
    """Four fit in an ordinary day, and five do not."""
    return scattered(count, service_min=120, **fields)


def test_the_smallest_team_is_found_with_no_team_and_no_end_to_the_shift():
    found = size_team(long_visits(17), None, BRIEF)
    by_size = {size.reps: size for size in found.sizes}
    assert found.smallest == 5 and "has 5 reps" in str(found.answer)
    assert [by_size[reps].left_out for reps in (3, 4, 5)] == [5, 1, 0]
    assert by_size[5].hours_a_rep == pytest.approx(34 / 5, abs=0.2)
    assert "days of 9 hours" in said(found.remarks)


def test_the_range_widens_where_opening_hours_make_the_estimate_wrong():
    assert size_team(long_visits(9, hours="10:00-12:30"), None, BRIEF).smallest == 9


def test_ties_and_minimums_do_not_hold_the_answer_to_todays_team():
    found = size_team(long_visits(10, reps=("Ana",)), team("Ana", min_stops=4), BRIEF)
    assert found.smallest == 3 and "any shop" in said(found.remarks)


def test_visits_that_nobody_can_make_do_not_call_for_more_reps():
    found = size_team(altered(long_visits(9), s000={"hours": "Su 10:00-18:00"}), None, BRIEF)
    assert found.smallest == 2 and "none of these teams can make: 1" in said(found.remarks)


def test_a_stray_gets_no_rep_of_its_own():
    found = size_team(altered(long_visits(9), s000={"lat": 0.0, "lon": 0.0}), None, BRIEF)
    assert found.smallest == 2 and "Shop s0 is" in said(found.remarks)


def test_only_the_sizes_asked_for_are_tried():
    found = size_team(long_visits(17), None, BRIEF, [2, 1, 2])
    assert ([size.reps for size in found.sizes], found.smallest) == ([1, 2], None)
    for sizes in ([0], [1.5], [18]):
        with pytest.raises(InputError):
            size_team(long_visits(17), None, BRIEF, sizes)


def test_further_reps_are_like_the_usual_one_and_start_where_the_others_do():
    reps = (
        Rep("Rep 4", start=(1.0, 1.0), shift_end=13 * HOUR),
        Rep("Bo", start=(2.0, 2.0), shift_end=17 * HOUR, absent=(day(0),)),
        Rep("Cy", start=(3.0, 3.0), shift_end=17 * HOUR),
    )
    assert resized(Team(reps), 5).reps[3:] == (
        Rep("Rep 5", start=(1.0, 1.0), shift_end=17 * HOUR),
        Rep("Rep 6", start=(2.0, 2.0), shift_end=17 * HOUR),
    )


def test_a_stop_keeps_the_sizes_that_were_finished():
    def on_progress(stage, done):
        if str(stage) == "Trying a team of 3":
            monitor.stop.set()

    monitor = Monitor(on_progress)
    found = size_team(long_visits(17), None, BRIEF, [2, 3, 4], monitor=monitor)
    assert [size.reps for size in found.sizes] == [2]
    with pytest.raises(StoppedError):
        size_team(long_visits(17), None, BRIEF, monitor=monitor)
