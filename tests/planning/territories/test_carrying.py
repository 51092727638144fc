from dataclasses import replace

from fieldroutes import Shop
from fieldroutes.model.sphere import metres_between
from fieldroutes.planning.territories import completed, from_list, from_plan, from_table
from tests.planning.making import calls, planned, said, scattered, team
from tests.planning.territories.lists import market

REPS = team("Al Bo Cy")
SHOPS = scattered(30)
OWNERS = {shop.id: REPS[number % 3].name for number, shop in enumerate(SHOPS)}


def test_owners_follow_shops_whose_ids_changed_and_new_shops_join_the_nearest():
    plan, new = planned(SHOPS, REPS), scattered(5, 1, "new")
    before = {id_: visits[0][0] for id_, visits in calls(plan).items()}
    today = [replace(shop, id=f"x{shop.id}") for shop in SHOPS] + new
    carried = from_plan(market(today, REPS), plan)
    assert {shop.id: carried.owners[f"x{shop.id}"] for shop in SHOPS} == before
    for shop in new:
        near = min(SHOPS, key=lambda s: metres_between((s.lat, s.lon), (shop.lat, shop.lon)))
        assert carried.owners[shop.id] == before[near.id]
    assert "(5): Shop new0" in said(carried.remarks)


def test_a_table_goes_by_id_unless_its_names_show_that_the_ids_were_dealt_out_afresh():
    assert from_table(market(SHOPS, REPS), OWNERS).owners == OWNERS
    today = [replace(shop, id=SHOPS[n - 1].id) for n, shop in enumerate(SHOPS)]
    carried = from_table(market(today, REPS), OWNERS, [Shop(s.id, s.name) for s in SHOPS])
    assert [carried.owners[shop.id] for shop in today] == list(OWNERS.values())


def test_a_leaver_s_shops_are_named_and_rules_overrule_the_past():
    shops = [replace(SHOPS[0], keep_with="k"), replace(SHOPS[1], reps=("Al",)), *SHOPS[2:]]
    shops.append(replace(SHOPS[4], id="new", keep_with="k"))
    carried = completed(market(shops, REPS[:2]), OWNERS)
    assert (carried.owners["s001"], carried.owners["new"]) == ("Al", "Al")
    assert [entry.shop_id for entry in carried.unowned] == [shop.id for shop in SHOPS[2::3]]


def test_the_list_s_own_column():
    shops = [replace(shop, reps=(OWNERS[shop.id],)) for shop in SHOPS]
    assert from_list(market(shops, None, rep_column="current")).owners == OWNERS
