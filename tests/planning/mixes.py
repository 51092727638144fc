"""Random mixes of every rule, and a slow judge of routes that shares no code with the product."""

import math
from dataclasses import dataclass

from fieldroutes import Rep, Shop
from tests.planning.making import CENTRE, HOUR, day

HOURS = {  # for Monday, and for the other days
    "": ([(0, 999)], [(0, 999)]),
    "09:00-11:00": ([(9, 11)], [(9, 11)]),
    "09:00-12:00,14:00-17:00": ([(9, 12), (14, 17)], [(9, 12), (14, 17)]),
    "Mo 13:00-15:00; Tu-Su 10:00-10:30": ([(13, 15)], [(10, 10.5)]),
    "Tu-Su 08:00-20:00": ([], [(8, 20)]),
}


@dataclass
class Mix:
    shops: list
    reps: list
    options: dict
    metres: dict
    seconds: dict


def random_shop(rng, id_, names):
    return Shop(
        id_,
        lat=CENTRE[0] + rng.uniform(-0.01, 0.01),
        lon=CENTRE[1] + rng.uniform(-0.01, 0.01),
        service_min=rng.choice([0, 10, 30, 60]),
        hours=rng.choice(["", "", *HOURS]),
        demand=rng.choice([0, 1, 2.5, 4]),
        priority=rng.randint(1, 3),
        skills=rng.choice([(), (), (), ("x",)]),
        reps=rng.choice([(), (), (), (rng.choice(names),)]),
        frequency=rng.choice([None, None, 0.5, 1, 2, 3]),
        days=rng.choice([(), (), (), (0, 1), (3,)]),
    )


def random_rep(rng, name):
    return Rep(
        name,
        start=rng.choice([None, (CENTRE[0] + rng.uniform(-0.01, 0.01), CENTRE[1])]),
        returns=rng.choice([True, False]),
        shift_start=rng.choice([8, 9, 10]) * HOUR,
        shift_end=rng.choice([None, 12 * HOUR, 14 * HOUR, 17 * HOUR]),
        days=rng.choice([(), (), (0, 1, 2)]),
        absent=rng.choice([(), (), (day(1),)]),
        break_min=rng.choice([0, 45]),
        break_from=11 * HOUR,
        break_until=rng.choice([12, 13]) * HOUR,
        capacity=rng.choice([None, 3, 8]),
        min_stops=rng.choice([None] * 5 + [1]),
        max_stops=rng.choice([None, 2, 4]),
        max_km=rng.choice([None, None, 4, 9]),
        share=rng.choice([1, 1, 0.5]),
        skills=rng.choice([(), ("x",)]),
        fixed_cost=rng.choice([0, 0, 5]),
    )


def random_mix(rng, folder):
    """The matrices are asymmetric, and far from keeping the triangle inequality."""
    names = ["A", "B", "C"][: rng.randint(1, 3)]
    shops = [random_shop(rng, f"s{number}", names) for number in range(rng.randint(8, 18))]
    options = {
        "matrix": str(folder),
        "balance": rng.choice(["count", "count", "time", "distance", "none"]),
        "objective": rng.choice(["total", "total", "longest", "vehicles"]),
        "window_rule": rng.choice(["finish", "start"]),
        "fairness": rng.choice([0, 1, 2]),
        "iterations": 400,
        **rng.choice([{}, {"days": "mon-fri"}, {"days": "mon,tue,thu", "weeks": 2}]),
    }
    ids = [shop.id for shop in shops] + names
    tables = []
    for file in ("metres.csv", "seconds.csv"):
        table = {(a, b): rng.choice([60, 300, 900, 4000]) * (a != b) for a in ids for b in ids}
        rows = [["id", *ids], *([a, *(str(table[a, b]) for b in ids)] for a in ids)]
        (folder / file).write_text("\n".join(map(",".join, rows)))
        tables.append(table)
    return Mix(shops, [random_rep(rng, name) for name in names], options, *tables)


def is_feasible(mix, rep, date, shops):
    home = rep.name if rep.start else None
    path = [home, *(shop.id for shop in shops), home if rep.returns else None]
    legs = [(path[at], path[at + 1]) for at in range(len(shops) + 1)]
    return not shops or (
        all(set(shop.skills) <= set(rep.skills) for shop in shops)
        and all(rep.name in (shop.reps or [rep.name]) for shop in shops)
        and all(date.weekday() in (shop.days or range(7)) for shop in shops)
        and len(shops) <= (rep.max_stops or math.inf)
        and sum(shop.demand for shop in shops) <= (rep.capacity or math.inf)
        and sum(mix.metres.get(leg, 0) for leg in legs) <= (rep.max_km or math.inf) * 1000
        and any(
            _is_in_time(mix, rep, date, shops, legs, slot)
            for slot in [None, *range(2 * len(legs) * bool(rep.break_min))]
        )
    )


def _is_in_time(mix, rep, date, shops, legs, break_slot):
    time, length = rep.shift_start, rep.break_min * 60
    for slot in range(2 * len(shops) + 1):
        if slot == break_slot:
            time = max(time, rep.break_from) + length
            if time > rep.break_until:
                return False
            length = 0
        if slot % 2 == 0:
            time += mix.seconds.get(legs[slot // 2], 0)
            continue
        shop = shops[slot // 2]
        service = shop.service_min * 60
        margin = service if mix.options["window_rule"] == "finish" else 0
        starts = [
            max(time, opens * HOUR)
            for opens, closes in HOURS[shop.hours][date.weekday() > 0]
            if max(time, opens * HOUR) + margin <= closes * HOUR
        ]
        if not starts:
            return False
        time = starts[0] + service
    return time <= (rep.shift_end or math.inf) and (not length or time + length <= rep.break_until)
