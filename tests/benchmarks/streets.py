"""Street distances: agreement with OSRM, and speed beside OSRM and networkx."""

import multiprocessing
import os
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import requests

import fieldroutes
from fieldroutes.model.progress import Monitor
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.travel import open_travel
from tests.benchmarks.cases import DATA
from tests.benchmarks.report import Table, verdict
from tests.travel import servers
from tests.travel.reference import EXTRACTS, TARGETS, errors, on_streets, read_positions

THREADS = 2
NETWORKX_SOURCES = 25


def run(quick=False):
    return [_accuracy(quick), _speed(quick), _scale(quick)]


def _accuracy(quick):
    rows = []
    for town in ("porto",) if quick else ("porto", "las_palmas"):
        off = {mode: errors(DATA, town, mode) for mode in ("walk", "drive")}
        for (mode, unit, percentile), target in TARGETS.items():
            value = float(np.percentile(off[mode][unit], percentile))
            rows.append(
                [_name(town), mode, unit, percentile, target, value, verdict(value <= target)]
            )
    return Table(
        "Streets: agreement with OSRM",
        "60 shops a town, pairs over 300 m apart, against OSRM 26.10 with its stock profiles.",
        ["Town", "Mode", "Of", "Percentile", "Target, % off", "Measured, % off", "Target"],
        rows,
        ["Our driving speeds follow OSRM's car profile: this is no test against real traffic."],
    )


def _speed(quick):
    town, count = ("porto", 200) if quick else ("las_palmas", 1_000)
    positions = read_positions(DATA / "shops" / f"{town}.csv")[:count]
    rows = []
    for mode in ("walk", "drive"):
        cold, warm, search, _ = _apart(_measure, positions, on_streets(DATA, town, mode))
        osrm = _osrm_seconds(town, mode, positions) if servers.find_osrm() else None
        networkx = _networkx_seconds(town, mode, positions)
        met = cold <= 5 and osrm is not None and cold < osrm
        faster = None if quick else verdict(networkx / cold >= 50)  # set for the full size
        gains = round(networkx / cold), round(networkx / search), faster
        rows.append([mode, cold, osrm, verdict(met), warm, search, networkx, *gains])
    return Table(
        f"Streets: {count:,} x {count:,} in {_name(town)}",
        f"Seconds, on {THREADS} threads, with code compiled. *From the extract* has an empty "
        "street cache. Its targets are 5 s and less than OSRM (extract, contract, start, one "
        "table), and 50 times the speed of networkx's Dijkstra, which is given our finished graph, "
        f"timed from {NETWORKX_SOURCES} origins and scaled to all. *Paths* leaves out reading the "
        "file.",
        [
            *("Mode", "From the extract", "OSRM", "Target", "Cached", "Paths", "networkx"),
            *("networkx / from the extract", "networkx / paths", "Target"),
        ],
        rows,
        [] if servers.find_osrm() else [f"{servers.OSRM_MISSING}."],
    )


def _scale(quick):
    town, count, seconds = ("porto", 300, 1) if quick else ("rhein_neckar", 10_000, 20)
    positions = _made_up_shops(town, count)
    rows = []
    for mode in ("walk", "drive"):
        some = positions[:1_000]
        cold, warm, _, memory = _apart(_measure, some, on_streets(DATA, town, mode))
        rows.append([f"{len(some):,} x {len(some):,} matrix", mode, cold, warm, memory])
    settings = on_streets(DATA, town, "drive", reps=count // 100, seconds=seconds, threads=THREADS)
    spent, memory = _apart(_plan, positions, settings)
    rows.append(
        [f"Checked plan of {count:,} shops, {seconds} s of search", "drive", spent, None, memory]
    )
    return Table(
        f"Streets: {_name(town)}",
        "Made-up shops at random points of the extract's streets. Memory is the process's peak.",
        ["Work", "Mode", "From the extract, s", "Cached, s", "Memory, MB"],
        rows,
    )


def _name(town):
    return "Rhein-Neckar" if town == "rhein_neckar" else town.replace("_", " ").title()


def _made_up_shops(town, count):
    from fieldroutes.travel.streets.extract import read_extract

    path = DATA / "osm" / EXTRACTS[town]
    points = read_extract(path, lambda tags: tags["highway"] == "residential" or None).positions
    random = np.random.default_rng(0)
    chosen = random.choice(points[~np.isnan(points[:, 0])], count)
    return (chosen + random.normal(0, 1e-4, chosen.shape)).tolist()


def _apart(work, *arguments):
    """In a new process, so that its memory is its own, with an empty street cache."""
    with (
        tempfile.TemporaryDirectory() as cache,
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool,
    ):
        return pool.submit(work, cache, *arguments).result()


def _load_compiled_code(cache):
    positions = read_positions(DATA / "osrm" / "porto_60.csv")
    travel = open_travel(positions, on_streets(DATA, "porto", "bike"))
    travel.block([0, 1])
    travel.describe([0], [1])
    # A first run with a cached network never needs the code that prepares one.
    os.environ["FIELDROUTES_CACHE"] = cache
    open_travel(positions, on_streets(DATA, "porto", "bike"))


def _peak_megabytes():
    status = Path("/proc/self/status")
    if status.exists():  # Linux's `ru_maxrss` would count the parent's peak too
        return int(status.read_text().split("VmHWM:")[1].split()[0]) // 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 2**20


def _measure(cache, positions, settings):
    _load_compiled_code(cache)
    settings, times, stages = replace(settings, threads=THREADS), [], {}
    monitor = Monitor(lambda stage, _: stages.setdefault(str(stage), time.perf_counter()))
    for _ in range(2):
        started = time.perf_counter()
        open_travel(positions, settings, monitor).block(np.arange(len(positions)))
        times.append((started, time.perf_counter()))
    preparing = next(when for stage, when in stages.items() if stage.startswith("Preparing"))
    cold, warm = (end - start for start, end in times)
    return cold, warm, times[0][1] - preparing, _peak_megabytes()


def _plan(cache, positions, settings):
    from fieldroutes.planning.result.checker import check

    shops = tuple(Shop(str(i), lat=lat, lon=lon) for i, (lat, lon) in enumerate(positions))
    fieldroutes.plan(ShopList(shops[:20]), settings=Settings(reps=2, iterations=100))
    _load_compiled_code(cache)
    started = time.perf_counter()
    plan = fieldroutes.plan(ShopList(shops), settings=settings)
    spent = time.perf_counter() - started
    assert not plan.unassigned and not check(plan)
    return spent, _peak_megabytes()


def _osrm_seconds(town, mode, positions):
    path = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in positions)
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        profile = {"walk": "foot", "drive": "car"}[mode]
        data = servers.prepare_osrm(DATA / "osm" / EXTRACTS[town], profile, Path(folder))
        with servers.osrm_server(data, "--max-table-size", str(len(positions))) as url:
            reply = requests.get(f"{url}/table/v1/any/{path}?annotations=distance,duration")
            spent = time.perf_counter() - started
    assert len(reply.json()["distances"]) == len(positions)
    return spent


def _networkx_seconds(town, mode, positions):
    import networkx as nx

    arcs = open_travel(positions, on_streets(DATA, town, mode))._network.graph
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(
        np.column_stack([arcs.tails, arcs.heads, arcs.costs[:, 0]]).tolist()
    )
    started = time.perf_counter()
    for source in np.random.default_rng(0).choice(arcs.tails, NETWORKX_SOURCES).tolist():
        nx.single_source_dijkstra_path_length(graph, source)
    return (time.perf_counter() - started) * len(positions) / NETWORKX_SOURCES
