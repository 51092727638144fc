"""From 2,000 to 100,000 shops."""

import random
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from fieldroutes import Shop, plan
from fieldroutes.engine.solver import warm_up
from fieldroutes.planning.replanning.changes import stability
from tests.benchmarks.harness.commands import SHOPS_A_REP, fieldroutes, plan_positions
from tests.benchmarks.report import Table, verdict
from tests.benchmarks.week import WEEK, next_list

_TARGETS = {20_000: (60, 2), 100_000: (300, 4)}  # seconds, gigabytes
_HOURS = ("", "", "Mo-Sa 09:00-13:00,16:00-20:00", "Mo-Fr 08:00-14:00")


def run(quick=False):
    return [_growth(quick), _with_rules(quick)]


def _growth(quick):
    budget = ["--seconds", 1] if quick else []
    rows, notes = [], []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        fieldroutes("plan", "--demo", "--iterations", 1, "--out", folder / "warm")
        for count in (300,) if quick else (2_000, 20_000, 100_000):
            out = folder / str(count)
            try:
                planned = plan_positions(_made_up_country(count), out, *budget)
                rows.append(_plan_row(count, planned, fieldroutes("check", out / "plan.json")))
            except ChildProcessError as error:
                notes.append(f"**Failed** at {count:,} shops: {error}")
    return Table(
        "Straight lines",
        f"`fieldroutes plan` with the default budget and all cores, {SHOPS_A_REP} shops a rep,"
        " equal counts, on made-up shops in towns of many sizes (seed 0). The time is the whole"
        " command's: reading, search, checker, CSV files, plan.json and map.",
        ["Shops", "Seconds", "Peak GB", "`check`, s", "Target", "Result"],
        rows,
        notes,
    )


def _with_rules(quick):
    warm_up()
    count, draw, rows = 300 if quick else 20_000, random.Random(0), []
    shops = [
        Shop(f"s{n}", f"Shop {n}", lat, lon, hours=draw.choice(_HOURS))
        for n, (lat, lon) in enumerate(_made_up_country(count).tolist())
    ]
    week = replace(WEEK, reps=count // SHOPS_A_REP, shift="09:00-18:00", mode="drive")

    def timed(work, shops, settings, seconds, previous=None):
        began, seconds = time.perf_counter(), 1 if quick else seconds
        made = plan(shops, None, replace(settings, seconds=seconds), previous=previous)
        whole, kept = time.perf_counter() - began, previous and stability(previous, made)
        row = [work, seconds, made.search.seconds, whole, len(made.unassigned), made.metres / 1000]
        rows.append([*row, kept and 100 * kept.kept_rep])
        return made

    timed("One day, too little for the work", shops, replace(week, days=None), 20)
    shops = [replace(shop, frequency=2 if draw.random() < 0.2 else 1) for shop in shops]
    first = timed("A week, a fifth of the shops twice", shops, week, 40)
    timed("Its re-plan after 3% close and 3% open", next_list(shops, 1), week, 20, first)
    return Table(
        f"{count:,} shops with rules",
        "`fieldroutes.plan` on the same shops, half of them with opening hours; by car, 09:00 to"
        " 18:00, 10-minute visits, two threads.",
        ["Work", "Asked, s", "Search, s", "In all, s", "Left out", "Travel, km", "Keep rep, %"],
        rows,
    )


def _plan_row(count, planned, checked):
    row = [count, planned.seconds, planned.gigabytes, checked.seconds]
    if count not in _TARGETS:
        return [*row, None, None]
    seconds, gigabytes = _TARGETS[count]
    met = planned.seconds <= seconds and planned.gigabytes < gigabytes
    return [*row, f"{seconds} s, {gigabytes} GB", verdict(met)]


def _made_up_country(count):
    """Towns whose sizes follow Zipf's law, over an area that grows with the count."""
    random = np.random.default_rng(0)
    towns = max(count // 400, 1)
    weights = 1 / np.arange(1, towns + 1)
    weights /= weights.sum()
    centres = random.uniform(-1, 1, (towns, 2)) * 0.1 * np.sqrt(towns) + (-33, -62)
    town = random.choice(towns, count, p=weights)
    radius = 0.0005 * np.sqrt(weights[town] * count)
    return centres[town] + random.normal(size=(count, 2)) * radius[:, None]
