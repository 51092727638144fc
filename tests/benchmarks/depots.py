"""Several depots, and customers that only some vehicles may visit."""

from tests.benchmarks.harness import figures
from tests.benchmarks.harness.contest import contest
from tests.benchmarks.report import Table

_SETS = {
    "mdvrp": "Several depots",
    "mdvrptw": "Several depots with windows",
    "sdvrptw": "Site-dependent with windows",
}


def run(setup):
    tables = []
    for name, title in _SETS.items():
        found = contest(name, setup, pyvrp_on_all=True)
        ours, theirs, _ = found.against("PyVRP")
        # Equal solutions can differ in the last bits of their sums.
        row = figures.at_most("Mean gap", theirs and theirs + 1e-9, ours, basis="PyVRP's")
        tables += [
            Table(title, found.method(), figures.TARGET_HEADERS, [row]),
            found.peers_table(f"{title}: peers"),
        ]
    return tables
