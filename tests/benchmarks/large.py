"""Capacity, 3,000 to 10,000 customers."""

from tests.benchmarks.harness import figures
from tests.benchmarks.harness.runs import Run, run_all
from tests.benchmarks.report import Table

SECONDS, THREADS = 60, 2


def run(setup):
    chosen = setup.cases("large")
    ours = figures.run_ours(chosen, setup, SECONDS, THREADS)
    pyvrp = run_all([Run(case, "PyVRP", setup.seconds(SECONDS)) for case in chosen], setup)
    rows = [
        [case.name, figures.whole(case.best), *map(figures.percent, (own.gap(), theirs.gap()))]
        for case, own, theirs in zip(chosen, ours, pyvrp, strict=True)
    ]
    target = figures.at_most("Mean gap", 2, figures.mean_gap(ours))
    method = setup.method("large", SECONDS, THREADS)
    return [
        Table("Belgian cities", method, figures.TARGET_HEADERS, [target]),
        Table(
            "Belgian cities: beside PyVRP",
            f"{figures.named('PyVRP')} has no threads: {setup.conditions(SECONDS)}",
            ["Case", "Best known", "Our gap", "PyVRP's gap"],
            rows,
            figures.failures(ours + pyvrp) + figures.losses(ours, pyvrp, "PyVRP"),
        ),
    ]
