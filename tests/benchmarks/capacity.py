"""Capacity, 100 to 1,000 customers."""

from tests.benchmarks.harness.long_contest import long_contest


def run(setup):
    return long_contest("x", "X instances", 0.7, setup)
