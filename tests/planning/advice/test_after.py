"""Advice on a finished plan, and on one that was edited by hand."""

from dataclasses import replace

from fieldroutes.model.shop import Shop, ShopList
from fieldroutes.planning import edits
from fieldroutes.planning.advice import Change, advise_plan
from fieldroutes.planning.plan_file import dumps, loads
from tests.planning.advice.lists import DAY_SHIFT, followed, longest_hours, region
from tests.planning.making import CENTRE, altered, orders, planned, said, scattered, team


def long_day(plan):
    (advice,) = [each for each in advise_plan(plan) if each.kind == "long_day"]
    assert advice.remark in plan.remarks
    return advice


def test_a_day_of_too_many_visits_is_named_and_its_remedy_shortens_it():
    shops = scattered(110)
    plan = planned(shops, team("Ana Bo"))
    advice, longest = long_day(plan), max(plan.routes, key=lambda route: route.end - route.start)
    assert f"{longest.rep}'s on 2027-03-01: {longest_hours(plan):.0f} hours" in str(advice.remark)
    assert "too many visits: 55" in str(advice.remark) and "2 days are over" in str(advice.remark)
    assert said(plan.remarks).count("Plan 2 days") == 1
    assert followed(advice, shops, team("Ana Bo")).remarks == ()


def test_a_day_of_walking_is_answered_with_driving():
    advice = long_day(planned(region(8), 1))
    assert "Walking" in str(advice.remark) and advice.change == Change({"mode": "drive"})
    assert longest_hours(followed(advice, region(8), reps=1)) < 9


def test_one_far_shop_is_blamed_and_no_change_of_team_is_proposed():
    plan = planned([*scattered(12), Shop("x", "Harbour Stores", 38.0, -20.0, row=14)], 2)
    assert "One far shop, Harbour Stores" in str(long_day(plan).remark)
    assert [each.change for each in advise_plan(plan)] == [None, None]


def test_waiting_and_one_endless_visit_are_blamed_on_their_shop():
    shops = altered(scattered(4), s000={"hours": "09:00-10:00"}, s001={"hours": "22:30-23:30"})
    assert "most of all at Shop s1" in str(long_day(planned(shops, 1)).remark)
    shops = altered(scattered(4), s002={"service_min": 900})
    assert "The visit to Shop s2 takes 15" in str(long_day(planned(shops, 1)).remark)


def test_the_fewest_reps_with_endless_shifts_are_given_an_end():
    options = {"reps": 4, "objective": "vehicles"}
    advice = long_day(planned(scattered(70), **options))
    plan = followed(advice, scattered(70), **options)
    assert longest_hours(plan) <= 9 and not plan.unassigned


def test_visits_left_out_of_a_walked_region_are_told_to_drive():
    plan = planned(region(70), 2, days="mon-fri", shift=DAY_SHIFT, depot=CENTRE)
    assert {entry.kind for entry in plan.unassigned} == {"crowded_out", "impossible"}
    assert all("Driving would place" in str(entry.remedy) for entry in plan.unassigned)
    assert "Driving would place" in said(plan.remarks) and "add a rep" not in said(plan.remarks)


def test_a_remedy_offers_no_newcomer_for_a_tied_shop_and_no_higher_priority_than_the_first():
    plan = planned(scattered(5, reps=("A",), priority=1), team("A", max_stops=3))
    remedies = {str(entry.remedy) for entry in plan.unassigned}
    assert remedies == {"Allow more stops, or let another rep visit it."}


def test_a_week_that_is_hardly_filled_says_so_in_its_own_figures():
    plan = planned(region(30), 3, days="mon-fri", mode="drive", depot=CENTRE)
    percent = round(100 * sum(route.working_seconds for route in plan.routes) / (15 * 9 * 3600))
    assert f"fills only {percent}%" in said(plan.remarks)


def test_edits_make_and_unmake_a_long_day_also_in_a_plan_that_was_saved():
    shops = ShopList(
        (*scattered(54), Shop("x", "Harbour Stores", 38.0, -20.0, row=56)), file="shops.csv"
    )
    plan = loads(dumps(planned(shops, team("A B"), shift="06:00-23:00")))
    assert "longest day" not in said(plan.remarks)
    ids = orders(plan)["B", 0]
    heaped = edits.move(plan, ids, rep="A")
    assert "Other routes have room" in str(long_day(heaped).remark)
    lighter = edits.move(heaped, ids[:1], rep="B")
    assert said(lighter.remarks).count("longest day") == 1 and long_day(lighter) != long_day(heaped)
    back = edits.move(lighter, ids[1:], rep="B")
    assert [replace(r, file="") for r in plan.remarks] == list(back.remarks)
