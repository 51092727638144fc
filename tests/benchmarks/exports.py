"""Writing maps and sheets."""

import time
import tracemalloc
from functools import partial

from fieldroutes import exports
from fieldroutes.exports import maps
from tests.benchmarks.report import Table, verdict
from tests.exports.plans import large_plan

SHOPS_A_REP = 100
MOST_GROWTH = 1.5
FORMATS = ("csv", "map", "geojson", "xlsx", "gpx", "ics", "html", "pdf")
# The largest size tried, where that keeps the run short.
LARGEST = {"xlsx": 20_000, "gpx": 20_000, "ics": 20_000, "html": 20_000, "pdf": 2000}


def run(quick: bool = False) -> list[Table]:
    sizes = (200, 1000) if quick else (500, 2000, 20_000, 100_000)
    plans = {size: large_plan(size, size // SHOPS_A_REP) for size in sizes}
    for format in FORMATS:
        render(large_plan(10, 1), format)  # imports are not what is measured
    return [growth(plans), memory(plans), dashboard(quick)]


def render(plan, format):
    return exports.render(plan, format, tiles=None)[1]


def timed(work):
    began = time.process_time()
    result = work()
    return time.process_time() - began, result


def growth(plans):
    rows = []
    for format in FORMATS:
        tried = [size for size in plans if size <= LARGEST.get(format, size)]
        runs = {size: timed(partial(render, plans[size], format)) for size in tried}
        small, large = tried[-2:]
        ratio = (runs[large][0] / large) / (runs[small][0] / small)
        seconds = [runs[size][0] if size in runs else None for size in plans]
        bytes_each = len(runs[large][1]) // large
        rows.append([format, *seconds, bytes_each, ratio, verdict(ratio <= MOST_GROWTH)])
    return Table(
        "Time grows in step with the shops",
        f"CPU seconds for the team's file of a made-up plan with {SHOPS_A_REP} shops a rep. "
        "Growth is the time a shop at the largest size tried over that at the size before.",
        ["Format", *(f"{size:,}" for size in plans), "Bytes a shop", "Growth", "At most 1.5"],
        rows,
    )


def memory(plans):
    rows = []
    for size, plan in plans.items():
        tracemalloc.start()
        render(plan, "map")
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        rows.append([size, peak / 1e6, peak // size])
    return Table(
        "Memory for map.html",
        "The peak of Python's allocations, by tracemalloc, beyond the plan itself.",
        ["Shops", "MB", "Bytes a shop"],
        rows,
    )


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
