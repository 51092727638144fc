"""Made-up plans, built without the search so that tests know every figure."""

import datetime as dt
import math
import random
from dataclasses import replace

from fieldroutes.model.message import Message
from fieldroutes.model.plan import Change, LeftOut, Leg, Plan, Route, ShopHistory, Visit
from fieldroutes.model.settings import Settings
from fieldroutes.model.shop import Shop
from fieldroutes.model.team import Rep

MONDAY, TUESDAY = dt.date(2027, 3, 1), dt.date(2027, 3, 2)
DEPOT = (-34.6, -58.4)
LEG = Leg(500.0, 360)
AWKWARD = [
    "A {{7*7}}",
    "Shop {#1",
    "`${x}`",
    "<script>window.hacked=1</script>",
    "=1+1",
    '{% raw %} "a", b; c & d &amp;',
    "C:\\New\\n 'x' {nb} **b**",
    "<r><t>x</t></r>",
    "<img src=x onerror=window.hacked=1>",
    "@SUM(A1)",
]


def route(rep, day, shops, *, legs=None, base=None, start=9 * 3600):
    """Each leg is `LEG` unless given, and each visit takes 15 minutes."""
    clock, visits = start, []
    for index, shop in enumerate(shops):
        leg = (legs or {}).get(index, LEG if index or base else Leg())
        arrival = clock + leg.seconds
        clock = arrival + 900
        visits.append(Visit(shop.id, leg, arrival, arrival, clock))
    last = LEG if base else None
    end = clock + (LEG.seconds if base else 0)
    load = sum(shop.demand for shop in shops)
    return Route(rep, day, tuple(visits), start, end, base, base, last, load=load)


def plan_of(shops, routes, **fields):
    team = tuple(Rep(name) for name in dict.fromkeys(route.rep for route in routes))
    days = tuple(sorted({route.day for route in routes})) or (MONDAY,)
    fields = {"team": team, "settings": Settings(), "days": days, **fields}
    return Plan(shops=tuple(shops), routes=tuple(routes), **fields)


def named_plan(names, rep="Ana", **fields):
    """One route along a row of shops."""
    shops = [
        Shop(f"s{index}", name, -34.6 + 0.002 * (index % 2), -58.4 + 0.002 * index, **fields)
        for index, name in enumerate(names)
    ]
    return plan_of(shops, [route(rep, MONDAY, shops)])


def awkward_plan():
    """Each awkward text as an id, name, address, note, kept value, rep and reason."""
    shops = [
        Shop(text, text, -34.6 + 0.002 * (i % 3), -58.4 + 0.002 * i, text, notes=text)
        for i, text in enumerate(AWKWARD)
    ]
    shops = [replace(shop, extra={"={{x}}<b>": shop.name}) for shop in shops]
    routes = [route(shop.name, MONDAY, [shop]) for shop in shops]
    out = Shop("out", " ".join(AWKWARD), -34.597, -58.399)
    reason = Message("{text}", text=out.name)
    return plan_of(
        [*shops, out], routes, unassigned=(LeftOut("out", "impossible", reason, reason),)
    )


def week_plan():
    """Two working reps and an idle one, with a depot, a break, streets, an estimate and changes."""
    shops = [
        Shop(
            f"{index:03d}",
            f"Farmacia Ñandú {index}",
            round(-34.6 - 0.003 * (1 + index % 4), 6),
            round(-58.4 + 0.003 * (index - 6), 6),
            f"Av. Córdoba {100 + index}",
            hours="Mo 09:00-13:00,16:00-20:00; Tu 08:00-14:00",
            notes="Ring twice" if index == 1 else "",
            demand=1.5,
            extra={"Teléfono": f"+54 11 555-01{index:02d}", "Start": "2019"},
        )
        for index in range(13)
    ]
    first, second = ((shop.lat, shop.lon) for shop in shops[:2])
    legs = {
        1: Leg(800.0, 600, line=(first, (first[0], second[1]), second)),
        2: Leg(1609.344, 1200, estimated=True),
    }
    monday = route("Ana", MONDAY, shops[:6], legs=legs, base=DEPOT)
    last = monday.visits[-1]
    lunch = (last.arrival, last.arrival + 1800)
    last = replace(last, start=lunch[1], departure=lunch[1] + 900)
    monday = replace(monday, visits=(*monday.visits[:-1], last), lunch=lunch, end=monday.end + 1800)
    routes = [
        monday,
        route("Ana", TUESDAY, shops[6:9], base=DEPOT),
        route("João", MONDAY, shops[9:12], start=23 * 3600 + 1800),
        route("Idle", MONDAY, []),
    ]
    reason, remedy = Message("No visits are planned."), Message("Choose another name.")
    return plan_of(
        [*shops, Shop("bad", "No position")],
        routes,
        unassigned=(
            LeftOut("012", "crowded_out", reason, remedy),
            LeftOut("bad", "bad_row", reason, remedy),
        ),
        changes=(Change("009", shops[9].name, "rep_changed", "Ana", "João", MONDAY, MONDAY),),
    )


def rolling_plan(owner="Íñigo"):
    """Ana covers shop 1 and has shop 2 a day early. Shops 3 to 5 have no visit, and need none."""
    shops = [
        Shop(f"0{n}", f"Kiosco {n}", -34.6 + 0.002 * (n % 2), -58.4 + 0.002 * n, f"Mayor {n}")
        for n in range(6)
    ]
    monday = route("Ana", MONDAY, shops[:3])
    own, covered, moved = monday.visits
    visits = own, replace(covered, cover_for=owner), replace(moved, usual_day=TUESDAY)
    history = {
        "00": ShopHistory("Ana", dt.date(2027, 2, 10), due=dt.date(2027, 2, 24)),
        "01": ShopHistory(owner, dt.date(2027, 2, 22), due=MONDAY),
        "02": ShopHistory("Ana", due=TUESDAY),
        "03": ShopHistory("Ana", dt.date(2027, 2, 25), due=dt.date(2027, 3, 25)),
        "04": ShopHistory(owner, dt.date(2027, 2, 26), due=dt.date(2027, 3, 26)),
    }
    return plan_of(
        shops,
        [replace(monday, visits=visits)],
        team=(Rep("Ana"), Rep(owner)),
        settings=Settings(rolling=True),
        history=history,
        public_holidays=(dt.date(2027, 3, 3),),
    )


def date_line_plan():
    places = [(-16.80, 179.97), (-16.78, 179.99), (-16.80, -179.99), (-16.83, -179.97)]
    shops = [Shop(f"s{index}", "", *place) for index, place in enumerate(places)]
    return plan_of(shops, [route("Ana", MONDAY, shops)])


def large_plan(shop_count, rep_count, days=1):
    """Each route winds through its own square of a grid."""
    generator = random.Random(shop_count)
    across, size = math.ceil(math.sqrt(rep_count)), shop_count // (rep_count * days)
    shops, routes = [], []
    for rep in range(rep_count):
        for day in range(days):
            spots = [(generator.random(), (day + generator.random()) / days) for _ in range(size)]
            spots.sort(key=lambda s: (int(4 * s[0]), s[1] if int(4 * s[0]) % 2 else -s[1]))
            own = [
                Shop(
                    str(len(shops) + index),
                    f"Minimercado {len(shops) + index}",
                    round(-34.6 - 0.02 * (rep // across + up), 6),
                    round(-58.6 + 0.025 * (rep % across + right), 6),
                    f"Calle {rep}, {index}",
                )
                for index, (up, right) in enumerate(spots)
            ]
            shops += own
            routes.append(route(f"Rep {rep + 1}", MONDAY + dt.timedelta(day), own))
    return plan_of(shops, routes)
