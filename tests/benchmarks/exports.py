"""Writing maps and sheets."""

import multiprocessing
import resource
import sys
import time
from functools import partial

from fieldroutes import exports
from fieldroutes.exports import maps
from fieldroutes.planning import plan_file
from tests.benchmarks.harness.commands import SHOPS_A_REP
from tests.benchmarks.report import Table, verdict
from tests.exports.plans import large_plan

MOST_GROWTH = 1.5
WRITERS = {
    **{
        format: lambda plan, format=format: exports.render(plan, format, tiles=None)[1]
        for format in exports.FORMATS
    },
    "plan.json": lambda plan: plan_file.dumps(plan).encode(),
    "zip of gpx": lambda plan: exports.team_zip(plan, ["gpx"])[1],
}


def run(quick=False):
    sizes = (200, 400) if quick else (2000, 20_000, 100_000)
    return [*growth(sizes), dashboard(quick)]


def growth(sizes):
    for write in WRITERS.values():
        write(large_plan(10, 1))  # imports are not what is measured
    runs = {name: [] for name in WRITERS}
    for size in sizes:
        plan = large_plan(size, size // SHOPS_A_REP)
        for name, write in WRITERS.items():
            runs[name].append(measured_apart(partial(write, plan)))

    def row(name, values):
        ratio = (values[-1] / sizes[-1]) / (values[-2] / sizes[-2]) if values[-2] else None
        return [name, *values, ratio, ratio and verdict(ratio <= MOST_GROWTH)]

    seconds, memory = [], []
    for name, results in runs.items():
        times, megabytes, lengths = zip(*results, strict=True)
        seconds.append(row(name, times))
        memory.append([*row(name, megabytes), lengths[-1] / 1e6])
    headers = ["Format", *(f"{size:,}" for size in sizes), "Growth", f"At most {MOST_GROWTH}"]
    return [
        Table(
            "Time to write each format",
            f"CPU seconds for the team's file of a made-up plan with {SHOPS_A_REP} shops a rep; the"
            " zip has a file for each rep. Growth is the cost of a shop at the largest size over"
            " that at the size before.",
            headers,
            seconds,
        ),
        Table(
            "Memory to write each format",
            "Megabytes by which the same runs raise the peak of a process that holds the plan.",
            [*headers, "Largest file, MB"],
            memory,
        ),
    ]


def measured_apart(write):
    """Seconds, megabytes and the file's length, from a fork so that the peak is its own."""
    forks = multiprocessing.get_context("fork")
    results = forks.SimpleQueue()

    def measure():
        before = peak_megabytes()
        seconds, data = timed(write)
        results.put((seconds, round(peak_megabytes() - before), len(data)))

    process = forks.Process(target=measure)
    process.start()
    process.join()
    if process.exitcode:
        raise ChildProcessError(f"exit {process.exitcode}")
    return results.get()


def peak_megabytes():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * (1 if sys.platform == "darwin" else 1024) / 1e6


def timed(work):
    began = time.process_time()
    result = work()
    return time.process_time() - began, result


def dashboard(quick):
    rows = []
    for shops, reps in ((300, 3),) if quick else ((2220, 12), (20_000, 200)):
        plan = large_plan(shops, reps, days=5)
        whole, _ = timed(partial(maps.routes_layer, plan))
        one, _ = timed(partial(maps.routes_layer, plan, reps=["Rep 1"]))
        rows.append([shops, whole, one])
    return Table(
        "Map layers for the dashboard",
        "CPU seconds to build the routes layer of a five-day plan. The browser's drawing is extra.",
        ["Shops", "Whole team", "One rep"],
        rows,
    )
