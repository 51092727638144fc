from dataclasses import replace

from fieldroutes import Plan, Settings, Shop
from fieldroutes.planning.replanning.matching import match
from tests.planning.making import MONDAY, altered, scattered


def matched(old, new):
    return match(
        Plan(shops=tuple(old), team=(), settings=Settings(), days=(MONDAY,), routes=()), new
    )


def test_what_opened_closed_moved_and_changed():
    old = scattered(5)
    new = altered(old[1:], s001={"lat": old[1].lat + 0.001}, s002={"hours": "24/7"})
    found = matched(old, [*new, *scattered(1, 9, "new")])
    assert [shop.id for shop in (*found.opened, *found.closed)] == ["new000", "s000"]
    assert [(pair.after.id, round(pair.metres)) for pair in found.moved] == [("s001", 111)]
    assert [(pair.after.id, pair.fields) for pair in found.changed] == [("s002", ("hours",))]


def test_without_ids_a_chains_branches_are_told_apart_by_position():
    old = [Shop(f"old{n}", "Día %", 41 + n / 2000, -8.0) for n in range(4)]
    new = [Shop(f"new{n}", "DIA %", 41 + n / 2000 + 1e-4, -8.0) for n in (3, 2, 1, 40)]
    assert matched(old, new).new_ids == {"old1": "new1", "old2": "new2", "old3": "new3"}


def test_a_retyped_name_matches_at_the_same_door_and_another_business_does_not():
    old = [Shop("a", "Farmacia Sol", 41.0, -8.0), Shop("b", "Kiosco Ana", 42.0, -8.0)]
    new = [Shop("c", "Farmacia Sol SL", 41.00001, -8.0), Shop("d", "Perfumes Rey", 42.0, -8.0)]
    assert matched(old, new).new_ids == {"a": "c"}


def test_shops_not_yet_located_match_by_name_and_address():
    old = [Shop(f"old{n}", "Spar", 41.0, -8.0 + n, address=f"Rua A {n}") for n in range(2)]
    assert matched(old, [Shop("x", "Spar", address="rua a 1")]).new_ids == {"old1": "x"}


def test_ids_that_are_only_row_numbers_are_not_trusted():
    old = scattered(20)
    new = [replace(shop, id=other.id) for shop, other in zip(old[1:], old, strict=False)]
    found = matched(old, new)
    assert all(pair.before.name == pair.after.name for pair in found.pairs)
    assert [shop.name for shop in found.closed] == [old[0].name]
