"""Half a year of rolling plans

Las Palmas week after week: with room to spare, with what goes wrong in real life, and overloaded.
"""

import datetime as dt
import random
import time
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from itertools import pairwise

import fieldroutes
from fieldroutes import Rep, VisitReport
from fieldroutes.engine.solver import warm_up
from fieldroutes.planning.plan_file import dumps
from fieldroutes.planning.result.figures import overlap
from tests.benchmarks.cases import DATA
from tests.benchmarks.report import Table, verdict

START = dt.date(2027, 3, 1)
RHYTHMS = (7, 14, 28, 42)
SETTINGS = fieldroutes.Settings(
    days="mon-fri", shift="09:00-18:00", service_min=12, rolling=True, threads=2
)
TEAM = tuple(Rep(f"Rep {number}") for number in range(1, 9))


@dataclass
class Record:
    """What a run of weeks came to, counted from the routes and not from the plans' own history."""

    intervals: dict = field(default_factory=dict)  # of the shops still listed
    made: dict = field(default_factory=lambda: defaultdict(list))  # days after the start
    missed: dict = field(default_factory=lambda: defaultdict(list))
    listed: dict = field(default_factory=dict)  # the day on which each shop was first in the list
    reps: dict = field(default_factory=lambda: defaultdict(Counter))
    plans: list = field(default_factory=list)
    seconds: list = field(default_factory=list)

    def gaps(self):
        """Shop, first day, last day, and length in intervals, between two visits."""
        return [
            (id_, first, last, (last - first) / interval)
            for id_, interval in self.intervals.items()
            for first, last in pairwise(self.made[id_])
        ]

    def waits(self):
        """The same, and also before a shop's first visit and after its last."""
        end = 7 * len(self.plans) - 3
        return [
            (id_, first, last, (last - first) / interval)
            for id_, interval in self.intervals.items()
            for first, last in pairwise([self.listed[id_], *self.made[id_], end])
        ]

    def weekly_visits(self):
        return [sum(len(route.visits) for route in plan.routes) for plan in self.plans]

    def by_owner(self):
        """The part of the visits that were made by the shop's most frequent rep."""
        counts = [own for own in self.reps.values() if own]
        return sum(max(own.values()) for own in counts) / sum(own.total() for own in counts)


def las_palmas(rhythms=RHYTHMS):
    shops = sorted(fieldroutes.read_shops(DATA / "shops/las_palmas.csv"), key=lambda s: s.id)
    rng = random.Random(0)
    shops = [replace(shop, every_days=rng.choice(RHYTHMS)) for shop in shops]
    return [shop for shop in shops if shop.every_days in rhythms]


def simulate(shops, team, settings, weeks, missing=0.0, replacing=0.0):
    rng, record, plan, reports = random.Random(1), Record(), None, []
    for week in range(weeks):
        began = time.perf_counter()
        start = replace(settings, start_date=START + dt.timedelta(weeks=week))
        plan = fieldroutes.plan(shops, team, start, previous=plan, visits=reports)
        record.seconds.append(time.perf_counter() - began)
        record.plans.append(plan)
        record.intervals = {shop.id: shop.every_days for shop in shops}
        record.listed = dict.fromkeys(record.intervals, 7 * week) | record.listed
        reports = []
        for route in sorted(plan.routes, key=lambda route: route.day):
            for visit in route.visits:
                if rng.random() < missing:
                    reports.append(VisitReport(visit.shop_id, route.day, "missed"))
                    record.missed[visit.shop_id].append((route.day - START).days)
                else:
                    record.made[visit.shop_id].append((route.day - START).days)
                    record.reps[visit.shop_id][route.rep] += 1
        shops = _replaced(shops, round(replacing * len(shops)), week, rng)
    return record


def _replaced(shops, count, week, rng):
    opened = [
        fieldroutes.Shop(
            f"new-{week}-{number}",
            f"New shop {week}-{number}",
            near.lat + rng.uniform(-0.001, 0.001),
            near.lon + rng.uniform(-0.001, 0.001),
            every_days=rng.choice(RHYTHMS),
        )
        for number, near in enumerate(rng.sample(shops, count))
    ]
    return rng.sample(shops, len(shops) - count) + opened


def run(quick=False):
    warm_up()
    weeks, settings = (
        (4, replace(SETTINGS, seconds=1)) if quick else (26, replace(SETTINGS, seconds=10))
    )
    rows = [
        *with_room(settings, weeks),
        *against_a_cycle(settings, weeks),
        *in_real_life(settings, weeks),
        *overloaded(settings, weeks),
    ]
    method = (
        f"{weeks} weeks of 2,215 shops, a quarter each every 7, 14, 28 and 42 days; 8 reps "
        f"on foot, 09:00 to 18:00, 12-minute visits, {settings.seconds:g} s a week on two threads."
    )
    return [Table("Rolling plans", method, ["Figure", "Measured", "Target", ""], rows)]


def _at_most(figure, value, limit):
    return [figure, value, f"at most {limit:g}", verdict(value <= limit)]


def _at_least(figure, value, limit):
    return [figure, value, f"at least {limit:g}", verdict(value >= limit)]


def _noted(figure, value):
    return [figure, value, None, ""]


def with_room(settings, weeks):
    record = simulate(las_palmas(), TEAM, settings, weeks)
    gaps, visits = record.gaps(), record.weekly_visits()
    on_time = sum(abs(part - 1) <= 0.3 + 1e-9 for *_, part in gaps) / len(gaps)
    same_weekday = sum((last - first) % 7 == 0 for _, first, last, _ in gaps) / len(gaps)
    sizes = [len(dumps(plan).encode()) for plan in (record.plans[1], record.plans[-1])]
    by_rep = Counter()
    for own in record.reps.values():
        by_rep.update(own)
    return [
        _at_least("With room: gaps within 30% of the interval, %", 100 * on_time, 95),
        _at_most("Longest gap, in intervals", max(part for *_, part in record.waits()), 1.5),
        _at_most("Busiest week over quietest", max(visits) / min(visits), 1.15),
        _at_least("Visits made by the owner, %", 100 * record.by_owner(), 98),
        _noted("Visits on the weekday of the last, %", 100 * same_weekday),
        _noted("Busiest rep over quietest, all weeks", max(by_rep.values()) / min(by_rep.values())),
        _noted("Overlap in the last week, %", 100 * overlap(record.plans[-1])),
        _noted("Visits left out", sum(len(plan.unassigned) for plan in record.plans)),
        _at_most("Seconds, last week over second", record.seconds[-1] / record.seconds[1], 1.2),
        _at_most("Size of plan.json, last week over second", sizes[1] / sizes[0], 1.2),
    ]


def against_a_cycle(settings, weeks):
    shops = las_palmas(RHYTHMS[:3])
    record = simulate(shops, TEAM, settings, weeks)
    at_once = replace(
        settings, rolling=False, weeks=4, start_date=START, seconds=4 * settings.seconds
    )
    cycle = fieldroutes.plan(shops, TEAM, at_once)
    rolling = sum(plan.metres for plan in record.plans) / weeks
    return [
        _noted("Rhythms up to 28 days: km a week", rolling / 1000),
        _noted("In a four-week cycle, given four weeks' seconds", cycle.metres / 4000),
        _at_most("Rolling over the cycle, %", 100 * (4 * rolling / cycle.metres - 1), 10),
    ]


def in_real_life(settings, weeks):
    def leave(number):
        first = 7 * (1 + number * (weeks - 2) // len(TEAM))
        return tuple(START + dt.timedelta(first + day) for day in range(14))

    team = [replace(rep, absent=leave(number)) for number, rep in enumerate(TEAM)]
    record = simulate(las_palmas(), team, settings, weeks, missing=0.05, replacing=0.01)
    waits = [
        part
        for id_, first, last, part in record.waits()
        if sum(first <= day <= last for day in record.missed[id_]) < 2
    ]
    return [
        _at_most("Misses, new shops and leave: longest gap, unless missed twice", max(waits), 2),
        _noted("Gaps over twice the interval", sum(part > 2 for part in waits)),
        _noted("Visits made by the owner, %", 100 * record.by_owner()),
        _noted("Visits left out", sum(len(plan.unassigned) for plan in record.plans)),
    ]


def overloaded(settings, weeks):
    """Longer visits make the work a fifth more than the shifts hold."""
    shops = las_palmas()
    asked = sum(7 / shop.every_days for shop in shops)
    record = simulate(shops, TEAM, replace(settings, service_min=23), weeks)
    stretches = defaultdict(list)
    for id_, first, _, part in record.gaps():
        stretches[record.intervals[id_]] += [part] * (first >= 7 * (weeks // 4))
    means = (f"{sum(own) / len(own):.2f}" if own else "-" for _, own in sorted(stretches.items()))
    return [
        _noted(
            "Overloaded: visits asked for over made", asked * weeks / sum(record.weekly_visits())
        ),
        _at_most("Longest gap, in intervals", max(part for *_, part in record.waits()), 2),
        _noted("Mean gap of each rhythm, in intervals", ", ".join(means)),
        _noted("Slowest week, seconds", max(record.seconds)),
    ]
