"""Time windows, 1,000 customers."""

from tests.benchmarks.harness.long_contest import long_contest


def run(setup):
    return long_contest("homberger", "Gehring and Homberger", 2, setup)
