"""Make room for absent jobs, and do with fewer reps.

Both follow Christiaens and Vanden Berghe (2020): a plan is accepted if the jobs that it leaves out
have been absent less often, so the awkward ones get in and the easy ones are tried again.
"""

from __future__ import annotations

import numpy as np

from fieldroutes.engine.problem import needs_and_limits
from fieldroutes.engine.search.annealer import Cooling, Search
from fieldroutes.engine.search.pace import Pace
from fieldroutes.engine.search.state_setup import write


def _fit(search: Search, pace: Pace) -> bool:
    search.jobs["absence"] = 0
    write(search.s, fitting=1, lenient=0)
    heat = 0.3 * search.mean_leg()
    search.anneal(pace, Cooling(heat, heat))
    write(search.s, fitting=0)
    return bool(search.s["absent_count"] == 0)


def fit_absent(search: Search, pace: Pace) -> None:
    """Worth trying only when few are absent: with many, shorter routes make more room."""
    absent = int(search.s["absent_count"])
    if 0 < absent <= max(20, len(search.jobs) // 10):
        routes, before = search.routes(best=False), search.best[:2]
        if not _fit(search, pace):
            search.load(search.routes() if search.best[:2] < before else routes)


def _fewest_possible(search: Search) -> int:
    problem, fewest = search.problem, 1
    for need, limits in needs_and_limits(problem, problem.visit_counts() * (search.owners >= 0)):
        room = np.sort(np.bincount(problem.shifts.rep, limits))[::-1].cumsum()
        fewest = max(fewest, int(np.searchsorted(room, need)) + 1)
    return fewest


def shrink_fleet(search: Search, pace: Pace) -> None:
    """Take reps' work away and fit it in with the others, for as long as that succeeds."""
    problem, failures = search.problem, 0
    fit_absent(search, pace.part(0.3))
    search.load(search.routes())
    fewest = _fewest_possible(search)
    while (used := int(search.s["used"])) > fewest and pace.done < 1:
        counts = search.s["work"]["count"][: len(problem.reps)].astype(np.float64)
        counts[counts == 0] = np.inf
        counts[search.owners[search.jobs["locked"] > 0]] = np.inf
        # After a failure, drop others, and maybe two for one: reps may differ in what they can do.
        luck = search.rng.uniform(0.2, 1, len(counts)) if failures else 1
        dropped = np.argsort(counts * luck, kind="stable")[: 1 + failures % 2]
        if np.isinf(counts[dropped[0]]):
            break
        routes, before = search.routes(), search.best[:4]
        gone = np.isin(problem.shifts.rep, dropped[np.isfinite(counts[dropped])])
        search.s["max_used"] = used - 1
        search.load([route[:0] if gone[i] else route for i, route in enumerate(routes)])
        _fit(search, pace.part(min(1.0, pace.done + 0.4)))
        failures = 0 if search.best[:4] < before else failures + 1
        search.load(search.routes())
    # Jobs left out come before reps saved.
    search.s["max_used"] = len(problem.reps) + 1 if len(search.absent) else search.s["used"]
