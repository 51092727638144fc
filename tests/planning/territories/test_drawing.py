import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from fieldroutes import InputError, Rep, Shop
from fieldroutes.model.territories import Territories
from fieldroutes.planning.codec import decode, encode
from fieldroutes.planning.territories import draw, overlap, summary
from tests.planning.making import CENTRE, HOUR, altered, day, planned, said, scattered, team
from tests.planning.territories.lists import market, valued


def test_visits_are_even_pro_rata_whoever_is_absent_and_whatever_the_order_of_the_rows():
    shops = (
        scattered(100) + scattered(40, 1, "t", frequency=2) + scattered(40, 2, "u", every_days=14)
    )
    reps = [Rep("Zoe", absent=(day(0), day(1))), Rep("Al"), Rep("Bo", share=0.5)]
    made = market(shops, reps)
    drawn = draw(made, "visits")
    assert [row.rep for row in drawn.summary] == ["Zoe", "Al", "Bo"]
    assert [row.visits for row in drawn.summary] == pytest.approx([80, 80, 40], abs=1.5)
    assert (overlap(made, drawn.owners), drawn.remarks, drawn.unowned) == (0, (), ())
    assert draw(market(shops[::-1], reps[::-1]), "visits").owners == drawn.owners
    assert decode(Territories, json.loads(json.dumps(encode(drawn)))) == drawn


def test_a_rep_who_lives_far_away_gets_fewer_shops_and_as_many_hours():
    reps = [Rep("Near", start=CENTRE), Rep("Far", start=(CENTRE[0] + 0.04, CENTRE[1]))]
    drawn = draw(market(scattered(200), reps))
    near, far = drawn.summary
    assert far.shops < near.shops - 15
    assert far.work_hours == pytest.approx(near.work_hours, rel=0.04)


@pytest.mark.parametrize("home", [None, CENTRE])
def test_the_hours_of_travel_are_near_those_of_a_plan(home):
    shops, reps = scattered(150), team("Al Bo", start=home)
    drawn = draw(market(shops, reps))
    tied = [replace(shop, reps=(drawn.owners[shop.id],)) for shop in shops]
    plan = planned(tied, reps, days="mon-fri", iterations=20_000)
    routed = sum(route.travel_seconds for route in plan.routes) / HOUR
    assert drawn.travel_hours == pytest.approx(routed, rel=0.15)


def test_two_measures_at_once():
    shops = valued(scattered(600))
    owners = draw(market(shops, team("Al Bo Cy Di")), "visits, Value").owners
    reps = np.unique([owners[shop.id] for shop in shops], return_inverse=True)[1]
    for amounts in (np.ones(600), np.array([shop.value for shop in shops])):
        assert np.bincount(reps, amounts) == pytest.approx(amounts.sum() / 4, rel=0.05)


def test_ties_skills_days_and_groups_are_kept_and_a_conflict_is_told():
    shops = altered(
        scattered(90), s000={"reps": ("al",)}, s001={"skills": ("Cold",)}, s002={"days": (4,)},
        s010={"reps": ("Al",)}, s011={"reps": ("Bo",)},
    )  # fmt: skip
    groups = {1: "Chain", 3: "chain ", 4: "CHAIN", 10: "Twins", 11: "Twins"}
    shops = [replace(shop, keep_with=groups.get(n, "")) for n, shop in enumerate(shops)]
    reps = [Rep("Al", days=(0, 1)), Rep("Bo", days=(0, 1), skills=("cold",)), Rep("Cy")]
    drawn = draw(market(shops, reps), "visits")
    assert [drawn.owners[f"s00{n}"] for n in range(5)] == ["Al", "Bo", "Cy", "Bo", "Bo"]
    assert said(drawn.remarks).startswith("These groups are split, as no one rep may visit all")


def test_a_balance_that_ties_forbid_is_explained():
    shops = scattered(40, reps=("Al",)) + scattered(20, 1, "t")
    drawn = draw(market(shops, team("Al Bo Cy")), "visits")
    assert Counter(drawn.owners.values()) == {"Al": 40, "Bo": 10, "Cy": 10}
    assert "Al is +100% from an even share of the visits. Too many shops" in said(drawn.remarks)


def test_every_row_has_an_owner_or_a_reason():
    odd = [Shop("nowhere"), Shop("cold", "", *CENTRE, skills=("cold",))]
    odd += [Shop("tied", "", *CENTRE, reps=("Gone",)), Shop("shut", "", *CENTRE, days=(6,))]
    odd += [Shop("nan", "", *CENTRE, value=float("nan"))]
    drawn = draw(market(scattered(20) + odd, team("Al Bo")))
    kinds = {entry.shop_id: entry.kind for entry in drawn.unowned}
    assert kinds == dict.fromkeys(("nowhere", "tied"), "bad_row") | {"cold": "impossible"}
    assert (len(drawn.owners), sum(row.value for row in drawn.summary)) == (22, 0)


@pytest.mark.parametrize("even", ["value", "sales", "", ()])
def test_a_measure_that_cannot_be_evened_is_refused(even):
    with pytest.raises(InputError):
        draw(market(scattered(5), team("Al")), even)


def test_a_summary_takes_owners_as_they_are():
    shops = [Shop(f"s{n}", "", 0.0, n / 100, service_min=30) for n in range(4)]
    shops = [replace(shop, value=v) for shop, v in zip(shops, (5, 7, None, 1), strict=True)]
    shops[2] = replace(shops[2], reps=("Al",))
    made = market(shops, team("Al Bo", break_min=60), days="mon", shift="09:00-17:00")
    found = summary(made, {"s0": "al", "s1": "Al", "s2": "Bo", "s3": "Gone"}, "visits")
    al, bo = found.summary
    assert (al.shops, al.value, al.available_hours, bo.travel_hours) == (2, 12, 7, 0)
    assert (al.work_hours, al.deviation) == pytest.approx((1 + 1.113 / 4.5, 1 / 3), abs=0.001)
    assert str(found.unowned[0].reason) == "Its rep, Gone, is not on the team."
    assert "may not visit them (1): s2" in said(found.remarks)


def test_by_travel_time_a_river_is_a_border(tmp_path):
    spots = [(x, y) for x in range(12) for y in range(8)]
    shops = [Shop(f"{x}-{y}", "", y / 1000, x / 1000) for x, y in spots]

    def metres(one, other):
        if (one[1] < 4) == (other[1] < 4):
            return 111 * np.hypot(one[0] - other[0], one[1] - other[1])
        return 111 * (one[0] + other[0] + 10)  # by a bridge west of the town

    rows = [["id", *(shop.id for shop in shops)]]
    rows += [[f"{a[0]}-{a[1]}", *(f"{metres(a, b):.0f}" for b in spots)] for a in spots]
    (tmp_path / "metres.csv").write_text("\n".join(map(",".join, rows)))
    for options, pairs in (({}, 4), ({"matrix": str(tmp_path)}, 2)):
        owners = draw(market(shops, team("Al Bo"), **options)).owners
        assert len({(owners[f"{x}-{y}"], y < 4) for x, y in spots}) == pairs
