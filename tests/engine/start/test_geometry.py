from dataclasses import replace

import numpy as np

from fieldroutes.engine.problem import NONE
from fieldroutes.engine.start.geometry import nearby_reps
from tests.engine.reference import scattered


def test_a_job_gets_the_nearest_rep_who_may_take_it_or_by_chance_another_near_one():
    problem, points = scattered(6, 3), np.array([(x, 0.0) for x in (0, 10, 20, 1, 2, 3)])
    allowed = np.array([[1, 1, 1], [0, 1, 1], [0, 0, 0]], bool)
    jobs = replace(problem.jobs, access=[0, 0, 0, 0, 1, 2])
    problem = replace(problem, jobs=jobs, allowed=allowed)
    given = problem, points, np.array([0, 1, 2, NONE, NONE, NONE]), np.arange(3, 6)
    assert nearby_reps(*given).tolist() == [0, 1, NONE]
    drawn = np.array([nearby_reps(*given, np.random.default_rng(seed)) for seed in range(30)])
    assert list(map(set, drawn.T)) == [{0, 1, 2}, {1, 2}, {NONE}]
