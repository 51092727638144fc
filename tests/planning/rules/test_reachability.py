import random
from dataclasses import replace

import pytest

from fieldroutes import Rep
from fieldroutes.model.shop import ShopList
from fieldroutes.model.team import Team
from fieldroutes.planning.calendar.cycle import cycle_of
from fieldroutes.planning.case.case import Case
from fieldroutes.planning.case.places import Places
from fieldroutes.planning.result.reasons import Explainer
from fieldroutes.planning.rules.eligibility import Eligibility
from fieldroutes.planning.rules.reachability import Reachability
from tests.planning.making import CENTRE, HOUR, scattered, settings
from tests.planning.mixes import random_rep, random_shop


def laid_out(shops, reps):
    week = settings(days="mon-fri")
    case = Case(ShopList(tuple(shops)), Team(tuple(reps)), week, cycle_of(week))
    return Eligibility(case), Places(case)


def somewhere(rng, degrees):
    return tuple(middle + rng.uniform(-degrees, degrees) for middle in CENTRE)


@pytest.mark.parametrize("seed", range(5))
def test_any_question_gets_the_answer_of_trying_every_shift(seed):
    rng = random.Random(seed)
    kinds = [random_rep(rng, "") for _ in range(3)]
    reps = [
        replace(
            rng.choice(kinds),
            name=f"R{number}",
            start=somewhere(rng, 0.08),
            end=rng.choice([None, None, somewhere(rng, 0.08)]),
            days=rng.choice([(), (0, 1), (1, 2, 3)]),
        )
        for number in range(20)
    ]
    eligibility, places = laid_out([random_shop(rng, f"s{n}", ["R0"]) for n in range(25)], reps)
    shifts, answers = eligibility.case.shifts, set()
    for visit in Reachability(eligibility, places).alone(range(25)):
        trips = places.measure((index, [visit.shop]) for index in range(len(shifts)))
        fitting = (
            eligibility.fits(s, [visit.shop], legs) for s, legs in zip(shifts, trips, strict=True)
        )
        possible = sum(fits << index for index, fits in enumerate(fitting)) & visit.allowed
        for _ in range(12):
            among = sum({1 << rng.randrange(len(shifts)) for _ in range(rng.choice([1, 5, 60]))})
            found = visit.fits(among)
            assert (found & ~(possible & among), bool(found)) == (0, bool(possible & among))
            answers.add(bool(found))
    assert answers == {True, False}


def test_the_rep_with_most_days_counts_though_others_live_nearer():
    far = (CENTRE[0] + 0.03, CENTRE[1])
    reps = [Rep("A", CENTRE, days=(0,)), Rep("B", CENTRE, days=(1,)), Rep("C", far, days=(0, 1))]
    reps = [replace(rep, shift_end=12 * HOUR) for rep in [*reps, Rep("Too far", (45.0, 0.0))]]
    eligibility, places = laid_out(scattered(1, frequency=3), reps)
    left_out = Explainer(eligibility, places, [[] for _ in eligibility.case.shifts], 0).left_out()
    assert [entry.kind for entry in left_out] == ["impossible", "crowded_out", "crowded_out"]


def test_a_larger_team_takes_no_more_trials_to_explain_a_visit(monkeypatch):
    rng, trials, fits = random.Random(0), [], Eligibility.fits
    monkeypatch.setattr(Eligibility, "fits", lambda *given: trials.append(1) or fits(*given))
    shops = scattered(10, frequency=2) + [replace(s, lat=45.0) for s in scattered(10, 1, "far")]
    reps = [Rep(f"R{number}", somewhere(rng, 0.05), shift_end=17 * HOUR) for number in range(200)]
    eligibility, places = laid_out(shops, reps)
    left_out = Explainer(eligibility, places, [[] for _ in eligibility.case.shifts], 0).left_out()
    assert (len(left_out), len(trials) <= 2 * len(shops)) == (30, True)
