"""Random weeks in a chain, judged by a log that is kept here and not by the plans' own history."""

import datetime as dt
import random
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise

import pytest

from fieldroutes import Freeze, InputError, Pin, Rep, VisitReport, check
from fieldroutes.planning import edits, plan_file
from tests.planning.making import MONDAY, day, planned, scattered
from tests.planning.mixes import is_feasible, random_mix, random_shop

WEEKS = 12
RHYTHMS = (7, 7, 10, 14, 21, 28, 30, 42)


def visits_of(plan):
    return [(route, visit) for route in plan.routes for visit in route.visits]


def reopened(plan):
    saved = plan_file.loads(plan_file.dumps(plan))
    assert saved == plan
    assert check(saved) == []
    return saved


def with_leave(rng, names, weeks):
    """One rep at a time, for a day, a few days or a fortnight."""
    away, first = defaultdict(list), rng.randrange(14)
    while first < 7 * weeks:
        length = rng.choice([1, 3, 5, 12])
        away[rng.choice(names)] += map(day, range(first, first + length))
        first += length + rng.randrange(1, 21)
    return [Rep(name, absent=tuple(away[name])) for name in names]


@pytest.mark.parametrize("seed", range(8))
def test_no_shop_starves_and_no_visit_is_lost_or_doubled(seed):
    rng = random.Random(seed)

    def opened(count, prefix):
        return [
            replace(s, every_days=rng.choice(RHYTHMS))
            for s in scattered(count, rng.random(), prefix)
        ]

    shops, team = opened(45, "s"), with_leave(rng, ["A", "B", "C"], WEEKS)
    holidays = tuple(day(7 * week + rng.randrange(5)) for week in rng.sample(range(WEEKS), 3))
    options = {
        "days": "mon-fri",
        "holidays": holidays,
        "weeks": rng.choice([1, 1, 2, 3]),
        "iterations": 300,
    }
    tried, made, owners, listed = defaultdict(list), defaultdict(list), defaultdict(set), {}
    plan, reports = None, []
    for start in range(0, 7 * WEEKS, 7):
        listed = {shop.id: start for shop in shops} | listed
        plan = planned(shops, team, previous=plan, visits=reports, start_date=day(start), **options)
        plan, reports = reopened(plan), []
        assert plan.unassigned == ()
        for shop in shops:
            last = day(max(made[shop.id])) if made[shop.id] else None
            assert plan.history[shop.id].last_visit == last
        for route, visit in visits_of(plan):
            if (offset := (route.day - MONDAY).days) < start + 7:
                tried[visit.shop_id].append(offset)
                owners[visit.shop_id].add(visit.cover_for or route.rep)
                outcome = rng.choices(["made", "missed", "closed"], [18, 1, 1])[0]
                made[visit.shop_id] += [offset] * (outcome == "made")
                copies = rng.randint(outcome != "made", 2)
                reports += [VisitReport(visit.shop_id, route.day, outcome)] * copies
        shops = [*rng.sample(shops, len(shops) - 1), *opened(1, f"w{start}-")]
    for shop in shops[:-1]:
        assert len(owners[shop.id]) <= 1
        for first, last in pairwise(sorted(made[shop.id])):
            assert last - first >= 0.7 * shop.every_days - 1e-9
        for first, last in pairwise([listed[shop.id], *sorted(tried[shop.id]), 7 * WEEKS - 3]):
            assert last - first <= max(1.5 * shop.every_days, 14), shop


@pytest.mark.parametrize("seed", range(4))
def test_a_cycle_planned_again_every_week_keeps_each_rhythm_through_leave(seed):
    rng = random.Random(seed)
    shops = [replace(shop, frequency=rng.choice([2, 1, 0.5, 0.25])) for shop in scattered(40, seed)]
    team, plan = with_leave(rng, ["A", "B", "C"], 8), None
    count = Counter()
    for start in range(0, 56, 7):
        plan = reopened(
            planned(shops, team, previous=plan, start_date=day(start), days="mon-fri", weeks=4)
        )
        assert plan.unassigned == ()
        count.update(v.shop_id for route, v in visits_of(plan) if route.day < day(start + 7))
    for shop in shops:
        # A visit that leave has moved may fall just outside the eight weeks, or just inside.
        assert abs(count[shop.id] - 8 * shop.frequency) <= (shop.frequency < 1), shop


@pytest.mark.parametrize("seed", range(24))
def test_any_mix_of_rules_stays_sound_from_week_to_week(seed, tmp_path):
    rng = random.Random(seed)
    mix = random_mix(rng, tmp_path)
    names, is_rolling = [rep.name for rep in mix.reps], rng.random() < 0.7

    def dated(shop):
        return replace(
            shop,
            every_days=rng.choice([None, None, 1, 3, 5, 9, 14, 60]),
            last_visit=rng.choice([None, day(-rng.randint(1, 40))]),
            weeks=rng.choice([(), (), (), (1, 3), (2,)]),
            visit_date=rng.choice([None] * 4 + [day(rng.randrange(-3, 25))]),
        )

    shops, plan, start = list(map(dated, mix.shops)), None, 0
    options = {**mix.options, "rolling": is_rolling, "cover_tied": rng.random() < 0.5}
    for _ in range(5):
        away = tuple(map(day, range(first := start + rng.randrange(7), first + rng.choice([1, 9]))))
        reps = [replace(r, min_stops=None, absent=rng.choice([(), (), away])) for r in mix.reps]
        holds = _random_holds(rng, plan, names, day(start), is_rolling) if plan else {}
        try:
            plan = planned(shops, reps, previous=plan, start_date=day(start), **holds, **options)
        except InputError as error:
            assert "Nobody on the team works" in str(error)
            continue
        by_id, by_name = {s.id: s for s in plan.shops}, {rep.name: rep for rep in reps}
        for route in reopened(plan).routes:
            stops = [
                replace(by_id[v.shop_id], reps=())
                if v.cover_for and options["cover_tied"]
                else by_id[v.shop_id]
                for v in route.visits
            ]
            assert route.day not in by_name[route.rep].absent
            assert is_feasible(mix, by_name[route.rep], route.day, stops)
        route, moved = rng.choice(plan.routes), rng.choice(shops).id
        reopened(edits.reoptimise(edits.move(plan, [moved], rep=route.rep, day=route.day), [moved]))
        shops = [dated(random_shop(rng, s.id, names)) if rng.random() < 0.1 else s for s in shops]
        start += rng.choice([0, 0, 2, 7, 7])


def _random_holds(rng, plan, names, start, is_rolling):
    gone = [each for each in plan.days if each < start + dt.timedelta(rng.choice([0, 2]))]
    reports = [
        VisitReport(visit.shop_id, route.day, rng.choice(["made", "missed"]))
        for route, visit in visits_of(plan)
        if route.day in gone and rng.random() < 0.3
    ]
    shop = rng.choice(plan.shops).id
    return {
        "frozen": [Freeze(day=each) for each in gone if each >= start],
        "pins": rng.choice([None, None, [Pin(shop, rng.choice(names))], [Pin(shop, day=start)]]),
        "keep": rng.choice(["order", "reps", "reps", "none"]),
        "visits": reports if is_rolling else None,
    }
