"""The entry point of a topic's process."""

import inspect
from importlib import import_module


def run_topic(topic, setup):
    """The topic's tables, and whether it takes a whole `Setup` rather than only `quick`."""
    run = import_module(f"tests.benchmarks.{topic}").run
    if "setup" in inspect.signature(run).parameters:
        return run(setup=setup), True
    return run(quick=setup.quick), False
