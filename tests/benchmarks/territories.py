"""Territories

Drawing them without routes: how even, how quick, and what a change of team moves.
"""

import multiprocessing
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import numpy as np

import fieldroutes
from fieldroutes.planning.territories import draw, market_of, overlap, proposals
from tests.benchmarks.cases import DATA
from tests.benchmarks.report import Table, verdict
from tests.benchmarks.week import WEEK
from tests.benchmarks.week import town as week_of
from tests.planning.territories.lists import valued

TEAM = [fieldroutes.Rep(f"Rep {number}") for number in range(1, WEEK.reps + 1)]
EXTRACTS = {"Las Palmas": "las_palmas_2023.osm.pbf", "Porto": "porto_2020.osm.pbf"}
KEPT = {"A rep joins": (78, 84), "A rep leaves": (65, 87)}  # with tidy borders; with fewest moves


def run(quick=False):
    towns = {"Porto": valued(week_of("porto"))}
    if not quick:
        towns = {"Las Palmas": valued(week_of("las_palmas")), **towns}
    seeds = range(1 if quick else 3)
    draw(_market(towns["Porto"][:50], TEAM[:2]))  # loads scipy
    return [_drawing(towns, seeds), _team_changes(towns, seeds, quick), _scale(quick)]


def _market(shops, team, **changes):
    return market_of(shops, team, replace(WEEK, reps=None, **changes))


def _drawing(towns, seeds):
    rows = []
    for town, shops in towns.items():
        streets = {"osm": str(DATA / "osm" / EXTRACTS[town])}
        _market(shops, TEAM, **streets)  # fills the cache
        cases = [(even, {}) for even in ("visits", "workload", "visits,value", "workload,value")]
        for even, changes in [*cases, ("visits,workload", {}), ("workload", streets)]:
            worst = np.max([_drawn(shops, even, seed=s, **changes) for s in seeds], axis=0).tolist()
            met = verdict(worst[0] <= 3 and worst[1] <= 5)
            rows.append([town, even + " on streets" * bool(changes), *worst, met])
    return Table(
        "Drawing",
        f"{len(TEAM)} reps on foot, the worst of {len(seeds)} seeds. Values are made up "
        "(log-normal). Targets: 3 s, and each measure within 5% of even.",
        ["Town", "Even on", "Seconds", "Off even, %", "Overlap, %", "Travel, h", ""],
        rows,
    )


def _drawn(shops, even, **changes):
    began = time.perf_counter()
    market = _market(shops, TEAM, **changes)
    drawn = draw(market, even)
    seconds = time.perf_counter() - began
    return seconds, 100 * drawn.deviation, 100 * overlap(market, drawn.owners), drawn.travel_hours


def _team_changes(towns, seeds, quick):
    leavers = TEAM[:1] if quick else TEAM
    teams = {
        "A rep joins": [[*TEAM, fieldroutes.Rep("Newcomer")]],
        "A rep leaves": [[rep for rep in TEAM if rep != leaver] for leaver in leavers],
    }
    rows = []
    for town, shops in towns.items():
        before = {seed: draw(_market(shops, TEAM, seed=seed)).owners for seed in seeds}
        for change, (tidy, fewest) in KEPT.items():
            offers = [
                proposals(_market(shops, team, seed=seed), before[seed])
                for seed in seeds
                for team in teams[change]
            ]
            tidiest = [next((p for p in each if p.overlap <= 0.05), each[-1]) for each in offers]
            rows.append([town, change, "Tidy", *_worst(tidiest, tidy, 5)])
            rows.append([town, change, "Fewest moves", *_worst([o[0] for o in offers], fewest)])
    return Table(
        "When the team changes",
        f"The worst of {len(seeds)} seeds and of who leaves, evened on workload. Tidy is the first "
        "proposal with an overlap of 5% at most.",
        [
            "Town",
            "Team",
            "Proposal",
            "Target, %",
            "Keep rep, %",
            "Median, %",
            "Overlap, %",
            "Off even, %",
            "",
        ],
        rows,
    )


def _worst(offers, target, most_overlap=100):
    kept, shared = 100 * min(p.kept for p in offers), 100 * max(p.overlap for p in offers)
    off = 100 * max(p.territories.deviation for p in offers)
    median = 100 * float(np.median([p.kept for p in offers]))
    return [target, kept, median, shared, off, verdict(kept >= target and shared <= most_overlap)]


def _scale(quick):
    count = 2000 if quick else 100_000
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        row = process.submit(_country, count).result()
    return Table(
        "A whole country",
        "Made-up shops in 300 towns of unlike sizes, and a tenth between them, over 400 by 400 km. "
        "By car, evened on workload, in a process of its own. Targets: 60 s and 2 GB.",
        ["Shops", "Reps", "Seconds", "Peak GB", "Off even, %", "Overlap, %", ""],
        [[count, count // 100, *row, verdict(row[0] <= 60 and row[1] <= 2)]],
    )


def _country(count):
    rng = np.random.default_rng(0)
    sizes = rng.lognormal(0, 1.2, 300)
    town = rng.choice(300, count, p=sizes / sizes.sum())
    km = (
        rng.uniform(0, 400, (300, 2))[town] + rng.normal(size=(count, 2)) * sizes[town, None] ** 0.5
    )
    km[: count // 10] = rng.uniform(0, 400, (count // 10, 2))
    positions = (km / (111, 85) + (38, -6)).tolist()
    shops = [fieldroutes.Shop(str(n), "", *position) for n, position in enumerate(positions)]
    began = time.perf_counter()
    market = market_of(shops, None, replace(WEEK, reps=count // 100, mode="drive"))
    drawn = draw(market)
    seconds = time.perf_counter() - began
    gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    return [seconds, gigabytes, 100 * drawn.deviation, 100 * overlap(market, drawn.owners)]
