"""The shortest longest route."""

from tests.benchmarks.harness.gaps import mean_gap_table


def run(setup):
    return [mean_gap_table("minmax", "Min-max tours up to 318 cities", 1, setup, 10, threads=2)]
