import random
from collections import Counter
from dataclasses import replace

import pytest

from fieldroutes import Freeze, InputError, Pin, check
from fieldroutes.planning import edits, plan_file
from tests.planning.making import HOUR, calls, days_of, planned
from tests.planning.mixes import is_feasible, random_mix, random_shop


def quotas(shop, options):
    """(first day, days, visits) of each stretch that has visits of its own."""
    if "days" not in options or shop.frequency in (None, 0.5):
        return [(0, 14, 1)]
    return [(7 * week, 7, shop.frequency) for week in range(options.get("weeks", 1))]


def has_room_for(plan, mix, shop, route):
    """Whether the calendar allows one more visit on this route."""
    offset, days = (route.day - plan.start_date).days, days_of(plan, shop.id)
    return (
        all(rep == route.rep for rep, _ in calls(plan).get(shop.id, []))
        and offset not in days
        and all(
            sum(first <= day < first + length for day in days) < visits
            for first, length, visits in quotas(shop, mix.options)
            if first <= offset < first + length
        )
    )


def assert_sound(plan, mix):
    shops, reps = {s.id: s for s in plan.shops}, {rep.name: rep for rep in plan.team}
    assert check(plan_file.loads(plan_file.dumps(plan))) == []
    listed = Counter(entry.shop_id for entry in plan.unassigned)
    for shop in plan.shops:
        due = sum(visits for _, _, visits in quotas(shop, mix.options))
        assert len(days_of(plan, shop.id)) + listed[shop.id] == due
    for route in plan.routes:
        stops = [shops[visit.shop_id] for visit in route.visits]
        assert is_feasible(mix, reps[route.rep], route.day, stops)


def assert_nothing_more_fits(plan, mix):
    shops, reps = {s.id: s for s in plan.shops}, {rep.name: rep for rep in plan.team}
    for shop in {shops[entry.shop_id] for entry in plan.unassigned}:
        for route in (route for route in plan.routes if has_room_for(plan, mix, shop, route)):
            stops = [shops[visit.shop_id] for visit in route.visits]
            higher = [stop for stop in stops if stop.priority <= shop.priority]
            for kept in (stops, higher):
                for at in range(len(kept) + 1):
                    trial = [*kept[:at], shop, *kept[at:]]
                    assert not is_feasible(mix, reps[route.rep], route.day, trial), (shop, route)


def assert_reasons_are_true(plan, mix):
    reps = {rep.name: rep for rep in plan.team}
    for shop in plan.shops:
        kinds = {entry.kind for entry in plan.unassigned if entry.shop_id == shop.id}
        possible = any(is_feasible(mix, reps[r.rep], r.day, [shop]) for r in plan.routes)
        if not possible:
            assert kinds <= {"impossible"}
        elif not days_of(plan, shop.id):
            assert "crowded_out" in kinds


def first_plan(seed, folder):
    rng = random.Random(seed)
    while True:
        mix = random_mix(rng, folder)
        try:
            return rng, mix, planned(mix.shops, mix.reps, **mix.options)
        except InputError as error:
            assert "minimum stops" in str(error)


@pytest.mark.parametrize("seed", range(36))
def test_any_mix_of_rules_gives_a_sound_and_full_plan(seed, tmp_path):
    _, mix, plan = first_plan(seed, tmp_path)
    assert_sound(plan, mix)
    assert_nothing_more_fits(plan, mix)
    assert_reasons_are_true(plan, mix)
    again = planned(mix.shops, mix.reps, previous=plan, **mix.options)
    assert (again.routes, again.changes) == (plan.routes, ())


@pytest.mark.parametrize("seed", range(1000, 1020))
def test_any_replan_and_any_mended_edit_is_sound(seed, tmp_path):
    rng, mix, before = first_plan(seed, tmp_path)
    names = [rep.name for rep in mix.reps]
    reps = [replace(rep, min_stops=None) for rep in mix.reps]
    shops = [random_shop(rng, s.id, names) if rng.random() < 0.2 else s for s in mix.shops[2:]]
    options = {"previous": before, "keep": rng.choice(["order", "reps", "none"]), **mix.options}
    plan = planned(shops, reps, **options)
    assert_sound(plan, mix)
    assert_nothing_more_fits(plan, mix)

    def either(values):
        return rng.choice([None, rng.choice(values)])

    ids = [shop.id for shop in shops]
    pins = [
        Pin(rng.choice(ids), either(names), either(plan.days), either([10 * HOUR]))
        for _ in range(4)
    ]
    frozen = [Freeze(either(names), either(plan.days))]
    plan = planned(shops, reps, pins=pins, frozen=frozen, missed=rng.sample(ids, 2), **options)
    assert_sound(plan, mix)
    route, moved = rng.choice(plan.routes), rng.sample(ids, 2)
    edited = edits.move(plan, moved, rep=route.rep, day=route.day)
    assert "left out." not in " ".join(map(str, check(edited)))
    assert_sound(edits.reoptimise(edited, moved), mix)
