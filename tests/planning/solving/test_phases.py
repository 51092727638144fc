import pytest

from fieldroutes import InputError, Rep
from tests.planning.making import CENTRE, altered, counts, planned, said, scattered

FEWEST = {"objective": "vehicles", "depot": CENTRE, "iterations": 10_000}


def test_the_reps_needed_are_the_first_and_share_the_work_evenly():
    plan = planned(scattered(30), 11, max_stops=14, **FEWEST)
    assert counts(plan) == {"Rep 1": 10, "Rep 2": 10, "Rep 3": 10}
    assert "Balance" not in said(plan.remarks)


def test_without_balance_the_fewest_reps_travel_less():
    even = planned(scattered(30), 11, max_stops=14, **FEWEST)
    free = planned(scattered(30), 11, max_stops=14, balance="none", **FEWEST)
    assert len(counts(free)) == 3
    assert free.metres < even.metres


def test_a_rep_with_a_tie_keeps_the_work():
    shops = altered(scattered(8), s000={"reps": ("C",)})
    assert counts(planned(shops, [Rep("A"), Rep("B"), Rep("C")], **FEWEST)) == {"C": 8}


def test_asking_how_many_reps_without_a_team_says_what_to_give():
    with pytest.raises(InputError, match="most reps you could use"):
        planned(scattered(5), objective="vehicles")
