from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fieldroutes.engine.problem import Budget
from fieldroutes.engine.regions import left_out
from fieldroutes.engine.search.annealer import Annealer
from fieldroutes.engine.search.matrices import measure_matrices
from fieldroutes.engine.solver import solve
from tests.engine.reference import measure, random_problem, scattered, watched

RULES = ("bases", "stops", "load", "range", "shifts", "break", "closures", "skills")


@settings(max_examples=60)
@given(seed=st.integers(0, 10**6), rules=st.sets(st.sampled_from(RULES)))
def test_no_job_that_fits_is_screened_out(seed, rules):
    problem = random_problem(seed, 30, 3, {"points", *rules})
    annealer = Annealer(problem, measure_matrices(problem), [seed])
    annealer.load(np.arange(12).reshape(3, 4)[:, : seed % 5])
    routes, openings = annealer.routes(best=False), annealer.openings() or [None] * 3
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(left_out, "_PAIRS_TRIED_ANYWAY", -1)
        screen = left_out.InsertionFilter(problem, problem.metric.points, annealer.left_out)
    for shift, route in enumerate(routes):
        passed = screen.candidates(shift, route, openings[shift], np.ones(30, bool))
        for job in np.setdiff1d(annealer.left_out, passed):
            for at in range(len(route) + 1):
                assert measure(problem, shift, (*route[:at], job, *route[at:])) is None


def test_thousands_left_out_are_not_measured_to_every_region():
    problem, measured = watched(scattered(8_000, 80))
    problem = replace(
        problem,
        jobs=replace(problem.jobs, service=100),
        shifts=replace(problem.shifts, latest=5_000),
    )
    solution = solve(problem, Budget(iterations=1, threads=2))
    assert len(solution.left_out) > 4_000
    assert sum(measured) < 3 * 8_000  # three rounds, and little more
