"""The week and the re-plan

Las Palmas as a cycle: a first plan, and twelve weeks of a changing list.
"""

import datetime as dt
import math
import random
import time
from dataclasses import replace

import fieldroutes
from fieldroutes.engine.solver import warm_up
from fieldroutes.planning.replanning.changes import stability
from fieldroutes.planning.result.figures import headline, overlap
from tests.benchmarks.cases import DATA
from tests.benchmarks.report import Table, verdict

WEEK = fieldroutes.Settings(
    reps=12, days="mon-fri", service_min=10, start_date=dt.date(2027, 3, 1), threads=2
)
PLAN_SECONDS, REPLAN_SECONDS = 30, 10
SEARCH_PART = 0.9  # of each limit; the rest is left for measuring, explaining and checking


def town(name):
    shops = sorted(fieldroutes.read_shops(DATA / f"shops/{name}.csv"), key=lambda s: s.id)
    twice = set(random.Random(0).sample(range(len(shops)), len(shops) // 5))
    return [replace(shop, frequency=2 if n in twice else 1) for n, shop in enumerate(shops)]


def next_list(shops, week):
    """3% close, and as many made-up ones open within about 150 m of another shop."""
    rng = random.Random(week)
    count = round(0.03 * len(shops))
    opened = [
        fieldroutes.Shop(
            f"new-{week}-{number}",
            f"New shop {week}-{number}",
            near.lat + rng.uniform(-0.001, 0.001),
            near.lon + rng.uniform(-0.001, 0.001) / math.cos(math.radians(near.lat)),
            frequency=2 if rng.random() < 0.2 else 1,
        )
        for number, near in enumerate(rng.sample(shops, count))
    ]
    return rng.sample(shops, len(shops) - count) + opened


def timed(shops, limit, previous=None, **changes):
    began = time.perf_counter()
    settings = replace(WEEK, seconds=limit * SEARCH_PART, **changes)
    plan = fieldroutes.plan(shops, None, settings, previous=previous)
    return plan, time.perf_counter() - began


def run(quick=False):
    warm_up()
    scale = 0.05 if quick else 1
    shops = town("las_palmas")
    plan, seconds = timed(shops, PLAN_SECONDS * scale)
    return [
        _first_plan(plan, seconds),
        _replans(shops, plan, scale, weeks=2 if quick else 12),
    ]


def _first_plan(plan, seconds):
    figures, broken = headline(plan), len(fieldroutes.check(plan))
    spread = 100 * (figures.most_visits / figures.fewest_visits - 1)
    stops = [len(route.visits) for route in plan.routes]
    return Table(
        "A week in Las Palmas",
        "2,215 shops, a fifth of them twice a week; 12 reps, Monday to Friday, 10-minute visits, "
        "straight lines, two threads.",
        ["Figure", "Measured", "Target", ""],
        [
            ["Seconds", seconds, "at most 30", verdict(seconds <= PLAN_SECONDS)],
            ["Visits left out", figures.left_out, "0", verdict(not figures.left_out)],
            ["Rules broken", broken, "0", verdict(not broken)],
            ["Most visits of a rep over fewest, %", spread, "at most 2", verdict(spread <= 2)],
            ["Stops in a day", f"{min(stops)} to {max(stops)}", None, ""],
            ["Travel, km", figures.metres / 1000, None, ""],
        ],
    )


def _replans(shops, plan, scale, weeks):
    rows = []
    for week in range(1, weeks + 1):
        shops, before = next_list(shops, week), plan
        start = WEEK.start_date + dt.timedelta(weeks=week)
        plan, seconds = timed(shops, REPLAN_SECONDS * scale, before, start_date=start)
        kept = stability(before, plan)
        met = kept.kept_rep >= 0.95 and kept.kept_days >= 0.9 and seconds <= REPLAN_SECONDS
        excess, allowed = None, {1: 5, weeks: 8}.get(week)
        if allowed:
            excess = 100 * (plan.metres / timed(shops, PLAN_SECONDS * scale)[0].metres - 1)
            met = met and excess <= allowed
        row = [week, seconds, 100 * kept.kept_rep, 100 * kept.kept_days, plan.metres / 1000, excess]
        rows.append([*row, 100 * overlap(plan), verdict(met and not plan.unassigned)])
    return Table(
        "Re-planning week after week",
        "Each week 3% of the shops close and as many made-up ones open near others. Targets: 10 s, "
        "95% keep their rep, 90% their days, and travel within 5% of a fresh 30-second plan after "
        "one week and within 8% after twelve.",
        [
            "Week",
            "Seconds",
            "Keep rep, %",
            "Keep days, %",
            "Travel, km",
            "Over fresh, %",
            "Overlap, %",
            "",
        ],
        rows,
    )
