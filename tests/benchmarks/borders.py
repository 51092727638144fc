"""Borders and balance in a week's routes

Las Palmas and Porto: overlap against travel, even working time, and a rep who joins or leaves.
"""

from fieldroutes.engine.solver import warm_up
from fieldroutes.planning.replanning.changes import stability
from fieldroutes.planning.result.figures import overlap, workloads
from tests.benchmarks.report import Table, verdict
from tests.benchmarks.week import PLAN_SECONDS, REPLAN_SECONDS, timed, town

TOWNS = {"las_palmas": 12, "porto": 6}  # and their reps
HEADERS = ["Town", "Plan", "Overlap, %", "Travel, km", "Weeks differ, %", "Keep rep, %", ""]


def run(quick=False):
    warm_up()
    scale, seeds = (0.05, [0]) if quick else (1, [0, 1, 2])
    rows = [[name, *row] for name in TOWNS for row in _rows(name, seeds, scale)]
    method = (
        "A fifth of the shops twice a week, 10-minute visits, straight lines, two threads. The "
        f"worst of {len(seeds)} seeds in each column, or seed 0 where there is no target. Plans "
        f"have {PLAN_SECONDS * scale:g} s and re-plans {REPLAN_SECONDS * scale:g} s."
    )
    return [Table("Borders and balance", method, HEADERS, rows)]


def _rows(name, seeds, scale):
    shops, reps = town(name), TOWNS[name]

    def plans(seeds, **changes):
        return [timed(shops, PLAN_SECONDS * scale, reps=reps, seed=s, **changes)[0] for s in seeds]

    usual = plans(seeds)
    yield _row("Compactness 0", plans(seeds[:1], compactness=0))
    yield _row("Compactness 0.25", plans(seeds[:1], compactness=0.25))
    yield _row("Compactness 0.5, the default", usual, most_overlap=5)
    yield _row("Compactness 1", plans(seeds, compactness=1), most_overlap=1)
    yield _row("Even time", plans(seeds, balance="time"), most_overlap=5, most_apart=3)
    for change, size, kept in (("A rep joins", reps + 1, 78), ("A rep leaves", reps - 1, 65)):
        after = [
            timed(shops, REPLAN_SECONDS * scale, plan, reps=size, seed=seed)[0]
            for seed, plan in zip(seeds, usual, strict=True)
        ]
        keep = min(100 * stability(*pair).kept_rep for pair in zip(usual, after, strict=True))
        yield _row(change, after, most_overlap=5, kept=(keep, kept))


def _row(label, plans, most_overlap=None, most_apart=100, kept=(None, None)):
    overlaps = 100 * max(map(overlap, plans))
    weeks = [[load.working_seconds for load in workloads(plan)] for plan in plans]
    apart = 100 * max(max(each) / min(each) - 1 for each in weeks)
    keep, least = kept
    met = (
        most_overlap
        and overlaps <= most_overlap
        and apart <= most_apart
        and (not least or keep >= least)
    )
    travel = max(plan.metres for plan in plans) / 1000
    return [label, overlaps, travel, apart, keep, verdict(met) if most_overlap else ""]
