from collections import Counter

import pytest

from fieldroutes import methods
from fieldroutes.model.progress import Monitor
from tests.planning.making import calls, planned, said, scattered

# Ten shops want three visits each, and no whole pattern fills the last of 20 places.
OVERLOADED = {"days": "mon-fri", "max_stops": 4}


@pytest.fixture
def budgets(monkeypatch):
    given, run = [], methods.run

    def recorded(name, problem, budget, *rest, **options):
        given.append(budget)
        return run(name, problem, budget, *rest, **options)

    monkeypatch.setattr(methods, "run", recorded)
    return given


def test_a_stop_ends_the_rounds_and_is_admitted(budgets):
    def stop_at_the_top_up(stage, done):
        if stage.template.startswith("Finding room"):
            monitor.stop.set()

    monitor = Monitor(stop_at_the_top_up)
    plan = planned(scattered(10, frequency=3), 1, monitor=monitor, **OVERLOADED)
    assert len(budgets) == 1
    assert "may still fit" in said(plan.remarks)


@pytest.mark.parametrize(("shops", "seconds"), [(10, 0.9), (3, 1)])
def test_time_is_held_back_only_for_an_overloaded_cycle(budgets, shops, seconds):
    planned(scattered(shops, frequency=3), 1, seconds=1, **OVERLOADED)
    assert budgets[0].seconds == seconds


def test_with_no_time_left_every_place_is_still_filled_by_priority():
    shops = scattered(8, frequency=3, priority=1) + scattered(9, prefix="t", priority=3)
    plan = planned(shops, 1, seconds=0, **OVERLOADED)
    assert Counter(shop[0] for shop, own in calls(plan).items() for _ in own) == {"s": 20}
