from functools import reduce

import pytest

from fieldroutes import InputError, Pin, Rep, check
from fieldroutes.planning import edits
from fieldroutes.planning.replanning.changes import compare
from tests.planning.making import (
    CENTRE,
    NEXT_MONDAY,
    altered,
    calls,
    counts,
    day,
    days_of,
    orders,
    planned,
    said,
    scattered,
    team,
)  # fmt: skip

SHOPS = altered(scattered(39), s000={"frequency": 2})


@pytest.fixture(scope="module")
def week():
    return planned(SHOPS, team("A B", max_stops=5), days="mon-fri", depot=CENTRE)


def single_of(plan, rep, offset):
    return [id_ for id_ in orders(plan)[rep, offset] if id_ != "s000"]


def test_a_move_to_a_rep_day_and_position_shows_its_cost(week):
    id_ = single_of(week, "A", 0)[0]
    edited = edits.move(week, [id_], rep="B", day=day(2), position=2)
    assert orders(edited)["B", 2][1] == id_
    assert [change.change for change in compare(week, edited)] == ["rep_and_day_changed"]
    review = edits.review(week, edited)
    assert (review.broken, check(edited)) == ([], [])
    assert review.metres == pytest.approx(edited.metres - week.metres, abs=0.1)
    assert "The visits are not even" in said(edited.remarks)
    place = orders(week)["A", 0].index(id_) + 1
    assert edits.move(edited, [id_], rep="A", day=day(0), position=place) == week


def test_without_a_position_the_cheapest_is_taken(week):
    ids, where = single_of(week, "A", 0)[:1], {"rep": "B", "day": day(1)}
    lengths = [edits.move(week, ids, position=at, **where).metres for at in range(1, 6)]
    assert edits.move(week, ids, **where).metres == pytest.approx(min(lengths))


def test_another_rep_takes_all_visits_and_another_day_only_one(week):
    (rep, first), (_, second) = calls(week)["s000"]
    other = "A" if rep == "B" else "B"
    assert calls(edits.move(week, ["s000"], rep=other))["s000"] == [(other, first), (other, second)]
    assert days_of(edits.move(week, [("s000", day(first))], day=day(2)), "s000") == [2, second]


def test_a_broken_rule_is_shown_and_reoptimising_mends_it_around_the_edit(week):
    ids = single_of(week, "A", 0)[:3]
    edited = edits.move(week, ids, rep="B", day=day(1))
    assert "the most allowed is 5" in said(edits.review(week, edited).broken)
    mended = edits.reoptimise(edited, ids)
    assert (check(mended), mended.unassigned) == ([], ())
    assert all(calls(mended)[id_] == [("B", 1)] for id_ in ids)
    assert counts(mended) == {"A": 20, "B": 20}


def test_a_shop_left_out_can_be_placed_against_its_hours():
    plan = planned(altered(scattered(4), s001={"hours": "05:00-06:00"}), [Rep("A", break_min=30)])
    edited = edits.move(plan, ["s001"], rep="A")
    assert edited.unassigned == ()
    assert [" is not open " in str(remark) for remark in check(edited)] == [True]


def test_the_changes_of_a_replan_follow_its_edits(week):
    plan = planned(
        SHOPS[:-1], week.team, days="mon-fri", depot=CENTRE, previous=week, start_date=NEXT_MONDAY
    )
    id_ = single_of(plan, "A", 0)[0]
    for rep, offset in (("B", 7), ("B", 9), ("A", 9), ("A", 7)):
        plan = edits.move(plan, [id_], rep=rep, day=day(offset))
        expected = [
            (c.shop_id, c.change, c.from_rep, c.to_rep, c.to_day) for c in compare(week, plan)
        ]
        assert [
            (c.shop_id, c.change, c.from_rep, c.to_rep, c.to_day) for c in plan.changes
        ] == expected


def test_a_pin_is_recorded_checked_and_then_honoured(week):
    id_ = single_of(week, "A", 0)[0]
    pinned = edits.pin(edits.pin(week, Pin(id_, day=day(1))), Pin(id_, day=day(3)))
    assert "pinned to another day" in said(check(pinned))
    assert days_of(edits.reoptimise(pinned), id_) == [3]
    assert edits.unpin(pinned, id_) == week


@pytest.mark.parametrize(
    ("id_", "where", "words"),
    [
        ("ghost", {"rep": "A"}, "not a shop"),
        ("s001", {"rep": "C"}, "Nobody on the team"),
        ("s001", {"day": day(6)}, "not one of the days"),
        ("s001", {"from_day": day(6)}, "has no visit on"),
    ],
)
def test_a_move_to_nowhere_is_refused(week, id_, where, words):
    with pytest.raises(InputError, match=words):
        edits.move(week, [id_], **where)


def test_several_pins_at_once_are_the_same_as_one_by_one(week):
    pins = [Pin("s000", day=day(0)), Pin("s001", "A"), Pin("s000", "B", day(3)), Pin("s001", "B")]
    pinned = edits.pin(week, *pins)
    assert pinned == reduce(edits.pin, pins, week)
    assert pinned.pins == (pins[0], *pins[2:])
    assert edits.unpin(pinned, "s000", "s001") == week
