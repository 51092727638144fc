"""A topic whose one target is a mean gap."""

from tests.benchmarks.harness import figures
from tests.benchmarks.report import Table


def mean_gap_table(name, title, target, setup, seconds, threads=1):
    results = figures.run_ours(setup.cases(name), setup, seconds, threads)
    reached = sum(result.gap() is not None and result.gap() < 0.005 for result in results)
    notes = [f"{reached} of {len(results)} reach or better the listed value."]
    return Table(
        title,
        setup.method(name, seconds, threads),
        figures.TARGET_HEADERS,
        [figures.at_most("Mean gap", target, figures.mean_gap(results))],
        notes + figures.failures(results) + figures.furthest(results),
    )
