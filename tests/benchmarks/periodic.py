"""Repeat visits over several days."""

from tests.benchmarks.harness.gaps import mean_gap_table


def run(setup):
    table = mean_gap_table("periodic", "Cordeau's periodic set", 1, setup, 30)
    table.notes.append("The listed values are old reference solutions, not today's best known.")
    return [table]
