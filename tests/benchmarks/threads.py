"""What a second thread gains."""

from dataclasses import replace

from tests.benchmarks.cases import case
from tests.benchmarks.harness import figures
from tests.benchmarks.report import Table

SECONDS, SOONER, SEEDS = 8, 1.6, 2
_CASES = (
    ("x", "X-n1001-k43"),
    *(("homberger", f"{name}_10_1") for name in ("R1", "R2", "RC1", "RC2")),
    ("large", "Leuven1"),
)


def run(setup):
    setup = replace(setup, lanes=1)  # one thread gets the machine to itself
    chosen = [case(*name) for name in _CASES[: 1 if setup.quick else None]]
    seconds = setup.seconds(SECONDS)
    budgets = [(1, seconds), (2, seconds / SOONER)]
    columns = [_over_seeds(chosen, setup, time, threads) for threads, time in budgets]
    one, two = means = [figures.mean_gap(column) for column in columns]
    rows = [
        [own.name, *(figures.percent(figures.mean_gap(c[at :: len(chosen)])) for c in columns)]
        for at, own in enumerate(chosen)
    ]
    target = figures.at_most(
        f"Mean gap on two threads, {SOONER} times sooner", one, two, basis="one thread's"
    )
    method = f"Means of {SEEDS} seeds from {setup.seed} up, compiled code cached."
    return [
        Table("Two threads", method, figures.TARGET_HEADERS, [target]),
        Table(
            "Two threads: by case",
            "",
            ["Case", *(f"{threads} x {time:g} s" for threads, time in budgets)],
            [*rows, ["Mean", *map(figures.percent, means)]],
            figures.failures([result for column in columns for result in column]),
        ),
    ]


def _over_seeds(chosen, setup, seconds, threads):
    setups = (replace(setup, seed=setup.seed + step) for step in range(SEEDS))
    return [run for each in setups for run in figures.run_ours(chosen, each, seconds, threads)]
