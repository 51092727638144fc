"""One tour, and several with bounds on their stops."""

from tests.benchmarks.cases import case
from tests.benchmarks.harness import figures
from tests.benchmarks.report import Table, verdict

SECONDS, THREADS = 10, 2


def run(setup):
    tours = figures.run_ours([case("tsp", "qa194"), case("tsp", "pr1002")], setup, SECONDS, THREADS)
    qa194, pr1002 = tours
    bounded = figures.run_ours(setup.cases("minsum"), setup, SECONDS, THREADS)
    small = [result for result in bounded if not result.run.case.name.startswith("pr")]
    large = [result for result in bounded if result.run.case.name.startswith("pr")]
    # The listed values have two decimals.
    matched = sum(bool(r.score()) and r.score().cost <= r.run.case.best + 0.005 for r in small)
    return [
        Table(
            "Travelling salesman",
            setup.conditions(SECONDS, THREADS),
            figures.TARGET_HEADERS,
            [
                figures.at_most("qa194", 9352, qa194.score() and qa194.score().cost, figures.whole),
                figures.at_most("pr1002, gap to the optimum", 1, pr1002.gap()),
            ],
            figures.failures(tours),
        ),
        Table(
            "Several salesmen, least total",
            setup.method("minsum", SECONDS, THREADS),
            figures.TARGET_HEADERS,
            [
                [
                    "Small cases at or below the listed value",
                    len(small),
                    matched,
                    verdict(matched == len(small)),
                ],
                figures.at_most(
                    f"Mean gap of {len(large)} `pr` cases, 5 salesmen",
                    1 if large else None,
                    figures.mean_gap(large),
                ),
            ],
            figures.failures(bounded) + figures.furthest(bounded, len(bounded)),
        ),
    ]
