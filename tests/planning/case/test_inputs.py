import pytest

from fieldroutes import InputError, Shop, geocoding
from fieldroutes.engine import size_limits
from fieldroutes.planning import alternatives
from fieldroutes.planning.solving import top_up
from tests.planning.making import calls, planned, scattered, settings, team


@pytest.fixture
def no_locating(monkeypatch):
    monkeypatch.setattr(geocoding, "locate", lambda *_: pytest.fail("it came too late"))


def addresses(count, **fields):
    return [Shop(str(number), address=f"Rua A {number}", **fields) for number in range(count)]


@pytest.mark.parametrize(
    ("count", "shop", "reps", "options", "words"),
    [
        (6_001, {}, 1, {}, "One rep can have"),
        (6_001, {"reps": ("ana",)}, team("Ana Luis"), {}, "One rep can have"),
        (2_001, {"frequency": 5}, 1, {"weeks": 4}, "One rep can have"),
        (12_001, {}, 9, {"matrix": "own"}, "places at most"),
        (5_001, {}, 9, {"method": "savings"}, "at most 5000 shops"),
        (501, {}, 9, {"method": "exact"}, "at most 500 shops"),
        (9, {}, 1, {"method": "sweep", "days": "mon-fri"}, "several days"),
        (9, {}, 1, {"method": "magic"}, "no method called"),
    ],
)
def test_a_limit_is_met_before_any_address_is_looked_up(
    no_locating, count, shop, reps, options, words
):
    with pytest.raises(InputError, match=words):
        planned(addresses(count, **shop), reps, osm="town.osm", **options)


def test_the_size_of_a_whole_plan_is_limited_too(no_locating, monkeypatch):
    monkeypatch.setattr(size_limits, "MAX_JOBS", 20)
    with pytest.raises(InputError, match="One plan can hold 20 shops"):
        planned(addresses(21), 2, osm="town.osm")


def test_a_comparison_that_no_method_can_take_looks_nothing_up(no_locating):
    options = settings(reps=9, osm="town.osm")
    trials = alternatives.compare_methods(addresses(5_001), None, options, ["sweep", "exact"])
    assert ["at most" in str(trial.refusal) for trial in trials] == [True, True]


def test_rows_that_cannot_be_planned_do_not_count():
    assert len(calls(planned(addresses(6_000) + scattered(3), 1))) == 3


def test_topping_up_keeps_within_what_the_search_takes(monkeypatch):
    sizes, formulation = [], top_up.Formulation
    monkeypatch.setattr(top_up, "MAX_STOPS", 21)
    monkeypatch.setattr(
        top_up, "Formulation", lambda *given: sizes.append(len(given[1])) or formulation(*given)
    )
    plan = planned(scattered(30, frequency=3), 1, days="mon-fri", max_stops=4)
    assert (max(sizes), sum(map(len, calls(plan).values()))) == (21, 20)
