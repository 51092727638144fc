"""Time windows, 100 customers."""

from tests.benchmarks.harness import figures
from tests.benchmarks.harness.contest import contest
from tests.benchmarks.report import Table


def run(setup):
    found = contest("solomon", setup, rematch=True)
    rows = [figures.at_most("Mean gap", 0.15, figures.mean_gap(found.ours)), found.vroom_target()]
    title = "Solomon, distance only"
    return [
        Table(title, found.method(), figures.TARGET_HEADERS, rows, figures.furthest(found.ours)),
        found.peers_table(f"{title}: peers"),
    ]
