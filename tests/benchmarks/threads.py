"""What a second thread gains."""

from dataclasses import replace

from tests.benchmarks.cases import case
from tests.benchmarks.harness import figures
from tests.benchmarks.report import Table

SECONDS, SOONER = 8, 1.6
_CASES = (
    ("x", "X-n1001-k43"),
    ("homberger", "R1_10_1"),
    ("homberger", "RC2_10_1"),
    ("large", "Leuven1"),
)


def run(setup):
    setup = replace(setup, lanes=1)  # one thread gets the machine to itself
    chosen = [case(*name) for name in _CASES[: 1 if setup.quick else None]]
    seconds = setup.seconds(SECONDS)
    budgets = [(1, seconds), (2, seconds / SOONER), (2, seconds / 2)]
    columns = [figures.run_ours(chosen, setup, time, threads) for threads, time in budgets]
    one, two, _ = means = [figures.mean_gap(column) for column in columns]
    rows = [
        [case.name, *(figures.percent(result.gap()) for result in results)]
        for case, *results in zip(chosen, *columns, strict=True)
    ]
    target = figures.at_most(
        f"Mean gap on two threads, {SOONER} times sooner", one, two, basis="one thread's"
    )
    return [
        Table("Two threads", setup.conditions(SECONDS), figures.TARGET_HEADERS, [target]),
        Table(
            "Two threads: by case",
            "",
            ["Case", *(f"{threads} x {time:g} s" for threads, time in budgets)],
            [*rows, ["Mean", *map(figures.percent, means)]],
            figures.failures([result for column in columns for result in column]),
        ),
    ]
