from dataclasses import replace

import numpy as np
import pytest

from fieldroutes.engine.problem import NONE
from fieldroutes.engine.start.borders import can_be_evened, even_out
from tests.engine.reference import scattered


def street(counts):
    """Reps one after another along a line, each with so many jobs."""
    owners = np.repeat(np.arange(len(counts)), counts)
    problem = scattered(len(owners), len(counts), compactness=1.0)
    problem = replace(problem, jobs=replace(problem.jobs, previous_rep=owners))
    job_points = np.stack([np.arange(len(owners)) * 10.0, np.zeros(len(owners))], axis=1)
    return problem, job_points, owners, np.zeros(len(owners), bool)


@pytest.mark.parametrize("reps", [2, 5, 40])
def test_a_surplus_is_passed_along_and_territories_stay_whole(reps):
    problem, job_points, owners, held = street([23, *[20] * (reps - 2), 17])
    assert (
        even_out(problem, job_points, owners, held).tolist() == np.repeat(range(reps), 20).tolist()
    )


def test_even_counts_are_left_alone():
    problem, job_points, owners, held = street([20, 20, 20])
    assert even_out(problem, job_points, owners, held).tolist() == owners.tolist()


def test_new_jobs_go_to_the_nearest_rep():
    problem, job_points, owners, held = street([20, 20, 20])
    gaps = np.where(np.arange(60) % 20 == 10, NONE, owners)
    assert even_out(problem, job_points, gaps, held).tolist() == owners.tolist()


def test_held_and_tied_jobs_keep_their_rep():
    problem, job_points, owners, held = street([24, 16])
    held[23] = True
    tied = replace(problem.jobs, access=np.arange(40) == 22)
    problem = replace(problem, jobs=tied, allowed=np.array([[True, True], [True, False]]))
    moved = even_out(problem, job_points, owners, held) != owners
    assert np.flatnonzero(moved).tolist() == [18, 19, 20, 21]


@pytest.mark.parametrize("reps", [3, 40])
def test_jobs_all_at_one_spot_are_evened(reps):
    problem, job_points, owners, held = street([8, *[5] * (reps - 2), 2])
    assert set(np.bincount(even_out(problem, 0 * job_points, owners, held))) == {5}


def test_borders_stay_when_the_team_cannot_do_it_all():
    problem = street([25, 15])[0]
    assert can_be_evened(problem)
    assert not can_be_evened(replace(problem, shifts=replace(problem.shifts, max_stops=19)))


def test_a_rep_who_can_take_nothing_stays_short():
    problem, job_points, owners, held = street([25, 20, 15])
    tied = replace(problem.jobs, access=owners == 2)
    allowed = np.array([[True, True, False], [False, False, True]])
    evened = even_out(replace(problem, jobs=tied, allowed=allowed), job_points, owners, held)
    assert np.array_equal(evened == 2, owners == 2)
