"""Small made-up lists, and short ways to plan and read them."""

import datetime as dt
import random
from collections import Counter, defaultdict
from dataclasses import replace

import fieldroutes
from fieldroutes import Rep, Settings, Shop

MONDAY = dt.date(2027, 3, 1)
NEXT_MONDAY = MONDAY + dt.timedelta(7)
HOUR = 3600
CENTRE = (41.15, -8.61)


def day(offset):
    return MONDAY + dt.timedelta(offset)


def scattered(count, seed=0, prefix="s", **fields):
    """In a square of about two kilometres."""
    rng = random.Random(seed)
    return [
        Shop(
            f"{prefix}{number:03d}",
            f"Shop {prefix}{number}",
            CENTRE[0] + rng.uniform(-0.01, 0.01),
            CENTRE[1] + rng.uniform(-0.01, 0.01),
            **fields,
        )
        for number in range(count)
    ]


def altered(shops, **fields_by_id):
    return [replace(shop, **fields_by_id.get(shop.id, {})) for shop in shops]


def team(names, **fields):
    return [Rep(name, **fields) for name in names.split()]


def settings(**fields):
    return Settings(**{"start_date": MONDAY, "iterations": 1500, "threads": 1, **fields})


def planned(shops, reps=None, **options):
    own = ("previous", "pins", "frozen", "missed", "monitor", "on_best", "visits", "assume_made")
    extras = {name: options.pop(name) for name in own if name in options}
    if isinstance(reps, int):
        options["reps"], reps = reps, None
    return fieldroutes.plan(shops, reps, settings(**options), **extras)


def calls(plan):
    """Each visited shop's (rep, days after the plan's start), in order of day."""
    found = defaultdict(list)
    for route in sorted(plan.routes, key=lambda route: route.day):
        for visit in route.visits:
            found[visit.shop_id].append((route.rep, (route.day - plan.start_date).days))
    return dict(found)


def days_of(plan, shop_id):
    return [offset for _, offset in calls(plan).get(shop_id, [])]


def orders(plan):
    return {
        (route.rep, (route.day - plan.start_date).days): [visit.shop_id for visit in route.visits]
        for route in plan.routes
    }


def counts(plan):
    return Counter(rep for own in calls(plan).values() for rep, _ in own)


def chained(shops, reps, count, **options):
    """A plan for each Monday, each made from the one before."""
    plans = []
    for week in range(count):
        previous = plans[-1] if plans else None
        plans.append(
            planned(
                shops, reps, previous=previous, start_date=day(7 * week), days="mon-fri", **options
            )
        )
    return plans


def first_weeks(plans):
    """Each shop's days after `MONDAY`, counting only each plan's first week."""
    found = defaultdict(list)
    for plan in plans:
        for id_, own in calls(plan).items():
            found[id_] += [(plan.start_date - MONDAY).days + each for _, each in own if each < 7]
    return found


def moved_east(shops, degrees):
    return [replace(shop, lon=shop.lon + degrees) for shop in shops]


def said(remarks):
    return " ".join(map(str, remarks))
