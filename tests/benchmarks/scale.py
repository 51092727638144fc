"""From 2,000 to 100,000 shops."""

import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.harness.commands import SHOPS_A_REP, fieldroutes, plan_positions
from tests.benchmarks.report import Table, verdict

_TARGETS = {20_000: (60, 2), 100_000: (300, 4)}  # seconds, gigabytes
_FORMATS = "xlsx,geojson"  # the sheets for each rep have a topic of their own


def run(quick=False):
    budget = ["--seconds", 1] if quick else []
    plans, exports, notes = [], [], []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        fieldroutes("plan", "--demo", "--iterations", 1, "--out", folder / "warm")
        for count in (300,) if quick else (2_000, 20_000, 100_000):
            out = folder / str(count)
            try:
                planned = plan_positions(_made_up_country(count), out, *budget)
                checked = fieldroutes("check", out / "plan.json")
                plans.append(_plan_row(count, planned, checked))
                written = fieldroutes(
                    "export", out / "plan.json", "--out", out, "--export", _FORMATS, patience=400
                )
                each = 1000 * written.seconds / count
                exports.append([count, written.seconds, each, written.gigabytes])
            except ChildProcessError as error:
                notes.append(f"**Failed** at {count:,} shops: {error}")
    return [
        Table(
            "Straight lines",
            f"`fieldroutes plan` with the default budget and all cores, {SHOPS_A_REP} shops a rep,"
            " equal counts, on made-up shops in towns of many sizes (seed 0). The time is the whole"
            " command's: reading, search, checker, CSV files, plan.json and map.",
            ["Shops", "Seconds", "Peak GB", "`check`, s", "Target", "Result"],
            plans,
            notes,
        ),
        Table(
            "Exports",
            f"`fieldroutes export --export {_FORMATS}` on those plans.",
            ["Shops", "Seconds", "Seconds per 1,000", "Peak GB"],
            exports,
        ),
    ]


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
